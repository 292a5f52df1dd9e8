"""How timbers connect: columns carry beams, beams carry poles, and both carry purlins."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ..site.rings import Point
from .parameters import Parameters
from .scheme import Member, Post, Unit
from .slope import DECK_M, Profile

FLOOR_BOARD_M = 0.04
JOIST_M = 0.14
FLOOR_M = FLOOR_BOARD_M + JOIST_M
SEAT_M = 0.012  # one timber is let this far into the next
LONGEST_BEAM_STEPS = 4  # purlin spaces that one stacked beam spans
BEAM_DROP_M = 0.06  # a beam's top lies this far under the top of its lower post
PURLIN_PROUD = 0.75  # diameters of a purlin that stand above its post
LINTEL_DROP_M = 0.003  # under the ties that it meets, or their tops would flicker


def purlin_top(p: Parameters, eave: float, profile: Profile, d: float) -> float:
    """Under the rafters, at a distance from the eave."""
    return float(eave + profile.rise(d) - DECK_M - p.rafter_depth * math.hypot(1, profile.slope(d)) + SEAT_M)


def bearing(p: Parameters, top_of_purlin: float) -> float:
    """The top of the post that a purlin lies in."""
    return float(top_of_purlin - PURLIN_PROUD * p.purlin_diameter)


def tie_depth(p: Parameters) -> float:
    return float(p.beam_depth / 2)


def even_stations(low: float, high: float, spacing: float) -> list[float]:
    count = max(1, round((high - low) / spacing))
    return [low + (high - low) * k / count for k in range(count + 1)]


def add_bent(unit: Unit, posts: Sequence[Post], levels: Sequence[float], *, stacked: bool) -> list[Post]:
    """One cross frame (榀) under a row of purlins. Returns the posts that reach the ground.

    In 穿斗 every other post is a column, threaded by ties. In 抬梁 the middle ones stand on stacked beams.
    """
    p, last = unit.parameters, len(posts) - 1
    if stacked:
        aisle = max(0, (last - LONGEST_BEAM_STEPS + 1) // 2)
        grounded = sorted({*range(0, aisle, 2), aisle, last - aisle, *range(last, last - aisle, -2)})
    else:
        grounded = sorted({*range(0, last // 2 + 1, 2), *range(last, (last - 1) // 2, -2)})
    for index in grounded:
        unit.add_column(*posts[index])
    for first, second in pairwise(grounded):
        start, end = posts[first][:2], posts[second][:2]
        _carry(unit, posts[first : second + 1], is_main=stacked and second - first > 2)
        unit.beams += [Member(start, end, level - FLOOR_M, tie_depth(p), "tie") for level in levels]
    return [posts[index] for index in grounded]


def _carry(unit: Unit, posts: Sequence[Post], *, is_main: bool, stacked: bool = False) -> None:
    """A beam between two posts, and on it the poles between them, tier upon tier."""
    p, first, last = unit.parameters, posts[0], posts[-1]
    top = min(first.top, last.top) - BEAM_DROP_M
    depth, kind = (p.beam_depth, "melon beam") if is_main else (tie_depth(p), "upper beam" if stacked else "tie")
    unit.beams.append(Member(first[:2], last[:2], top, depth, kind))
    inner = posts[1:-1]
    on_this_beam = [inner[0], inner[-1]] if len(inner) > 2 else inner
    unit.poles += [post._replace(foot=top - depth / 4) for post in on_this_beam]
    if len(inner) > 2:
        _carry(unit, inner, is_main=False, stacked=True)


def add_lintels(unit: Unit, line: Sequence[Point], levels: Sequence[float], top: float, *, plump: bool = False) -> None:
    """Beams from column to column along a row: one at each floor, and one under the purlin."""
    p = unit.parameters
    for start, end in pairwise(line):
        for storey, height in enumerate([*(level - FLOOR_M for level in levels), top]):
            is_melon = plump and storey == 0
            depth, kind = (p.beam_depth, "melon beam") if is_melon else (tie_depth(p), "lintel")
            unit.beams.append(Member(start, end, height - LINTEL_DROP_M, depth, kind))


def add_purlins(unit: Unit, line: Sequence[Point], top: float) -> None:
    unit.purlins += [Member(*ends, top, unit.parameters.purlin_diameter, "purlin") for ends in pairwise(line)]
