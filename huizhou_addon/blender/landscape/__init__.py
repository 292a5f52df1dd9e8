"""The land round the village, and its season."""

import bpy

from ..common.hooks import Hooks
from . import operators, panel, properties

CLASSES: tuple[type, ...] = (properties.HuizhouLandscape, *operators.CLASSES, *panel.CLASSES)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Scene, "huizhou_landscape", properties.HuizhouLandscape)
    hooks.callback(properties.stop_waiting)
