"""What the panels of a house and of an archway share for words, fonts and pictures."""

from collections.abc import Iterable

import bpy
from bpy.types import UILayout

from ...io.importers.chosen_files import FILE_NAMES, PICTURE_NAMES, setting_from
from ...kit.pictures import tones_of
from ..common import records
from ..common.translation import say
from ..decoders import read_pixels
from .widgets import wrapped_label


def subtype_of(name: str) -> str:
    return "FILE_PATH" if name in FILE_NAMES else "NONE"


def shown_text(name: str, stored: str) -> str:
    """A picture shows as its size."""
    if name in PICTURE_NAMES and stored:
        return "{1} × {0}".format(*tones_of(stored).shape)
    return records.object_name(stored)


def stored_value(name: str, given: object, before: object) -> object:
    if name in FILE_NAMES and isinstance(given, str) and given:
        if isinstance(before, str) and given == shown_text(name, before):
            return before
        given = bpy.path.abspath(given)
    return setting_from(name, given, read_pixels) if name in FILE_NAMES else given


def draw_remarks(layout: UILayout, remarks: Iterable[str]) -> None:
    for remark in dict.fromkeys(remarks):
        wrapped_label(bpy.context, layout, say(remark), "ERROR")
