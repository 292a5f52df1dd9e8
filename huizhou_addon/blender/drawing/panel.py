"""The sidebar's first step: the sketch."""

from typing import ClassVar

import bpy
from bpy.types import Context, UILayout

from ..common.translation import CONTEXT
from ..interface.widgets import Tab
from ..scene.sites import is_empty

BUTTON_SHARE = 0.55


def _draw_examples(layout: UILayout) -> None:
    column = layout.column(align=True)
    column.operator("huizhou.load_example", icon="WORLD")
    column.operator("huizhou.load_example_town", icon="WORLD")


class Sketch(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_sketch", "1  Draw"

    def draw(self, context: Context) -> None:
        column = self.layout.column(align=True)
        row = column.split(factor=BUTTON_SHARE, align=True)
        row.operator("huizhou.draw_house", icon="HOME")
        row.operator("huizhou.reshape_house")
        row = column.split(factor=BUTTON_SHARE, align=True)
        row.operator("huizhou.draw_road", icon="CURVE_PATH")
        row.prop(context.scene.huizhou, "road_width", text="Width", text_ctxt=CONTEXT)
        row = column.split(factor=BUTTON_SHARE, align=True)
        row.operator("huizhou.draw_boundary", text="Boundary", icon="SELECT_SET")
        row.operator("huizhou.draw_water", text="Water", icon="MATFLUID")
        row = column.row(align=True)
        row.operator("huizhou.draw_field", text="Field", text_ctxt=CONTEXT)
        row.operator("huizhou.draw_forest", text="Forest", text_ctxt=CONTEXT)
        row.operator("huizhou.draw_garden", text="Garden", text_ctxt=CONTEXT)
        row = self.layout.row(align=True)
        row.menu("HUIZHOU_MT_add", text="Building", text_ctxt=CONTEXT, icon="ADD")
        row.menu("HUIZHOU_MT_add_pailou", text="Archway", text_ctxt=CONTEXT, icon="ADD")
        row.operator("huizhou.browse_presets", text="", icon="ASSET_MANAGER")
        if is_empty(context.scene):
            _draw_examples(self.layout)


class MoreWays(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_more_ways", "More Ways to Start", Sketch.bl_idname
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        self.layout.operator_menu_enum("huizhou.use_selected", "kind", icon="RESTRICT_SELECT_OFF")
        if not is_empty(context.scene):
            _draw_examples(self.layout)


CLASSES = (Sketch, MoreWays)
