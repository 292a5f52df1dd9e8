"""The sidebar's last step: the picture."""

import bpy
from bpy.types import Context

from ..interface.widgets import Tab, labelled


class Render(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_render", "4  Render"

    def draw(self, context: Context) -> None:
        column = self.layout.column(align=True)
        labelled(column, "View").prop(context.scene.huizhou, "camera", text="")
        labelled(column, "Light").prop(context.scene.huizhou, "light", text="")
        column = self.layout.column(align=True)
        row = column.row(align=True)
        row.operator("huizhou.set_up_render")
        row.operator("huizhou.next_view")
        column.operator("render.render", text="Render Image", icon="RENDER_STILL")


CLASSES = (Render,)
