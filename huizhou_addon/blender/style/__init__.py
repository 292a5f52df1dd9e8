"""Choosing and learning a village's style."""

import bpy

from ..common.hooks import Hooks
from . import operators, panel, properties

CLASSES: tuple[type, ...] = (properties.KnownStyle, properties.HuizhouStyle, *operators.CLASSES, panel.StylePanel)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Scene, "huizhou_style", properties.HuizhouStyle)
