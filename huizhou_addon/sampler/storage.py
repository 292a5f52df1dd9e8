"""Where the sampler keeps what belongs to this user's machine. Anything there may be deleted."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

# Set while we are a Blender extension, which may write only to a folder of its own.
extension_folder: Callable[[], Path] | None = None


def user_folder() -> Path:
    """It may not exist yet."""
    if extension_folder:
        return extension_folder()
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    return Path(os.environ.get(variable) or os.path.expanduser("~/.cache"), "huizhou")  # noqa: PTH111, never raises
