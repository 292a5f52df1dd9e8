"""`scene.huizhou_style`: the styles that a .blend knows, and the one that its village is in."""

import json
from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, StringProperty
from bpy.types import Context, PropertyGroup, Scene

from ...io.exporters.names import printable
from ...style.choice import Style
from ...style.network import default_style
from ..common.refusals import refusal_shown
from ..common.translation import CONTEXT
from ..scene.style import chosen_style, store_style

SHIPPED = "Huizhou"
MAX_NAME = 60
# Blender keeps only pointers to the strings of a dynamic enum, so they must live on here.
_items: dict[tuple[str, ...], list[tuple[str, str, str, int]]] = {}


def _text(style: Any, key: str) -> str:
    """A style that came in with a site file may hold anything."""
    return printable(style.get(key, "") if isinstance(style, dict) else "").strip()


def name_of(style: Style | None) -> str:
    name = _text(style, "name")[:MAX_NAME] or "Style"
    return SHIPPED if style is None else f"{name} 2" if name == SHIPPED else name


def source_of(style: Style | None) -> str:
    return _text(default_style() if style is None else style, "source")


def _remember(scene: Scene, style: Style | None) -> None:
    if style is not None:
        known = scene.huizhou_style.known
        entry = known.get(name_of(style)) or known.add()
        entry.name, entry.record = name_of(style), json.dumps(style)


def choose(scene: Scene, style: Style | None) -> None:
    """It takes the place of any style of the same name."""
    before = chosen_style(scene)
    store_style(scene, style)
    for each in (before, style):
        _remember(scene, each)


def _names(settings: PropertyGroup) -> tuple[str, ...]:
    return tuple(dict.fromkeys((SHIPPED, *settings.known.keys(), name_of(chosen_style(settings.id_data)))))


def _list(settings: PropertyGroup, _: Context) -> list[tuple[str, str, str, int]]:
    names = _names(settings)
    return _items.setdefault(names, [(name, name, "", number) for number, name in enumerate(names)])


def _get(settings: PropertyGroup) -> int:
    return _names(settings).index(name_of(chosen_style(settings.id_data)))


def _set(settings: PropertyGroup, number: int) -> None:
    if number != _get(settings):
        with refusal_shown():
            choose(settings.id_data, json.loads(settings.known[_names(settings)[number]].record) if number else None)


class KnownStyle(bpy.types.PropertyGroup):
    record: StringProperty(options={"HIDDEN"})  # as in a style file, with its own stamp


class HuizhouStyle(bpy.types.PropertyGroup):
    known: CollectionProperty(type=KnownStyle, options={"HIDDEN"})
    chosen: EnumProperty(
        name="Village Style",
        description="Which features go together, for Generate Features and for the recommendations",
        translation_context=CONTEXT,
        items=_list,
        get=_get,
        set=_set,
        options=set(),
    )
