"""Find the cheapest way out for a walled-in house, as pairs of houses that must part."""

import heapq

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints, Shapes
from ..site.access import DOORSTEP_M, PASSAGE_M, Access
from ..site.features import DOOR_BAYS
from ..site.plan import Plan, box_corners

SEARCH_M = 25.0
PER_WALL = 1 + len(DOOR_BAYS)  # stops: a corner, then the doorsteps
HOP_M = 2.6  # from one house's wall to another's
WALK_COST = 0.03  # of a metre walked, against a metre by which a house must give way
LOCKED_COST = 2.0  # of a wall that cannot give way, so that the other house must do it all


def _stops(plan: Plan) -> Floats:
    """(wall, stop, 2)"""
    walls = plan.walls
    corners = walls.corners(DOORSTEP_M) if plan.is_shaped.any() else box_corners(plan.boxes, DOORSTEP_M)
    return np.concatenate([corners.reshape(-1, 1, 2), walls.points(tuple(DOOR_BAYS.values()), DOORSTEP_M)], axis=1)


def _stretches(plan: Plan, stops: Floats, owners: Ints) -> tuple[Ints, Ints]:
    """From each stop to the next round its house, in the order of the stops; then the hops."""
    here = np.arange(len(stops))
    following = here + 1
    following[PER_WALL - 1 :: PER_WALL] = plan.walls.following * PER_WALL
    first, second = shapely.STRtree(shapely.points(stops)).query(shapely.box(*(stops - HOP_M).T, *(stops + HOP_M).T))
    hop = (owners[first] < owners[second]) & (np.hypot(*(stops[first] - stops[second]).T) < HOP_M)
    return np.concatenate([here, first[hop]]), np.concatenate([following, second[hop]])


def _partings(plan: Plan, lines: Shapes, walls: tuple[Ints, Ints]) -> tuple[Ints, Ints, Floats]:
    """Rows of a stretch, a pair of houses that must part to clear it, and what that costs."""
    stretch, blocker = plan.tree.query(lines, "dwithin", distance=PASSAGE_M / 2 + 0.02)
    pairs = np.sort([np.concatenate([wall[stretch] for wall in walls]), np.tile(blocker, 2)], axis=0)
    count = len(plan.boxes)
    keys, which = np.unique(pairs[0] * count + pairs[1], return_inverse=True)
    first, second = np.divmod(keys, count)
    squeeze = 2 * DOORSTEP_M - shapely.distance(plan.outlines[first], plan.outlines[second])
    costs = (
        np.maximum(squeeze, 1e-9)
        * np.array([1, LOCKED_COST, np.inf])[plan.locked[first].astype(int) + plan.locked[second]]
    )
    needed = ((first != second) & (squeeze > 0))[which]
    # A hop that grazes a house which nothing would move aside is no way through.
    is_hop = (walls[0] != walls[1])[stretch]
    barred = np.tile(is_hop & ~needed.reshape(2, -1).any(axis=0), 2)
    kept = needed | barred
    return np.tile(stretch, 2)[kept], pairs.T[kept], np.where(barred, np.inf, costs[which])[kept]


def open_alleys(plan: Plan, access: Access, walled_in: Flags) -> set[tuple[int, int]]:
    """A way runs along walls. Each house that it squeezes past must leave that wall a passage."""
    is_near = plan.around(walled_in, SEARCH_M)
    houses, near = np.flatnonzero(is_near), plan.only(is_near)
    by_wall = _stops(near)
    stops, owners = by_wall.reshape(-1, 2), np.repeat(houses[near.walls.house], PER_WALL)
    starts, ends = _stretches(near, stops, owners)
    lines = shapely.linestrings(np.stack([stops[starts], stops[ends]], axis=1))
    stretch, pairs, prices = _partings(plan, lines, (owners[starts], owners[ends]))
    costs = shapely.length(lines) * WALK_COST + np.bincount(stretch, prices, len(lines))
    costs[shapely.distance(plan.ground.open_water, lines) < DOORSTEP_M] = np.inf

    links: list[list[tuple[int, float, int]]] = [[] for _ in stops]
    for number, (start, end, cost) in enumerate(zip(starts.tolist(), ends.tolist(), costs.tolist(), strict=True)):
        if cost < np.inf:
            links[start].append((end, cost, number))
            links[end].append((start, cost, number))
    routes = _routes_from(np.flatnonzero(access.reaches_by_walls(near, houses, by_wall)), links)

    cleared: set[int] = set()
    for house in np.flatnonzero(walled_in):
        own = np.arange(*np.searchsorted(owners, (house, house + 1)))
        has_room = ~shapely.dwithin(plan.outlines[house], shapely.points(stops[own]), PASSAGE_M / 2)
        doorsteps = [stop for stop in own[has_room].tolist() if stop % PER_WALL and stop in routes]
        stop = min(doorsteps, key=lambda stop: routes[stop][0], default=-1)
        while stop >= 0:
            _, stop, via = routes[stop]
            cleared.add(via)
    return {(first, second) for first, second in pairs[np.isin(stretch, list(cleared))].tolist()}


def _routes_from(sources: Ints, links: list[list[tuple[int, float, int]]]) -> dict[int, tuple[float, int, int]]:
    """Dijkstra: for each stop, its cost, the stop before it, and the stretch of wall between."""
    routes: dict[int, tuple[float, int, int]] = {}
    queue = [(0.0, stop, -1, -1) for stop in sources.tolist()]
    while queue:
        cost, stop, previous, stretch = heapq.heappop(queue)
        if stop not in routes:
            routes[stop] = (cost, previous, stretch)
            for onward, step, via in links[stop]:
                if onward not in routes:
                    heapq.heappush(queue, (cost + step, onward, stop, via))
    return routes
