"""Where to stand for a picture: on the waterfront, or in a lane."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..errors import InputError
from ..geometry.overlays import Shape, intersection
from ..geometry.polygons import polygons_of
from ..site.model import Site
from ..site.plan import Ground
from .land import plot_shapes

SHORE_STATIONS = 48
FAN = np.radians(np.linspace(-36, 36, 9))
SIGHT_M = 90.0
# Two-storey walls and their reflections fill a wide picture best from here, with the banks drawing in at the sides.
BEST_DISTANCE_M = 46.0
BEST_SIGHTS_M = BEST_DISTANCE_M * np.cos(FAN) ** 2
SUNLIT = 0.75  # the share of walls that should be in the sun
GRAZING = math.radians(15)  # a sun nearer than this to a wall's own line hardly lights it
SHADOW_M = 9.0
RAKING = math.radians(60)  # from behind the camera, the sun that best shows relief
OFF_THE_BANK_M = 0.4
LANE_STEP_M = 4.0
LANE_SIGHT_M = 45.0
LANE_WALLS_M = 2.0
SUNNY = 0.5  # how much the light counts


@dataclass(frozen=True)
class Viewpoint:
    x: float
    y: float
    bearing: float  # of the view, anticlockwise from +X


def _directions(bearings: Floats) -> Floats:
    return np.column_stack([np.cos(bearings), np.sin(bearings)])


def _sights(eye: Floats, bearings: Floats, walls: shapely.STRtree, reach: float) -> Floats:
    """How far one sees along each bearing."""
    ends = eye + reach * _directions(bearings)
    rays = shapely.linestrings(np.stack([np.broadcast_to(eye, ends.shape), ends], axis=1))
    ray, wall = walls.query(rays, "intersects")
    found = np.full(len(bearings), reach)
    np.minimum.at(found, ray, shapely.distance(shapely.Point(eye), intersection(rays[ray], walls.geometries[wall])))
    return found


def _outlook(eye: Floats, bearing: float, body: Shape, walls: shapely.STRtree, sun_bearing: float) -> float:
    way = np.array([math.cos(bearing), math.sin(bearing)])
    ahead = eye + np.outer(np.linspace(0.1, 0.8, 5) * BEST_DISTANCE_M, way)
    sights = _sights(eye, bearing + FAN, walls, SIGHT_M)
    misfit = np.abs(np.log(np.maximum(sights, 1.0) / BEST_SIGHTS_M)).mean()
    seen = eye + (sights[:, None] - 0.2) * _directions(bearing + FAN)
    ends = seen[:, None] + SHADOW_M * _directions(sun_bearing + GRAZING * np.array([-1, 1]))
    rays = shapely.linestrings(np.stack([np.broadcast_to(seen[:, None], ends.shape), ends], axis=2).reshape(-1, 2, 2))
    sunlit = 1 - len(set(walls.query(rays, "intersects")[0] // 2)) / len(FAN)
    raking = abs(abs(math.remainder(sun_bearing - bearing - math.pi, math.tau)) - RAKING)
    return float(
        2 * shapely.contains_xy(body, *ahead.T).mean()
        - 2 * misfit
        - SUNNY * (5 * max(SUNLIT - sunlit, 0.0) + raking / 2)
    )


def waterfront(site: Site, sun_bearing: float) -> Viewpoint:
    """On a bank, looking over as much water as may be, at walls that are mostly in the sun."""
    water, walls, options = Ground(site).water, shapely.STRtree(plot_shapes(site.houses)), []
    for body in polygons_of(water):
        shares = np.arange(SHORE_STATIONS) / SHORE_STATIONS
        shore = shapely.get_coordinates(body.exterior.interpolate(shares, normalized=True))
        shapely.prepare(body)
        for number, place in enumerate(shore):
            for target in np.roll(shore, -number, axis=0)[SHORE_STATIONS // 4 :: SHORE_STATIONS // 12][:7]:
                eye, bearing = (
                    place + OFF_THE_BANK_M * (target - place) / math.dist(target, place),
                    math.atan2(*(target - place)[::-1]),
                )
                if shapely.contains_xy(body, *eye):
                    options.append((_outlook(eye, bearing, body, walls, sun_bearing), *eye.tolist(), bearing))
    if not options:
        raise InputError("the waterfront camera needs water; draw a pond, or choose another camera")
    return Viewpoint(*max(options)[1:])


def lane(site: Site, sun_bearing: float) -> Viewpoint:
    """In a street with white walls close on both sides, looking along it, and if possible along the light."""
    ground, walls, options = Ground(site), shapely.STRtree(plot_shapes(site.houses)), []
    whiteness = np.array([house.features.get("frontage") != "shop" for house in site.houses], float)
    for road, line in zip(site.roads, ground.centre_lines, strict=True):
        for way in (line, line.reverse()):
            stations = shapely.line_interpolate_point(way, np.arange(0, way.length, LANE_STEP_M))
            found, house = walls.query(stations, "dwithin", distance=road.width / 2 + LANE_WALLS_M)
            walled = np.minimum(np.bincount(found, whiteness[house], minlength=len(stations)), 2)
            points = shapely.get_coordinates(stations)
            for k in np.flatnonzero(~shapely.dwithin(ground.water, stations, LANE_STEP_M)[:-1]).tolist():
                bearing = math.atan2(*(points[min(k + 4, len(points) - 1)] - points[k])[::-1])
                sight = _sights(points[k], np.array([bearing]), walls, LANE_SIGHT_M)[0] / LANE_SIGHT_M
                light = SUNNY * math.cos(bearing - sun_bearing - math.pi) + 0.15 * min(road.width, 4.0)
                options.append((walled[k : k + 8].sum() / 8 + sight + light, *points[k].tolist(), bearing))
    if not options:
        raise InputError("the lane camera needs a road; draw one, or choose another camera")
    return Viewpoint(*max(options)[1:])
