import errno
import io
import os
import subprocess
import sys

import pytest
from support.towns import BORDER

from huizhou_addon.cli import main
from huizhou_addon.commands import town


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.error = OSError(number, os.strerror(number))

    def write(self, text):
        raise self.error


@pytest.fixture
def verifying(tmp_path):
    (tmp_path / "宏村.xml").write_text(BORDER, encoding="utf-8")
    return ["town", "verify", str(tmp_path / "宏村.xml")]


def test_a_closed_pipe_ends_the_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "huizhou_addon", "pailou", "4-3-5", "--parts"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("stream", [Failing(errno.EPIPE), Failing(errno.EINVAL), None])
def test_with_nobody_reading_the_exit_code_is_still_true(stream, verifying, monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    assert (main(verifying), main([*verifying, "--no-such-flag"])) == (0, 2)


def test_output_to_a_full_disk_is_refused_in_one_line(verifying, capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", Failing(errno.ENOSPC))
    assert main(verifying) == 2
    assert capsys.readouterr().err == f"huizhou: standard output: cannot be written: {os.strerror(errno.ENOSPC)}\n"


def test_a_console_without_chinese_shows_escapes(verifying, monkeypatch):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(verifying) == 0
    assert rb"\u5b8f\u6751.xml is valid" in console.buffer.getvalue()


@pytest.mark.parametrize(
    ("error", "code", "said"),
    [
        (KeyboardInterrupt(), 130, ""),
        (MemoryError(), 2, "huizhou: there is not enough memory for this\n"),
        (OSError(errno.ENOSPC, "No space left", "scratch"), 2, "huizhou: scratch: No space left\n"),
    ],
)
def test_what_the_machine_or_the_user_stops_has_no_traceback(error, code, said, verifying, monkeypatch, capsys):
    def stop(*_):
        raise error

    monkeypatch.setattr(town.town_files, "verify_file", stop)
    assert (main(verifying), capsys.readouterr().err) == (code, said)
