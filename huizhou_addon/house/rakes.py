"""The tops of the walls that a roof passes over."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from .scheme import Rake, Wall
from .slope import DECK_M, Slope

EDGE_M = 1e-4  # a point this near a slope's edge is under it
CLOSEST_KNOTS_M = 0.02


def roof_over(slopes: Sequence[Slope], x: float, y: float) -> float | None:
    """The height of the deck over a point."""
    for slope in slopes:
        s, d = slope.local(x, y)
        low, high = slope.span(d)
        if -EDGE_M <= d <= slope.run + EDGE_M and low - EDGE_M <= s <= high + EDGE_M:
            return slope.height(s, d)
    return None


def _knots(wall: Wall, slopes: Sequence[Slope], inward: float) -> Iterator[float]:
    """Where, along one face, a slope that climbs with the wall begins, bends or ends."""
    for slope in slopes:
        climb = math.sin(wall.angle - slope.angle)
        s, d = slope.local(*wall.point(0.0, inward))
        if abs(abs(climb) - 1) < EDGE_M and slope.extent[0] <= s <= slope.extent[1]:
            start, end = slope.reach(s)
            for at in (start, end, *(low for low, _ in slope.bands() if start < low < end)):
                yield (at - d) * climb


def rakes_under(wall: Wall, slopes: Sequence[Slope], thickness: float) -> list[list[Rake]]:
    """Each stretch of a wall that has a roof over it, carried up into the deck."""
    faces, alongs = (0.0, thickness), [0.0]
    for along in sorted(knot for inward in faces for knot in _knots(wall, slopes, inward)):
        if alongs[-1] + CLOSEST_KNOTS_M < along < wall.length - CLOSEST_KNOTS_M:
            alongs.append(along)

    def rake_at(along: float) -> Rake | None:
        outer, inner = (roof_over(slopes, *wall.point(along, inward)) for inward in faces)
        return None if outer is None or inner is None else Rake(along, outer - DECK_M / 2, inner - DECK_M / 2)

    stretches = []
    for is_roofed, spans in groupby(pairwise([*alongs, wall.length]), lambda span: bool(rake_at(sum(span) / 2))):
        if is_roofed:
            ends = sorted({along for span in spans for along in span})
            stretches.append([rake for rake in map(rake_at, ends) if rake is not None])
    return stretches
