"""The node editor for archways.

The archway's record is the truth, and one shared tree is a view of the active archway. An edit of
the tree becomes a new graph; if that is refused, the tree is put back.
"""

import json
import zlib
from dataclasses import replace
from typing import Any

import bpy
from bpy.props import IntProperty, StringProperty
from bpy.types import Area, Context, Mesh, Node, NodeTree, Object, Scene, UILayout

from ...errors import InputError
from ...pailou.graph import Graph
from ...pailou.vocabulary import label_of, relations
from ..common import library
from ..common.refusals import show_refusal
from ..common.translation import say
from ..interface.actions import Action, Operator, redraw
from ..interface.editors import editor_below, when_ready
from ..scene import archways
from .icons import component_icon

TREE, NODE, SOCKET = "HuizhouPailouTree", "HuizhouPailouNode", "HuizhouPailouSocket"
SPACING = (230, 140)
WATCH_S = 0.15
COLLIDING = (0.55, 0.12, 0.1)


class PailouTree(bpy.types.NodeTree):
    """The graph of the active archway"""

    bl_idname, bl_label, bl_icon = TREE, "Pailou Graph", "SNAP_PEEL_OBJECT"

    shown: StringProperty(options={"HIDDEN"})  # a stamp of the record that it shows
    shown_active: IntProperty(options={"HIDDEN"})

    @classmethod
    def get_from_context(cls, context: Context) -> tuple[Any, Any, Any]:
        # Blender asks at each redraw of the editor, when data may not be written; so the work is put off.
        if not bpy.app.timers.is_registered(_watch):
            bpy.app.timers.register(_watch, first_interval=WATCH_S)
        return (library.find(bpy.data.node_groups, TREE) if archways.is_archway(context.object) else None), None, None


class PailouSocket(bpy.types.NodeSocket):
    bl_idname, bl_label = SOCKET, "Joint"

    def draw(self, context: Context, layout: UILayout, node: Node, text: str) -> None:
        layout.label(text=text)

    @classmethod
    def draw_color_simple(cls) -> tuple[float, ...]:
        return 0.85, 0.65, 0.3, 1.0


class PailouNode(bpy.types.Node):
    bl_idname, bl_label, bl_width_default = NODE, "Component", 135

    key: IntProperty(options={"HIDDEN"})
    kind: StringProperty(options={"HIDDEN"})

    @classmethod
    def poll(cls, tree: NodeTree) -> bool:
        return bool(tree.bl_idname == TREE)

    def draw_label(self) -> str:
        return say(label_of(self.kind))

    def draw_buttons(self, context: Context, layout: UILayout) -> None:
        if self.kind in relations():
            layout.template_icon(component_icon(self.kind), scale=2.4)


def _places(graph: Graph) -> dict[int, tuple[int, int]]:
    """A column for each generation, and a row for each leaf."""
    places: dict[int, tuple[int, int]] = {}

    def place(key: int, column: int, row: int) -> int:
        places[key], onward = (column * SPACING[0], -row * SPACING[1]), row
        for child in sorted(graph.children[key], key=lambda child: len(list(graph.subtree(child)))):
            onward = place(child, column + 1, onward)
        return max(onward, row + 1)

    row = 0
    for key in (key for key, node in graph.nodes.items() if node.parent is None):
        row = place(key, 0, row)
    return places


def _stamp(mesh: Mesh) -> str:
    return f"{mesh.name} {zlib.crc32(mesh.huizhou_pailou.record.encode())}"


def show(tree: NodeTree, mesh: Mesh) -> None:
    """While the components stay the same, nodes stay where the user dragged them."""
    graph, active = archways.read_graph(mesh), archways.active_key(mesh)
    wanted = sorted((key, node.kind) for key, node in graph.nodes.items())
    if sorted((node.key, node.kind) for node in tree.nodes if node.bl_idname == NODE) != wanted:
        tree.nodes.clear()
        for key, place in _places(graph).items():
            node = tree.nodes.new(NODE)
            node.key, node.kind, node.location = key, graph.nodes[key].kind, place
            node.inputs.new(SOCKET, "On")
            node.outputs.new(SOCKET, "Carries")
    nodes = {node.key: node for node in tree.nodes if node.bl_idname == NODE}
    colliding = {key for pair in json.loads(mesh.huizhou_pailou.collisions or "[]") for key in pair}
    tree.links.clear()
    for key, node in nodes.items():
        node.select, node.use_custom_color, node.color = key == active, key in colliding, COLLIDING
        if (parent := graph.nodes[key].parent) is not None:
            tree.links.new(nodes[parent].outputs[0], node.inputs[0])
    tree.nodes.active, tree.shown, tree.shown_active = nodes[active], _stamp(mesh), active


def _as_edited(tree: NodeTree, graph: Graph) -> Graph:
    """The graph with the tree's nodes and links. A duplicated node is a new component."""
    ours = sorted(
        (node for node in tree.nodes if node.bl_idname == NODE and node.key in graph.nodes), key=lambda node: node.name
    )
    keys: dict[str, int] = {}
    for node in ours:
        keys[node.name] = max(*graph.nodes, *keys.values()) + 1 if node.key in keys.values() else node.key
    if graph.root not in keys.values():
        raise InputError("the first component cannot be removed")
    parents = {link.to_node.name: keys.get(link.from_node.name) for link in tree.links}
    edited = {keys[node.name]: replace(graph.nodes[node.key], parent=parents.get(node.name)) for node in ours}
    for node in ours:
        node.key = keys[node.name]
    return replace(graph, nodes={key: edited[key] for key in (*graph.nodes, *edited) if key in edited})


def synchronise(obj: Object, scene: Scene) -> NodeTree:
    """Bring the tree and the archway into step, whichever of them changed. Raises if the tree's edit is refused."""
    tree, mesh = (
        library.ensure(bpy.data.node_groups, TREE, lambda: bpy.data.node_groups.new("Pailou Graph", TREE)),
        obj.data,
    )
    if tree.shown != _stamp(mesh) or tree.shown_active != archways.active_key(mesh):
        show(tree, mesh)
        return tree
    picked, graph = tree.nodes.active, archways.read_graph(mesh)
    try:
        edited = _as_edited(tree, graph)
        if edited != graph:
            archways.store(mesh, edited, scene)
    except InputError:
        show(tree, mesh)
        raise
    if picked is not None and picked.bl_idname == NODE and picked.key != tree.shown_active:
        mesh.huizhou_pailou.active = tree.shown_active = picked.key
    if edited != graph:
        show(tree, mesh)
    return tree


def _watch() -> float | None:
    """Repeats while an editor shows an archway: Blender does not redraw it for a change made in a panel."""
    windows = bpy.context.window_manager.windows
    window = next((each for each in windows if any(area.ui_type == TREE for area in each.screen.areas)), None)
    if window is None or not archways.is_archway(obj := window.view_layer.objects.active):
        return None
    if any(operator.bl_idname.startswith(("NODE_OT", "TRANSFORM_OT")) for operator in window.modal_operators):
        return WATCH_S
    tree = library.find(bpy.data.node_groups, TREE)
    before = (tree.shown, tree.shown_active) if tree else None
    try:
        tree = synchronise(obj, window.scene)
    except InputError as error:
        show_refusal(str(error))
        return None
    if (tree.shown, tree.shown_active) != before:
        for each in windows:
            redraw(each)
    return WATCH_S


def _frame(editor: Area) -> bool:
    """Nodes have no size until they have been drawn."""
    tree = editor.spaces.active.edit_tree
    if tree is None or not any(node.dimensions.y for node in tree.nodes) or not bpy.ops.node.view_all.poll():
        return False
    bpy.ops.node.view_all()
    return True


class EditGraph(Action, Operator):
    """Open this archway's graph in a node editor below the view"""

    bl_idname, bl_label, bl_options = "huizhou.edit_graph", "Edit Graph", set()

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.screen is not None and archways.is_archway(context.object)

    def perform(self, context: Context) -> None:
        synchronise(context.object, context.scene)
        if (editor := editor_below(context, TREE, 0.45)) is not None:
            editor.spaces.active.show_region_ui = False
            when_ready(editor, _frame)


def stop_watching() -> None:
    if bpy.app.timers.is_registered(_watch):
        bpy.app.timers.unregister(_watch)


CLASSES = (PailouTree, PailouSocket, PailouNode, EditGraph)
