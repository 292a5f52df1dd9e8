"""The lanes of a fill follow a change of plan: they are cut back, run on to a road that has moved, and stay joined."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import substring

from ...arrays import Shapes
from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import lines_of
from ...site.disjoint_sets import DisjointSets
from ...site.model import Road
from ...site.plots import FILLED
from ...ties import settled, settled_order
from ..land import BANK_M, paved, ring_of
from ..lanes import LEAST_ALLEY_M
from ..ledger import NOWHERE
from ..productions import ALLEY, APPROACH, LANE, QUAY
from .changes import Changes

JOINED_M = 0.3
LEAST_LANE_M = 3.0
NARROWEST_ROW_M = 5.0  # an alley that a road comes nearer to, alongside, leaves no room between them
ALONGSIDE_M = 22.0
STUB_M = 14.0  # of a lane that a road has left on its far side
RUN_ON_M = 30.0
OFF_BANK_M = 0.7
LINK_STEP_M = 3.0
LINKS_TRIED = 60


def is_laid(road: Road) -> bool:
    """By a fill, and not touched since."""
    return bool(road.extra.get(FILLED))


def _line(road: Road) -> shapely.LineString:
    return shapely.LineString(road.points)


def strips_of(roads: Sequence[Road]) -> Shapes:
    lines = np.array(list(map(_line, roads)), object)
    return np.asarray(shapely.buffer(lines, [road.width / 2 for road in roads], cap_style="flat"))


def cut_back(roads: Sequence[Road], near: Shape, unwanted: Callable[[Road], Shape]) -> list[Road]:
    """A lane that is cut in two keeps its name for its longest piece, and the others have none."""
    kept = []
    for road in roads:
        is_near = is_laid(road) and near.dwithin(_line(road), road.width + NARROWEST_ROW_M)
        if not is_near or intersection(_line(road), bad := unwanted(road)).length < JOINED_M / 10:
            kept.append(road)
            continue
        pieces = sorted(lines_of(difference(_line(road), bad), LEAST_LANE_M), key=lambda line: -settled(line.length))
        kept += [replace(road, id="" if k else road.id, points=ring_of(line)) for k, line in enumerate(pieces)]
    return kept


def in_the_way(changes: Changes, water: Shape) -> Callable[[Road], Shape]:
    """Where a lane is no longer wanted."""
    streets = paved(changes.come)

    def unwanted(road: Road) -> Shape:
        kind, half = road.extra.get(LANE), road.width / 2
        beside = streets.buffer(NARROWEST_ROW_M + half if kind == ALLEY else half)
        runs = lines_of(intersection(_line(road), beside), LEAST_ALLEY_M)
        least = min(ALONGSIDE_M, _line(road).length - JOINED_M) if kind == ALLEY else LEAST_ALLEY_M
        # A short alley that leads away from the road lies beside it too, but not all at one distance.
        runs = [run for run in runs if run.length >= least and _spread(run, streets) < run.length / 2]
        found = [run.buffer(JOINED_M / 10) for run in runs]
        if kind != APPROACH:
            found += [changes.flooded.buffer(half + BANK_M / 2), changes.closed]
        if kind == QUAY:
            reach = half + BANK_M + OFF_BANK_M
            found.append(difference(changes.drained.buffer(reach), water.buffer(reach)))
        return union([NOWHERE, *found])

    return unwanted


def _spread(run: Shape, streets: Shape) -> float:
    """How far a line goes to and from the streets, in all."""
    gaps = shapely.distance(streets, shapely.points(shapely.get_coordinates(run.segmentize(1.0))))
    return float(np.abs(np.diff(gaps)).sum())


def _with_end_mended(line: Shape, streets: Shape, land: Shape, others: Shape, barred: Shape) -> Shape:
    """Of a loose last end. `streets` are the centre lines that it should meet, and `land` what it may run on into."""
    tail = substring(line, max(line.length - STUB_M, 0), line.length)
    crossings = [line.project(point) for point in shapely.points(shapely.get_coordinates(intersection(tail, streets)))]
    if crossings and max(crossings) > LEAST_LANE_M:
        return substring(line, 0, max(crossings))
    before, end = shapely.get_coordinates(line)[-2:]
    way = (end - before) / np.linalg.norm(end - before)
    ray = shapely.LineString([end, end + RUN_ON_M * way])
    reach = _first_hit(ray, streets)
    if reach is None and land.dwithin(shapely.Point(end + way), 1.0):
        inside = lines_of(intersection(ray, land.buffer(JOINED_M)), LEAST_LANE_M)
        reach = min((ray.project(shapely.Point(part.coords[-1])) for part in inside), default=None)
    if reach is None:
        return line
    met, stopped = _first_hit(ray, others), _first_hit(ray, barred)
    reach = reach if met is None else min(reach, met + 2 * JOINED_M)
    if stopped is not None and stopped < reach:
        return line
    return shapely.LineString([*line.coords[:-1], end + reach * way])


def _first_hit(ray: Shape, shape: Shape) -> float | None:
    hits = shapely.points(shapely.get_coordinates(intersection(ray, shape)))
    return float(shapely.line_locate_point(ray, hits).min()) if len(hits) else None


def run_on(roads: Sequence[Road], left: Shape, streets: Sequence[Road], land: Shape, barred: Shape) -> list[Road]:
    """Each end that a road has `left` behind goes to one of the `streets`. One at the edge of new `land` goes on."""
    roads, near = list(roads), union([left, land]).buffer(NARROWEST_ROW_M / 2)
    shapely.prepare(near)
    strips, goals = strips_of(roads), union([NOWHERE, *map(_line, streets)])
    tree = shapely.STRtree(strips)
    for index, road in enumerate(roads):
        if not is_laid(road) or not any(shapely.contains_xy(near, *road.points[end]) for end in (0, -1)):
            continue
        line = _line(road)
        others = union([NOWHERE, *(strips[k] for k in tree.query(line, "dwithin", distance=RUN_ON_M) if k != index)])
        for _ in range(2):
            line, end = line.reverse(), shapely.Point(line.coords[0])
            if near.contains(end) and not others.dwithin(end, JOINED_M / 10):
                line = _with_end_mended(line, goals, land, others, barred.buffer(road.width / 2))
        roads[index] = road if line.equals_exact(_line(road), 0) else replace(road, points=ring_of(line))
    return roads


def _groups(roads: Sequence[Road]) -> tuple[Shapes, list[list[int]]]:
    strips = strips_of(roads)
    first, second = shapely.STRtree(strips).query(strips, "dwithin", distance=JOINED_M).tolist()
    return strips, DisjointSets(len(roads), zip(first, second, strict=True)).groups()


def links(roads: Sequence[Road], near: Shape, barred: Shape, width: float) -> Iterator[Road]:
    """An alley to each group of lanes hereabouts that no road leads to any more, by the shortest way that is free."""
    strips, groups = _groups(roads) if roads else (np.zeros(0, object), [])
    rooted = [k for group in groups if not all(is_laid(roads[k]) for k in group) for k in group]
    lost = [g for g in groups if g[0] not in rooted and shapely.dwithin(near, strips[g], NARROWEST_ROW_M).any()]
    barred = barred.buffer(width / 2) if lost else barred
    while rooted and lost:
        network = shapely.multilinestrings([_line(roads[k]) for k in rooted])
        group = lost.pop(int(np.argmin([settled(shapely.distance(network, strips[g]).min()) for g in lost])))
        stops = shapely.get_coordinates([_line(roads[k]).segmentize(LINK_STEP_M) for k in group])
        ways = shapely.shortest_line(shapely.points(stops), network)
        ways = ways[settled_order(shapely.length(ways))[:LINKS_TRIED]]
        for way in ways[~shapely.intersects(barred, ways)][:1]:
            rooted += group
            yield Road("", ring_of(way), width, {LANE: ALLEY, FILLED: True})


def ways_to(roads: Sequence[Road], doors: Shapes, reach: float) -> list[Road]:
    """The lanes of a fill by which one comes to these doors from a drawn road, by the fewest turnings."""
    if not len(doors) or not roads:
        return []
    tree = shapely.STRtree(strips := strips_of(roads))
    before: dict[int, int | None] = {k: None for k, road in enumerate(roads) if not is_laid(road)}
    queue = list(before)
    for index in queue:
        fresh = sorted(set(tree.query(strips[index], "dwithin", distance=JOINED_M).tolist()) - set(before))
        before |= dict.fromkeys(fresh, index)
        queue += fresh
    needed = set()
    for step in tree.query_nearest(doors, reach)[1].tolist():
        while step is not None and is_laid(roads[step]):
            needed.add(step)
            step = before.get(step)
    return [roads[index] for index in sorted(needed)]
