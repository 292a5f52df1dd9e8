"""The modifier that grades a user's terrain, and leaves its mesh as it was.

It divides the faces under the village, and draws their points to a guide: a grid at the graded heights.
"""

import bpy
from bpy.types import NodeTree

from ..common import library
from ..common.node_tree import GeometryTree, Wire

GUIDE, DIVISIONS = "Guide", "Divisions"
PULL = "huizhou_pull"  # point of the guide: 1 where the ground takes its height, and 0 where it is left alone
TAG = "grading 1"
ABOVE = 1e4  # in Blender's units: rays start so far over the terrain


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Grading")
    guide = tree.node("GeometryNodeObjectInfo", tree.input(GUIDE, "Object", None, "The graded ground"))["Geometry"]
    divisions = tree.input(
        DIVISIONS, "Int", 2, "How often each face under the village is halved", min_value=0, max_value=9
    )
    matrix = tree.node("GeometryNodeObjectInfo", tree.node("GeometryNodeSelfObject"))["Transform"]
    place = tree.node("FunctionNodeTransformPoint", tree.node("GeometryNodeInputPosition"), matrix)

    def in_world(size: Wire) -> Wire:
        scale = tree.node("FunctionNodeSeparateTransform", matrix)["Scale"]
        return size * tree.vector("LENGTH", tree.vector("MULTIPLY", scale, (1.0, 1.0, 0.0)))["Value"]

    box = tree.node("GeometryNodeBoundBox", guide)
    nearest = tree.vector("MAXIMUM", tree.vector("MINIMUM", place, box["Max"]), box["Min"])
    away = tree.vector("LENGTH", tree.vector("MULTIPLY", tree.vector("SUBTRACT", place, nearest), (1.0, 1.0, 0.0)))
    is_near = tree.math(
        "LESS_THAN", away["Value"], in_world(tree.math("SQRT", tree.node("GeometryNodeInputMeshFaceArea")))
    )
    parts = tree.node("GeometryNodeSeparateGeometry", tree.geometry, is_near, domain="FACE")
    ray = tree.node(
        "GeometryNodeRaycast",
        guide,
        Attribute=tree.attribute(PULL),
        Source_Position=tree.vector("ADD", place, (0.0, 0.0, ABOVE)),
        Ray_Length=2 * ABOVE,
        data_type="FLOAT",
    )
    rise = (tree.separate(ray["Hit Position"])[2] - tree.separate(place)[2]) * ray["Attribute"] * ray["Is Hit"]
    shift = tree.node(
        "FunctionNodeTransformDirection", tree.combine(z=rise), tree.node("FunctionNodeInvertMatrix", matrix)
    )
    fine = tree.node("GeometryNodeSubdivideMesh", parts, divisions)
    return tree.finish(tree.node("GeometryNodeSetPosition", fine, Offset=shift), parts["Inverted"])


def grading_group() -> NodeTree:
    return library.ensure(bpy.data.node_groups, TAG, _make)
