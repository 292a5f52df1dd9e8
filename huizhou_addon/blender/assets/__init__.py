"""The presets in the Asset Browser."""

import bpy

from ..common.hooks import Hooks
from . import drops, operators, shelf

CLASSES: tuple[type, ...] = operators.CLASSES


def register(hooks: Hooks) -> None:
    for event, handler in drops.HANDLERS:
        hooks.add_handler(event, handler)
    hooks.callback(drops.stop_waiting)
    hooks.callback(shelf.withdraw)
    if not bpy.app.background:
        # While Blender enables an add-on, it keeps its data from it.
        bpy.app.timers.register(shelf.offer_quietly, persistent=True)
