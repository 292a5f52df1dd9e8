"""Thumbnails of presets, each loaded on first sight."""

from typing import Any

import bpy.utils.previews
from bpy.types import UILayout

from ...resources import asset_path
from ..common.hooks import Hooks
from ..common.translation import CONTEXT

GALLERY_COLUMNS = 5
PICTURE_ROWS = 5.5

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


def draw_gallery(
    layout: UILayout, items: list[tuple[str, str, str, int, int]], operator: str, option: str
) -> list[UILayout]:
    """A menu of pictures, each over a button with its name. Returns the columns."""
    row = layout.row()
    columns = [row.column() for _ in range(GALLERY_COLUMNS)]
    for place, column in enumerate(columns):  # a menu must be filled one column after another
        for name, label, _, icon, _ in items[place::GALLERY_COLUMNS]:
            column.template_icon(icon, scale=PICTURE_ROWS)
            setattr(column.operator(operator, text=label, text_ctxt=CONTEXT), option, name)
    return columns


def _forget() -> None:
    _preset_items.clear()
    while _collections:
        bpy.utils.previews.remove(_collections.pop())


def register(hooks: Hooks) -> None:
    hooks.callback(_forget)
