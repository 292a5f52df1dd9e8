"""An archway's panel, the same in the 3D view's sidebar, in the graph editor's and in the Properties editor."""

import json
from typing import ClassVar

import bpy
from bpy.types import Context, Menu, PropertyGroup, UILayout

from ...kit.lettering import troubles
from ...pailou.graph import Graph
from ...pailou.vocabulary import PARAMETERS, label_of
from ..common.translation import CONTEXT, say
from ..interface.brushwork import draw_remarks
from ..interface.building_rows import draw_see_inside
from ..interface.widgets import advanced, section, wrapped_label
from ..scene import archways
from .graph_editor import TREE
from .icons import component_icon

INDENT = 1.1


def draw_additions(layout: UILayout, graph: Graph, active: int) -> None:
    """Only what the relation matrix allows, where the seat is free."""
    for kind in graph.legal_additions(active):
        layout.operator(
            "huizhou.add_component", text=label_of(kind), text_ctxt=CONTEXT, icon_value=component_icon(kind)
        ).kind = kind


def _draw_outline(layout: UILayout, graph: Graph, key: int, active: int, depth: int = 0) -> None:
    row, kind = layout.row(align=True), graph.nodes[key].kind
    row.alignment = "LEFT"
    row.separator(factor=INDENT * min(depth, 8))
    look = {"icon_value": component_icon(kind), "emboss": key == active, "depress": key == active}
    row.operator("huizhou.pick_component", text=label_of(kind), text_ctxt=CONTEXT, **look).key = key
    for child in graph.children[key]:
        _draw_outline(layout, graph, child, active, depth + 1)


def _draw_active(layout: UILayout, stored: PropertyGroup, graph: Graph, active: int) -> None:
    node, box = graph.nodes[active], layout.box()
    row = box.row()
    row.label(text=label_of(node.kind), text_ctxt=CONTEXT, icon_value=component_icon(node.kind))
    row.operator("huizhou.remove_component", text="", icon="X")
    column = box.column(align=True)
    for name, parameter in PARAMETERS.items():
        if node.kind in parameter.kinds and not (name == "side" and active == graph.root):
            column.prop(stored, name)
    if graph.legal_additions(active):
        box.label(text="Attach:")
        draw_additions(box.column(align=True), graph, active)
    box.operator_menu_enum("huizhou.repeat_entrance", "direction")
    box.operator("huizhou.replace_part")


class _ArchwayPanel:
    bl_label = "Pailou"
    is_brief = False
    layout: UILayout

    @classmethod
    def poll(cls, context: Context) -> bool:
        return archways.is_archway(context.object)

    def draw(self, context: Context) -> None:
        obj, layout = context.object, self.layout
        try:
            graph, active, stored = (
                archways.read_graph(obj.data),
                archways.active_key(obj.data),
                obj.data.huizhou_pailou,
            )
        except ValueError as error:
            wrapped_label(context, layout, say(str(error)), "ERROR")
            return
        column = layout.column(align=True)
        column.row().prop(stored, "finish", expand=True)
        column.prop(stored, "height")
        column.prop(stored, "age", slider=True)
        boards = [node for node in graph.nodes.values() if node.kind == "inscribed_board"]
        if boards and graph.nodes[active].kind != "inscribed_board":
            layout.prop(stored, "inscription")
            layout.prop(stored, "font")
        draw_remarks(layout, (remark for node in boards for remark in troubles(node["inscription"], node["font"])))
        row = layout.row(align=True)
        row.operator("huizhou.edit_graph", icon="NODETREE")
        row.operator("huizhou.span_road")
        for pair in json.loads(stored.collisions or "[]"):
            first, second = (label_of(graph.nodes[key].kind) for key in pair)
            layout.operator(
                "huizhou.pick_component", text=say(f"{first} collides with {second}"), icon="ERROR", translate=False
            ).key = pair[1]
        if self.is_brief and (layout := section(layout, "archway_parts", "Parts and Styles")) is None:
            return
        _draw_active(layout, stored, graph, active)
        if (body := section(layout, "outline", "Components")) is not None:
            column = body.column(align=True)
            for key in (key for key, node in graph.nodes.items() if node.parent is None):
                _draw_outline(column, graph, key, active)
        if (body := section(layout, "styles", "Styles and Files")) is not None:
            manager = context.window_manager
            body.template_icon_view(manager, "huizhou_archway", show_labels=True, scale=7)
            body.operator("huizhou.restyle_pailou").code = manager.huizhou_archway
            row = body.row(align=True)
            row.operator("huizhou.load_graph")
            row.operator("huizhou.save_graph")
        if (body := advanced(layout, "archway")) is not None:
            body.operator("huizhou.show_lsystem")
        draw_see_inside(layout, obj)


class InViewport(_ArchwayPanel, bpy.types.Panel):
    bl_idname, bl_parent_id = "HUIZHOU_PT_pailou", "HUIZHOU_PT_selected"
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Huizhou"
    is_brief = True
    bl_options: ClassVar[set[str]] = {"HIDE_HEADER"}


class InProperties(_ArchwayPanel, bpy.types.Panel):
    bl_idname, bl_space_type, bl_region_type, bl_context = "HUIZHOU_PT_pailou_object", "PROPERTIES", "WINDOW", "object"
    bl_options: ClassVar[set[str]] = {"HIDE_HEADER"}


class InGraphEditor(_ArchwayPanel, bpy.types.Panel):
    bl_idname, bl_space_type, bl_region_type, bl_category = "HUIZHOU_PT_pailou_graph", "NODE_EDITOR", "UI", "Huizhou"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.space_data.tree_type == TREE and super().poll(context)


def add_entry(menu: Menu, context: Context) -> None:
    if context.space_data.tree_type == TREE and archways.is_archway(context.object):
        draw_additions(menu.layout, archways.read_graph(context.object.data), archways.active_key(context.object.data))


CLASSES = (InViewport, InProperties, InGraphEditor)
