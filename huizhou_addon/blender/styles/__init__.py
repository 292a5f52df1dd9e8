"""Choosing and learning a village's style."""

from typing import Any

import bpy
from bpy.props import PointerProperty

from ..hooks import Hooks
from . import choosing, operators, panel

CLASSES: tuple[Any, ...] = (choosing.KnownStyle, choosing.HuizhouStyle, *operators.CLASSES, panel.StylePanel)


def register(hooks: Hooks) -> None:
    hooks.add_property(bpy.types.Scene, "huizhou_style", PointerProperty(type=choosing.HuizhouStyle))
