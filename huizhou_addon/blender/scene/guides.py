"""The guide of a graded terrain: a grid of its graded heights, kept in a mesh that no scene shows."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

import bpy
import numpy as np
from bpy.types import NodesModifier, Object, Scene

from ...geometry.height_grid import HeightGrid
from ..common import compat, library
from ..meshes.arrays import column, has_attribute, per_point
from ..nodes.grading import GUIDE, TAG

RIM = "huizhou_rim"  # point: the graded height in metres, before water is dug in
GRID = "huizhou_grid"  # on the guide: its x, y, cell and columns
MOST_CHECKED = 200_000  # points of a terrain


def grading_of(obj: Object) -> NodesModifier:
    return next((m for m in obj.modifiers if m.type == "NODES" and library.tag_of(m.node_group) == TAG), None)


def gradings(scene: Scene) -> list[NodesModifier]:
    return [modifier for obj in scene.objects if obj.type == "MESH" and (modifier := grading_of(obj)) is not None]


def guide_of(scene: Scene) -> Object:
    return next((compat.get_input(modifier, GUIDE) for modifier in gradings(scene) if modifier.show_viewport), None)


def shape_of(obj: Object) -> tuple[object, ...]:
    """It changes with a terrain's own points and modifiers, but not with its grading."""
    count, ours = len(obj.data.vertices), grading_of(obj)
    points = column(obj.data.vertices, "co", np.float32, 3) if count < MOST_CHECKED else np.zeros(1)
    plain = ("BOOLEAN", "INT", "FLOAT", "ENUM")
    settings = [
        [getattr(m, p.identifier) for p in m.bl_rna.properties if p.type in plain and _is_setting(p)]
        for m in obj.modifiers
        if m != ours
    ]
    return count, zlib.crc32(points.data), repr(settings)


def _is_setting(prop: bpy.types.Property) -> bool:
    is_own = prop.identifier == "show_viewport" or prop.identifier not in bpy.types.Modifier.bl_rna.properties
    return is_own and not prop.is_readonly and not getattr(prop, "is_array", False)


def graded_heights(scene: Scene) -> HeightGrid | None:
    guide = guide_of(scene)
    if guide is None or GRID not in guide or not has_attribute(guide.data, RIM, "FLOAT"):
        return None
    x, y, cell, columns = guide[GRID]
    return HeightGrid(x, y, cell, per_point(guide.data, RIM, "FLOAT").astype(float).reshape(-1, int(columns)))


@contextmanager
def ungraded(scene: Scene) -> Iterator[None]:
    """Within it, terrains are as the user made them."""
    shown = [modifier for modifier in gradings(scene) if modifier.show_viewport]
    for modifier in shown:
        modifier.show_viewport = False
    try:
        yield
    finally:
        for modifier in shown:
            modifier.show_viewport = True
