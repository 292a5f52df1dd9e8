"""Write so that a failure leaves the old file as it was."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import InputError


def check_writable(path: Path) -> None:
    """Refuse before the work is done, not after."""
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist")
    if path.is_dir():
        raise InputError(f"{path}: is a folder")
    if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise InputError(f"{path}: no permission to write")


@contextmanager
def _folder_in(parent: Path) -> Iterator[Path]:
    """Not `tempfile`'s: on Windows, a file made in one of those stays its owner's alone wherever it is moved."""
    folder = parent / f".huizhou-{secrets.token_hex(4)}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, which takes the place of `path` only if all goes well."""
    check_writable(path)
    target = path.resolve()
    try:
        with _folder_in(target.parent) as folder:
            draft = folder / path.name
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
