"""Stop the chinks where two walls all but meet: corner to corner, or across a stretch too short for a wall."""

import math

import numpy as np
import shapely

from ..scheme import End, Wall
from .faces import Face

WIDEST_CHINK_M = 0.3
NEAR_M = 0.45  # of the outline, for a chink to be open to the lane; of a third wall, for that to close it
BEDDED_M = 0.06  # a pier goes this far into each wall
LAP_M = 0.02  # and this far past the narrowest place, so that it catches a mere corner
UNDER_TOP_M = 0.02


def _pier(across: shapely.LineString, beside: list[Face], plot: shapely.Polygon, thickness: float) -> Wall:
    """Its body lies on the side of the chink that is deeper in the plot."""
    (x, y), (x1, y1) = across.coords
    middle, length = ((x + x1) / 2, (y + y1) / 2), across.length + 2 * BEDDED_M
    top = min(face.top_at(face.along(middle)) for face in beside) - UNDER_TOP_M

    def depth(angle: float) -> float:
        behind = shapely.Point(Wall(*middle, angle, 0.0, top, []).point(0.0, thickness))
        return round(float(plot.boundary.distance(behind)) * (1 if plot.contains(behind) else -1), 3)

    angle = max(math.atan2(y1 - y, x1 - x), math.atan2(y - y1, x - x1), key=depth)
    start = Wall(*middle, angle, 0.0, top, []).point(-length / 2, -LAP_M)
    return Wall(*start, angle, length, top, [], False, rake=(0.0, 0.0), ends=(End(), End(runs_on=True)))


def piers(faces: list[Face], plot: shapely.Polygon, thickness: float) -> list[Wall]:
    plans, found = np.array([face.plan for face in faces], object), list[Wall]()
    first, second = shapely.STRtree(plans).query(plans, "dwithin", WIDEST_CHINK_M).tolist()
    pairs = sorted((a, b) for a, b in zip(first, second, strict=True) if a < b)
    touching = {(a, b) for a, b in pairs if plans[a].intersects(plans[b])}
    touching |= {(b, a) for a, b in touching}
    for a, b in (pair for pair in pairs if pair not in touching):
        across = shapely.shortest_line(plans[a], plans[b])
        thirds = (k for k in range(len(plans)) if (a, k) in touching and (b, k) in touching)
        if any(plans[k].distance(across) < NEAR_M for k in thirds):
            continue
        middle = across.centroid
        is_open = plot.boundary.distance(middle) < NEAR_M and plot.distance(middle) < BEDDED_M
        if is_open and all(math.dist(pier.point(pier.length / 2), middle.coords[0]) > BEDDED_M for pier in found):
            found.append(_pier(across, [faces[a], faces[b]], plot, thickness))
    return found
