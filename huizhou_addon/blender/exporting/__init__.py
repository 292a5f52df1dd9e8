"""File > Export."""

from typing import Any

import bpy

from ..hooks import Hooks
from . import operators

CLASSES: tuple[Any, ...] = operators.CLASSES


def register(hooks: Hooks) -> None:
    hooks.add_entry(bpy.types.TOPBAR_MT_file_export, operators.export_entry)
