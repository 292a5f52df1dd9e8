"""Roads, water and boundary, as the boxes that the layout kernel understands."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..geometry.overlays import difference
from ..site.plan import COS, HALF_DEPTH, HALF_WIDTH, SIN, Ground, box_corners
from .layout_records import BOX_FLOATS, KEEP_CLEAR, ROAD, SHORE

SIMPLIFY_M = 0.005  # a densely sampled curve would be many boxes that say the same
FINELY_M = 1e-4  # for houses that may stand flush


@dataclass(frozen=True)
class Obstacles:
    boxes: Floats
    kinds: Ints  # sorted, shores last
    tree: Any


def _segment_boxes(lines: Any, half_widths: Floats, tolerance: float) -> tuple[Floats, Ints]:
    """A box for each straight piece of each line, and the line that it came from."""
    points, owners = shapely.get_coordinates(shapely.simplify(lines, tolerance), return_index=True)
    vectors = np.diff(points, axis=0)
    lengths = np.hypot(*vectors.T)
    real = (owners[1:] == owners[:-1]) & (lengths > 0)
    middles, owners = (points[1:] + points[:-1])[real] / 2, owners[1:][real]
    directions = vectors[real] / lengths[real, None]
    return np.column_stack([middles, directions, lengths[real] / 2, half_widths[owners]]), owners


def _road_boxes(ground: Ground, tolerance: float) -> Floats:
    boxes, owners = _segment_boxes(ground.centre_lines, ground.road_widths / 2, tolerance)
    # At a bend both pieces run on to their mitre, or a corner could sit in the wedge between them.
    cos_bend = (boxes[1:, COS : SIN + 1] * boxes[:-1, COS : SIN + 1]).sum(axis=1).clip(0, 1)
    run_on = np.sqrt((1 - cos_bend) / (1 + cos_bend)) * boxes[1:, HALF_DEPTH] * (owners[1:] == owners[:-1])
    behind, ahead = np.zeros((2, len(boxes)))
    behind[1:], ahead[:-1] = run_on, run_on
    # A ring road has one more bend, where it closes.
    for ring in np.flatnonzero(shapely.is_closed(ground.centre_lines)):
        first, last = np.flatnonzero(owners == ring)[[0, -1]]
        behind[first] = ahead[last] = boxes[first, HALF_DEPTH]
    boxes[:, :2] += boxes[:, COS : SIN + 1] * (ahead - behind)[:, None] / 2
    boxes[:, HALF_WIDTH] += (ahead + behind) / 2
    return boxes


def buildable_ground(ground: Ground, around: Floats) -> Any:
    """Inside the boundary and off water and steep ground. With no boundary, the land goes well past `around`."""
    if not ground.boundary.is_empty:
        return difference(ground.boundary, ground.unfit)
    everything = shapely.GeometryCollection([ground.unfit, shapely.multipoints(around)])
    return difference(everything.envelope.buffer(1000, join_style="mitre"), ground.unfit)


def obstacles_of(ground: Ground, tolerance: float) -> Obstacles:
    limits = [ground.unfit] if ground.boundary.is_empty else [difference(ground.boundary, ground.unfit)]
    rings = shapely.get_rings(shapely.get_parts(limits))
    roads, shores = _road_boxes(ground, tolerance), _segment_boxes(rings, np.zeros(len(rings)), tolerance)[0]
    boxes = np.concatenate([roads, ground.archway_boxes, shores]).reshape(-1, BOX_FLOATS)
    kinds = np.repeat([ROAD, KEEP_CLEAR, SHORE], [len(roads), len(ground.archway_boxes), len(shores)])
    return Obstacles(boxes, kinds, shapely.STRtree(shapely.polygons(box_corners(boxes, SIMPLIFY_M))))
