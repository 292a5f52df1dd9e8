"""At eye level in a lane, between white walls, with something to close the view."""

import math

import numpy as np
import shapely

from ...arrays import Flags, Floats
from ...errors import InputError
from ...ties import settled_order
from ..entrances import gate_of
from .choice import best_views
from .prospect import View, combinations, directions
from .raster import GROUND, TREE, WALL, Raster
from .sights import Cameras, Sights, up_to, within

EYE_M = 1.65
LENS_MM = 26.0
RISE = 0.2
STEP_M, MOST_STATIONS = 3.0, 4000
AIM_M = 14.0  # along the road
TURNS = (-math.radians(7), math.radians(7))  # so that one wall shows more than the other
FLANKS_M = np.array([3.0, 6.0, 10.0, 15.0, 21.0])  # along the view
BEYOND_KERB_M = np.array([0.8, 2.0, 4.0, 7.0])
MOST_CANDIDATES = 200
DOORS_M = (2.5, 5.0, 9.0, 22.0)  # a door shows best between the middle two
SIGHT_M = 70.0
APART_M = 20.0
NO_ROAD = "the lane camera needs a road; draw one, or choose another camera"
NO_HOUSES = "no house stands by a road; draw one between them, or choose another camera"


def _stations(raster: Raster) -> tuple[Floats, Floats, Floats]:
    """Along each road, both ways: the place, the bearing, and the road's width."""
    roads, found = raster.prospect.site.roads, []
    lines = [shapely.LineString(road.points) for road in roads]
    step = max(STEP_M, sum(line.length for line in lines) / MOST_STATIONS)
    for road, line in zip(roads, lines, strict=True):
        along = np.arange(0, line.length * 0.99, step)
        for way in (line, line.reverse()):
            places, aims = (shapely.get_coordinates(way.interpolate(along + ahead)) for ahead in (0, AIM_M))
            found.append(
                np.column_stack([places, np.arctan2(*(aims - places).T[::-1]), np.full(len(along), road.width)])
            )
    stations = np.concatenate(found)
    return stations[:, :2], stations[:, 2], stations[:, 3]


def _candidates(raster: Raster, charm: Floats) -> tuple[Cameras, Floats]:
    """Those with the most wall on both sides, and the width of each one's road."""
    places, bearings, widths = _stations(raster)
    ahead, aside = directions(bearings)[:, None, None], directions(bearings + math.pi / 2)[:, None, None]
    walled = np.zeros(len(places))
    for side in (-1, 1):
        out = side * (widths[:, None, None] / 2 + BEYOND_KERB_M)
        flanks = places[:, None, None] + ahead * FLANKS_M[:, None, None] + aside * out[..., None]
        owners = raster.at(flanks[..., 0], flanks[..., 1])[1]
        walled += ((owners >= 0) * charm.take(owners, mode="clip") / (1 + BEYOND_KERB_M / 8)).max(axis=2).mean(axis=1)
    under = raster.at(*places.T)[1]
    order = settled_order(-walled * within(widths, (0.0, 3.0, 4.5, 60.0)))
    # A crown that hangs over the lane may leave room; its score will tell.
    order = order[(walled[order] > 0) & np.isin(under[order], (GROUND, TREE))][:MOST_CANDIDATES]
    chosen, turns = combinations(np.arange(len(order)), TURNS)
    eyes = np.column_stack([places[order], raster.prospect.ground_at(places[order]) + EYE_M])[chosen]
    return Cameras(eyes, bearings[order][chosen] + turns, 0.0, LENS_MM, RISE, 0.8, SIGHT_M), widths[order][chosen]


def _doors_ahead(sights: Sights, is_adorned: Flags, widths: Floats) -> Floats:
    """How many hooded doors open on the lane, near enough to show."""
    houses, cameras = sights.prospect.site.houses, sights.cameras
    near = np.unique(sights.owner[sights.is_building & (sights.depth < DOORS_M[-1])])
    doors = np.reshape([gate_of(houses[k], 0.0)[1][0] for k in near[is_adorned[near]].tolist()], (-1, 2))
    offsets = doors - cameras.eyes[:, None, :2]
    ahead, aside = ((offsets * directions(cameras.bearings + turn)[:, None]).sum(axis=2) for turn in (0, math.pi / 2))
    is_on_lane = np.abs(aside) < np.minimum(widths[:, None] / 2 + 1.0 + 0.1 * ahead, 0.6 * ahead)
    return np.asarray((within(ahead, DOORS_M) * is_on_lane).sum(axis=1))


def lane(raster: Raster) -> list[View]:
    prospect = raster.prospect
    features = [house.features for house in prospect.site.houses] + [{}] * len(prospect.site.archways)
    is_white = np.array([each.get("frontage") != "shop" for each in features])
    is_adorned = np.array([each.get("gatehouse") in ("hood", "full") for each in features]) & is_white
    cameras, widths = _candidates(raster, 0.4 + 0.6 * is_white + 2.0 * prospect.is_preferred)
    if not len(cameras.eyes):
        raise InputError(NO_HOUSES)
    sights = Sights(raster, cameras)
    scores = (
        2.5 * up_to(sights.of_buildings(is_white) + 0.5 * sights.share(sights.owner == WALL), 0.62)
        + 1.6 * up_to(_doors_ahead(sights, is_adorned, widths), 1.6)
        + 1.0 * sights.fronts()
        + 1.0 * up_to(sights.balance(), 0.7)
        + 2.0 * within(sights.vista(), (6.0, 24.0, 55.0, 250.0))
        + 1.0 * up_to(sights.sky() + sights.hills(), 0.1)
        + 0.4 * up_to(sights.hills(), 0.01)
        + 1.0 * within(widths, (1.0, 3.0, 4.5, 12.0))
        + 2.0 * sights.preferred()
        - 2.5 * sights.of_buildings(~is_white)
        - 4.0 * sights.share((sights.owner == TREE) & (sights.depth < 12.0))
        - 3.0 * sights.nearer_than(1.8)
        - 2.5 * sights.nearer_than(3.5)
    )
    return best_views(raster, cameras, scores, APART_M, is_enclosed=True)
