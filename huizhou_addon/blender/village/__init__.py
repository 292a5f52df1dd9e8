"""The whole village: Optimize Layout, Generate Features, and the overlay of rules and families."""

import bpy
from bpy.props import FloatProperty, StringProperty

from ..common.hooks import Hooks
from . import operators, overlay, panel, preferences, problems, properties

CLASSES: tuple[type, ...] = (
    properties.HuizhouLayout,
    *operators.CLASSES,
    problems.SelectProblem,
    *panel.CLASSES,
    *preferences.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Scene, "huizhou_layout", properties.HuizhouLayout)
    hooks.add_property(bpy.types.WindowManager, "huizhou_stage", StringProperty())
    hooks.add_property(bpy.types.WindowManager, "huizhou_progress", FloatProperty())
    overlay.register(hooks)
    preferences.register(hooks)
