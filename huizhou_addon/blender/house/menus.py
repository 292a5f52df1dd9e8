"""The recommender's menus, and the presets with their thumbnails."""

from typing import Any

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Menu

from ...errors import InputError
from ...house.presets import presets
from ...site.features import FEATURES, Feature
from ...style.recommender import ranked_options
from ..common import records
from ..common.translation import CONTEXT, label_of, say
from ..interface.building_rows import feature_menu_name
from ..interface.thumbnails import draw_gallery, thumbnail_items
from ..scene.style import network_of_scene


def _feature_menu(feature: Feature) -> Any:
    def draw(menu: Menu, context: Context) -> None:
        try:
            house, network = records.read_house(context.object.data), network_of_scene(context.scene)
        except InputError as error:
            menu.layout.label(text=say(str(error)), icon="ERROR", translate=False)
            return
        for value, chance in ranked_options(house, feature.name, network):
            icon = "RADIOBUT_ON" if house.features.get(feature.name) == value else "RADIOBUT_OFF"
            text = f"{say(label_of(value, feature.name))}    {f'{chance:.0%}' if chance >= 0.005 else '<1%'}"
            entry = menu.layout.operator("huizhou.choose", text=text, icon=icon, translate=False)
            entry.parameter, entry.value = feature.name, str(value)

    name = feature_menu_name(feature.name)
    return type(
        name,
        (bpy.types.Menu,),
        {
            "bl_idname": name,
            "bl_label": feature.label,
            "bl_translation_context": CONTEXT,
            "bl_description": feature.help,
            "draw": draw,
        },
    )


def preset_items() -> list[tuple[str, str, str, int, int]]:
    return thumbnail_items({name: preset.label for name, preset in presets().items()})


class AddMenu(bpy.types.Menu):
    """Add a finished building at the 3D cursor"""

    bl_idname, bl_label = "HUIZHOU_MT_add", "Add Huizhou Building"

    def draw(self, context: Context) -> None:
        draw_gallery(self.layout, preset_items(), "huizhou.add_house", "preset")


def add_entry(menu: Menu, _: Context) -> None:
    menu.layout.menu(AddMenu.bl_idname, text="Huizhou", icon="HOME")


CLASSES = (AddMenu, *map(_feature_menu, FEATURES.values()))

PRESET = EnumProperty(
    name="Preset",
    translation_context=CONTEXT,
    description="Name of a preset",
    items=lambda _self, _context: preset_items(),
)
