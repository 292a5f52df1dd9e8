"""Set out roofs with hips and swept corners on rings of columns: pavilions, and the towers of gates."""

import math
from collections.abc import Sequence

from ..site.rings import Point
from .scheme import LAP_M, Bay, Member, Post, Ridge, Unit
from .slope import VERGE, Profile, Slope
from .timbers import add_lintels, add_purlins, bearing, purlin_top, tie_depth

BRACKET_ROW_M = 0.3
HIP_SEGMENT_M = 0.35
PAVILION_PROFILE = Profile(0.5, steepening=0.09, steepest=0.9, band=0.5)
GATE_PROFILE = Profile(0.42, steepening=0.06, steepest=0.7, band=0.5)
LIFT_PER_OVERHANG = 0.62  # a corner sweeps up (起翘) by this share of the overhang
LIFT_PER_EAVE = 0.2  # or of the shortest eave, if that is less
BRACKET_GAP_M = 0.04  # between the Toukungs and the purlin
CREST_M = 0.3  # from the ridge down to the rafters' meeting
KING_POST_RISE_M = 0.1
SHORTEST_RIDGE_M = 0.05  # a shorter one is an apex
CROSS_BEAM_INSET_M = 0.3  # from the ring's ends
RIDGE_PURLIN_RISE_M = 0.15
CROSS_BEAM_DEPTH = 0.9  # of a tie's
POLE_TENON_M = 0.03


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
    lift = sweep * min(
        LIFT_PER_OVERHANG * overhang, LIFT_PER_EAVE * (min(math.dist(*side) for side in sides) + 2 * overhang * hip)
    )
    crest: list[Point] = []
    for k, (start, end) in enumerate(sides):
        unit.add_column(*start, floor, bearing(p, top))
        add_lintels(unit, (start, end), (), under_purlin)
        if k == butted:
            continue
        add_purlins(unit, (start, end), top)
        if profile is GATE_PROFILE:
            unit.bracket_rows.append(
                Bay(start, end, under_purlin - BRACKET_ROW_M, under_purlin - BRACKET_GAP_M, "toukung")
            )
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        # The eave is the ring's side moved out by the overhang, and lengthened to meet its neighbours on the hips.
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
    top = height - CREST_M - p.rafter_depth
    if math.dist(*ends) < SHORTEST_RIDGE_M:
        unit.ridges.append(Ridge(((*ends[0], height),), "apex"))
        stations, pole_top = [ends[0]], top + KING_POST_RISE_M
    else:
        unit.ridges.append(Ridge(tuple((*end, height) for end in ends), "swept"))
        stations, pole_top = (
            [(min(max(x, left + CROSS_BEAM_INSET_M), right - CROSS_BEAM_INSET_M), y) for x, y in ends],
            bearing(p, top + RIDGE_PURLIN_RISE_M),
        )
        add_purlins(unit, ends, top + RIDGE_PURLIN_RISE_M)
    for x, y in stations:
        unit.beams.append(Member((x, front), (x, back), lintels - LAP_M, tie_depth(p) * CROSS_BEAM_DEPTH, "cross beam"))
        unit.poles.append(Post(x, y, lintels - POLE_TENON_M, pole_top))
