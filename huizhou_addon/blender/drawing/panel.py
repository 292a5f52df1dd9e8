"""The sidebar's first step: the sketch."""

import bpy
from bpy.types import Context

from ..common.translation import CONTEXT
from ..interface.widgets import Tab

HOUSE_BUTTON_SHARE = 0.62
ROAD_BUTTON_SHARE = 0.72


class Sketch(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_sketch", "1  Sketch"

    def draw(self, context: Context) -> None:
        column = self.layout.column(align=True)
        column.scale_y = 1.15
        row = column.split(factor=HOUSE_BUTTON_SHARE, align=True)
        row.operator("huizhou.draw_house", icon="HOME")
        row.operator("huizhou.reshape_house")
        row = column.split(factor=ROAD_BUTTON_SHARE, align=True)
        row.operator("huizhou.draw_road", icon="CURVE_PATH")
        row.prop(context.scene.huizhou, "road_width", text="")
        row = column.row(align=True)
        row.operator("huizhou.draw_boundary", text="Boundary", icon="SELECT_SET")
        row.operator("huizhou.draw_water", text="Water", icon="MATFLUID")
        row = column.row(align=True)
        row.operator("huizhou.draw_field", text="Field", text_ctxt=CONTEXT)
        row.operator("huizhou.draw_forest", text="Forest", text_ctxt=CONTEXT)
        row.operator("huizhou.draw_garden", text="Garden", text_ctxt=CONTEXT)
        column = self.layout.column(align=True)
        column.operator_menu_enum("huizhou.use_selected", "kind", icon="RESTRICT_SELECT_OFF")
        column.menu("HUIZHOU_MT_add", icon="ADD")
        column.menu("HUIZHOU_MT_add_pailou", icon="SNAP_PEEL_OBJECT")
        column.operator("huizhou.load_example", icon="WORLD")
        column.operator("huizhou.load_example_town", icon="WORLD")


CLASSES = (Sketch,)
