"""The modifier that every building shares: it hides what is not to be seen, and instances the kit."""

import bpy
from bpy.types import NodeTree

from ...geometry.assembly import Detail
from ...kit.catalogue import KIT_VERSION
from ..common import attributes, library
from ..common.node_tree import COLUMN_WIDTH, ROW_HEIGHT, GeometryTree, Tree, Wire
from ..meshes.kit import ensure_kit

CONSTRUCTION, CUT_AWAY, VIEWPORT_DETAIL, RENDER_DETAIL = "Construction", "Cut-away", "Viewport Detail", "Render Detail"
OWN_KIT, FUSED = "Own Kit", "Fused"
GROUP_TAG = f"building {KIT_VERSION}"
DETAIL_HELP = "0 is massing, 1 the exterior, and 2 everything"


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Building")
    levels = {"min_value": 0, "max_value": int(Detail.FULL)}
    built = tree.input(
        CONSTRUCTION,
        "Float",
        1.0,
        "How much is built, in the carpenters' order",
        min_value=0,
        max_value=1,
        subtype="FACTOR",
    )
    cut_away = tree.input(CUT_AWAY, "Bool", False, "Hide the walls and the roof")
    in_viewport = tree.input(VIEWPORT_DETAIL, "Int", int(Detail.EXTERIOR), DETAIL_HELP, **levels)
    in_render = tree.input(RENDER_DETAIL, "Int", int(Detail.FULL), DETAIL_HELP, **levels)

    level = tree.node(
        "GeometryNodeSwitch", tree.node("GeometryNodeIsViewport"), in_render, in_viewport, input_type="INT"
    )
    # With the inside on show, the exterior level would leave the frame half built.
    level = level * (1.0 + tree.math("MAXIMUM", cut_away, tree.math("LESS_THAN", built, 1.0)))
    step, detail, is_shell = tree.separate(tree.attribute(attributes.STAGE, "FLOAT_VECTOR"))
    hidden = tree.math("GREATER_THAN", step, built) + tree.math("GREATER_THAN", detail, level) + is_shell * cut_away
    part = tree.attribute(attributes.PART, "INT")

    kit = tree.node("GeometryNodeCollectionInfo", Separate_Children=True, Reset_Children=True)
    instances = tree.node(
        "GeometryNodeInstanceOnPoints",
        tree.geometry,
        Selection=part * tree.math("LESS_THAN", hidden, 0.5),
        Instance=kit,
        Pick_Instance=True,
        Instance_Index=part - 1.0,
        Rotation=tree.attribute(attributes.ROTATION, "FLOAT_VECTOR"),
        Scale=tree.attribute(attributes.SCALE, "FLOAT_VECTOR"),
    )
    mesh = tree.geometry
    for name in (attributes.ROTATION, attributes.SCALE):
        mesh = tree.node("GeometryNodeRemoveAttribute", mesh, Name=name)
    return tree.finish(instances, tree.node("GeometryNodeDeleteGeometry", mesh, hidden + part))


def is_building_group(group: NodeTree) -> bool:
    return library.tag_of(group) == GROUP_TAG


def has_input(group: NodeTree, name: str) -> bool:
    return any(item.name == name for item in group.interface.items_tree)


def has_own_kit_input(group: NodeTree) -> bool:
    return has_input(group, OWN_KIT)


def offer_own_kit(group: NodeTree) -> None:
    """An input for a kit in the building's own materials. It is added on, so the first release's group takes it too."""
    link = next((link for link in group.links if link.from_node.type == "COLLECTION_INFO"), None)
    if link is None or has_own_kit_input(group) or not library.is_local(group):
        return
    tree, shared, reader, before = Tree(group, is_new=False), link.from_node, link.to_socket, set(group.nodes)
    group.interface.new_socket(OWN_KIT, socket_type="NodeSocketCollection").hide_in_modifier = True
    chosen = tree.node("NodeGroupInput")[OWN_KIT]
    own = tree.node("GeometryNodeCollectionInfo", chosen, Separate_Children=True, Reset_Children=True)
    count = tree.node("GeometryNodeAttributeDomainSize", own, component="INSTANCES")
    group.links.new(
        tree.node("GeometryNodeSwitch", count, Wire(tree, shared), own, input_type="GEOMETRY").socket, reader
    )
    for number, node in enumerate(node for node in group.nodes if node not in before):
        node[library.TAG] = OWN_KIT
        node.location = (shared.location.x + (number - 3) * COLUMN_WIDTH, 2 * ROW_HEIGHT)


def offer_fusing(group: NodeTree) -> None:
    """An input that makes the instances real, in the viewport alone. It follows the own kit's, in every file."""
    if has_input(group, FUSED) or not library.is_local(group):
        return
    offer_own_kit(group)
    link = next((link for link in group.links if link.to_node.type == "GROUP_OUTPUT"), None)
    if link is None:
        return
    tree, output, before = Tree(group, is_new=False), link.to_node, set(group.nodes)
    whole = Wire(tree, link.from_node, link.from_socket.identifier)
    group.interface.new_socket(FUSED, socket_type="NodeSocketBool").hide_in_modifier = True
    fused = tree.node("GeometryNodeRealizeInstances", whole)
    for name in (attributes.ROTATION, attributes.SCALE):
        fused = tree.node("GeometryNodeRemoveAttribute", fused, Name=name)
    is_on = tree.node("NodeGroupInput")[FUSED] * tree.node("GeometryNodeIsViewport")
    group.links.new(
        tree.node("GeometryNodeSwitch", is_on, whole, fused, input_type="GEOMETRY").socket, output.inputs[0]
    )
    for number, node in enumerate(node for node in group.nodes if node not in before):
        node[library.TAG] = FUSED
        node.location = (output.location.x + (number - 7) * COLUMN_WIDTH, 3 * ROW_HEIGHT)


def building_group() -> NodeTree:
    group = library.ensure(bpy.data.node_groups, GROUP_TAG, _make)
    offer_own_kit(group)
    offer_fusing(group)
    kit = ensure_kit()
    for node in group.nodes:
        if node.type == "COLLECTION_INFO" and library.TAG not in node and node.inputs[0].default_value != kit:
            node.inputs[0].default_value = kit
    return group
