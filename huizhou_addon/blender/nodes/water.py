"""The modifier that fills a closed curve with water, inside a stone kerb."""

import bpy
from bpy.types import NodeTree

from ..common import attributes, library
from ..common.node_tree import COLUMN_WIDTH, ROW_HEIGHT, GeometryTree, Tree, Wire
from ..materials.catalogue import role_material
from .road import swept_slab, unit_input

SURFACE_M = 0.015  # above the ground, and below any road that crosses it
KERB_STONE_M = 0.5
KERB_WIDTH = "Kerb Width (m)"


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Water")
    kerb_width = tree.input(KERB_WIDTH, "Float", 0.4, "Of the stone edge", min_value=0.05)
    kerb_height = tree.input("Kerb Height (m)", "Float", 0.22, "Of the stone edge")
    unit = unit_input(tree)
    surface = tree.node("GeometryNodeFillCurve", tree.geometry)
    surface = tree.node("GeometryNodeSetPosition", surface, Offset=tree.combine(z=unit * SURFACE_M))
    surface = tree.store(surface, attributes.LOOK, tree.combine(z=tree.math("DIVIDE", 1.0, unit)))
    surface = tree.node("GeometryNodeSetMaterial", surface, Material=role_material("water"))
    count = tree.node("GeometryNodeSplineLength") / (unit * KERB_STONE_M) + 3.0
    edge = tree.node("GeometryNodeResampleCurve", tree.geometry, Count=count)
    return tree.finish(surface, swept_slab(tree, edge, kerb_width, kerb_height, unit))


def keep_level(group: NodeTree) -> None:
    """Fill Curve lays the water at the height of the origin. Lift it to its curve, in the first release's group too."""
    link = next((link for link in group.links if link.from_node.type == "FILL_CURVE"), None)
    if link is None or library.TAG in link.to_node or not library.is_local(group):
        return
    tree, fill, reader, before = Tree(group, is_new=False), link.from_node, link.to_socket, set(group.nodes)
    heights = tree.separate(tree.node("GeometryNodeInputPosition"))[2]
    level = tree.node("GeometryNodeAttributeStatistic", tree.node("NodeGroupInput"), Attribute=heights)["Min"]
    group.links.new(tree.node("GeometryNodeSetPosition", Wire(tree, fill), Offset=tree.combine(z=level)).socket, reader)
    for number, node in enumerate(node for node in group.nodes if node not in before):
        node[library.TAG], node.location = "level", (fill.location.x + number * COLUMN_WIDTH, 2 * ROW_HEIGHT)


def water_group() -> NodeTree:
    group = library.ensure(bpy.data.node_groups, "water 1", _make)
    keep_level(group)
    return group
