"""The pieces that panels are made of."""

import textwrap

from bpy.types import Context, UILayout

from ..common.translation import CONTEXT

LABEL_SHARE = 0.4


def labelled(layout: UILayout, label: str, share: float = LABEL_SHARE) -> UILayout:
    split = layout.split(factor=share, align=True)
    left = split.row()
    left.alignment = "RIGHT"
    left.label(text=label, text_ctxt=CONTEXT)
    return split.row(align=True)


def section(layout: UILayout, key: str, label: str, *, is_open: bool = False) -> UILayout:
    header, body = layout.panel(f"huizhou_{key}", default_closed=not is_open)
    header.label(text=label, text_ctxt=CONTEXT)
    return body


CHARACTER_PIXELS = 7.5


class Tab:
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Huizhou"
    layout: UILayout


def wrapped_label(context: Context, layout: UILayout, text: str, icon: str) -> None:
    room = context.region.width / context.preferences.system.ui_scale - 75
    width = int(room / CHARACTER_PIXELS / (1 if text.isascii() else 1.6))
    column = layout.column(align=True)
    for number, line in enumerate(textwrap.wrap(text, max(width, 10))):
        column.label(text=line, icon="BLANK1" if number else icon, translate=False)
