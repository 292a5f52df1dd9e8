"""Load the CPU library, in such a way that an update can replace it while Blender runs."""

import _ctypes
import ctypes
import hashlib
import os
import platform
import sys
import weakref
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import BackendError
from . import storage

NATIVE_FOLDER = Path(__file__).with_name("native")


def library_path() -> Path:
    machine = "x64" if platform.machine().lower() in ("x86_64", "amd64") else "arm64"
    system, suffix = {"win32": ("windows", "dll"), "darwin": ("macos", "dylib")}.get(sys.platform, ("linux", "so"))
    return NATIVE_FOLDER / f"sampler-{system}-{machine}.{suffix}"


class Library:
    """Loaded for as long as anything holds it. ctypes alone never lets go, and Windows locks a loaded file."""

    def __init__(self, path: Path) -> None:
        try:
            self._loaded = ctypes.CDLL(str(path))
        except OSError as error:
            raise BackendError(f"the CPU sampler does not load; install the build for this system ({error})") from None
        unload = getattr(_ctypes, "FreeLibrary" if sys.platform == "win32" else "dlclose")
        weakref.finalize(self, unload, self._loaded._handle).atexit = False

    def function(self, name: str) -> Any:
        return getattr(self._loaded, name)


def _copy_named_by_content(library: Path, folder: Path) -> Path:
    content = library.read_bytes()
    copy = folder / f"{library.stem}-{hashlib.sha256(content).hexdigest()[:16]}{library.suffix}"
    if not copy.is_file() or copy.read_bytes() != content:
        folder.mkdir(parents=True, exist_ok=True)
        draft = folder / f"draft-{os.getpid()}"
        draft.write_bytes(content)
        draft.replace(copy)
    for older in set(folder.glob(f"{library.stem}-*")) - {copy}:
        with suppress(OSError):  # another Blender still runs it
            older.unlink()
    return copy


@cache
def shipped_library() -> Library:
    """An extension runs a copy: asked for a path that it has loaded before, a system hands back the old code."""
    if storage.extension_folder:
        with suppress(OSError, BackendError):  # a profile that is read-only, or that may hold no programs
            return Library(_copy_named_by_content(library_path(), storage.user_folder()))
    return Library(library_path())
