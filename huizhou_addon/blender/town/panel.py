"""The town's panels: filling, and the tree with its XML."""

from typing import ClassVar

import bpy
from bpy.types import Collection, Context, Object, UILayout

from ..common import compat, library, records
from ..common.translation import CONTEXT, label_of, say
from ..interface.widgets import Tab, advanced, labelled, section, wrapped_label
from ..nodes import road
from ..scene import curves, town_tree

INDENT = 0.4
HOUSE_VALUES = ("frontage", "floors", "width", "depth", "front_yard", "back_yard")
YARD_VALUES = ("left_side_house", "right_side_house")
ICONS = {
    town_tree.CITY: "WORLD",
    town_tree.STREETS: "CURVE_PATH",
    town_tree.STREET: "CURVE_PATH",
    town_tree.ZONE: "GROUP",
    town_tree.BLOCK: "MESH_GRID",
    town_tree.PATCH: "MESH_PLANE",
}


class FillOptions(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_fill", "Fill Options", "HUIZHOU_PT_options"
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        layout, state = self.layout, context.scene.huizhou_town
        labelled(layout, "Style").prop(state, "town_style", text="")
        column = layout.column(align=True)
        for name in ("density", "shops", "hall", "archway"):
            column.prop(state, name)
        layout.operator("huizhou.update_setting", icon="FILE_REFRESH")
        if (body := advanced(layout, "fill")) is not None:
            body.prop(state, "dtd")


def _row(layout: UILayout, depth: int) -> UILayout:
    row = layout.row(align=True)
    if depth:
        indent = row.row()
        indent.ui_units_x = INDENT * depth
        indent.label()
    return row


def _title(collection: Collection) -> str:
    node = collection.huizhou_node
    if node.level == town_tree.ZONE:
        return say(label_of(node.key))
    return say("Streets") if node.level == town_tree.STREETS else str(node.key or collection.name)


def _draw_house(layout: UILayout, obj: Object, depth: int) -> None:
    _row(layout, depth).label(text=obj.name, icon="HOME", translate=False)
    if records.is_newer(obj.data):
        return
    for name in (*HOUSE_VALUES, *(YARD_VALUES if obj.data.huizhou_house.back_yard else ())):
        _row(layout, depth + 2).prop(obj.data.huizhou_house, name)


def _draw_node(layout: UILayout, context: Context, collection: Collection, depth: int) -> None:
    node, row = collection.huizhou_node, _row(layout, depth)
    row.prop(node, "is_open", text="", emboss=False, icon="DOWNARROW_HLT" if node.is_open else "RIGHTARROW")
    row.label(text=_title(collection), icon=ICONS[node.level], translate=False)
    if not node.is_open:
        return
    if node.level == town_tree.CITY:
        for name in ("city_name", "city_style"):
            _row(layout, depth + 2).prop(context.scene.huizhou_town, name)
    elif node.level == town_tree.PATCH:
        _row(layout, depth + 2).prop(node, "topology", text="Plan", text_ctxt=CONTEXT)
    for obj in collection.objects:
        if records.is_house(obj):
            _draw_house(layout, obj, depth + 2)
        elif curves.kind_of(obj) == "road" and (modifier := library.our_modifier(obj)):
            _row(layout, depth + 2).prop(*compat.modifier_input(modifier, road.WIDTH), text=road.WIDTH)
            _row(layout, depth + 2).label(text=say(f"Patches on it: {node.number}"), translate=False)
    for child in collection.children:
        if child.huizhou_node.level in ICONS:
            _draw_node(layout, context, child, depth + 1)


def _draw_editing(layout: UILayout, context: Context) -> None:
    state, column = context.scene.huizhou_town, layout.column(align=True)
    column.operator("huizhou.refill_selected", icon="MOD_BUILD")
    column.operator("wm.tool_set_by_id", text="Paint Town", icon="BRUSH_DATA").name = "huizhou.paint_town_tool"
    labelled(column, "Paint").prop(state, "paint", text="")
    labelled(column, "Radius (m)").prop(state, "brush_radius", text="")
    row = layout.row(align=True)
    row.prop(context.scene.huizhou, "show_overlay", text="", icon="OVERLAY")
    row.operator("huizhou.release_houses", text="Release").selected_only = True
    row.operator("huizhou.release_houses", text="Release All")


class Tree(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_town", "Town", "HUIZHOU_PT_layout"
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}
    bl_order = 1

    @classmethod
    def poll(cls, context: Context) -> bool:
        return bool(context.scene.huizhou_town.settled or context.scene.huizhou_town.faults)

    def draw_header(self, context: Context) -> None:
        """It is folded at first, so this says that there is something to read."""
        if context.scene.huizhou_town.refusal or context.scene.huizhou_town.faults:
            self.layout.label(icon="ERROR")

    def draw(self, context: Context) -> None:
        layout, state = self.layout, context.scene.huizhou_town
        layout.operator("huizhou.update_setting", icon="FILE_REFRESH")
        layout.prop(state, "follows_edits")
        if state.refusal:
            wrapped_label(context, layout, say(state.refusal), "ERROR")
        _draw_editing(layout, context)
        for fault in state.faults.splitlines():
            wrapped_label(context, layout, say(fault), "ERROR")
        city = town_tree.city_collection(context.scene)
        if city is not None and (body := section(layout, "town_tree", "Streets and Blocks", is_open=True)) is not None:
            _draw_node(body.box().column(align=True), context, city, 0)
        if (body := advanced(layout, "town")) is not None:
            row = body.row(align=True)
            row.operator("huizhou.show_town_xml", icon="TEXT")
            row.operator("huizhou.reload_town_xml", icon="IMPORT")
            body.prop(state, "text")
            body.prop(state, "dtd")


CLASSES = (Tree, FillOptions)
