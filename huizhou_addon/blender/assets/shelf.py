"""Our entry among the asset libraries of Blender's preferences. It is there while the add-on is enabled."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy

from ...errors import InputError
from .stand_ins import write_library

PACKAGE = __name__.rsplit(".", 3)[0]
NAME = "Huizhou"


def folder() -> Path | None:
    """Only an installed extension has a folder to write in."""
    return Path(bpy.utils.extension_path_user(PACKAGE)) / "asset_library" if PACKAGE.startswith("bl_ext.") else None


def _entries(path: Path | None) -> list[Any]:
    """By its folder, since the user may rename it. Preferences from another Blender name that one's folder."""
    libraries = bpy.context.preferences.filepaths.asset_libraries
    return [each for each in libraries if path is not None and Path(each.path).parts[-4:] == path.parts[-4:]]


def offer() -> Any:
    """Write the library if need be, and return its entry."""
    if (path := folder()) is None:
        raise InputError("the asset library needs Huizhou installed as an extension")
    try:
        write_library(path)
    except OSError as error:
        raise InputError(f"the asset library cannot be written: {error}") from None
    entry = next(iter(_entries(path)), None)
    if entry is None:
        entry = bpy.context.preferences.filepaths.asset_libraries.new(name=NAME, directory=str(path))
        entry.import_method = "APPEND"
    elif Path(entry.path) != path:
        entry.path = str(path)
    return entry


def offer_quietly() -> None:
    """At start-up. Browse Presets will say what is wrong."""
    with suppress(InputError):
        offer()


def withdraw() -> None:
    if bpy.app.timers.is_registered(offer_quietly):
        bpy.app.timers.unregister(offer_quietly)
    for entry in _entries(folder()):
        bpy.context.preferences.filepaths.asset_libraries.remove(entry)
