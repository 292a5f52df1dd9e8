"""The sidebar's second step: lay the village out, and adjust what is selected."""

from typing import ClassVar

import bpy
from bpy.types import Context

from ..common import compat, library, records
from ..common.translation import CONTEXT, say
from ..interface.building_rows import draw_feature, draw_is_editable
from ..interface.widgets import Tab, advanced, labelled, section, wrapped_label
from ..nodes import road
from ..scene import archways, curves
from .problems import draw_problems
from .properties import SETTINGS

SEARCH_SETTINGS = ("strategy", "rotation_priority", "early_stop")


class Layout(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_layout", "2  Arrange"

    def draw(self, context: Context) -> None:
        settings, manager = context.scene.huizhou, context.window_manager
        column = self.layout.column(align=True)
        column.scale_y = 1.2
        column.operator("huizhou.fill_town", icon="MOD_BUILD")
        if manager.huizhou_stage:
            column.progress(factor=manager.huizhou_progress, text=say(manager.huizhou_stage), translate=False)
        else:
            column.operator("huizhou.optimize_layout", icon="PLAY")
        if settings.last_problems:
            draw_problems(context, self.layout)
        elif settings.last_run:
            wrapped_label(context, self.layout, say(settings.last_run), "INFO")


class Options(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_options", "Variations and Options", Layout.bl_idname
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}
    bl_order = 2

    def draw(self, context: Context) -> None:
        layout, settings, rules = self.layout, context.scene.huizhou, context.scene.huizhou_layout
        column = layout.column(align=True)
        column.operator("huizhou.another_variation", icon="FILE_REFRESH")
        column.operator("huizhou.generate_features", icon="SHADERFX")
        column.operator(
            "huizhou.optimize_layout", text="Optimize Selection", icon="RESTRICT_SELECT_OFF"
        ).selected_only = True
        column.operator("huizhou.back_to_sketch", icon="LOOP_BACK")
        labelled(layout, "Preset").prop(rules, "preset", text="")
        labelled(layout, "Seed").prop(settings, "seed", text="")
        labelled(layout, "Terrain").prop(settings, "terrain", text="")
        layout.prop(settings, "show_overlay")
        if (body := section(layout, "options", "Layout Rules")) is not None:
            column = body.column(align=True)
            for name in (setting.name for setting in SETTINGS if setting.name not in SEARCH_SETTINGS):
                column.prop(rules, name)
        if (body := advanced(layout, "layout")) is not None:
            body.use_property_split, body.use_property_decorate = True, False
            body.prop(settings, "backend")
            for name in (*SEARCH_SETTINGS, "feature_move"):
                body.prop(rules, name)


class Selected(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_selected", "Adjust", Layout.bl_idname
    bl_translation_context = CONTEXT

    def draw(self, context: Context) -> None:
        obj = context.object
        if curves.kind_of(obj) == "road" and (modifier := library.our_modifier(obj)):
            self.layout.prop(*compat.modifier_input(modifier, road.WIDTH), text=road.WIDTH)
        elif archways.is_archway(obj):
            pass  # its own sub-panel follows
        elif not records.is_house(obj):
            self.layout.label(text="Click a house or a road", icon="RESTRICT_SELECT_OFF")
        elif draw_is_editable(self.layout, obj):
            column = self.layout.column(align=True)
            for name in ("matou_level", "floors"):
                draw_feature(column, obj, name)
            column.prop(obj.data.huizhou_house, "locked")


CLASSES = (Layout, Selected, Options)
