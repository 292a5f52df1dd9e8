"""Labels and messages, in the language of Blender's interface.

In the catalogue, `{}` in a message stands for a part that is translated in its turn. So messages
made far from Blender, such as errors, need not know of translation.
"""

import json
import re
from functools import cache

import bpy

from ...resources import asset_path
from .hooks import Hooks

LOCALE = "zh_HANS"
# Blender's own catalogue comes first, and has a Column in a table, a Frame in a film and a Window on a screen.
CONTEXT = "Huizhou"
STEP_CONTEXT = "Huizhou step"  # Back as a way to go, not as a side of a house
_LABELS = {
    "ao": "凹 One Well",
    "hui": "回 Facing Blocks",
    "h": "H Back to Back",
    "ri": "日 Two Wells",
    "block": "Single Block",
    "chuandou": "Chuandou (Ties)",
    "tailiang": "Tailiang (Stacked Beams)",
    "gable plain": "Plain Gable",  # in Chinese, another word than a plain head
    "matou": "Matou Walls",
    "left_right": "Left and Right",
    "front_back": "Front and Back",
}


def label_of(value: object, parameter: str = "") -> str:
    return _LABELS.get(f"{parameter} {value}") or _LABELS.get(str(value)) or str(value).replace("_", " ").title()


@cache
def catalogue() -> dict[str, str]:
    """The core's comes last, since it ends in templates that fit almost anything."""
    files = sorted(asset_path("translations", LOCALE).glob("*.json"), key=lambda path: (path.stem == "core", path))
    return {text: said for path in files for text, said in json.loads(path.read_text(encoding="utf-8")).items()}


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    templates = [(english, chinese) for english, chinese in catalogue().items() if "{}" in english]
    return [(re.compile("(.+?)".join(map(re.escape, english.split("{}")))), chinese) for english, chinese in templates]


def filled(template: str, parts: list[str]) -> str:
    """Unlike `str.format`, this leaves other braces alone."""
    return "".join(text + part for text, part in zip(template.split("{}"), [*parts, ""], strict=True))


def in_chinese(text: str) -> str:
    """The first template that fits is used, so the catalogue lists wrappers before what they wrap."""
    if text in catalogue():
        return catalogue()[text]
    if re.fullmatch("'[^']*'", text):  # the user's own words
        return text
    for pattern, chinese in _patterns():
        if found := pattern.fullmatch(text):
            return filled(chinese, [in_chinese(part) for part in found.groups()])
    return text


def say(text: str) -> str:
    is_chinese = bpy.app.translations.locale == LOCALE and bpy.context.preferences.view.use_translate_interface
    return in_chinese(text) if is_chinese else text


def register(hooks: Hooks) -> None:
    plain = {english: chinese for english, chinese in catalogue().items() if "{}" not in english}
    entries = {
        (context, english): chinese for english, chinese in plain.items() for context in ("*", "Operator", CONTEXT)
    }
    entries[STEP_CONTEXT, "Back"] = plain["Previous"]
    bpy.app.translations.register(__package__, {LOCALE: entries})
    hooks.callback(bpy.app.translations.unregister, __package__)
