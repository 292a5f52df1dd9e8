"""The recommender's menus, and the presets with their thumbnails."""

from typing import Any

import bpy
import bpy.utils.previews

from ...house.presets import presets
from ...resources import asset_path
from ...site.features import FEATURES, Feature
from ...style.recommender import ranked_options
from .. import records
from ..words import CONTEXT, label_of, say

# Blender keeps only pointers to the strings of a dynamic enum, so they must live on here.
_preset_items: list[tuple[str, str, str, int, int]] = []
_thumbnails: list[Any] = []


def feature_menu_name(name: str) -> str:
    return f"HUIZHOU_MT_{name}"


def _feature_menu(feature: Feature) -> Any:
    def draw(menu: Any, context: Any) -> None:
        house = records.read_house(context.object.data)
        for value, chance in ranked_options(house, feature.name):
            icon = "RADIOBUT_ON" if house.features.get(feature.name) == value else "RADIOBUT_OFF"
            text = f"{say(label_of(value))}    {f'{chance:.0%}' if chance >= 0.005 else '<1%'}"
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
    """Thumbnails are loaded on first sight, not when the add-on is enabled."""
    if not _preset_items:
        _thumbnails.append(bpy.utils.previews.new())
        for number, (name, preset) in enumerate(presets().items()):
            icon = _thumbnails[0].load(name, str(asset_path("thumbnails", f"{name}.jpg")), "IMAGE").icon_id
            _preset_items.append((name, preset.label, "", icon, number))
    return _preset_items


def forget_thumbnails() -> None:
    _preset_items.clear()
    while _thumbnails:
        bpy.utils.previews.remove(_thumbnails.pop())


class AddMenu(bpy.types.Menu):
    """Add a finished building at the 3D cursor"""

    bl_idname, bl_label = "HUIZHOU_MT_add", "Add Huizhou Building"

    def draw(self, context: Any) -> None:
        for name, label, _, icon, _ in preset_items():
            self.layout.operator("huizhou.add_house", text=label, text_ctxt=CONTEXT, icon_value=icon).preset = name


def add_entry(menu: Any, _: Any) -> None:
    menu.layout.menu(AddMenu.bl_idname, text="Huizhou", icon="HOME")


CLASSES = (AddMenu, *map(_feature_menu, FEATURES.values()))
