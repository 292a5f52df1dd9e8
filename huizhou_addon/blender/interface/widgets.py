"""The pieces that panels are made of."""

import re
from collections.abc import Callable

import blf
from bpy.types import Context, UILayout

from ..common.translation import CONTEXT

LABEL_SHARE = 0.4
MARGINS_PIXELS = 88  # of a region: its tabs, a panel's and a box's margins, and an icon
LEAST_PIXELS, SIDEBAR_PIXELS = 80, 280
# A line may break after a Latin word or a Chinese character, but not before a closing mark.
_WORDS = re.compile(r"[（“]?(?:[^\s\u2e80-\uffef]+|\S)[，。；：、）”]*\s*")


def labelled(layout: UILayout, label: str, share: float = LABEL_SHARE) -> UILayout:
    split = layout.split(factor=share, align=True)
    left = split.row()
    left.alignment = "RIGHT"
    left.label(text=label, text_ctxt=CONTEXT)
    return split.row(align=True)


def section(layout: UILayout, key: str, label: str, *, is_open: bool = False, icon: str = "NONE") -> UILayout:
    header, body = layout.panel(f"huizhou_{key}", default_closed=not is_open)
    header.label(text=label, text_ctxt=CONTEXT, icon=icon)
    return body


def advanced(layout: UILayout, key: str) -> UILayout:
    """The only place for the words of the papers."""
    return section(layout, f"advanced_{key}", "Advanced")


class Tab:
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Huizhou"
    layout: UILayout


def wrap(text: str, room: float, width_of: Callable[[str], float]) -> list[str]:
    """A word that is longer than a line, such as a path, is broken too."""
    lines = [""]
    for word in _WORDS.findall(text):
        for piece in [word] if width_of(word.rstrip()) <= room else word:
            if lines[-1] and width_of((lines[-1] + piece).rstrip()) > room:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines if line.strip()]


def wrapped_lines(context: Context, text: str) -> list[str]:
    scale = context.preferences.system.ui_scale or 1.0
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    width = context.region.width if context.region else SIDEBAR_PIXELS
    room = max(width - MARGINS_PIXELS * scale, LEAST_PIXELS * scale)
    return wrap(text, room, lambda line: blf.dimensions(0, line)[0])


def wrapped_label(context: Context, layout: UILayout, text: str, icon: str) -> None:
    column = layout.column(align=True)
    column.scale_y = 0.85
    for number, line in enumerate(wrapped_lines(context, text)):
        column.label(text=line, icon="BLANK1" if number else icon, translate=False)
