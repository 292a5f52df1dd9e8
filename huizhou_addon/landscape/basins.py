"""Which way a village faces, and how much level ground it needs. Along the valley is u, and to the front is v."""

import math
from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import intersection, union
from ..geometry.polygons import polygons_of
from ..site.landscapes import AUTOMATIC, Basin, Landscape
from ..site.model import Site
from ..site.plan import Ground, box_corners, house_boxes
from ..ties import settled
from ..town.entrances import gate_of
from ..town.productions import town_record
from ..town.streams import is_stream, tips_of

LEAST_SIDE_M = 24.0
OUTGROWN_M = 45.0  # a house so far out would stand in a quarry
WATERSIDE_M = 60.0  # water within this of the houses is theirs
OFF_CENTRE = 0.45  # of the village's radius: a pond nearer its middle is on no side of it
WATER_TOWN_STYLE = "jiangnan"
WATER_TOWN_CANALS = 2.6  # times its length, of canals among its houses
SOUTH = np.array([0.0, -1.0])
SOUTHERN_PULL = 0.25  # against the share of doors that face another way


def _axes(facing: float) -> Floats:
    cos, sin = math.cos(math.radians(facing)), math.sin(math.radians(facing))
    return np.array([(-sin, cos), (cos, sin)])


def centre_of(basin: Basin) -> Floats:
    return np.array([basin.x, basin.y])


def radius_of(basin: Basin) -> float:
    return max(basin.length, basin.width) / 2


def into_basin(basin: Basin, points: Floats) -> Floats:
    return np.asarray((points - centre_of(basin)) @ _axes(basin.facing).T)


def from_basin(basin: Basin, places: Floats) -> Floats:
    return np.asarray(places @ _axes(basin.facing) + centre_of(basin))


def _corners(site: Site) -> Floats:
    """Of its houses; or with none, of whatever it has."""
    if site.houses:
        return box_corners(house_boxes(site.houses)).reshape(-1, 2)
    rings = [road.points for road in site.roads] + [area.outline for area in (*site.water, *site.boundaries)]
    points = [point for ring in rings for point in ring] + [(archway.x, archway.y) for archway in site.archways]
    return np.array(points or [(0.0, 0.0)], float)


def _across(way: Floats, wanted: Floats) -> Floats:
    normal = np.array([way[1], -way[0]])
    return normal if settled(float(normal @ wanted)) >= 0 else -normal


def _by_doors(site: Site) -> Floats:
    outward = [gate_of(house, 1.0)[1][0] - gate_of(house, 0.0)[1][0] for house in site.houses[:200]]
    return np.asarray(np.mean(outward or [SOUTH], axis=0) + SOUTHERN_PULL * SOUTH)


def _front(site: Site, corners: Floats) -> Floats:
    """Towards its water; or else across its length, on the side of most doors."""
    middle, near = corners.mean(axis=0), shapely.multipoints(corners).convex_hull.buffer(WATERSIDE_M)
    radius = math.sqrt(float(((corners - middle) ** 2).sum(axis=1).mean()))
    for body in sorted(polygons_of(Ground(site).water), key=lambda body: -settled(intersection(body, near).area)):
        if not (own := intersection(body, near)).is_empty:
            offset = shapely.get_coordinates(own.centroid)[0] - middle
            if is_stream(body):
                first, last = tips_of(body)
                return _across(last - first, offset + _by_doors(site))
            if np.hypot(*offset) > OFF_CENTRE * radius:
                return np.asarray(offset)
    (xx, xy), (_, yy) = (corners - middle).T @ (corners - middle)
    if len(site.houses) < 3:
        return _by_doors(site)
    turn = math.atan2(settled(2 * xy), settled(xx - yy)) / 2
    return _across(np.array([math.cos(turn), math.sin(turn)]), _by_doors(site))


def fitted_basin(site: Site) -> Basin:
    corners = _corners(site)
    x, y = _front(site, corners).tolist()
    facing = float(round(settled(math.degrees(math.atan2(y, x)))))
    places = corners @ _axes(facing).T
    centre = (places.min(axis=0) + places.max(axis=0)) / 2 @ _axes(facing)
    x, y, length, width = (float(round(settled(v))) for v in (*centre, *np.ptp(places, axis=0).clip(LEAST_SIDE_M)))
    return Basin(x, y, facing, length, width)


def _holds(basin: Basin, site: Site) -> bool:
    places, half = into_basin(basin, _corners(site)), np.array([basin.length, basin.width]) / 2
    return bool((np.abs(places) - half).max() < OUTGROWN_M)


def with_basin(site: Site) -> Site:
    """With a landscape that is shaped to it. The shape that it has stays, until the village outgrows it."""
    landscape = site.landscape or Landscape()
    if landscape.basin is not None and _holds(landscape.basin, site):
        return site
    return replace(site, landscape=replace(landscape, basin=fitted_basin(site)))


def kind_of(site: Site, landscape: Landscape, basin: Basin) -> str:
    if landscape.kind != AUTOMATIC:
        return landscape.kind
    box = shapely.Polygon(
        from_basin(basin, np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (basin.length, basin.width) / 2)
    )
    canals = intersection(union(filter(is_stream, polygons_of(Ground(site).water))), box).length / 2
    is_water_town = town_record(site).get("town_style") == WATER_TOWN_STYLE or canals > WATER_TOWN_CANALS * basin.length
    return "plain" if is_water_town else "valley"
