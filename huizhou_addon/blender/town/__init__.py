"""Whole towns: filling, the setting, the tree, and the XML."""

from typing import Any

import bpy
from bpy.props import PointerProperty

from ..hooks import Hooks
from . import following, operators, panels, properties

CLASSES: tuple[Any, ...] = (properties.HuizhouTown, properties.HuizhouNode, *operators.CLASSES, *panels.CLASSES)


def register(hooks: Hooks) -> None:
    hooks.add_property(bpy.types.Scene, "huizhou_town", PointerProperty(type=properties.HuizhouTown))
    hooks.add_property(bpy.types.Collection, "huizhou_node", PointerProperty(type=properties.HuizhouNode))
    hooks.add_handler("depsgraph_update_post", following.after_update)
    hooks.add_entry(bpy.types.HUIZHOU_PT_sketch, panels.draw_fill)
    hooks.callback(following.stop)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_import, operators.import_entry)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_export, operators.export_entry)
