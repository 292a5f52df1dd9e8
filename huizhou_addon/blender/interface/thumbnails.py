"""Thumbnails of presets, each loaded on first sight."""

from typing import Any

import bpy.utils.previews

from ...resources import asset_path
from ..common.hooks import Hooks

_collections: list[Any] = []


def previews() -> Any:
    if not _collections:
        _collections.append(bpy.utils.previews.new())
    return _collections[0]


def thumbnail(name: str) -> int:
    if name not in previews():
        previews().load(name, str(asset_path("thumbnails", f"{name}.jpg")), "IMAGE")
    return int(previews()[name].icon_id)


# Blender keeps only pointers to the strings of a dynamic enum, so they must live on here.
_preset_items: dict[tuple[str, ...], list[tuple[str, str, str, int, int]]] = {}


def thumbnail_items(labels: dict[str, str]) -> list[tuple[str, str, str, int, int]]:
    key = tuple(labels)
    if key not in _preset_items:
        _preset_items[key] = [
            (name, label, "", thumbnail(name), number) for number, (name, label) in enumerate(labels.items())
        ]
    return _preset_items[key]


def _forget() -> None:
    _preset_items.clear()
    while _collections:
        bpy.utils.previews.remove(_collections.pop())


def register(hooks: Hooks) -> None:
    hooks.callback(_forget)
