"""What Blender's own tools do to our objects: Select, Append, Link, Apply, Set Origin, Join and Convert."""

import bpy

from ..common.hooks import Hooks
from . import handlers, selection

CLASSES: tuple[type, ...] = ()


def register(hooks: Hooks) -> None:
    for event, handler in handlers.HANDLERS:
        hooks.add_handler(event, handler)
    selection.register(hooks)
    if hasattr(bpy.data, "meshes"):  # while Blender enables an add-on, it keeps the open file from it
        handlers.take_stock()
    else:
        bpy.app.timers.register(handlers.take_stock)
        hooks.callback(handlers.stop_waiting)
