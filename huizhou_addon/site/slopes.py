"""Where a site's real ground is too steep to build on."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ..geometry.overlays import Shape, union
from ..geometry.polygons import polygons_of
from ..ties import settled
from .model import Site

STEEPEST_DEGREES = 20.0  # a storey of retaining wall under a house 10 m deep
RUN_M = 10.0  # over which a slope is measured, so that a bank or a ditch is none
STEP_M = 2.5
MOST_STEPS = 400
LEAST_PATCH_M2 = 50.0
BEYOND_M = 30.0  # or the foot of a slope that the bounds cut off would be too small to count


def steep_ground(site: Site, bounds: Sequence[float], degrees: float = STEEPEST_DEGREES) -> Shape:
    """Within west, south, east and north. A generated landscape has none, since it is shaped to the houses."""
    grid = site.landscape.survey if site.landscape else None
    if grid is None:
        return shapely.MultiPolygon()
    low, high = np.reshape(bounds, (2, 2)) + np.array([[-BEYOND_M], [BEYOND_M]])
    step = STEP_M * max(1, math.ceil((high - low).max() / STEP_M / MOST_STEPS))
    xs, ys = (np.arange(a // step, b // step + 1) * step for a, b in zip(low, high, strict=True))
    middles = np.stack(np.meshgrid(xs, ys), axis=2) + step / 2
    rises = [grid.at(middles + half) - grid.at(middles - half) for half in np.eye(2) * RUN_M / 2]
    is_steep = settled(np.degrees(np.arctan(np.hypot(*rises) / RUN_M))).reshape(len(ys), len(xs)) > degrees
    changes = np.diff(is_steep.astype(int), axis=1, prepend=0, append=0)
    (rows, starts), (_, ends) = np.nonzero(changes > 0), np.nonzero(changes < 0)
    stairs = union(shapely.box(xs[starts], ys[rows], xs[ends - 1] + step, ys[rows] + step))
    return union(polygons_of(stairs.simplify(step), LEAST_PATCH_M2))
