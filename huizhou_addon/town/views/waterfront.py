"""Low over the water, from a bank or a boat, at the walls that it mirrors."""

import math

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...geometry.overlays import intersection, union
from ...geometry.polygons import polygons_of
from ...ties import settled_order
from .aerial import wholeness
from .choice import best_views
from .prospect import View, combinations, directions
from .raster import WATER, Raster
from .sights import Cameras, Sights, up_to, within

EYE_M = 1.7  # above the water
OFF_THE_BANK_M = (0.6, 8.0, 20.0)
REACH_M = 160.0  # from the houses
PLACES = 60  # at each distance from the bank
BEARINGS = 20
MOST_CANDIDATES = 240
LENSES_MM = (24.0, 35.0)
RISE = 0.06
WATER_AHEAD_M = np.array([2.0, 4.0, 7.0, 11.0, 16.0, 22.0])
HOUSES_AHEAD_M = np.geomspace(12.0, REACH_M, 16)
FAN = np.array([-0.45, -0.15, 0.15, 0.45])
APART_M = 30.0
NO_WATER = "the waterfront camera needs water; draw a pond, or choose another camera"
NO_HOUSES = "no house can be seen across the water; draw a pond nearer to them, or choose another camera"


def _places(raster: Raster) -> Floats:
    prospect, found = raster.prospect, [np.zeros((0, 2))]
    near = shapely.multipoints(prospect.boxes[:, :2]).convex_hull.buffer(REACH_M)
    water = intersection(union([reach for reach, _ in prospect.waters]), near)
    for inset in OFF_THE_BANK_M:
        shores = [body.exterior for body in polygons_of(water.buffer(-inset))]
        spacing = max(sum(shore.length for shore in shores) / PLACES, 2.0)
        found += [shapely.get_coordinates(ring.interpolate(np.arange(0, ring.length, spacing))) for ring in shores]
    return np.concatenate(found)


def _candidates(raster: Raster) -> Cameras:
    """Those that a first glance favours: water ahead, and houses right across the picture."""
    places = _places(raster)
    levels, under = raster.at(*places.T)
    place, bearings = combinations(np.flatnonzero(under == WATER), np.arange(BEARINGS) * math.tau / BEARINGS)
    ahead = places[place, None] + directions(bearings)[:, None] * WATER_AHEAD_M[:, None]
    wet = (raster.at(ahead[..., 0], ahead[..., 1])[1] == WATER).mean(axis=1)
    fan = places[place, None, None] + directions(bearings[:, None] + FAN)[:, :, None] * HOUSES_AHEAD_M[:, None]
    is_house = raster.at(fan[..., 0], fan[..., 1])[1] >= 0
    nearness = (is_house * within(HOUSES_AHEAD_M, (0.0, 25.0, 60.0, 2 * REACH_M))).max(axis=2).mean(axis=1)
    # The fan may pass either side of a lone house.
    middle = raster.prospect.boxes[:, :2].mean(axis=0) - places[place]
    order = settled_order(-(wet + 2 * nearness + 0.3 * np.cos(np.arctan2(middle[:, 1], middle[:, 0]) - bearings)))
    chosen, lenses = combinations(order[:MOST_CANDIDATES], LENSES_MM)
    eyes = np.column_stack([places, levels + EYE_M])[place[chosen]]
    return Cameras(eyes, bearings[chosen], 0.0, lenses, RISE, 3.0, REACH_M)


def waterfront(raster: Raster) -> list[View]:
    if not raster.prospect.waters:
        raise InputError(NO_WATER)
    cameras = _candidates(raster)
    if not len(cameras.eyes):
        raise InputError(NO_HOUSES)
    sights = Sights(raster, cameras)
    scores = (
        3.0 * within(sights.buildings(), (0.0, 0.25, 0.34, 0.8))
        + 3.0 * up_to(sights.water_in_front(), 0.36)
        + 1.0 * sights.fronts()
        + 1.0 * sights.balance()
        + 1.0 * up_to(sights.hills(), 0.04)
        + 1.0 * within(sights.sky(), (0.0, 0.14, 0.3, 0.6))
        + 0.7 * within(sights.vista(), (8.0, 35.0, 80.0, 300.0))
        + 1.0 * sights.preferred()
        - 4.0 * sights.trees_in_front()
        - 3.0 * sights.nearer_than(9.0)
    )
    is_seen = sights.buildings() > 0.005
    # Rays do not pass under a crown, as the eye does, so a pond of the user's among trees still gets its view.
    if not is_seen.any() and not raster.prospect.site.water:
        raise InputError(NO_HOUSES)
    scores += wholeness(raster.prospect, cameras) * ~is_seen.any()
    return best_views(raster, cameras, np.where(is_seen | ~is_seen.any(), scores, -np.inf), APART_M)
