"""Set out the roofed ranges of an enclosure: gabled blocks across it, and pent wings beside its courts.

A 凹 house from above, with the way that each slope drains:

    +-----------------+
    |        ^        |
    |====== ridge ====|   block: two slopes, from side wall to side wall
    | ↘      v      ↙ |
    |   +---------+   |   valleys run up from the court's corners
    | > |  court  | < |   wings: one slope each, from a side wall down to the court
    +---+---------+---+
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..site.model import DWELLING
from ..site.rings import Point
from .parameters import Parameters
from .scheme import Bay, Boarding, Flight, Hall, Post, Ridge, Unit
from .slope import VALLEY, VERGE, Profile, Slope
from .timbers import (
    BEAM_DROP_M,
    FLOOR_M,
    add_bent,
    add_lintels,
    add_purlins,
    bearing,
    even_stations,
    purlin_top,
    tie_depth,
)

SEALED_EAVE_M = 0.3  # beyond a wall's outer face (封檐)
AIR_M = 0.02  # timber stands clear of masonry
LANDING_M = 0.7
SHORTEST_PURLIN_M = 0.05
BASE_RADIUS = 0.7  # of the stone under a column (柱础), in column diameters
WIDEST_BAY = 1.6  # of the usual bay (间); a wider one is parted in three
HOOK_DEPTH = 0.4  # a lantern's hook is this share of a beam's depth under its top
LANTERN_SPREAD = 0.62  # of the way from the hall's axis to its columns
DEEP_HALL_M = 6  # in a deeper hall the stair stands clear of the back wall
STAIR_SETBACK = 0.3  # of the hall's depth, behind its middle
STAIR_FOOT_PARTS = 6  # at most one such part of a bay is left at a stair's foot
STAIR_GOING = 0.9  # of a flight's rise
LEAST_FLIGHT = 0.6  # of the room in its bay
HALL_DEPTHS_M = {DWELLING: 3.7, "hall": 6.0}  # by template: as far as the light of a sky well reaches
BEHIND_SCREEN_M, BEFORE_STAIR_M = 0.7, 0.12
INSIDE_DOOR_M = 1.2
POLE_TENON_M = 0.05  # a pole (瓜柱) goes this far into the lintel under it


@dataclass(frozen=True)
class Court:
    front: float  # from eave to eave, or from a wall's inner face
    back: float
    wing: float  # the run of each wing's roof; 0 for none
    eave: float
    floor: float
    levels: tuple[float, ...] = ()  # upper floors
    has_valleys: bool = True  # its wings meet the blocks' roofs; else they are galleries under them


@dataclass(frozen=True)
class Block:
    front: float  # from eave to eave
    back: float
    eave: float
    floor: float
    levels: tuple[float, ...] = ()
    is_stacked: bool = False
    is_closed: bool = False  # screened at the ground too, as a shrine is

    @property
    def run(self) -> float:
        return (self.back - self.front) / 2


class PurlinLine(NamedTuple):
    y: float
    d: float  # from its eave


Range = Block | Court
Courts = tuple[Court | None, Court | None]  # before a block, and behind it


def roof_profile(p: Parameters) -> Profile:
    return Profile(math.tan(math.radians(p.roof_slope)))


def wall_clearance(p: Parameters) -> float:
    """From a wall's inner face to the centres of the columns along it, whose bases must fit."""
    return float(BASE_RADIUS * p.column_diameter + AIR_M)


def _frame_lines(p: Parameters, half: float, wing: float) -> list[float]:
    """The gable frames, the frames that the wings meet, and evened bays between."""
    edge = half - wall_clearance(p)
    inner = half - wing + p.eave_overhang if wing else edge
    bays = round(2 * inner / p.bay_width)
    bays += bays == 2 and not wing  # the hall is a middle bay, never two halves
    middle = even_stations(-inner, inner, 2 * inner / max(1, bays if bays % 2 else bays - 1))
    if len(middle) == 2 and 2 * inner > WIDEST_BAY * p.bay_width:
        middle = even_stations(-inner, inner, 2 * inner / 3)
    return [-edge, *middle, edge] if wing else middle


def block_slopes(p: Parameters, block: Block, half: float, courts: Courts, beyond: float = 0.0) -> list[Slope]:
    """The front and the back. They reach `beyond` the side walls' inner faces."""
    slopes, sealed = [], SEALED_EAVE_M + p.wall_thickness
    for court, wing, y, turn in zip(courts, wings_of(courts), (block.front, block.back), (1, -1), strict=True):
        flare, spread, reach = (VALLEY, wing + beyond, half - wing) if wing else (VERGE, 0.0, half + beyond)
        eave_line = (-turn * reach, y, (turn < 0) * math.pi, 2 * reach)
        section = (block.run, block.eave, roof_profile(p))
        slopes.append(Slope(*eave_line, *section, (flare, flare), (spread, spread), sealed=0 if court else sealed))
    return slopes


def wings_of(courts: Courts) -> list[float]:
    return [court.wing if court and court.has_valleys else 0.0 for court in courts]


def sealed_setback(p: Parameters) -> float:
    """From a sealed eave to the first purlin."""
    return float(SEALED_EAVE_M + p.wall_thickness + wall_clearance(p))


def purlin_lines(p: Parameters, block: Block, courts: Courts) -> list[PurlinLine]:
    setbacks = [p.eave_overhang if court else sealed_setback(p) for court in courts]
    steps = max(1, round((block.run - max(setbacks)) / p.purlin_spacing))
    front, back = (even_stations(setback, block.run, (block.run - setback) / steps) for setback in setbacks)
    return [PurlinLine(block.front + d, d) for d in front] + [PurlinLine(block.back - d, d) for d in back[-2::-1]]


def add_block(unit: Unit, block: Block, half: float, courts: Courts) -> None:
    """`half` is half the width between the side walls. An eave with no court before it rests on a wall."""
    p = unit.parameters
    unit.slopes += block_slopes(p, block, half, courts)
    ridge_y, crest = block.front + block.run, block.eave + roof_profile(p).rise(block.run)
    unit.ridges.append(Ridge(((-half, ridge_y, crest), (half, ridge_y, crest)), "main"))
    frame_block(unit, block, half, courts, purlin_lines(p, block, courts))


def frame_block(
    unit: Unit, block: Block, half: float, courts: Courts, lines: Sequence[PurlinLine], hip_eave: float = math.inf
) -> list[float]:
    """A block's timber, cut down to fit under hips whose eaves are at X = ±`hip_eave`. Returns the frames' X."""
    p, profile, wings = unit.parameters, roof_profile(unit.parameters), wings_of(courts)
    ys, tops = [y for y, _ in lines], [purlin_top(p, block.eave, profile, d) for _, d in lines]
    xs = _frame_lines(p, half, max(wings))
    for x in xs:
        under_hip = purlin_top(p, block.eave, profile, min(hip_eave - abs(x), block.back - block.front))
        posts = [Post(x, y, block.floor, bearing(p, min(top, under_hip))) for y, top in zip(ys, tops, strict=True)]
        is_inner = xs[0] < x < xs[-1]
        columns = add_bent(unit, posts, block.levels, stacked=block.is_stacked and is_inner)
        if is_inner and not block.is_stacked:
            for a, b in pairwise(columns):
                reach = block.levels[0] - FLOOR_M if block.levels else min(a.top, b.top) - BEAM_DROP_M
                unit.bays.append(Bay(a[:2], b[:2], block.floor, reach - tie_depth(p), "boards"))
    for (y, d), top in zip(lines, tops, strict=True):
        if (reach := min(half - AIR_M, hip_eave - d)) > SHORTEST_PURLIN_M:
            inner = [x for x in xs[1:-1] if abs(x) < reach - SHORTEST_PURLIN_M]
            add_purlins(unit, [(x, y) for x in (-reach, *inner, reach)], top)

    for court, wing, end, order in zip(courts, wings, (0, -1), (1, -1), strict=True):
        line = [(x, ys[end]) for x in xs[::order]]
        under_purlin = tops[end] - p.purlin_diameter
        facing = line[1:-1] if wing else line
        add_lintels(unit, facing, block.levels, under_purlin, plump=court is not None and p.cost != "poor")
        if wing:
            for side_bay in (line[:2], line[-2:]):
                add_lintels(unit, side_bay, block.levels, under_purlin)
        if court:
            _screen(unit, facing, block, under_purlin, is_closed=block.is_closed)
            middle = facing[len(facing) // 2 - 1 : len(facing) // 2 + 1]
            soffit = (block.levels[0] - FLOOR_M if block.levels else under_purlin) - HOOK_DEPTH * tie_depth(p)
            unit.hooks += [(LANTERN_SPREAD * x, y, soffit) for x, y in middle]
    flights = len(unit.flights)
    add_floors(unit, block, xs, (ys[0], ys[-1]), has_stair=courts[1] is None or None not in courts)
    back = min([ys[-1] - BEHIND_SCREEN_M, *(flight.y[0] - BEFORE_STAIR_M for flight in unit.flights[flights:])])
    ceiling = block.levels[0] - FLOOR_M if block.levels else min(tops) - p.purlin_diameter
    _add_hall(unit, block, courts, Hall(xs[len(xs) // 2], ys[0], back, block.floor, ceiling, len(xs) > 2))
    return xs


def _add_hall(unit: Unit, block: Block, courts: Courts, room: Hall) -> None:
    """Where a block stands open to a court before it; or, in a house of one block, faces the door."""
    p = unit.parameters
    is_entered = courts == (None, None) and (p.door_side, p.frontage) == ("front", "wall") and p.door_number != "none"
    if p.template in HALL_DEPTHS_M and not block.is_closed and (courts[0] or is_entered):
        back = min(room.back, room.front + HALL_DEPTHS_M[p.template])
        unit.halls.append(room._replace(front=room.front + INSIDE_DOOR_M * is_entered, back=back))


def _screen(unit: Unit, line: Sequence[Point], room: Range, under_purlin: float, *, is_closed: bool) -> None:
    """Lattice doors below, unless the hall stands open; windows over a balustrade above."""
    feet = [room.floor, *room.levels]
    ceilings = [*(level - FLOOR_M for level in room.levels), under_purlin]
    for storey, (foot, ceiling) in enumerate(zip(feet, ceilings, strict=True)):
        if storey or is_closed:
            top = ceiling - tie_depth(unit.parameters)
            unit.bays += [Bay(*ends, foot, top, "windows" if storey else "doors") for ends in pairwise(line)]


def add_floors(unit: Unit, block: Block, xs: Sequence[float], y: tuple[float, float], *, has_stair: bool) -> None:
    """Boards from frame to frame. The stair climbs across the middle bay, behind the hall."""
    p = unit.parameters
    margin = wall_clearance(p)
    middle = len(xs) // 2 - 1
    for foot, level in pairwise([block.floor, *block.levels]):
        for bay, (left, right) in enumerate(pairwise(xs)):
            if bay != middle or not has_stair:
                unit.floors.append(Boarding((left, right), y, level))
                continue
            width = min(p.stair_width, (y[1] - y[0]) / 2)
            depth = y[1] - y[0]
            back = y[1] - min(margin, width / 2) if depth < DEEP_HALL_M else (y[0] + y[1]) / 2 + STAIR_SETBACK * depth
            start = left + min(margin, (right - left) / STAIR_FOOT_PARTS)
            room = right - start
            end = start + min(STAIR_GOING * (level - foot), max(room - LANDING_M, LEAST_FLIGHT * room))
            unit.flights.append(Flight((start, end), (back - width, back), (foot, level)))
            unit.floors += [  # before the stair's well, at its head, and behind it
                Boarding((left, right), (y[0], back - width), level),
                Boarding((end, right), (back - width, back), level),
                Boarding((left, right), (back, y[1]), level),
            ]


def add_wings(
    unit: Unit,
    court: Court,
    half: float,
    beside_blocks: tuple[bool, bool] = (False, False),
    sides: Sequence[int] = (1, -1),
) -> None:
    """Both wings drain to the court (四水归堂). Beside a block, a wing's roof runs on up the valley."""
    p = unit.parameters
    valleys = [court.has_valleys and beside for beside in beside_blocks]
    unit.slopes += [wing_slope(p, court, half, valleys, side) for side in sides]
    frame_wings(unit, court, half, valleys, sides)


def wing_slope(p: Parameters, court: Court, half: float, valleys: Sequence[bool], side: int) -> Slope:
    """The eave runs with the court on its right: towards the front on the right-hand wing."""
    ends = valleys[::-side]
    flares, spread = (VALLEY * ends[0], VALLEY * ends[1]), (court.wing * ends[0], court.wing * ends[1])
    eave_line = (side * (half - court.wing), court.back if side > 0 else court.front, -side * math.pi / 2)
    return Slope(*eave_line, court.back - court.front, court.wing, court.eave, roof_profile(p), flares, spread)


def frame_wings(
    unit: Unit, court: Court, half: float, valleys: Sequence[bool], sides: Sequence[int], ridge: float | None = None
) -> None:
    """With a `ridge`, at that distance from the court, the roof falls again to the side wall."""
    p, profile = unit.parameters, roof_profile(unit.parameters)
    beyond = [p.eave_overhang if valley else -wall_clearance(p) for valley in valleys]
    ys = even_stations(court.front - beyond[0], court.back + beyond[1], p.bay_width)
    ds = climbs = even_stations(p.eave_overhang, court.wing - wall_clearance(p), p.purlin_spacing)
    if ridge is not None:
        ds = [ds[0], ridge, ds[-1]]
        climbs = [ds[0], ridge, sealed_setback(p)]
    tops = [purlin_top(p, court.eave, profile, d) for d in climbs]
    for side in sides:
        xs = [side * (half - court.wing + d) for d in ds]
        for y in ys:
            posts = [Post(x, y, court.floor, bearing(p, top)) for x, top in zip(xs, tops, strict=True)]
            shared = (y == ys[0] and valleys[0]) or (y == ys[-1] and valleys[1])
            if shared:  # the block's lintels already span here
                unit.add_column(*posts[-1])
                unit.poles += [post._replace(foot=tops[0] - p.purlin_diameter - POLE_TENON_M) for post in posts[1:-1]]
            else:
                add_bent(unit, posts, court.levels, stacked=True)
        for x, d, top in zip(xs, climbs, tops, strict=True):
            line = list(ys)
            line[0] = court.front - d if valleys[0] else court.front + AIR_M
            line[-1] = court.back + d if valleys[1] else court.back - AIR_M
            add_purlins(unit, [(x, y) for y in line], top)
        facing = [(xs[0], y) for y in ys[::-side]]
        under_purlin = tops[0] - p.purlin_diameter
        add_lintels(unit, facing, court.levels, under_purlin)
        _screen(unit, facing, court, under_purlin, is_closed=court.has_valleys)
        if court.levels:
            add_lintels(unit, [(xs[-1], y) for y in ys], court.levels, under_purlin)
        across = (min(xs[0], xs[-1]), max(xs[0], xs[-1]))
        unit.floors += [Boarding(across, (ys[0], ys[-1]), level) for level in court.levels]
