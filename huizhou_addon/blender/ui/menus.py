"""The recommender's menus, and the presets with their thumbnails."""

from typing import Any

import bpy

from ...errors import InputError
from ...house.presets import presets
from ...pailou.styles import archway_presets
from ...site.features import FEATURES, Feature
from ...style.recommender import ranked_options
from .. import records
from ..scene_style import network_of_scene
from ..words import CONTEXT, label_of, say
from . import icons

# Blender keeps only pointers to the strings of a dynamic enum, so they must live on here.
_preset_items: dict[tuple[str, ...], list[tuple[str, str, str, int, int]]] = {}


def feature_menu_name(name: str) -> str:
    return f"HUIZHOU_MT_{name}"


def _feature_menu(feature: Feature) -> Any:
    def draw(menu: Any, context: Any) -> None:
        try:
            house, network = records.read_house(context.object.data), network_of_scene(context.scene)
        except InputError as error:
            menu.layout.label(text=say(str(error)), icon="ERROR", translate=False)
            return
        for value, chance in ranked_options(house, feature.name, network):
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


def _items(labels: dict[str, str]) -> list[tuple[str, str, str, int, int]]:
    key = tuple(labels)
    if key not in _preset_items:
        _preset_items[key] = [
            (name, label, "", icons.thumbnail(name), number) for number, (name, label) in enumerate(labels.items())
        ]
    return _preset_items[key]


def preset_items() -> list[tuple[str, str, str, int, int]]:
    return _items({name: preset.label for name, preset in presets().items()})


def archway_items() -> list[tuple[str, str, str, int, int]]:
    return _items({name: style.label for name, style in archway_presets().items()})


def forget_thumbnails() -> None:
    _preset_items.clear()
    icons.forget()


class PailouMenu(bpy.types.Menu):
    """Add an archway at the 3D cursor. On a road, it turns to span it"""

    bl_idname, bl_label = "HUIZHOU_MT_add_pailou", "Add Pailou"

    def draw(self, context: Any) -> None:
        for name, label, _, icon, _ in archway_items():
            self.layout.operator("huizhou.add_pailou", text=label, icon_value=icon).code = name
        self.layout.separator()
        self.layout.operator_menu_enum("huizhou.add_toukung", "kind")


class AddMenu(bpy.types.Menu):
    """Add a finished building at the 3D cursor"""

    bl_idname, bl_label = "HUIZHOU_MT_add", "Add Huizhou Building"

    def draw(self, context: Any) -> None:
        for name, label, _, icon, _ in preset_items():
            self.layout.operator("huizhou.add_house", text=label, text_ctxt=CONTEXT, icon_value=icon).preset = name


def add_entry(menu: Any, _: Any) -> None:
    menu.layout.menu(AddMenu.bl_idname, text="Huizhou", icon="HOME")
    menu.layout.menu(PailouMenu.bl_idname, text="Pailou", icon="SNAP_PEEL_OBJECT")


CLASSES = (AddMenu, PailouMenu, *map(_feature_menu, FEATURES.values()))
