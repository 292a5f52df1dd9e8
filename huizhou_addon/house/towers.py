"""Set out roofs with hips and swept corners on rings of columns: pavilions, and the towers of gates."""

import math
from collections.abc import Sequence

from ..site.model import Point
from .scheme import Bay, Member, Post, Ridge, Unit
from .slope import VERGE, Profile, Slope
from .timbers import add_lintels, add_purlins, bearing, purlin_top, tie_depth

BRACKET_ROW_M = 0.3
HIP_SEGMENT_M = 0.35
PAVILION_PROFILE = Profile(0.5, steepening=0.09, steepest=0.9, band=0.5)
GATE_PROFILE = Profile(0.42, steepening=0.06, steepest=0.7, band=0.5)


def add_swept_roof(
    unit: Unit, ring: Sequence[Point], floor: float, eave: float, overhang: float, profile: Profile,
    *, butted: int | None = None, is_skirt: bool = False, sweep: float = 1.0, ribs: bool = False,
) -> float:  # fmt: skip
    """A roof on an anticlockwise ring of columns, a rectangle or regular. Returns the underside of its lintels.

    The side numbered `butted` has no slope: the roof ends there against a taller one. A skirt
    goes no further in than the columns. With `ribs`, hips are plain, and have no horn.
    """
    p, count = unit.parameters, len(ring)
    sides = [(ring[k], ring[(k + 1) % count]) for k in range(count)]
    hip = math.tan(math.pi / count)
    top = purlin_top(p, eave, profile, overhang)
    under_purlin = top - p.purlin_diameter
    # The slopes meet when the first side with two hips has narrowed to nothing.
    run = min(
        math.dist(*side) / (2 * hip) + overhang
        for k, side in enumerate(sides)
        if butted not in (k, (k + 1) % count, (k - 1) % count)
    )
    run = overhang + p.purlin_diameter / 2 if is_skirt else run
    lift = sweep * min(0.62 * overhang, 0.2 * (min(math.dist(*side) for side in sides) + 2 * overhang * hip))
    crest: list[Point] = []
    for k, (start, end) in enumerate(sides):
        unit.add_column(*start, floor, bearing(p, top))
        add_lintels(unit, (start, end), (), under_purlin)
        if k == butted:
            continue
        add_purlins(unit, (start, end), top)
        if profile is GATE_PROFILE:
            unit.bracket_rows.append(Bay(start, end, under_purlin - BRACKET_ROW_M, under_purlin - 0.04, "toukung"))
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        flares = (VERGE if (k - 1) % count == butted else -hip, VERGE if (k + 1) % count == butted else -hip)
        before, after = (overhang * hip if flare else -p.column_diameter / 2 for flare in flares)
        cos, sin = math.cos(angle), math.sin(angle)
        x, y = start[0] - before * cos + overhang * sin, start[1] - before * sin - overhang * cos
        length = before + math.dist(start, end) + after
        slope = Slope(x, y, angle, length, run, eave, profile, flares, lift=lift)
        unit.slopes.append(slope)
        crest += [slope.point(s, run)[:2] for s in slope.span(run)]
        if flares[0]:
            stations = math.ceil(run / HIP_SEGMENT_M)
            ds = [run * station / stations for station in range(stations + 1)]
            unit.ridges.append(Ridge(tuple(slope.point(hip * d, d) for d in ds), "rib" if ribs else "hip"))
    if not is_skirt:
        _add_crest(unit, ring, (min(crest), max(crest)), eave + profile.rise(run), under_purlin)
    return float(under_purlin - tie_depth(p))


def _add_crest(unit: Unit, ring: Sequence[Point], ends: tuple[Point, Point], height: float, lintels: float) -> None:
    """Poles on cross beams carry the ridge purlin, or the king post (雷公柱) the apex."""
    p = unit.parameters
    front, back = min(y for _, y in ring), max(y for _, y in ring)
    left, right = min(x for x, _ in ring), max(x for x, _ in ring)
    top = height - 0.3 - p.rafter_depth
    if math.dist(*ends) < 0.05:
        unit.ridges.append(Ridge(((*ends[0], height),), "apex"))
        stations, pole_top = [ends[0]], top + 0.1
    else:
        unit.ridges.append(Ridge(tuple((*end, height) for end in ends), "swept"))
        stations, pole_top = [(min(max(x, left + 0.3), right - 0.3), y) for x, y in ends], bearing(p, top + 0.15)
        add_purlins(unit, ends, top + 0.15)
    for x, y in stations:
        unit.beams.append(Member((x, front), (x, back), lintels - 0.01, tie_depth(p) * 0.9, "cross beam"))
        unit.poles.append(Post(x, y, lintels - 0.03, pole_top))
