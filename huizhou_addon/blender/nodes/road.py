"""The modifier that paves a curve."""

import bpy
from bpy.types import NodeTree

from ...site.model import DEFAULT_ROAD_WIDTH_M, MAX_ROAD_WIDTH_M, MIN_ROAD_WIDTH_M
from ..common import attributes, library
from ..common.node_tree import GeometryTree, Wire
from ..materials.catalogue import material

WIDTH, HEIGHT, UNIT = "Width (m)", "Height (m)", "Units per Metre"
POINTS_PER_WIDTH = 6
EASING = 12  # rounds of smoothing: enough that the inner edge of a square corner does not fold
DEPTH_M = 0.3


def unit_input(tree: GeometryTree) -> Wire:
    return tree.input(UNIT, "Float", 1.0, "Follows the scene's unit scale", min_value=1e-6)


def swept_slab(tree: GeometryTree, path: Wire, width: Wire, top: Wire, unit: Wire) -> Wire:
    """Stone of a width along a path, with metres along and across it for the material. Sizes are metres."""
    path = tree.store(path, attributes.PAVING, tree.combine(tree.node("GeometryNodeSplineParameter")["Length"] / unit))
    path = tree.node("GeometryNodeSetCurveNormal", path, **_Z_UP)
    section = tree.node("GeometryNodeCurvePrimitiveQuadrilateral", Width=width * unit, Height=unit * DEPTH_M)
    across, _, _ = tree.separate(tree.node("GeometryNodeInputPosition"))
    section = tree.store(section, "across", across / unit, "FLOAT")
    slab = tree.node("GeometryNodeCurveToMesh", path, section, Fill_Caps=True)
    along, _, _ = tree.separate(tree.attribute(attributes.PAVING, "FLOAT_VECTOR"))
    slab = tree.store(slab, attributes.PAVING, tree.combine(along, tree.attribute("across"), width))
    slab = tree.node("GeometryNodeSetPosition", slab, Offset=tree.combine(z=(top - DEPTH_M / 2) * unit))
    slab = tree.node("GeometryNodeSetShadeSmooth", slab, Shade_Smooth=False)
    slab = tree.store(slab, attributes.LOOK, tree.combine(0.6, 0.0, tree.math("DIVIDE", 1.0, unit)))
    return tree.node("GeometryNodeSetMaterial", slab, Material=material("road"))


_Z_UP = {"mode": "Z_UP"} if bpy.app.version < (5, 0) else {"Mode": "Z Up"}


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Road")
    limits = {"min_value": MIN_ROAD_WIDTH_M, "max_value": MAX_ROAD_WIDTH_M}
    width = tree.input(WIDTH, "Float", DEFAULT_ROAD_WIDTH_M, "Paved width, which houses keep off", **limits)
    height = tree.input(HEIGHT, "Float", 0.04, "Of the paving above its curve; roads that meet need different ones")
    unit = unit_input(tree)
    count = tree.node("GeometryNodeSplineLength") / (width * unit) * POINTS_PER_WIDTH + 2.0
    path = tree.node("GeometryNodeResampleCurve", tree.geometry, Count=count)
    is_inside = 1.0 - tree.node("GeometryNodeCurveEndpointSelection")
    eased = tree.node(
        "GeometryNodeBlurAttribute", tree.node("GeometryNodeInputPosition"), EASING, is_inside, data_type="FLOAT_VECTOR"
    )
    path = tree.node("GeometryNodeSetPosition", path, Position=eased)
    return tree.finish(swept_slab(tree, path, width, height, unit))


def road_group() -> NodeTree:
    return library.ensure(bpy.data.node_groups, "road 1", _make)
