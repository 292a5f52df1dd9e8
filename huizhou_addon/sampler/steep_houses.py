"""Lead houses off steep ground before the annealing, which then takes that ground for a shore."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.affinity import translate

from ..arrays import Flags, Floats, Shapes
from ..geometry.overlays import Shape, difference, intersection, union
from ..site.access import PASSAGE_M
from ..site.model import Site
from ..site.plan import Plan, box_corners
from ..site.slopes import steep_ground
from ..ties import settled, settled_order
from .settings import LayoutSettings

REACH_M = 40.0  # that a house may go, at a weight of 1
ROAMING_M = 40.0  # that the annealing may take it further
STEEP_SHARE = 0.25  # of a house; with less, the annealing nudges it off
PLACES_ACROSS = 27  # tried each way from a house
LEEWAY_M = 8.0  # round a house that must stay, in which it can still obey the other rules
CLEAR_M = 0.3
TRIED_AT_ONCE = 128


def too_steep(plots: Site, settings: LayoutSettings) -> Shape:
    """As far as the layout could take a house. A survey that is only mended stays on the ground that it has."""
    if not settings.steep_ground or settings.only_mends:
        return shapely.MultiPolygon()
    places, margin = np.array([(h.x, h.y) for h in plots.houses]), REACH_M * settings.steep_ground + ROAMING_M
    return steep_ground(plots, [*places.min(axis=0) - margin, *places.max(axis=0) + margin], settings.steepest)


def standing_on(outlines: Shapes, steep: Shape) -> Flags:
    shapely.prepare(steep)
    found: Flags = shapely.intersects(steep, outlines)
    shares = shapely.area(intersection(outlines[found], steep)) / shapely.area(outlines[found])
    found[found] = settled(shares) > STEEP_SHARE
    return found


def _shifts(reach: float) -> Floats:
    """The shortest first."""
    steps = np.arange(-PLACES_ACROSS, PLACES_ACROSS + 1) * reach / PLACES_ACROSS
    shifts = np.stack(np.meshgrid(steps, steps), axis=2).reshape(-1, 2)
    shifts = shifts[settled_order(np.hypot(*shifts.T))]
    return shifts[settled(np.hypot(*shifts.T)) <= reach]


def _way_off(box: Floats, shifts: Floats, barred: Shape, boundary: Shape, others: Shapes) -> Floats | None:
    """The least shift to a free place."""
    shifts = shifts[~shapely.intersects_xy(barred, *(box[:2] + shifts).T)]
    if not boundary.is_empty:
        shifts = shifts[shapely.contains_xy(boundary, *(box[:2] + shifts).T)]
    corners, tree = box_corners(box[None], CLEAR_M), shapely.STRtree(others)
    for some in np.array_split(shifts, math.ceil(len(shifts) / TRIED_AT_ONCE) or 1):
        places = shapely.polygons(corners + some[:, None])
        is_free = ~shapely.intersects(barred, places) & (boundary.is_empty | shapely.covers(boundary, places))
        is_free[tree.query(places, "dwithin", distance=PASSAGE_M)[0]] = False
        if is_free.any():
            return np.asarray(some[is_free.argmax()])
    return None


def led_off(plots: Site, steep: Shape, settings: LayoutSettings) -> tuple[Site, Shape]:
    """With each house on the nearest gentle ground that is free, and the ground that all can then be kept off."""
    if steep.is_empty:
        return plots, steep
    plan, houses, shifts = Plan.of(plots), list(plots.houses), _shifts(REACH_M * settings.steep_ground)
    ground, outlines = plan.ground, plan.outlines.copy()
    barred = union([steep, ground.water, *ground.roads, *ground.archway_passages])
    shapely.prepare(barred)
    must_go = standing_on(outlines, steep) & ~plan.locked
    # Those by the foot of the slope choose first.
    depths = shapely.distance(shapely.points(plan.hearts[must_go]), steep.boundary)
    for index in np.flatnonzero(must_go)[settled_order(depths)].tolist():
        shift = _way_off(plan.boxes[index], shifts, barred, ground.boundary, np.delete(outlines, index))
        if shift is not None:
            house, (dx, dy) = houses[index], shift.tolist()
            houses[index], must_go[index] = replace(house, x=house.x + dx, y=house.y + dy), False
            outlines[index] = translate(outlines[index], dx, dy)
    staying = must_go | (plan.locked & shapely.intersects(steep, outlines))
    room = shapely.buffer(outlines[staying], np.where(must_go, LEEWAY_M, CLEAR_M)[staying], join_style="mitre")
    return replace(plots, houses=tuple(houses)), difference(steep, union(room))
