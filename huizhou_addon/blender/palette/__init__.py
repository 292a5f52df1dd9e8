"""Art direction: the palette, the user's own materials and parts, and animation."""

import bpy

from ..common.hooks import Hooks
from . import handlers, operators, panel, properties

CLASSES: tuple[type, ...] = (properties.HuizhouHousePalette, *operators.CLASSES, *panel.CLASSES)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Mesh, "huizhou_palette", properties.HuizhouHousePalette)
    for event, handler in handlers.HANDLERS:
        hooks.add_handler(event, handler)
