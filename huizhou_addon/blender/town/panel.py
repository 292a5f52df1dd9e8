"""The town's panels: filling, and the tree with its XML."""

import bpy
from bpy.types import Collection, Context, Object, Panel, UILayout

from ..common import compat, library, records
from ..common.translation import label_of, say
from ..interface.widgets import Tab, section, wrapped_label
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


def draw_fill(panel: Panel, context: Context) -> None:
    layout, state = panel.layout, context.scene.huizhou_town
    row = layout.row()
    row.scale_y = 1.4
    row.operator("huizhou.fill_town", icon="MOD_BUILD")
    if (body := section(layout, "fill", "Fill Options")) is not None:
        body.prop(state, "town_style", text="")
        column = body.column(align=True)
        for owner, name in ((state, "density"), (state, "shops"), (context.scene.huizhou, "seed")):
            column.prop(owner, name)
        for name in ("hall", "archway", "dtd"):
            body.prop(state, name)
        body.operator("huizhou.update_setting", icon="FILE_REFRESH")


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
        _row(layout, depth + 2).prop(obj.data.huizhou_house, name, **({"text": ""} if name == "frontage" else {}))


def _draw_node(layout: UILayout, context: Context, collection: Collection, depth: int) -> None:
    node, row = collection.huizhou_node, _row(layout, depth)
    row.prop(node, "is_open", text="", emboss=False, icon="DOWNARROW_HLT" if node.is_open else "RIGHTARROW")
    row.label(text=_title(collection), icon=ICONS[node.level], translate=False)
    if not node.is_open:
        return
    if node.level == town_tree.CITY:
        for name in ("city_name", "city_style"):
            _row(layout, depth + 2).prop(context.scene.huizhou_town, name, text="")
    elif node.level == town_tree.PATCH:
        _row(layout, depth + 2).prop(node, "topology", text="")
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
    row = column.row(align=True)
    row.prop(state, "paint", text="")
    row.prop(state, "brush_radius", text="")
    row = layout.row(align=True)
    row.prop(context.scene.huizhou, "show_overlay", text="", icon="OVERLAY")
    row.operator("huizhou.release_houses", text="Release").selected_only = True
    row.operator("huizhou.release_houses", text="Release All")


class Tree(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_order = "HUIZHOU_PT_town", "Town", 1

    @classmethod
    def poll(cls, context: Context) -> bool:
        return bool(context.scene.huizhou_town.settled or context.scene.huizhou_town.faults)

    def draw(self, context: Context) -> None:
        layout, state = self.layout, context.scene.huizhou_town
        layout.operator("huizhou.update_setting", icon="FILE_REFRESH")
        layout.prop(state, "follows_edits")
        if state.refusal:
            wrapped_label(context, layout, say(state.refusal), "ERROR")
        _draw_editing(layout, context)
        row = layout.row(align=True)
        row.operator("huizhou.show_town_xml", icon="TEXT")
        row.operator("huizhou.reload_town_xml", icon="IMPORT")
        if (body := section(layout, "town_texts", "Texts")) is not None:
            body.prop(state, "text")
            body.prop(state, "dtd")
        for fault in state.faults.splitlines():
            wrapped_label(context, layout, say(fault), "ERROR")
        if (city := town_tree.city_collection(context.scene)) is not None:
            _draw_node(layout.box().column(align=True), context, city, 0)


CLASSES = (Tree,)
