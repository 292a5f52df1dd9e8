"""Downloads and other slow set-up, kept between checkouts. All of it may be deleted."""

import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "huizhou"


def cached(name: str, fill: Callable[[Path], object]) -> Path:
    """A folder that `fill` fills the first time. It appears whole or not at all, so runs may overlap or be stopped."""
    folder = CACHE / name
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=folder.parent, prefix=".draft-"))
        try:
            fill(draft)
            draft.rename(folder)
        except OSError:
            if not folder.is_dir():
                raise
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return folder
