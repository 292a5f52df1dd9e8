"""File > Import and File > Export."""

import bpy

from ..common.hooks import Hooks
from . import export_operators, import_operators

CLASSES: tuple[type, ...] = (
    *import_operators.CLASSES,
    *export_operators.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_entry(bpy.types.TOPBAR_MT_file_import, import_operators.import_entry)
    hooks.add_entry(bpy.types.TOPBAR_MT_file_export, export_operators.export_entry)
