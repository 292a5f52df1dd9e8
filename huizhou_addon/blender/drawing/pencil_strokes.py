"""The strokes of Grease Pencil objects and of annotations, in metres in the world."""

from itertools import pairwise
from typing import Any

import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix
from mathutils.geometry import interpolate_bezier

from ...arrays import Floats
from ..common import compat, library
from ..scene import curves

PENCILS = ("GPENCIL", "GREASEPENCIL")  # of Blender 4.2, and from 4.3
BEZIER = 2
BEZIER_POINTS = 13


def _line(points: list[Any], is_cyclic: bool) -> Floats:
    return np.array(points + points[:1] * is_cyclic, float).reshape(-1, 3)


def _drawing_lines(drawing: Any) -> list[Floats]:
    lines, first = [], 0
    for stroke in drawing.strokes:
        points = [point.position for point in stroke.points]
        if stroke.curve_type == BEZIER and len(points) > 1:
            left, right = (drawing.attributes[name].data for name in ("handle_left", "handle_right"))
            spans = [
                interpolate_bezier(points[a], right[first + a].vector, left[first + b].vector, points[b], BEZIER_POINTS)
                for a, b in pairwise([*range(len(points)), *[0] * stroke.cyclic])
            ]
            lines.append(_line([spans[0][0], *(point for span in spans for point in span[1:])], False))
        else:
            lines.append(_line(points, stroke.cyclic))
        first += len(points)
    return lines


def _layer_lines(obj: Object, layer: Any) -> tuple[list[Floats], Matrix]:
    """Those of its present frame, and their matrix."""
    if obj.type == "GPENCIL":
        strokes = layer.active_frame.strokes if layer.active_frame else ()
        lines = [_line([point.co for point in stroke.points], stroke.use_cyclic) for stroke in strokes]
        shift = Matrix.Translation(obj.matrix_world.translation)
        world = shift @ layer.parent.matrix_world @ layer.matrix_inverse if layer.parent else obj.matrix_world
        return lines, world @ layer.matrix_layer
    frame = layer.current_frame()
    world = layer.parent.matrix_world @ layer.matrix_parent_inverse if layer.parent else obj.matrix_world
    own = Matrix.LocRotScale(layer.translation, layer.rotation, layer.scale)
    return _drawing_lines(frame.drawing) if frame and frame.drawing else [], world @ own


def _is_hidden(node: Any) -> bool:
    return node is not None and (node.hide or _is_hidden(getattr(node, "parent_group", None)))


def pencil_lines(obj: Object, scene: Scene) -> list[Floats]:
    layers = (_layer_lines(obj, layer) for layer in obj.data.layers if not _is_hidden(layer))
    return [curves.in_world(obj, line, scene, world) for lines, world in layers for line in lines]


def annotation_layer(scene: Scene) -> Any:
    """The top one that shows strokes, if any."""
    annotation = compat.annotation_of(scene)
    layers = [] if annotation is None else [layer for layer in annotation.layers if not layer.annotation_hide]
    return next((layer for layer in reversed(layers) if layer.active_frame and layer.active_frame.strokes), None)


def annotation_lines(layer: Any, scene: Scene) -> list[Floats]:
    lines = (_line([point.co for point in stroke.points], False) for stroke in layer.active_frame.strokes)
    return [line / library.units_per_metre(scene) for line in lines]
