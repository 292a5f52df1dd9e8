"""One archway: its parameters, presets and graph editor."""

import bpy

from ..common.hooks import Hooks
from . import graph_editor, menus, operators, panel, properties

CLASSES: tuple[type, ...] = (
    properties.HuizhouPailou,
    *operators.CLASSES,
    *menus.CLASSES,
    *graph_editor.CLASSES,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Mesh, "huizhou_pailou", properties.HuizhouPailou)
    hooks.add_property(bpy.types.WindowManager, "huizhou_archway", menus.PRESET)
    hooks.add_entry(bpy.types.NODE_MT_add, panel.add_entry)
    hooks.add_entry(bpy.types.VIEW3D_MT_add, menus.add_entry)
    hooks.callback(graph_editor.stop_watching)
