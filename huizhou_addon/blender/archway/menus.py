"""The archway presets, with their thumbnails."""

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Menu

from ...pailou.styles import archway_presets
from ..interface.thumbnails import draw_gallery, thumbnail_items


def archway_items() -> list[tuple[str, str, str, int, int]]:
    return thumbnail_items({name: style.label for name, style in archway_presets().items()})


class PailouMenu(bpy.types.Menu):
    """Add an archway at the 3D cursor. On a road, it turns to span it"""

    bl_idname, bl_label = "HUIZHOU_MT_add_pailou", "Add Archway"

    def draw(self, context: Context) -> None:
        columns = draw_gallery(self.layout, archway_items(), "huizhou.add_pailou", "code")
        columns[-1].separator()
        columns[-1].operator_menu_enum("huizhou.add_toukung", "kind")


def add_entry(menu: Menu, _: Context) -> None:
    menu.layout.menu(PailouMenu.bl_idname, text="Archway", icon="SNAP_PEEL_OBJECT")


CLASSES = (PailouMenu,)

PRESET = EnumProperty(name="Preset", description="Name of a preset", items=lambda _self, _context: archway_items())
