"""The sidebar's middle steps: lay the village out, and adjust what is selected."""

import bpy
from bpy.types import Context

from ..common import compat, library, records
from ..common.translation import say
from ..interface.building_rows import draw_feature, draw_is_editable
from ..interface.widgets import Tab, section, wrapped_label
from ..nodes import road
from ..scene import archways, curves
from .properties import SETTINGS


class Layout(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_layout", "2  Village"

    def draw(self, context: Context) -> None:
        settings, manager = context.scene.huizhou, context.window_manager
        self.layout.prop(context.scene.huizhou_layout, "preset", text="")
        row = self.layout.row(align=True)
        row.scale_y = 1.7
        if manager.huizhou_stage:
            row.progress(factor=manager.huizhou_progress, text=say(manager.huizhou_stage), translate=False)
        else:
            row.operator("huizhou.optimize_layout", icon="PLAY")
        column = self.layout.column(align=True)
        column.operator(
            "huizhou.optimize_layout", text="Optimize Selection", icon="RESTRICT_SELECT_OFF"
        ).selected_only = True
        column.operator("huizhou.generate_features", icon="SHADERFX")
        column.operator("huizhou.another_variation", icon="FILE_REFRESH")
        column.operator("huizhou.back_to_sketch", icon="LOOP_BACK")
        if settings.last_run:
            wrapped_label(context, self.layout, say(settings.last_run), "INFO")
        for problem in settings.last_problems.splitlines():
            wrapped_label(context, self.layout, say(problem), "ERROR")
        self.layout.prop(settings, "show_overlay")
        if (body := section(self.layout, "options", "Rules and Options")) is not None:
            for name in ("seed", "backend", "terrain"):
                body.prop(settings, name)
            column = body.column(align=True)
            for name in (*(setting.name for setting in SETTINGS), "feature_move"):
                column.prop(context.scene.huizhou_layout, name)


class Selected(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_selected", "3  Adjust"

    def draw(self, context: Context) -> None:
        obj = context.object
        if curves.kind_of(obj) == "road" and (modifier := library.our_modifier(obj)):
            self.layout.prop(*compat.modifier_input(modifier, road.WIDTH), text=road.WIDTH)
        elif archways.is_archway(obj):
            pass  # its own sub-panel follows
        elif not records.is_house(obj):
            self.layout.label(text="Click a house or a road", icon="RESTRICT_SELECT_OFF")
        elif draw_is_editable(self.layout, obj):
            for name in ("matou_level", "floors"):
                draw_feature(self.layout, obj, name)
            self.layout.prop(obj.data.huizhou_house, "locked")


CLASSES = (Layout, Selected)
