"""`scene.huizhou_layout`: the layout settings, as properties."""

from dataclasses import Field, fields
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty
from bpy.types import PropertyGroup, Scene

from ...sampler.settings import FEATURE_MOVES, PRESETS, LayoutSettings
from ..common.translation import CONTEXT, label_of

SETTINGS = fields(LayoutSettings)
CUSTOM = "custom"
PRESET_WORDS = {
    "keep_my_sketch": ("Keep My Sketch", "Houses stay near where you drew them"),
    "tight_village": ("Tight Village", "Houses draw together into a compact whole"),
    "along_the_roads": ("Along the Roads", "Houses from further back come to line the roads"),
    "keep_the_survey": ("Keep the Survey", "Nothing moves but to mend a broken rule, by the least change"),
    CUSTOM: ("Custom", "Your own weights"),
}
# Scripts may hold these numbers, so a new preset goes at the end.
NUMBERED = ("keep_my_sketch", "tight_village", "along_the_roads", CUSTOM, "keep_the_survey")


def layout_settings(scene: Scene) -> LayoutSettings:
    values: dict[str, Any] = {setting.name: getattr(scene.huizhou_layout, setting.name) for setting in SETTINGS}
    values |= {name: round(value, 5) for name, value in values.items() if isinstance(value, float)}
    return LayoutSettings(**values)


def _definition(setting: Field[Any]) -> Any:
    about = setting.metadata
    common = {
        "name": about["label"],
        "description": about["help"],
        "default": setting.default,
        "options": set(),
        "translation_context": CONTEXT,
    }
    if isinstance(setting.default, bool):
        return BoolProperty(**common)
    if "choices" in about:
        return EnumProperty(items=[(choice, label_of(choice), "") for choice in about["choices"]], **common)
    return FloatProperty(min=about["limits"][0], max=about["limits"][1], **common)


def _preset_number(stored: PropertyGroup) -> int:
    settings = layout_settings(stored.id_data)
    return NUMBERED.index(next((name for name, preset in PRESETS.items() if preset == settings), CUSTOM))


def _apply_preset(stored: PropertyGroup, number: int) -> None:
    if preset := PRESETS.get(NUMBERED[number]):
        for setting in SETTINGS:
            setattr(stored, setting.name, getattr(preset, setting.name))


class HuizhouLayout(bpy.types.PropertyGroup):
    preset: EnumProperty(
        name="Layout Preset",
        description="A set of weights for the layout rules",
        items=[(name, *PRESET_WORDS[name], NUMBERED.index(name)) for name in (*PRESETS, CUSTOM)],
        get=_preset_number,
        set=_apply_preset,
        options=set(),
        translation_context=CONTEXT,
    )
    feature_move: EnumProperty(
        name="Feature Move",
        description="Whether a feature jumps to any value, or steps to the next",
        items=[(move, label_of(move), "") for move in FEATURE_MOVES],
        options=set(),
        translation_context=CONTEXT,
    )


HuizhouLayout.__annotations__.update({setting.name: _definition(setting) for setting in SETTINGS})
