"""Divide a plot between its ranges, and the lean-tos and yards that take up the rest.

+-----------+
|           |`.        The hall is regular and the plot is not. The largest quadrilateral is the main range,
|   main    |  `.      and others that are large enough are wings. What is left leans on the wall beside it,
|           | lean-to  or is a yard if it reaches too far from there.
+-----+-----+-----'
|wing | yard  .'
+-----+-----'
"""

import math
import random
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.overlays import difference, intersection
from ...geometry.polygons import polygons_of
from ...site.model import MIN_SIDE_M
from ...site.plots import LEAST_YARD_M, YARD_TEMPLATES
from ...site.rings import Point
from ..parameters import Parameters
from ..yards import LEAST_SIDE_HOUSE_M
from .quads import SLACK_M, Segment, best_quad, directed_edges

STRAIGHTENING_M = 0.08  # a wall may leave the outline by this much, to run straight
NEEDLE, BLUNT_M = math.radians(40), 0.55  # a sharper tip ends in a wall this long
SLIVER_M = 0.22  # what is thinner goes into the line of the wall
SEAM_M = 0.002
MOST_MISFIT = 0.03  # of a plot's area: the slivers that its main range may leave out
TOUCH_M = 0.06
MOST_RANGES = 14
LEAST_MAIN_M, LEAST_WING_M, LEAST_WING_M2 = 3.0, 3.2, 17.0
LEAST_WING_SHARE = 0.65  # of a piece that a lean-to could cover whole
SHALLOW_M, SHALLOW_RATIO = 4.2, 1.7  # a wing this shallow, and so much longer on its host, is better a lean-to
LEAST_HOST_M = 0.8  # of wall to lean on
FAR_M = 200.0
PITCH, FLATTEST_PITCH = 0.45, 0.3
LOWEST_EAVE_M, USUAL_EAVE_M = 2.45, 2.9
LONGEST_RUN_M = 7.0
UNDER_HOST_M = 0.9  # from a lean-to's top to its host's shoulder: room for a coping under the eave
YARD_CHANCE, YARD_ROOM_M = 0.3, 2.8
CROWDING_WING_M2, USABLE_YARD_M = 32.0, 3.6  # so small a wing is not worth a yard, unless it leaves one this broad
REMEMBERED_PLOTS = 2048  # an edit seldom changes the outline, and a town asks for each house's more than once


@dataclass(frozen=True)
class Lean:
    """A roof of one slope (披屋), which falls away from a line."""

    origin: Point
    angle: float  # of the line, which has the roof on its right
    top: float
    pitch: float

    def height(self, x: float, y: float) -> float:
        away = (x - self.origin[0]) * math.sin(self.angle) - (y - self.origin[1]) * math.cos(self.angle)
        return self.top - self.pitch * away


@dataclass(frozen=True)
class Cell:
    shape: shapely.Polygon
    roof: Lean | None = None  # a yard has none


def sides_of(quad: Floats) -> list[Segment]:
    corners = [(x, y) for x, y in quad.tolist()]
    return list(zip(corners, [*corners[1:], corners[0]], strict=True))


def shared_stretch(own: Segment, other: Segment, gap: float = TOUCH_M) -> tuple[float, float] | None:
    """From where to where along `own` the other lies beside it, whichever way that runs."""
    (x, y), (x1, y1) = own
    length = math.hypot(x1 - x, y1 - y)
    cos, sin = (x1 - x) / length, (y1 - y) / length
    (low, off_low), (high, off_high) = sorted(
        ((px - x) * cos + (py - y) * sin, (py - y) * cos - (px - x) * sin) for px, py in other
    )
    start, end = max(low, 0.0), min(high, length)
    if end - start < gap:
        return None
    offsets = (off_low + (off_high - off_low) * (at - low) / (high - low) for at in (start, end))
    return (start, end) if all(abs(offset) <= gap for offset in offsets) else None


def shared_length(own: Segment, others: list[Segment]) -> float:
    return sum(span[1] - span[0] for other in others if (span := shared_stretch(own, other)))


@lru_cache(maxsize=64)
def segments_of(polygon: shapely.Polygon) -> list[Segment]:
    edges = directed_edges(polygon)
    pairs = zip(edges.starts.tolist(), edges.ends.tolist(), strict=True)
    return [((a[0], a[1]), (b[0], b[1])) for a, b in pairs if a != b]


def polygons_in(shape: shapely.Geometry, least_area: float = SLIVER_M**2) -> list[shapely.Polygon]:
    return list(polygons_of(shape, least_area))


def _blunted(ring: list[Point]) -> list[Point]:
    corners: list[Point] = []
    for k, (x, y) in enumerate(ring):
        (ax, ay), (bx, by) = ((px - x, py - y) for px, py in (ring[k - 1], ring[(k + 1) % len(ring)]))
        angle = math.atan2(bx * ay - by * ax, ax * bx + ay * by)
        reach = (
            min(BLUNT_M / 2 / math.sin(angle / 2), 0.45 * math.hypot(ax, ay), 0.45 * math.hypot(bx, by))
            if 0 < angle < NEEDLE
            else 0.0
        )
        ends = [(x + u * reach / math.hypot(u, v), y + v * reach / math.hypot(u, v)) for u, v in ((ax, ay), (bx, by))]
        corners += ends if reach else [(x, y)]
    return corners


@lru_cache(maxsize=REMEMBERED_PLOTS)
def wall_line(drawn: shapely.Polygon) -> shapely.Polygon:
    """The outline as a mason can build it: straight where it nearly is, and with no needle points."""
    straight = shapely.geometry.polygon.orient(drawn.simplify(STRAIGHTENING_M))
    blunt = shapely.Polygon(_blunted(straight.exterior.coords[:-1]), straight.interiors)
    return blunt if blunt.is_valid else straight


def _is_stout(shape: shapely.Polygon) -> bool:
    """Convex, with four long sides and no great length to its breadth: most pieces are, and need no cleaning."""
    lengths = directed_edges(shape).lengths
    is_plain = len(lengths) == 4 and lengths.min() > LEAST_YARD_M and shape.area > lengths.max() * LEAST_YARD_M
    return bool(is_plain and shape.convex_hull.area - shape.area < SEAM_M)


def _solid_parts(shape: shapely.Geometry) -> list[shapely.Polygon]:
    """Without slivers, or the spikes that rounding leaves along a shared edge."""
    found = []
    for part in polygons_in(shape):
        if _is_stout(part):
            found.append(part)
            continue
        cores = polygons_in(part.buffer(-SLIVER_M / 2, join_style="mitre"), 0.0)
        for core in cores:
            grown = core.buffer(SLIVER_M / 2 + SEAM_M, join_style="mitre", mitre_limit=FAR_M)
            found += [piece.simplify(5 * SEAM_M) for piece in polygons_in(intersection(grown, part))]
            part = difference(part, grown)
    return found


def _without(shape: shapely.Polygon, quad: Floats) -> list[shapely.Polygon]:
    taken = shapely.Polygon(quad)
    is_whole = abs(shape.area - taken.area) < SEAM_M
    return [] if is_whole else _solid_parts(difference(shape, taken.buffer(SEAM_M, join_style="mitre")))


class Cut(NamedTuple):
    """A range taken out of a piece of the plot."""

    quad: Floats
    rest: list[shapely.Polygon]

    def misfit(self, piece: shapely.Polygon) -> float:
        """The area that is drawn and not built, or built and not drawn."""
        taken = shapely.Polygon(self.quad)
        dropped_less_added = piece.area - taken.area - sum(part.area for part in self.rest)
        return round(dropped_less_added + 2 * difference(taken, piece).area, 3)


def _main_cut(piece: shapely.Polygon, door: Segment, least_size: tuple[float, float]) -> Cut | None:
    """As large as its template needs, or else as the plot allows.

    A nick in the outline can hold a whole side back by a sliver. On a small plot, the wall is built over the nick.
    """

    def cut(slack: float) -> Cut | None:
        wanted = (max(least_size[0], LEAST_MAIN_M), least_size[1])
        quads = (best_quad(piece, width, door, depth, slack) for width, depth in (wanted, (MIN_SIDE_M, 0.0)))
        return next((Cut(quad, _without(piece, quad)) for quad in quads if quad is not None), None)

    within = cut(SLACK_M)
    if within is None or within.misfit(piece) <= MOST_MISFIT * piece.area:
        return within
    return min(filter(None, (within, cut(SLIVER_M / 2), cut(SLIVER_M))), key=lambda each: each.misfit(piece))


def _wing_cut(piece: shapely.Polygon, hosts: list[Segment], *, is_tall: bool) -> Cut | None:
    """None where a lean-to or a yard is better: on a shallow piece, or one that a wing would leave in scraps."""
    quad = best_quad(piece, LEAST_WING_M) if piece.area >= LEAST_WING_M2 else None
    if quad is None:
        return None
    area, joint = shapely.Polygon(quad).area, max(shared_length(side, hosts) for side in sides_of(quad))
    if area < LEAST_WING_M2 or (joint > 0 and area / joint < min(SHALLOW_M, joint / SHALLOW_RATIO)):
        return None
    cut = Cut(quad, _without(piece, quad))
    if area >= LEAST_WING_SHARE * piece.area:
        return cut
    if is_tall:
        reach = shapely.distance(shapely.MultiLineString(hosts), shapely.points(piece.exterior.coords)).max()
        return None if reach < LONGEST_RUN_M else cut
    # A low house cannot roof the scraps, so they are all the yard that it has.
    return cut if area >= CROWDING_WING_M2 or any(_has_room(part, USABLE_YARD_M) for part in cut.rest) else None


@lru_cache(maxsize=REMEMBERED_PLOTS)
def find_ranges(
    bodies: tuple[shapely.Polygon, ...], door: Segment, least_size: tuple[float, float], *, is_tall: bool
) -> tuple[tuple[Floats, ...], tuple[shapely.Polygon, ...]]:
    """The quadrilaterals, with the main range's first, and the pieces that they leave."""
    quads, waiting, left = list[Floats](), list(bodies), []
    while waiting and len(quads) < MOST_RANGES:
        waiting.sort(key=lambda body: round(body.area, 3))
        piece, hosts = waiting.pop(), [side for quad in quads for side in sides_of(quad)]
        cut = _wing_cut(piece, hosts, is_tall=is_tall) if quads else _main_cut(piece, door, least_size)
        if cut is None:
            left.append(piece)
        else:
            quads.append(cut.quad.copy())  # and not a view, which would keep every candidate alive
            quads[-1].flags.writeable = False
            waiting += cut.rest
    return tuple(quads), (*left, *waiting)


def _beyond(side: Segment) -> shapely.Polygon:
    """All that is on its right."""
    start, end = np.array(side)
    along = (end - start) * FAR_M / math.dist(*side)
    out = np.array([along[1], -along[0]])
    return shapely.Polygon([start - along, start - along + out, start + along + out, start + along])


def lean_on(shape: shapely.Polygon, side: Segment, highest: float) -> Lean | None:
    """None if its eave would come too low."""
    angle = math.atan2(side[1][1] - side[0][1], side[1][0] - side[0][0])
    run = -min(Lean(side[0], angle, 0.0, 1.0).height(x, y) for x, y in shape.exterior.coords)
    top = min(USUAL_EAVE_M + PITCH * run, highest)
    pitch = min(PITCH, (top - LOWEST_EAVE_M) / max(run, SLIVER_M))
    if run > LONGEST_RUN_M or pitch < FLATTEST_PITCH:
        return None
    return Lean(side[0], angle, top, pitch)


def _has_room(shape: shapely.Polygon, breadth: float) -> bool:
    return not shape.buffer(-breadth / 2).is_empty


def _shed(shape: shapely.Polygon) -> Cell:
    """With no range to lean on, its own longest wall is its high one."""
    start, end = max(segments_of(shape), key=lambda segment: round(math.dist(*segment), 3))
    roof = lean_on(shape, (end, start), math.inf)
    is_low = roof is not None and max(roof.height(x, y) for x, y in shape.exterior.coords) < 2 * USUAL_EAVE_M
    return Cell(shape, roof if is_low else None)


def annexes(piece: shapely.Polygon, hosts: list[tuple[Segment, float]], chance: random.Random) -> list[Cell]:
    """`hosts` are the ranges' sides, each with the height of its shoulder."""
    own = segments_of(piece)
    touched = [(length, side, shoulder) for side, shoulder in hosts if (length := shared_length(side, own))]
    length, side, _ = max(touched, key=lambda host: round(host[0], 3), default=(0.0, own[0], 0.0))
    if length < LEAST_HOST_M:
        return [Cell(piece) if hosts and _has_room(piece, YARD_ROOM_M) else _shed(piece)]
    cells, others = [], [host for host in hosts if host[0] != side]
    beyond = _beyond(side)
    is_whole = difference(piece, beyond).area < SLIVER_M
    for part in [piece] if is_whole else _solid_parts(intersection(piece, beyond)):
        edges = segments_of(part)
        if not is_whole and shared_length(side, edges) < LEAST_HOST_M:
            cells += annexes(part, others, chance)
            continue
        lowest = min(shoulder for _, host, shoulder in touched if host == side or shared_length(host, edges))
        is_yard = chance.random() < YARD_CHANCE and _has_room(part, YARD_ROOM_M)
        cells.append(Cell(part, None if is_yard else lean_on(part, side, lowest - UNDER_HOST_M)))
    rest = [] if is_whole else _solid_parts(difference(piece, beyond))
    return cells + [cell for part in rest for cell in annexes(part, others, chance)]


@lru_cache(maxsize=REMEMBERED_PLOTS)
def _bands(plot: shapely.Polygon, ys: tuple[float, ...]) -> list[list[shapely.Polygon]]:
    return [_solid_parts(intersection(plot, shapely.box(-FAR_M, low, FAR_M, high))) for low, high in pairwise(ys)]


def asked_yards(p: Parameters, plot: shapely.Polygon) -> list[list[shapely.Polygon]]:
    """The front yard, what is left for the house, and the back yard, each in as many pieces as the plot makes it."""
    front, back = (
        depth * (depth >= LEAST_YARD_M and p.template in YARD_TEMPLATES) for depth in (p.front_yard, p.back_yard)
    )
    if not front + back or p.depth - front - back < LEAST_MAIN_M:
        return [[], [plot], []]
    ys = (-FAR_M, front - p.depth / 2 if front else -p.depth, p.depth / 2 - back if back else p.depth, FAR_M)
    return [list(band) for band in _bands(plot, ys)]


def with_side_houses(p: Parameters, yard: shapely.Polygon, hosts: list[tuple[Segment, float]]) -> list[Cell]:
    """They lean on the yard's outer walls, and fall towards it (厢房)."""
    cells, (left, _, right, _) = [], yard.bounds
    for sign, edge, run in ((1, left, p.left_side_house), (-1, right, p.right_side_house)):
        if LEAST_SIDE_HOUSE_M <= run <= (right - left - LEAST_YARD_M) / 2:
            strip = shapely.box(edge - run, -FAR_M, edge + run, FAR_M)
            for part in _solid_parts(intersection(yard, strip)):
                edges = segments_of(part)
                lowest = min((shoulder for side, shoulder in hosts if shared_length(side, edges)), default=math.inf)
                cells.append(Cell(part, lean_on(part, ((edge, 0.0), (edge, float(sign))), lowest - UNDER_HOST_M)))
            yard = difference(yard, strip)
    return [*cells, *map(Cell, _solid_parts(yard))]
