"""The village's style, in the sidebar."""

from typing import ClassVar

import bpy
from bpy.types import Context

from ..common.translation import CONTEXT, say
from ..interface.widgets import Tab, labelled, wrapped_label
from ..scene.style import chosen_style
from . import properties


class StylePanel(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_style", "Village Style", "HUIZHOU_PT_options"
    bl_translation_context = CONTEXT
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        row = labelled(self.layout, "Style", 0.25)
        row.prop(context.scene.huizhou_style, "chosen", text="")
        row.operator("huizhou.open_style", text="", icon="FILE_FOLDER")
        row.operator("huizhou.save_style", text="", icon="FILE_TICK")
        wrapped_label(context, self.layout, say(properties.source_of(chosen_style(context.scene))), "INFO")
        column = self.layout.column(align=True)
        column.operator("huizhou.learn_style", text="Learn Style from Table", icon="SPREADSHEET").asks_for_table = True
        column.operator("huizhou.learn_style", text="Learn Style from Selection", icon="RESTRICT_SELECT_OFF")
        column.operator("huizhou.save_survey_sheet", icon="FILE_NEW")
