"""The nearest place at which a new archway stands in no house."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count

import shapely
from shapely import affinity

from ..site.model import Archway, Site
from ..site.outlines import polygon_of
from ..ties import settled
from .placement import SNAP_M

STEP_M = 0.5
ALONG_ROAD_M = 30.0  # so far it goes to stay across its road
BEARINGS = 32


def ground_under(archway: Archway, foot: shapely.Polygon) -> shapely.Polygon:
    """`foot` is in the archway's own axes."""
    turned = affinity.rotate(foot, archway.heading, origin=(0, 0), use_radians=True)
    return affinity.translate(turned, archway.x, archway.y)


def _along_its_road(archway: Archway, site: Site) -> Iterator[Archway]:
    point = shapely.Point(archway.x, archway.y)
    lines = [(shapely.LineString(road.points), road.width) for road in site.roads]
    near = [line for line, width in lines if line.distance(point) <= width / 2 + SNAP_M]
    if not near:
        return
    line = min(near, key=lambda line: settled(line.distance(point)))
    start = line.project(point)
    for along in (start + way * step * STEP_M for step in range(round(ALONG_ROAD_M / STEP_M)) for way in (1, -1)):
        if 0 <= along <= line.length:
            middle, behind, ahead = (line.interpolate(max(along + step, 0.0)) for step in (0.0, -0.1, 0.1))
            heading = math.atan2(ahead.y - behind.y, ahead.x - behind.x) - math.pi / 2
            yield replace(archway, x=middle.x, y=middle.y, heading=heading)


def _outward(archway: Archway) -> Iterator[Archway]:
    """In rings, each from the south, where the fronts of new houses are."""
    for reach in count(STEP_M, STEP_M):
        for turn in (math.tau * number / BEARINGS for number in range(BEARINGS)):
            yield replace(archway, x=archway.x + reach * math.sin(turn), y=archway.y - reach * math.cos(turn))


def clear_of_houses(archway: Archway, foot: shapely.Polygon, site: Site) -> Archway:
    """Itself, if it is clear. One that must move also keeps out of the water, and off other archways."""
    houses = [shapely.Polygon(polygon_of(house).exterior) for house in site.houses]
    if not any(map(ground_under(archway, foot).intersects, houses)):
        return archway
    ponds = [shapely.Polygon(area.outline, area.holes) for area in site.water]
    others = [shapely.Point(other.x, other.y).buffer(other.width / 2) for other in site.archways]
    taken = shapely.STRtree([*houses, *ponds, *others])
    places = chain(_along_its_road(archway, site), _outward(archway))
    return next(place for place in places if not len(taken.query(ground_under(place, foot), "intersects")))
