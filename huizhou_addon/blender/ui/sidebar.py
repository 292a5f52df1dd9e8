"""The Huizhou tab of the N-panel. It reads from top to bottom as the work goes."""

import textwrap
from typing import Any

import bpy

from .. import archways, compat, curves, library, records
from ..layout_properties import SETTINGS
from ..nodes import road
from ..words import say
from .house_panel import draw_feature, draw_is_editable, section

CHARACTER_PIXELS = 7.5
ROAD_BUTTON_SHARE = 0.72


class Tab:
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Huizhou"
    layout: Any


def wrapped_label(context: Any, layout: Any, text: str, icon: str) -> None:
    room = context.region.width / context.preferences.system.ui_scale - 75
    width = int(room / CHARACTER_PIXELS / (1 if text.isascii() else 1.6))
    column = layout.column(align=True)
    for number, line in enumerate(textwrap.wrap(text, max(width, 10))):
        column.label(text=line, icon="BLANK1" if number else icon, translate=False)


class Sketch(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_sketch", "1  Sketch"

    def draw(self, context: Any) -> None:
        column = self.layout.column(align=True)
        column.scale_y = 1.15
        column.operator("huizhou.draw_house", icon="HOME")
        row = column.split(factor=ROAD_BUTTON_SHARE, align=True)
        row.operator("huizhou.draw_road", icon="CURVE_PATH")
        row.prop(context.scene.huizhou, "road_width", text="")
        row = column.row(align=True)
        row.operator("huizhou.draw_boundary", text="Boundary", icon="SELECT_SET")
        row.operator("huizhou.draw_water", text="Water", icon="MATFLUID")
        column = self.layout.column(align=True)
        column.operator_menu_enum("huizhou.use_selected", "kind", icon="RESTRICT_SELECT_OFF")
        column.menu("HUIZHOU_MT_add", icon="ADD")
        column.menu("HUIZHOU_MT_add_pailou", icon="SNAP_PEEL_OBJECT")
        column.operator("huizhou.load_example", icon="WORLD")
        column.operator("huizhou.load_example_town", icon="WORLD")


class Layout(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_layout", "2  Village"

    def draw(self, context: Any) -> None:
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

    def draw(self, context: Any) -> None:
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


class Render(Tab, bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_render", "4  Render"

    def draw(self, context: Any) -> None:
        column = self.layout.column(align=True)
        column.scale_y = 1.15
        column.operator("huizhou.set_up_render", icon="OUTLINER_OB_CAMERA")
        row = column.row(align=True)
        row.prop(context.scene.huizhou, "light", text="")
        row.prop(context.scene.huizhou, "camera", text="")
        column.operator("render.render", text="Render Image", icon="RENDER_STILL")


CLASSES = (Sketch, Layout, Selected, Render)
