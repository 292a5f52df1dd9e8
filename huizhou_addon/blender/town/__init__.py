"""Whole towns: filling and mending, the setting, the tree, and the XML."""

import bpy

from ..common.hooks import Hooks
from . import operators, panel, properties, refilling, watcher

CLASSES: tuple[type, ...] = (
    properties.HuizhouTown,
    properties.HuizhouNode,
    *operators.CLASSES,
    *refilling.CLASSES,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Scene, "huizhou_town", properties.HuizhouTown)
    hooks.add_pointer(bpy.types.Collection, "huizhou_node", properties.HuizhouNode)
    for event, handler in watcher.HANDLERS:
        hooks.add_handler(event, handler)
    hooks.callback(watcher.stop)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_import, operators.import_entry)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_export, operators.export_entry)
