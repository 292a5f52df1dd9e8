"""Trees in the gardens and in groves round the town, shrubs behind walls, and weeds along the water."""

import math

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.assembly import Assembly, Detail, Vector
from ...geometry.builder import Builder
from ...geometry.overlays import intersection, union
from ...kit.plants import TREE_HEIGHT_M, TREES
from ...ties import settled_order
from ..entrances import front_of
from ..members import yard_depths
from .surroundings import LANE_M, Surroundings, builder
from .walls import Gap

GROVES_M = 42.0  # beyond the town's edge
GROVE_SIZE_M = 17.0
SPACING_M = 4.0  # of the places tried
MOST_PLACES = 20_000
LEAST_ROOM_M = 1.7  # from a trunk to a wall
HEIGHT_PER_ROOM = 3.6
TALLEST_M = (9.0, 16.0)
GARDEN_CHANCE, GROVE_CHANCE = 0.6, 0.16
CROWN_SHARE = 0.3  # of the height, for the radius that another tree keeps out of
CREEPER_CHANCE, CREEPER_FOOT_M, BUSH_CHANCE = 0.6, 2.3, 0.45
ARCHWAY_VIEW_M = 9.0
WEED_CHANCE = 0.4
MOST_WEEDS = 1500


def _plant(out: Builder, part: str, foot: Vector, size: Vector, heading: float) -> None:
    out.piece(part, size)
    scale = TREE_HEIGHT_M if part in TREES else 1.0
    out.place(part, foot, (size[0] / scale, size[1] / scale, size[2] / scale), (0.0, 0.0, heading))


def _places(around: Surroundings) -> Floats:
    left, front, right, back = around.limits.buffer(GROVES_M).bounds
    spacing = max(SPACING_M, math.sqrt((right - left) * (back - front) / MOST_PLACES))
    cells = np.mgrid[left // spacing : right // spacing, front // spacing : back // spacing].reshape(2, -1).T
    # Each cell's own chance, so that trees stay put when the town is edited.
    luck = np.modf(np.abs(np.sin(cells @ np.array([(12.99, 39.35, 73.16), (78.23, 11.14, 52.24)])) * 43758.55))[0]
    places = (cells + luck[:, :2]) * spacing
    points, ground = shapely.points(places), around.ground
    outside = shapely.distance(around.limits, points)
    x, y = places.T / GROVE_SIZE_M
    grove = np.sin(x + 1.7 * np.sin(0.6 * y)) * np.sin(y + 1.3 * np.sin(0.8 * x + 2)) + 0.3 - 1.2 * outside / GROVES_M
    kept = luck[:, 2] < np.where(outside == 0, GARDEN_CHANCE, GROVE_CHANCE * (grove > 0))
    barred = union([around.lanes, ground.water, *shapely.buffer(ground.archway_passages, ARCHWAY_VIEW_M)]).buffer(
        1.0, quad_segs=2
    )
    shapely.prepare(barred)
    return np.asarray(places[kept & ~shapely.intersects(barred, points) & ~around.near_door(points, 2.5)])


def _trees(out: Builder, around: Surroundings) -> None:
    places = _places(around)
    rooms = np.full(len(places), np.inf)
    if len(around.plots) and len(places):
        rooms = around.plot_tree.query_nearest(shapely.points(places), return_distance=True, all_matches=False)[1]
    places, rooms = places[rooms >= LEAST_ROOM_M], rooms[rooms >= LEAST_ROOM_M]
    free = np.ones(len(places), bool)
    for index, ground in zip(order := settled_order(-rooms), around.heights(places[order]).tolist(), strict=True):
        if free[index]:
            (x, y), chance = places[index].tolist(), around.chance(places[index].round(1))
            height = min(HEIGHT_PER_ROOM * float(rooms[index]), chance.uniform(*TALLEST_M))
            spread = height * chance.uniform(0.85, 1.1)
            _plant(out, chance.choice(TREES), (x, y, ground), (spread, spread, height), chance.uniform(0, math.tau))
            free &= np.hypot(*(places - (x, y)).T) > CROWN_SHARE * height + LEAST_ROOM_M


def _shrubs(out: Builder, around: Surroundings, gaps: list[Gap]) -> None:
    for gap in (gap for gap in gaps if gap.gate in ("none", "shut") and gap.length > 1.5):
        chance = around.chance(f"shrubs {gap.start.round(1)}")
        for _ in range(math.ceil(gap.length / 4)):
            place = gap.start + (gap.end - gap.start) * chance.uniform(0.2, 0.8) + 0.9 * gap.inward
            if not len(around.plot_tree.query(shapely.Point(place), "dwithin", distance=0.5)):
                (x, y), width = place.tolist(), chance.uniform(1.8, 2.6)
                foot = (x, y, float(around.heights(place)[0]))
                _plant(out, "shrub", foot, (width, width, chance.uniform(3.4, 4.8)), chance.uniform(0, math.tau))


def _at_fronts(out: Builder, around: Surroundings) -> None:
    """A bush at the foot of a wall that looks on water, and a creeper over the corner of a front yard."""
    for house in around.site.houses:
        front, chance = front_of(house), around.chance(f"front {house.variation}")
        along, z = chance.choice((1.0, front.length - 1.0)), around.levels.get(house.id, 0.0)
        if yard_depths(house)[0] and chance.random() < CREEPER_CHANCE:
            size = (chance.uniform(2.4, 3.4), 1.5, chance.uniform(1.3, 1.9))
            _plant(out, "shrub", (*front.point(along, -0.15), z + CREEPER_FOOT_M), size, front.heading)
        foot = front.point(along, 0.1)
        is_free = not around.near_door(shapely.Point(foot), 1.8).any()
        if is_free and chance.random() < BUSH_CHANCE and shapely.dwithin(around.ground.water, shapely.Point(foot), 5.0):
            size = (chance.uniform(1.1, 1.9), 0.8, chance.uniform(1.2, 2.6))
            _plant(out, "shrub", (*foot, float(around.heights([foot])[0])), size, front.heading)


def _weeds(out: Builder, around: Surroundings) -> None:
    """In runs, out of the joints of the banks."""
    shore = intersection(around.ground.water.boundary, around.limits) if around.reaches else shapely.LineString()
    for line in (line for line in shapely.get_parts(shore) if line.length):
        chance, step = around.chance(f"weeds {line.length:.0f}"), max(0.8, shore.length * WEED_CHANCE / MOST_WEEDS)
        is_growing = False
        for at in np.arange(0, line.length - 0.2, step).tolist():
            is_growing = chance.random() < (0.7 if is_growing else 0.3 * WEED_CHANCE / (1 - WEED_CHANCE))
            if is_growing:
                (x, y), (x1, y1) = shapely.get_coordinates([line.interpolate(at), line.interpolate(at + 0.2)]).tolist()
                top, size = float(around.heights([(x, y)])[0]) + LANE_M, chance.uniform(0.7, 1.5)
                z = max(top - chance.uniform(0.25, 0.6), around.water_level(x, y))
                _plant(out, "weeds", (x, y, z), (size, size, size), math.atan2(y1 - y, x1 - x))


def planting(around: Surroundings, gaps: list[Gap]) -> Assembly:
    out = builder("tree")
    out.detail = Detail.EXTERIOR
    _trees(out, around)
    out.component("shrub")
    _shrubs(out, around, gaps)
    _at_fronts(out, around)
    _weeds(out, around)
    return out.finish()
