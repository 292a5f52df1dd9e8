"""The modifier that fills a closed curve with water, inside a stone kerb."""

import bpy
from bpy.types import NodeTree

from ..common import attributes, library
from ..common.node_tree import GeometryTree
from ..materials.catalogue import material
from .road import swept_slab, unit_input

SURFACE_M = 0.015  # above the ground, and below any road that crosses it
KERB_STONE_M = 0.5
KERB_WIDTH = "Kerb Width (m)"
FIRST_TAG = "water 1"  # that group laid the water at the height of the origin


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Water")
    kerb_width = tree.input(KERB_WIDTH, "Float", 0.4, "Of the stone edge", min_value=0.05)
    kerb_height = tree.input("Kerb Height (m)", "Float", 0.22, "Of the stone edge")
    unit = unit_input(tree)
    surface = tree.node("GeometryNodeFillCurve", tree.geometry)
    heights = tree.separate(tree.node("GeometryNodeInputPosition"))[2]
    level = tree.node("GeometryNodeAttributeStatistic", tree.geometry, Attribute=heights)["Min"]
    surface = tree.node("GeometryNodeSetPosition", surface, Offset=tree.combine(z=level + unit * SURFACE_M))
    surface = tree.store(surface, attributes.LOOK, tree.combine(z=tree.math("DIVIDE", 1.0, unit)))
    surface = tree.node("GeometryNodeSetMaterial", surface, Material=material("water"))
    count = tree.node("GeometryNodeSplineLength") / (unit * KERB_STONE_M) + 3.0
    edge = tree.node("GeometryNodeResampleCurve", tree.geometry, Count=count)
    return tree.finish(surface, swept_slab(tree, edge, kerb_width, kerb_height, unit))


def water_group() -> NodeTree:
    return library.ensure(bpy.data.node_groups, "water 2", _make)
