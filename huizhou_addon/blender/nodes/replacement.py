"""The modifier that puts the user's object or collection in the place of one of our parts. It follows their edits."""

import bpy
from bpy.types import NodeTree

from ..common import library
from ..common.node_tree import GeometryTree, Wire

OBJECT, COLLECTION, FIT, STRETCH, SCALE = "Object", "Collection", "Fit", "Stretch", "Scale"
NOTHING, ONES, HAIR = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0), (1e-4, 1e-4, 1e-4)


def _box(tree: GeometryTree, geometry: Wire) -> tuple[Wire, Wire]:
    """Its lowest corner, and its size."""
    box = tree.node("GeometryNodeBoundBox", tree.node("GeometryNodeRealizeInstances", geometry))
    return box["Min"], tree.vector("SNAP", tree.vector("SUBTRACT", box["Max"], box["Min"]), HAIR)


def _either(tree: GeometryTree, choice: Wire, first: object, second: object, kind: str = "VECTOR") -> Wire:
    return tree.node("GeometryNodeSwitch", choice, first, second, input_type=kind)


def _stretch(tree: GeometryTree, ours: Wire, theirs: Wire, even: Wire) -> Wire:
    """What is flat cannot be stretched, and nothing may be made flat."""
    is_flat = tree.vector("SUBTRACT", ONES, tree.vector("DIVIDE", theirs, theirs))
    return tree.vector("MAXIMUM", tree.vector("MULTIPLY_ADD", is_flat, even, tree.vector("DIVIDE", ours, theirs)), HAIR)


def _make() -> NodeTree:
    tree = GeometryTree("Huizhou Replacement")
    info = tree.node("GeometryNodeObjectInfo", tree.input(OBJECT, "Object", None, ""))
    group = tree.node("GeometryNodeCollectionInfo", tree.input(COLLECTION, "Collection", None, ""))
    fits, stretches = tree.input(FIT, "Bool", True, ""), tree.input(STRETCH, "Bool", False, "")
    one = tree.node("GeometryNodeGeometryToInstance", info["Geometry"])
    one = tree.node("GeometryNodeTransform", one, Rotation=info["Rotation"], Scale=info["Scale"])
    theirs = tree.node("GeometryNodeJoinGeometry", [one, group])

    (our_low, our_size), (low, size) = _box(tree, tree.geometry), _box(tree, theirs)
    across = tree.vector("LENGTH", size)
    even = tree.vector("LENGTH", our_size) / across
    scale = _either(tree, stretches, even, _stretch(tree, our_size, size, even))
    # A part stands on its origin, hangs from it, or backs on to it. The same place of their box goes there.
    within = tree.vector("DIVIDE", tree.vector("SUBTRACT", NOTHING, our_low), our_size)
    within = tree.vector("MINIMUM", tree.vector("MAXIMUM", within, NOTHING), ONES)
    ours, own = (tree.vector("MULTIPLY_ADD", within, *box) for box in ((our_size, our_low), (size, low)))
    shift = tree.vector("SUBTRACT", ours, tree.vector("MULTIPLY", own, scale))
    placed = tree.node(
        "GeometryNodeTransform",
        theirs,
        Translation=_either(tree, fits, NOTHING, shift),
        Scale=_either(tree, fits, tree.input(SCALE, "Float", 1.0, ""), scale),
    )
    return tree.finish(_either(tree, tree.math("GREATER_THAN", across, 0.0), tree.geometry, placed, "GEOMETRY"))


def replacement_group() -> NodeTree:
    return library.ensure(bpy.data.node_groups, "replacement 1", _make)
