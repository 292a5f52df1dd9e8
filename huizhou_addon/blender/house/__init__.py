"""One house: its parameters, presets and handles."""

import bpy

from ...house.assembly import GRAMMAR
from ..common.hooks import Hooks
from . import gizmos, handlers, menus, operators, panel, properties

CLASSES: tuple[type, ...] = (
    properties.HuizhouHouse,
    *operators.CLASSES,
    *menus.CLASSES,
    *panel.CLASSES,
    *gizmos.CLASSES,
)


def register(hooks: Hooks) -> None:
    properties.declare_properties()
    GRAMMAR.listeners.append(properties.declare_grammar)
    hooks.callback(GRAMMAR.listeners.remove, properties.declare_grammar)
    hooks.add_pointer(bpy.types.Mesh, "huizhou_house", properties.HuizhouHouse)
    hooks.add_property(bpy.types.WindowManager, "huizhou_preset", menus.PRESET)
    for event, handler in handlers.HANDLERS:
        hooks.add_handler(event, handler)
    hooks.add_entry(bpy.types.VIEW3D_MT_add, menus.add_entry)
