"""File > Import and File > Export, and plain meshes for Blender's own exporters."""

import bpy

from ..common.hooks import Hooks
from . import export_operators, import_operators, plain_operator, terrain_operators

CLASSES: tuple[type, ...] = (
    *import_operators.CLASSES,
    *terrain_operators.CLASSES,
    *export_operators.CLASSES,
    *plain_operator.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_entry(bpy.types.TOPBAR_MT_file_import, import_operators.import_entry)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_import, terrain_operators.import_entry)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_export, export_operators.export_entry)
    hooks.add_entry(bpy.types.VIEW3D_MT_object_convert, plain_operator.convert_entry)
