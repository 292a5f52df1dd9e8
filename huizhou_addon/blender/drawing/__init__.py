"""The sketch: the viewport's drawing tools, and Use Selected."""

import bpy

from ..common.hooks import Hooks
from . import brush, operators, panel, reshape_tool, tools

CLASSES: tuple[type, ...] = (
    *operators.CLASSES,
    *tools.CLASSES,
    reshape_tool.ReshapeHouse,
    brush.PaintTown,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    for number, tool in enumerate(() if bpy.app.background else (*tools.toolbar_tools(), brush.PaintTool)):
        bpy.utils.register_tool(tool, separator=number == 0)
        hooks.callback(bpy.utils.unregister_tool, tool)
