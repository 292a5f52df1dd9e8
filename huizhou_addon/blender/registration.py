"""Enable and disable the add-on. Disabling undoes each step of enabling, in reverse."""

import atexit

import bpy

from . import (
    archway,
    assets,
    drawing,
    elements,
    exterior,
    files,
    habits,
    house,
    landscape,
    palette,
    render,
    style,
    town,
    village,
)
from .common import translation
from .common.hooks import Hooks
from .interface import thumbnails
from .scene import properties

# The sidebar shows panels in this order, and a sub-panel must come after its parent.
FEATURES = (
    drawing,
    village,
    landscape,
    render,
    house,
    archway,
    elements,
    palette,
    town,
    style,
    exterior,
    files,
    assets,
    habits,
)
_undo = Hooks()


def _classes() -> list[type]:
    return [cls for module in (properties, *FEATURES) for cls in module.CLASSES]


def register() -> None:
    unregister()
    if not bpy.app.binary_path:
        # As a Python module, Blender hangs at exit while classes are still registered.
        atexit.register(unregister)
        _undo.callback(atexit.unregister, unregister)
    for cls in _classes():
        _undo.add_class(cls)
    for module in (properties, translation, thumbnails, *FEATURES):
        module.register(_undo)


def unregister() -> None:
    _undo.close()
