"""Enable and disable the add-on. Disabling undoes each step of enabling, in reverse."""

import atexit
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatProperty, PointerProperty, StringProperty

from ..house.assembly import GRAMMAR
from . import exporting, exteriors, handlers, house_properties, importing, styles, town, words
from .archway_properties import HuizhouPailou
from .drawing import tools
from .hooks import Hooks
from .house_properties import HuizhouHouse
from .layout_properties import HuizhouLayout
from .operators import archway, house, village
from .scene_properties import HuizhouLine, HuizhouObject, HuizhouScene
from .ui import archway_panel, gizmos, graph_editor, house_panel, menus, overlay, preferences, sidebar

_undo = Hooks()
_AREAS = (town, styles, exteriors, importing, exporting)


def _classes() -> list[Any]:
    groups = (
        village,
        house,
        archway,
        tools,
        menus,
        sidebar,
        house_panel,
        graph_editor,
        archway_panel,
        gizmos,
        preferences,
        *_AREAS,
    )
    return [
        HuizhouHouse,
        HuizhouScene,
        HuizhouLayout,
        HuizhouObject,
        HuizhouLine,
        HuizhouPailou,
        *(cls for module in groups for cls in module.CLASSES),
    ]


def _properties() -> list[tuple[Any, str, Any]]:
    types = bpy.types
    preset = EnumProperty(
        name="Preset",
        translation_context=words.CONTEXT,
        description="Name of a preset",
        items=lambda _self, _context: menus.preset_items(),
    )
    return [
        (types.Mesh, "huizhou_house", PointerProperty(type=HuizhouHouse)),
        (types.Mesh, "huizhou_pailou", PointerProperty(type=HuizhouPailou)),
        (types.Curve, "huizhou_line", PointerProperty(type=HuizhouLine)),
        (types.Object, "huizhou", PointerProperty(type=HuizhouObject)),
        (types.Scene, "huizhou", PointerProperty(type=HuizhouScene)),
        (types.Scene, "huizhou_layout", PointerProperty(type=HuizhouLayout)),
        (types.WindowManager, "huizhou_stage", StringProperty()),
        (types.WindowManager, "huizhou_progress", FloatProperty()),
        (types.WindowManager, "huizhou_preset", preset),
        (
            types.WindowManager,
            "huizhou_archway",
            EnumProperty(
                name="Preset", description="Name of a preset", items=lambda _self, _context: menus.archway_items()
            ),
        ),
    ]


def _register_toolbar() -> None:
    first, *others = tools.toolbar_tools()
    bpy.utils.register_tool(first, separator=True)
    _undo.callback(bpy.utils.unregister_tool, first)
    for tool in others:
        bpy.utils.register_tool(tool)
        _undo.callback(bpy.utils.unregister_tool, tool)


def register() -> None:
    unregister()
    if not bpy.app.binary_path:
        # As a Python module, Blender hangs at exit while classes are still registered.
        atexit.register(unregister)
        _undo.callback(atexit.unregister, unregister)
    for cls in _classes():
        _undo.add_class(cls)
    house_properties.declare_properties()
    GRAMMAR.listeners.append(house_properties.declare_grammar)
    _undo.callback(GRAMMAR.listeners.remove, house_properties.declare_grammar)
    for owner, name, definition in _properties():
        _undo.add_property(owner, name, definition)
    for event, handler in (*handlers.HANDLERS, *overlay.HANDLERS):
        _undo.add_handler(event, handler)
    _undo.add_entry(bpy.types.NODE_MT_add, archway_panel.add_entry)
    _undo.add_entry(bpy.types.VIEW3D_MT_add, menus.add_entry)
    for area in _AREAS:
        area.register(_undo)
    for module in (words, overlay):
        module.register()
        _undo.callback(module.unregister)
    _undo.callback(menus.forget_thumbnails)
    _undo.callback(graph_editor.stop_watching)
    if not bpy.app.background:
        _register_toolbar()


def unregister() -> None:
    _undo.close()
