"""The sidebar's last step: the picture."""

import bpy
from bpy.types import Context

from ..interface.widgets import Tab


class Render(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_render", "4  Render"

    def draw(self, context: Context) -> None:
        column = self.layout.column(align=True)
        column.scale_y = 1.15
        column.operator("huizhou.set_up_render", icon="OUTLINER_OB_CAMERA")
        row = column.row(align=True)
        row.prop(context.scene.huizhou, "light", text="")
        row.prop(context.scene.huizhou, "camera", text="")
        column.operator("huizhou.next_view", icon="LOOP_FORWARDS")
        column.operator("render.render", text="Render Image", icon="RENDER_STILL")


CLASSES = (Render,)
