"""Trees in gardens, open corners and by the water; shrubs and bamboo behind walls; and weeds along the banks."""

import math
import random

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.assembly import Assembly
from ...geometry.overlays import Shape, union
from ...kit.plants import BAMBOO_M, EVERGREEN, TREE_HEIGHT_M, TREES
from ...site.model import Area
from ...ties import settled
from ..land import segments_of
from ..ledger import open_ground_of
from .placed import PLANT, TREE, Prop, assembly_of, placed, season_of
from .surroundings import LANE_M, Surroundings
from .walls import Gap

SPACING_M = 4.0  # of the places tried
NEAR_M = 14.0  # nothing is planted further from a house, but in a garden: the landscape has its own trees
LEAST_ROOM_M = 1.7  # from a trunk to a wall
OFF_LANE_M, OFF_DOOR_M, ARCHWAY_VIEW_M = 1.0, 3.5, 9.0
HEIGHT_PER_ROOM = 3.0
HEIGHTS_M = (5.0, 9.5)
# The chance of a tree at a place: in a garden, among many houses, on a bank, and beside a house at the edge.
GARDEN_ODDS, CORNER_ODDS, BANK_ODDS, EDGE_ODDS = 0.45, 0.42, 0.3, 0.1
CORNER_HOUSES, BANK_WITHIN_M, EDGE_WITHIN_M = 6, 4.0, 7.0
APART_M = 4.6
BAMBOO_SHARE = 0.16
UNDERGROWTH_ODDS = 0.7
SHRUBS_M = (0.9, 1.8)
BEHIND_WALL_M, BEHIND_WALL_ODDS = 1.1, 0.7
WEEDS_APART_M, WEEDY = 0.8, 0.1


def _luck(cells: Floats) -> Floats:
    """Four numbers that are each cell's own, so that trees stay put when the town is edited."""
    mixers = np.array([(12.99, 39.35, 73.16, 27.61), (78.23, 11.14, 52.24, 91.07)])
    return np.asarray(np.modf(np.abs(np.sin((cells + 0.5) @ mixers) * 43758.55))[0])


def _area(areas: tuple[Area, ...]) -> Shape:
    whole = union(shapely.Polygon(area.outline, area.holes) for area in areas)
    shapely.prepare(whole)
    return whole


def _cells(around: Surroundings) -> Floats:
    gardens = [shapely.multipoints(area.outline).bounds for area in around.site.gardens]
    plots = (
        around.plots
        if around.window is None
        else around.plots[shapely.dwithin(around.window, around.plots, 1.5 * NEAR_M)]
    )
    boxes = [*(shapely.bounds(plots).reshape(-1, 4) + NEAR_M * np.array([-1, -1, 1, 1])), *gardens]
    spans = np.floor(np.reshape(boxes, (-1, 4)) / SPACING_M).astype(int).tolist()
    cells = {
        (i, j) for left, front, right, back in spans for i in range(left, right + 1) for j in range(front, back + 1)
    }
    return np.array(sorted(cells), float).reshape(-1, 2)


def _odds(around: Surroundings, points: Floats, rooms: Floats, in_garden: Floats) -> Floats:
    houses = np.bincount(around.plot_tree.query(points, "dwithin", distance=NEAR_M)[0], minlength=len(points))
    by_water = shapely.dwithin(around.ground.water, points, BANK_WITHIN_M) & (rooms < NEAR_M)
    is_farmed = shapely.intersects(_area((*around.site.fields, *around.site.forests)), points)
    cases = [in_garden, is_farmed, houses >= CORNER_HOUSES, by_water, rooms < EDGE_WITHIN_M]
    return np.select(cases, [GARDEN_ODDS, 0.0, CORNER_ODDS, BANK_ODDS, EDGE_ODDS], 0.0)


def _tree(around: Surroundings, tag: str, foot: tuple[float, float, float], tallest: float) -> Prop:
    chance = random.Random(f"tree {tag}")
    height, heading = min(tallest, chance.uniform(*HEIGHTS_M)), chance.uniform(0, math.tau)
    if chance.random() < BAMBOO_SHARE:
        return placed(TREE, tag, "bamboo", foot, heading, min(height, 1.3 * BAMBOO_M) / BAMBOO_M)
    part, size = chance.choice((EVERGREEN, *TREES)), height / TREE_HEIGHT_M
    spread = size * chance.uniform(0.85, 1.1)
    part = "bare_tree" if season_of(around.site) == "winter" and part != EVERGREEN else part
    return placed(TREE, tag, part, foot, heading, (spread, spread, size))


def _shrub(tag: str, foot: tuple[float, float, float]) -> Prop:
    chance = random.Random(f"shrub {tag}")
    size = chance.uniform(*SHRUBS_M)
    return placed(PLANT, tag, "shrub", foot, chance.uniform(0, math.tau), (1.2 * size, 1.2 * size, size))


def _open_ground(around: Surroundings) -> list[Prop]:
    """Of two trees too near each other the luckier stands, so an edit reaches no further than that."""
    cells, ground = _cells(around), around.ground
    luck = _luck(cells)
    places = (cells + luck[:, :2]) * SPACING_M
    points = shapely.points(places)
    in_garden = shapely.intersects(_area(around.site.gardens), points)
    views = shapely.buffer(ground.archway_passages, ARCHWAY_VIEW_M)
    barred = union([around.lanes, ground.water, open_ground_of(around.site), *views])
    shapely.prepare(barred)
    kept = np.flatnonzero(in_garden | (luck[:, 2] < CORNER_ODDS))
    kept = kept[~shapely.dwithin(barred, points[kept], OFF_LANE_M) & ~around.near_door(points[kept], OFF_DOOR_M)]
    rooms = np.full(len(kept), np.inf)
    if len(around.plots) and len(kept):
        rooms = around.plot_tree.query_nearest(points[kept], return_distance=True, all_matches=False)[1]
    kept, rooms = kept[rooms >= LEAST_ROOM_M], rooms[rooms >= LEAST_ROOM_M]
    is_tree = luck[kept, 2] < _odds(around, points[kept], rooms, in_garden[kept])
    trees = np.flatnonzero(is_tree)
    one, other = trees[shapely.STRtree(points[kept[trees]]).query(points[kept[trees]], "dwithin", distance=APART_M)]
    is_tree[one[settled(luck[kept[one], 3]) < settled(luck[kept[other], 3])]] = False
    chosen = is_tree | (in_garden[kept] & (luck[kept, 3] < UNDERGROWTH_ODDS))
    kept, rooms, is_tree, found = kept[chosen], rooms[chosen], is_tree[chosen], []
    feet = np.column_stack([places[kept], around.heights(places[kept])]).tolist()
    for (i, j), (x, y, z), room, stands in zip(cells[kept].astype(int).tolist(), feet, rooms, is_tree, strict=True):
        tag = f"{i} {j}"
        found.append(_tree(around, tag, (x, y, z), HEIGHT_PER_ROOM * float(room)) if stands else _shrub(tag, (x, y, z)))
    return found


def _behind_wall(around: Surroundings, gap: Gap) -> list[Prop]:
    """Something that looks over it."""
    tag = "wall {:.1f},{:.1f}".format(*(gap.start.round(1) + 0.0))
    chance = random.Random(f"behind {tag}")
    place = gap.start + (gap.end - gap.start) * chance.uniform(0.25, 0.75) + BEHIND_WALL_M * gap.inward
    point = shapely.Point(place)
    is_barred = len(around.plot_tree.query(point, "dwithin", distance=0.9)) or around.near_lane(point, 0.9)[0]
    if is_barred or around.ground.water.intersects(point) or chance.random() > BEHIND_WALL_ODDS:
        return []
    foot = (float(place[0]), float(place[1]), float(around.heights(place)[0]))
    return [placed(PLANT, tag, "bamboo", foot, chance.uniform(0, math.tau), chance.uniform(0.85, 1.1))]


def _weeds(around: Surroundings) -> list[Prop]:
    """In runs, out of the joints of the banks, as far as the houses go."""
    found, banks = [], segments_of(around.ground.water)
    for start, end in banks[around.wants(shapely.linestrings(banks))] if len(banks) else ():
        count, heading = math.ceil(math.dist(start, end) / WEEDS_APART_M), math.atan2(*(end - start)[::-1])
        places = start + np.outer((np.arange(count) + 0.5) / count, end - start)
        x, y = places.T
        is_weedy = np.sin(0.9 * x + 2 * np.sin(0.37 * y)) * np.sin(0.8 * y + 2 * np.sin(0.31 * x) + 1) > WEEDY
        places = places[is_weedy]
        near = np.unique(around.plot_tree.query(shapely.points(places), "dwithin", distance=NEAR_M)[0])
        for x, y in places[near].tolist():
            chance = random.Random(tag := f"weeds {x:.1f},{y:.1f}")
            top, size = float(around.heights([(x, y)])[0]) + LANE_M, chance.uniform(0.8, 1.5)
            z = max(top - chance.uniform(0.2, 0.5), around.water_level(x, y))
            found.append(placed(PLANT, tag, "weeds", (x, y, z), heading + math.pi * chance.randrange(2), size))
    return found


def plants_of(around: Surroundings, gaps: list[Gap]) -> list[Prop]:
    walled = (gap for gap in gaps if gap.gate in ("none", "shut") and gap.length > 2 * BEHIND_WALL_M)
    return [*_open_ground(around), *(each for gap in walled for each in _behind_wall(around, gap)), *_weeds(around)]


def planting(around: Surroundings, gaps: list[Gap]) -> Assembly:
    plants = plants_of(around, gaps)
    return assembly_of(tree=(p for p in plants if p.sort == TREE), shrub=(p for p in plants if p.sort != TREE))
