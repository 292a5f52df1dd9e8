"""The sidebar's step between arranging and rendering: the land."""

import bpy
from bpy.types import Context

from ..common.translation import CONTEXT, say
from ..interface.widgets import Tab, labelled, section, wrapped_label
from ..meshes.editions import has_old_look
from .properties import stored


class Land(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_land", "3  Land"
    bl_translation_context = CONTEXT

    def draw(self, context: Context) -> None:
        scene, landscape = context.scene, stored(context.scene)
        column = self.layout.column(align=True)
        column.active = scene.huizhou_town.has_setting
        if landscape.survey is None:
            labelled(column, "Landscape").prop(scene.huizhou_landscape, "kind", text="")
        else:
            wrapped_label(context, column, say("On real ground"), "WORLD")
        labelled(column, "Season").prop(scene.huizhou_landscape, "season", text="")
        text = "Add Landscape" if landscape.basin is None else "Fit to the Plan"
        self.layout.operator("huizhou.add_landscape", text=text, icon="RNDCURVE")
        if has_old_look():
            self.layout.operator("huizhou.update_look", icon="FILE_REFRESH")
        if (body := section(self.layout, "land", "Land Options")) is not None:
            body.prop(scene.huizhou_town, "has_setting")
            column = body.column(align=True)
            column.active = scene.huizhou_town.has_setting
            if landscape.survey is None:
                labelled(column, "Relief (m)").prop(scene.huizhou_landscape, "relief", text="")
            labelled(column, "Seed").prop(scene.huizhou_landscape, "seed", text="")
            labelled(column, "Props").prop(scene.huizhou_landscape, "props", text="")


CLASSES = (Land,)
