"""Edit one element of a house or of the setting: the tool, its panel, and operators for scripts."""

import bpy

from ..common.hooks import Hooks
from . import menus, operators, overlay, panel, properties, tool

CLASSES: tuple[type, ...] = (
    properties.HuizhouElement,
    *operators.CLASSES,
    *tool.CLASSES,
    *menus.CLASSES,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Scene, "huizhou_element", properties.HuizhouElement)
    if bpy.app.background:
        return
    bpy.utils.register_tool(tool.ElementTool)
    hooks.callback(bpy.utils.unregister_tool, tool.ElementTool)
    bpy.types.STATUSBAR_HT_header.prepend(tool.draw_hints)
    hooks.callback(bpy.types.STATUSBAR_HT_header.remove, tool.draw_hints)
    handler = bpy.types.SpaceView3D.draw_handler_add(overlay.draw, (), "WINDOW", "POST_PIXEL")
    hooks.callback(bpy.types.SpaceView3D.draw_handler_remove, handler, "WINDOW")
