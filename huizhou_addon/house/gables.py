r"""Set out the roofs that pass over their walls, where no Matou wall hides them. Seen from the front:

   ___________        _______________         _______
  |           |      '-|           |-'       /       \
  |___________|        |___________|       '|_________|'
  plain (硬山)        overhanging (悬山)      hipped (四坡)

A plain roof ends on the house's outline. An overhanging one is the same with a strip added at each verge.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..geometry.assembly import Vector
from ..site.features import OVERHANG_M
from .parameters import Parameters
from .ranges import (
    Block,
    Court,
    Courts,
    PurlinLine,
    block_slopes,
    frame_block,
    frame_wings,
    purlin_lines,
    sealed_setback,
    wall_clearance,
    wing_slope,
)
from .scheme import Ridge, Unit
from .slope import Slope
from .timbers import even_stations

BOARDED_ENDS = (("boarded", ""), ("", "boarded"))
TOP_RIDGE_INSET_M = 0.15  # from the top of one slope to the axis of the ridge that caps it


def over_wall(p: Parameters, half: float) -> float:
    """From a wall's inner face to the house's outline."""
    return float(p.width / 2 - half)


def overhang_of(p: Parameters) -> float:
    return OVERHANG_M if p.gable == "overhanging" else 0.0


def lengthened(slope: Slope, by: tuple[float, float]) -> Slope:
    """Carried on over a wall at either end, as far as a verge."""
    x, y, _ = slope.point(-by[0], 0.0)
    verges = ("flush" if by[0] else "", "flush" if by[1] else "")
    return replace(slope, x=x, y=y, length=slope.length + sum(by), bedded=(*by, slope.bedded[2]), verges=verges)


def _add_slope(unit: Unit, slope: Slope) -> None:
    if not (overhang := overhang_of(unit.parameters)):
        unit.slopes.append(slope)
        return
    unit.slopes.append(replace(slope, verges=("", "")))
    starts = (slope.extent[0] - overhang, slope.extent[1])
    for verge, s, edge, trim in zip(slope.verges, starts, slope.extent, BOARDED_ENDS, strict=True):
        if verge:
            # Above a valley, the strip begins with the band in which the verge does.
            d = max(low for low, _ in slope.bands() if low <= slope.reach(edge)[0])
            (x, y, eave), pitch = slope.point(s, d), slope.profile.slope(d + slope.profile.band / 2)
            strip = Slope(x, y, slope.angle, overhang, slope.run - d, eave, replace(slope.profile, eave_slope=pitch))
            unit.slopes.append(replace(strip, bedded=(overhang, overhang, 0.0), verges=trim))


def _ridge_ends(p: Parameters, slope: Slope, d: float) -> tuple[Vector, Vector]:
    past = [overhang_of(p) if verge else 0.0 for verge in slope.verges]
    low, high = slope.span(d)
    return slope.point(low - past[0], d), slope.point(high + past[1], d)


def add_gabled_block(unit: Unit, block: Block, half: float, courts: Courts) -> None:
    p = unit.parameters
    over = over_wall(p, half)
    for slope in block_slopes(p, block, half, courts, over):
        _add_slope(unit, replace(slope, bedded=(over, over, 0.0), verges=("flush", "flush")))
    reach, (_, y, crest) = half + over + overhang_of(p), slope.point(0.0, block.run)
    unit.ridges.append(Ridge(((-reach, y, crest), (reach, y, crest)), "main"))
    frame_block(unit, block, half, courts, purlin_lines(p, block, courts))


def add_lean_to(unit: Unit, block: Block, half: float) -> None:
    """披屋: one slope, from the front eave up to the block's back, which is on the house's outline."""
    p = unit.parameters
    over, run = over_wall(p, half), block.back - block.front
    slope = block_slopes(p, block, half, (None, None), over)[0]
    slope = replace(slope, run=run, bedded=(over, over, over), verges=("flush", "flush"))
    _add_slope(unit, slope)
    unit.ridges.append(Ridge(_ridge_ends(p, slope, run - TOP_RIDGE_INSET_M), "main"))
    ds = even_stations(sealed_setback(p), run - over - wall_clearance(p), p.purlin_spacing)
    frame_block(unit, block, half, (None, None), [PurlinLine(block.front + d, d) for d in ds])


def add_gabled_wings(unit: Unit, court: Court, half: float, valleys: Sequence[bool]) -> None:
    """Each wing's one slope climbs over the side wall, and shows half a gable where no block ends it."""
    p = unit.parameters
    over = over_wall(p, half)
    run = court.wing + over
    for side in (1, -1):
        first, last = valleys[::-side]
        slope = wing_slope(p, court, half, valleys, side)
        slope = replace(slope, run=run, spread=(run * first, run * last), bedded=(0.0, 0.0, over))
        slope = lengthened(slope, (over * (not first), over * (not last)))
        _add_slope(unit, slope)
        unit.ridges.append(Ridge(_ridge_ends(p, slope, run - TOP_RIDGE_INSET_M), "main"))
    frame_wings(unit, court, half, valleys, (1, -1))
