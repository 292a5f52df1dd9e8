"""The modifier that stands a plant on each point. The viewport gets a share of them, as simple shapes."""

import bpy
from bpy.types import NodeTree

from ..common import attributes, library
from ..common.node_tree import GeometryTree
from ..meshes.skins import PLANT, RANK, ensure_nursery

VIEWPORT_SHARE, VIEWPORT_LEAVES = "Viewport Share", "Viewport Leaves"
USUAL_SHARE = 0.2


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Plants")
    limits = {"min_value": 0, "max_value": 1, "subtype": "FACTOR"}
    share = tree.input(VIEWPORT_SHARE, "Float", USUAL_SHARE, "How many of the plants the viewport shows", **limits)
    has_leaves = tree.input(VIEWPORT_LEAVES, "Bool", False, "Show them there as they render")
    is_viewport = tree.node("GeometryNodeIsViewport")
    return tree.finish(
        tree.node(
            "GeometryNodeInstanceOnPoints",
            tree.geometry,
            Selection=1.0 - is_viewport * tree.math("GREATER_THAN", tree.attribute(RANK), share),
            Instance=tree.node("GeometryNodeCollectionInfo", Separate_Children=True, Reset_Children=True),
            Pick_Instance=True,
            Instance_Index=tree.attribute(PLANT, "INT") * 2.0 + is_viewport * (1.0 - has_leaves),
            Rotation=tree.attribute(attributes.ROTATION, "FLOAT_VECTOR"),
            Scale=tree.attribute(attributes.SCALE, "FLOAT_VECTOR"),
        )
    )


def plants_group(unit: float) -> NodeTree:
    group, nursery = library.ensure(bpy.data.node_groups, "plants 1", _make), ensure_nursery(unit)
    for node in group.nodes:
        if node.type == "COLLECTION_INFO" and node.inputs[0].default_value != nursery:
            node.inputs[0].default_value = nursery
    return group
