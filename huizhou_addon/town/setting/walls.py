"""Walls that close the gaps along a lane, and arched gates (券门) across the alleys."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.assembly import Assembly, Element
from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import polygons_of
from ...house.assembly import GRAMMAR, assemble
from ...house.parameters import Parameters
from ...house.scheme import Opening, Step, Unit, Wall
from ...site.model import House
from ...ties import settled_order
from .surroundings import Surroundings

GAP_M = (0.2, 17.0)
LANE_SIDE_M = 1.7  # a corner this near a lane can begin a wall
SETBACK_M = 0.12
INTO_HOUSE_M = 0.2
THICKNESS_M = 0.28
FRAME_M = 0.14
GATED_M = 2.2  # the shortest wall that takes a gate
GATE_CHANCE = 0.55
NARROW_LANE_M = 2.5
LANE_GATE_M = (1.4, 4.2)
LANE_GATE_CHANCE = 0.7
LANE_GATE_STATIONS_M = (2.2, 3.4, 4.8, 6.5)
DOOR_CLEARANCE_M = 1.3
# By a gap's gate: the sort and kind of element that it is.
ELEMENTS = {
    "none": ("wall", "plain_wall"),
    "shut": ("wall", "shut_gate"),
    "open": ("wall", "open_gate"),
    "lane": ("gate", "lane_gate"),
}


@dataclass(frozen=True)
class Gap:
    """The lane is on the right, going from start to end."""

    start: Floats
    end: Floats
    gate: str  # none, shut, open, or lane for an arch across one

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def inward(self) -> Floats:
        return np.asarray((self.end - self.start)[::-1] * (-1, 1) / self.length)


def _corner_pairs(around: Surroundings) -> Iterator[tuple[Floats, Floats]]:
    """Lane-side corners of two plots with nothing between them, the nearest first."""
    corners, owners = shapely.get_coordinates(shapely.get_exterior_ring(around.plots), return_index=True)
    is_new = np.diff(owners, append=-1) == 0  # a ring ends on its first corner again
    corners, owners = corners[is_new], owners[is_new]
    kept = np.flatnonzero(around.near_lane(shapely.points(corners), LANE_SIDE_M))
    points = shapely.points(corners[kept])
    first, second = kept[shapely.STRtree(points).query(points, "dwithin", distance=GAP_M[1])]
    starts, ends = corners[first], corners[second]
    lengths = np.linalg.norm(ends - starts, axis=1)
    order = settled_order(lengths)
    order = order[((owners[first] < owners[second]) & (lengths >= GAP_M[0]))[order]]
    starts, ends, trim = starts[order], ends[order], (0.45 * GAP_M[0] / lengths[order])[:, None]
    lines = shapely.linestrings(np.stack([starts + (ends - starts) * trim, ends - (ends - starts) * trim], axis=1))
    barred = union([around.lanes.buffer(-0.25), around.ground.water, *around.ground.archway_passages])
    shapely.prepare(barred)
    is_clear = ~shapely.intersects(barred, lines) & ~around.near_door(lines, 0.7)
    is_clear &= around.near_lane(shapely.points((starts + ends) / 2), LANE_SIDE_M)
    is_clear[around.plot_tree.query(lines, "dwithin", distance=0.02)[0]] = False
    yield from zip(starts[is_clear], ends[is_clear], strict=True)


def _ways_to_doors(around: Surroundings) -> shapely.STRtree:
    """A tree of the open ground that leads to a door which is not on a lane."""
    doors = around.doorsteps.geometries
    hidden = shapely.multipoints(doors[~around.near_lane(doors, 1.0)])
    if hidden.is_empty:
        return shapely.STRtree([])
    land = difference(around.limits.buffer(GAP_M[1]), union([around.lanes, *around.plots]))
    return shapely.STRtree([piece for piece in polygons_of(land.buffer(-0.3)) if piece.distance(hidden) < 0.3])


def _side_walls(around: Surroundings) -> Iterator[Gap]:
    if around.lanes.is_empty or not len(around.plots):
        return
    ways, built = _ways_to_doors(around), list[Shape]()
    middles = np.zeros((0, 2))
    for start, end in _corner_pairs(around):
        line, gap = shapely.LineString([start, end]), Gap(start, end, "none")
        middle = line.centroid
        near = [built[k] for k in np.flatnonzero(np.abs(middles - (start + end) / 2).max(axis=1) < GAP_M[1])]
        if near and (shapely.crosses(line, near).any() or shapely.distance(middle, near).min() < 1.0):
            continue
        sides = shapely.points([middle.coords[0] + k * gap.inward for k in (1, -1)])
        left, right = around.ground.road_tree.query_nearest(sides, return_distance=True, all_matches=False)[1]
        start, end = (start, end) if left >= right else (end, start)
        leads_to_a_door = len(ways.query(middle, "dwithin", distance=0.6)) > 0
        is_gated = gap.length >= GATED_M and (leads_to_a_door or around.chance(start.round(1)).random() < GATE_CHANCE)
        if is_gated or not leads_to_a_door:
            built.append(line)
            middles = np.vstack([middles, (start + end) / 2])
            shift = Gap(start, end, "none").inward * SETBACK_M
            yield Gap(start + shift, end + shift, "open" if leads_to_a_door else "shut" if is_gated else "none")


def _across(around: Surroundings, line: shapely.LineString, at: float, width: float) -> Gap | None:
    """From the wall on one side of a lane to the wall on the other."""
    here, ahead = shapely.get_coordinates([line.interpolate(at), line.interpolate(at + 0.2)])
    side, ends = (ahead - here)[::-1] * (1, -1) / max(math.dist(here, ahead), 1e-9), []
    for sign in (-1, 1):
        ray = shapely.LineString([here, here + sign * side * (width / 2 + LANE_SIDE_M)])
        hits = around.plots[around.plot_tree.query(ray, "intersects")]
        if not len(hits):
            return None
        ends.append(here + sign * side * shapely.distance(shapely.Point(here), intersection(hits, ray)).min())
    gap = Gap(ends[0], ends[1], "lane")
    is_by_door = around.near_door(shapely.LineString(ends), DOOR_CLEARANCE_M).any()
    return gap if LANE_GATE_M[0] <= gap.length <= LANE_GATE_M[1] and not is_by_door else None


def _lane_gates(around: Surroundings) -> Iterator[Gap]:
    for road, line in zip(around.site.roads, around.ground.centre_lines, strict=True):
        chance = around.chance(f"gates {road.id}")
        for way in (line, line.reverse()) if road.width <= NARROW_LANE_M else ():
            if chance.random() < LANE_GATE_CHANCE:
                stations = (at for at in LANE_GATE_STATIONS_M if at < line.length / 2 - 1)
                found = next(filter(None, (_across(around, way, at, road.width) for at in stations)), None)
                yield from [found] if found else []


def gap_walls(around: Surroundings) -> list[Gap]:
    return [*_side_walls(around), *_lane_gates(around)]


def gap_unit(around: Surroundings, gap: Gap, topic: object = None, height: float | None = None) -> Unit:
    """A wall that the user has edited has its own `topic` for its chances, and its own `height`."""
    chance, is_lane = around.chance(gap.start.round(1) if topic is None else topic), gap.gate == "lane"
    overrides = {"wall_thickness": THICKNESS_M, "wall_base_height": 0.4, "age": chance.uniform(0.45, 1.0)}
    features = {"matou_type": "plain", "gatehouse": "none", "lanterns": chance.choice(("none", "pair"))}
    house = House("wall", 0, 0, 5, 5, features=features, seed=chance.randrange(2**31), overrides=overrides)
    grounds = around.heights([gap.start, gap.end])
    height = height or (chance.uniform(3.8, 4.5) if is_lane else chance.uniform(2.9, 3.6))
    top, foot = float(np.ptp(grounds)) + height, float(grounds.min())
    length = gap.length + 2 * INTO_HOUSE_M
    wall = Wall(-INTO_HOUSE_M, 0.0, 0.0, length, top - 0.1, [Step(0.0, length, top)], free_ends=False)
    if gap.gate != "none":
        width = min(gap.length - 2 * FRAME_M - 0.06, 1.9 if is_lane else 1.15)
        sill, centre = float(np.ptp(grounds)) / 2, length / 2
        door = Opening("door", centre, sill + 0.05, width, 2.95 if is_lane else 2.25, FRAME_M, "arched")
        wall.openings.append(door if gap.gate == "shut" else replace(door, is_plain=True, is_open=True))
    x, y = gap.start.tolist()
    heading = math.atan2(*(gap.end - gap.start)[::-1])
    (sort, kind), middle = ELEMENTS[gap.gate], ((gap.start + gap.end) / 2).tolist()
    element = Element(sort, kind, (middle[0], middle[1], foot), heading, (gap.length, THICKNESS_M, height))
    return Unit(Parameters(house, GRAMMAR.rules), x, y, heading, foot, walls=[wall], element=element)


def walls(around: Surroundings, gaps: list[Gap]) -> Assembly:
    wanted = (gap for gap in gaps if around.wants(shapely.LineString([gap.start, gap.end]))[0])
    return assemble([gap_unit(around, gap) for gap in wanted]).finish()
