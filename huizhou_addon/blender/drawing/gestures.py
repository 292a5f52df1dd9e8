"""What a drag, a few clicks or a freehand stroke means. No window is needed here."""

import math

import numpy as np
import shapely

from ...arrays import Floats
from ...site.model import MAX_SIDE_M, MIN_SIDE_M
from ...site.strokes.loops import OPEN_SHARE, distances_along
from ...site.strokes.straightening import NEARLY_GUIDED

Rectangle = tuple[float, float, float, float, float]  # x, y, width, depth, heading

USUAL_DEPTH_M = 9.0
FLAT_M = 0.01
LOOP_RATIO = 2.5  # a stroke this much longer than the way between its ends has gone round something
FATNESS = 0.025  # its least area, over its length squared


def _between(corner: Floats, opposite: Floats, heading: float) -> Rectangle:
    """Anchored at `corner`, and held to the sizes that a house can have."""
    axes = np.array([[math.cos(heading), math.sin(heading)], [-math.sin(heading), math.cos(heading)]])
    sides = axes @ (opposite - corner)[:2]
    # From a side view a drag has no depth to give.
    sizes = np.where(np.abs(sides) < FLAT_M, USUAL_DEPTH_M, np.clip(np.abs(sides), MIN_SIDE_M, MAX_SIDE_M))
    x, y = corner[:2] + np.copysign(sizes, sides) @ axes / 2
    return float(x), float(y), float(sizes[0]), float(sizes[1]), heading


def nearest_quarter(heading: float, towards: float) -> float:
    """The heading square to `heading` that is closest to `towards`."""
    return heading + round((towards - heading) / (math.pi / 2)) * math.pi / 2


def is_loop(stroke: Floats) -> bool:
    length, gap = float(distances_along(stroke)[-1]), math.dist(stroke[0, :2], stroke[-1, :2])
    area = shapely.multipoints(stroke[:, :2]).convex_hull.area
    fatness = FATNESS / (1 if gap > OPEN_SHARE * length else 4)  # one that comes back to its start may be thin
    return bool(length > LOOP_RATIO * gap and area > max(MIN_SIDE_M**2, fatness * length**2))


def dragged_house(stroke: Floats, heading: float) -> Rectangle:
    """A drag spans a rectangle from its start to its end."""
    return _between(stroke[0], stroke[-1], heading)


def is_square_corner(first: Floats, second: Floats, third: Floats) -> bool:
    before, after = (second - first)[:2], (third - second)[:2]
    return bool(abs(before @ after) < math.sin(NEARLY_GUIDED) * np.linalg.norm(before) * np.linalg.norm(after))


def clicked_house(first: Floats, second: Floats, third: Floats) -> Rectangle:
    """The first two clicks are the ends of the front, and the third sets the depth."""
    along = (second - first)[:2]
    heading = math.atan2(along[1], along[0])
    inward = np.array([-math.sin(heading), math.cos(heading), 0.0])
    depth = float((third - first) @ inward)
    return _between(first, second + depth * inward, heading + math.pi * (depth < 0))


def smoothed(stroke: Floats, tolerance: float) -> Floats:
    """A freehand line without the tremor."""
    return np.asarray(
        shapely.get_coordinates(shapely.LineString(stroke).simplify(tolerance, preserve_topology=False), include_z=True)
    )
