"""What a drag, a few clicks or a freehand stroke means. No window is needed here."""

import math

import numpy as np
import shapely

from ...arrays import Floats
from ...site.model import MAX_SIDE_M, MIN_SIDE_M, fit_rectangle

Rectangle = tuple[float, float, float, float, float]  # x, y, width, depth, heading

USUAL_DEPTH_M = 9.0
FLAT_M = 0.01
LOOP_RATIO = 2.5  # a stroke this much longer than the way between its ends has gone round something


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
    length = float(np.linalg.norm(np.diff(stroke[:, :2], axis=0), axis=1).sum())
    area = shapely.multipoints(stroke[:, :2]).convex_hull.area
    return length > LOOP_RATIO * math.dist(stroke[0, :2], stroke[-1, :2]) and area > max(
        MIN_SIDE_M**2, 0.025 * length**2
    )


def dragged_house(stroke: Floats, heading: float) -> Rectangle:
    """A straight drag spans a rectangle. A loop is an outline, which snaps to a rectangle of its own area."""
    if not is_loop(stroke):
        return _between(stroke[0], stroke[-1], heading)
    hull = shapely.multipoints(stroke[:, :2]).convex_hull
    x, y, width, depth, turn = fit_rectangle(tuple(hull.exterior.coords[:-1]))
    facing = nearest_quarter(turn, heading)
    if round((facing - turn) / (math.pi / 2)) % 2:
        width, depth = depth, width
    width, depth = np.clip(
        np.array([width, depth]) * math.sqrt(hull.area / (width * depth)), MIN_SIDE_M, MAX_SIDE_M
    ).tolist()
    return x, y, width, depth, facing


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
