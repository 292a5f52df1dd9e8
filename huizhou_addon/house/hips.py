r"""Set out a dwelling's hipped roof (四坡), whose eaves are sealed on every outer wall. A 凹 house from above:

+---------------+
| \           / |
|   >=======<   |    the block's ridge, between hips
|  /         \  |    on the court's side, each hip stops at a wing's ridge
| |\_________/| |    and a valley goes on down
| | | court | | |    each wing has two slopes, and its outer one lies in the plane of the block's end
+---+-------+---+
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .gables import lengthened, over_wall
from .parameters import Parameters
from .ranges import (
    SEALED_EAVE_M,
    SHORTEST_PURLIN_M,
    Block,
    Court,
    Courts,
    PurlinLine,
    frame_block,
    frame_wings,
    purlin_lines,
    roof_profile,
    sealed_setback,
    wing_slope,
    wings_of,
)
from .scheme import Member, Post, Ridge, Unit
from .slope import VALLEY, VERGE, Slope
from .timbers import BEAM_DROP_M, add_purlins, bearing, even_stations, purlin_top, tie_depth
from .towers import HIP_SEGMENT_M

HIP = -1.0  # the flare of a square corner
SHORTEST_RIDGE_M = 0.2


def _sealed(p: Parameters) -> float:
    return float(SEALED_EAVE_M + p.wall_thickness)


def _wing_run(p: Parameters, wing: float) -> float:
    """Of each of a wing's two slopes; 0 for no wing."""
    return (wing + _sealed(p)) / 2 if wing else 0.0


def add_hipped_wings(unit: Unit, court: Court, half: float, valleys: Sequence[bool]) -> None:
    """Where no block ends a wing, it shows a little gable."""
    p = unit.parameters
    run, over = _wing_run(p, court.wing), over_wall(p, half)
    for side in (1, -1):
        first, last = valleys[::-side]
        inner = replace(wing_slope(p, court, half, valleys, side), run=run, spread=(run * first, run * last))
        x, y, _ = inner.point(inner.extent[1], 2 * run)
        length = inner.length + sum(inner.spread)
        outer = Slope(x, y, inner.angle + math.pi, length, run, court.eave, inner.profile, sealed=_sealed(p))
        verges = (over * (not first), over * (not last))
        unit.slopes += [lengthened(inner, verges), outer := lengthened(outer, verges[::-1])]
        unit.ridges.append(Ridge(tuple(outer.point(s, run) for s in outer.extent), "main"))
    frame_wings(unit, court, half, valleys, (1, -1), ridge=run)


def _add_hips(unit: Unit, slope: Slope, start: float) -> None:
    """Up both ends of a slope, from a distance."""
    stations = math.ceil((slope.run - start) / HIP_SEGMENT_M)
    ds = [start + (slope.run - start) * k / stations for k in range(stations + 1)]
    for end in (0, 1):
        unit.ridges.append(Ridge(tuple(slope.point(slope.span(d)[end], d) for d in ds), "rib", slope.sealed))


def add_hipped_block(unit: Unit, block: Block, half: float, courts: Courts) -> None:
    """A court beside it must have wings. The ridge runs the longer way."""
    p, sealed = unit.parameters, _sealed(unit.parameters)
    eave_x = half + sealed
    section = (min(block.run, eave_x), block.eave, roof_profile(p))
    ridges = [_wing_run(p, wing) for wing in wings_of(courts)]
    for ridge, y, turn in zip(ridges, (block.front, block.back), (1, -1), strict=True):
        reach = eave_x - 2 * ridge
        slope = Slope(-turn * reach, y, (turn < 0) * math.pi, 2 * reach, *section, (HIP, HIP), sealed=sealed)
        if ridge:
            slope = replace(slope, flares=(VALLEY, VALLEY), spread=(ridge, ridge), hips_from=(ridge, ridge), sealed=0)
        unit.slopes.append(slope)
        _add_hips(unit, slope, ridge)
    ys = (block.front + ridges[0], block.back - ridges[1])
    for side in (1, -1):
        first, last = ridges[::side]
        flares, hips_from = (VERGE if first else HIP, VERGE if last else HIP), (first or math.inf, last or math.inf)
        eave_line = (side * eave_x, ys[side < 0], side * math.pi / 2, ys[1] - ys[0])
        unit.slopes.append(Slope(*eave_line, *section, flares, sealed=sealed, hips_from=hips_from))

    run, middle, crest = section[0], block.front + block.run, block.eave + section[2].rise(section[0])
    ends = tuple((side * (eave_x - run), middle + side * (block.run - run), crest) for side in (-1, 1))
    if math.dist(*ends) >= SHORTEST_RIDGE_M:
        unit.ridges.append(Ridge(ends, "main"))
    lines = purlin_lines(p, block, courts)
    _frame_hips(unit, block, eave_x, frame_block(unit, block, half, courts, lines, eave_x), lines)


def _frame_hips(unit: Unit, block: Block, eave_x: float, xs: Sequence[float], lines: Sequence[PurlinLine]) -> None:
    """Beams run in from the end frames (顺梁). Poles on them carry the ends' purlins, and the long purlins' tips."""
    p, profile, setback = unit.parameters, roof_profile(unit.parameters), sealed_setback(unit.parameters)
    run, inner = min(block.run, eave_x), lines[1:-1]
    ceiling = bearing(p, purlin_top(p, block.eave, profile, setback)) - BEAM_DROP_M
    bays = [bay for bay in pairwise(xs) if eave_x - max(map(abs, bay)) < run]
    spans = [((left, y), (right, y)) for left, right in bays for y, _ in inner]
    spans += [((x, lines[0].y), (x, lines[-1].y)) for x in xs[1:-1] if any(x in bay for bay in bays)]
    unit.beams += [Member(*span, ceiling - tie_depth(p) / 2, tie_depth(p), "tie") for span in spans]

    poles = {(side * (eave_x - d), y): d for y, d in inner for side in (-1, 1) if d < eave_x - SHORTEST_PURLIN_M}
    for d in even_stations(setback, run, p.purlin_spacing):
        if block.run - d > SHORTEST_PURLIN_M:
            for x in sorted({round(side * (eave_x - d), 6) for side in (-1, 1)}):
                add_purlins(unit, ((x, block.front + d), (x, block.back - d)), purlin_top(p, block.eave, profile, d))
                poles |= {(x, y): d for y, own in inner if own >= d > setback}
    foot = ceiling - tie_depth(p) * 3 / 4
    unit.poles += [Post(x, y, foot, bearing(p, purlin_top(p, block.eave, profile, d))) for (x, y), d in poles.items()]
