import os
import stat

import pytest

from huizhou_addon.io.common.drafts import replacing


def test_a_draft_lies_in_a_folder_with_ordinary_rights(tmp_path):
    """Python turns a folder's mode of 700 into an owner-only list on Windows, which its files inherit and keep."""
    before = os.umask(0o022)
    try:
        with replacing(tmp_path / "村.txt") as draft:
            draft.write_text("new")
            assert stat.S_IMODE(draft.parent.stat().st_mode) == 0o755
    finally:
        os.umask(before)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("村.txt", "new")]


def test_a_failure_leaves_the_old_file_and_no_draft(tmp_path):
    (tmp_path / "old.txt").write_text("old")
    with pytest.raises(ZeroDivisionError), replacing(tmp_path / "old.txt") as draft:
        draft.write_text("half")
        raise ZeroDivisionError
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old.txt", "old")]
