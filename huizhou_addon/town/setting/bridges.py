"""An arched stone bridge (拱桥) wherever a road crosses water."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.ops import substring

from ...geometry.assembly import Assembly, Element, Role, Vector
from ...geometry.builder import Builder
from ...geometry.overlays import intersection
from ...geometry.polygons import lines_of
from ...geometry.shapes import DRESSED, height_along
from ...site.rings import Point
from .surroundings import LANE_M, Surroundings, builder

KIND = "arched_bridge"
LEAST_SPAN_M = 0.6
BAY_M = 8.0  # the most water under one arch and its piers
ARCH_SHARE = 0.37  # of a bay, for the radius
SPRING_M = 0.2  # below the water
RING_M = 0.3
VOUSSOIRS = 13
LANDING_M = 0.65  # each side of a crown
RISER_M, TREAD_M = 0.14, 0.31
ONTO_BANK_M = 0.7
PARAPET_M = (0.2, 0.48)
POST_SPACING_M = 1.7
STRAIGHT_M = 1.0  # a crossing that bends more than this is bridged in straight lengths


@dataclass(frozen=True)
class Crossing:
    start: Point
    end: Point
    width: float


def crossings(around: Surroundings) -> Iterator[Crossing]:
    water = around.ground.water
    for road, line in zip(around.site.roads, around.ground.centre_lines, strict=True):
        for wet in lines_of(intersection(line, water), LEAST_SPAN_M):
            # A road that crosses askew meets the water sooner at one edge.
            around_it = substring(line, *(sorted(map(line.project, wet.boundary.geoms)) or (0, line.length)))
            points = shapely.get_coordinates(around_it.simplify(STRAIGHT_M)).tolist()
            yield from (Crossing(tuple(a), tuple(b), road.width) for a, b in pairwise(points) if a != b)


def _reach(around: Surroundings, crossing: Crossing) -> tuple[float, float]:
    """Where the water begins and ends under the bridge's whole width, from its middle."""
    start, end = np.array(crossing.start), np.array(crossing.end)
    way, half = (end - start) / math.dist(start, end), math.dist(start, end) / 2
    deck = shapely.LineString([start - way * crossing.width, end + way * crossing.width])
    wet = intersection(deck.buffer(crossing.width / 2, cap_style="flat"), around.ground.water)
    along = (shapely.get_coordinates(wet) - (start + end) / 2) @ way
    return min(float(along.min()), -half), max(float(along.max()), half)


def _add_body(out: Builder, deck: list[Point], centres: list[float], radius: float, spring: float, half: float) -> None:
    """Upright strips under the deck's line, clear of the arches."""
    ring = [(math.cos(turn), math.sin(turn)) for turn in np.linspace(math.pi, 0, VOUSSOIRS + 1).tolist()]
    soffit = [(centre + (radius + 0.05) * x, spring + (radius + 0.05) * z) for centre in centres for x, z in ring]
    xs = sorted({round(x, 4) for x, _ in (*deck, *soffit)})
    tops = height_along(deck, xs) - RISER_M
    feet = np.minimum(height_along(soffit, xs), tops - 0.05)
    faces: list[list[Vector]] = []
    for (x0, top0, foot0), (x1, top1, foot1) in pairwise(zip(xs, tops.tolist(), feet.tolist(), strict=True)):
        strip = [(x0, foot0), (x1, foot1), (x1, top1), (x0, top0)]
        faces += [[(x, -half, z) for x, z in strip], [(x, half, z) for x, z in reversed(strip)]]
    out.faces(Role.PAVING, faces)
    for centre in centres:
        for k, (a, b) in enumerate(pairwise(ring)):
            proud, sizes = half + 0.03 + 0.008 * (k % 2), (radius, radius + RING_M)
            corners = [(centre + sizes[r] * x, spring + sizes[r] * z) for r, (x, z) in ((0, a), (1, a), (1, b), (0, b))]
            out.prism(Role.STONE, [(x, -proud, z) for x, z in corners], (0, 2 * proud, 0))


def _add_deck(out: Builder, deck: list[Point], half: float) -> None:
    for (x0, z0), (x1, z1) in pairwise(deck):
        count = max(1, round(abs(z1 - z0) / RISER_M)) if z0 != z1 else math.ceil((x1 - x0) / (2 * TREAD_M))
        for k in range(count):
            top = z0 + (z1 - z0) * (k + (z1 > z0)) / count - 0.003 * (z0 != z1)
            x = (x0 + (x1 - x0) * k / count, x0 + (x1 - x0) * (k + 1) / count)
            out.box(Role.FLAGSTONE, x, (0.02 - half, half - 0.02), (top - 2.2 * RISER_M, top), DRESSED)


def _add_parapets(out: Builder, deck: list[Point], ends: tuple[float, float], half: float) -> None:
    xs = sorted({*ends, *(x for x, _ in deck if ends[0] + 0.4 < x < ends[1] - 0.4)})
    xs = [x for a, b in pairwise(xs) for x in np.linspace(a, b, math.ceil((b - a) / POST_SPACING_M), False).tolist()]
    line = [(x, float(height_along(deck, x))) for x in (*xs, ends[1])]
    (thickness, height), edge = PARAPET_M, half - PARAPET_M[0] / 2 + 0.015
    for y in (-edge, edge):
        for (x0, z0), (x1, z1) in pairwise(line):
            panel = [(x0, z0 - RISER_M - 0.02), (x0, z0 + height), (x1, z1 + height), (x1, z1 - RISER_M - 0.02)]
            out.prism(Role.STONE, [(x, y - thickness / 2, z) for x, z in panel], (0, thickness, 0))
        for x, z in line:
            out.box(Role.STONE, (x - 0.12, x + 0.12), (y - 0.13, y + 0.13), (z - 0.3, z + height + 0.22), DRESSED)


def add_bridge(out: Builder, around: Surroundings, crossing: Crossing, tag: str = "") -> None:
    (x0, y0), (x1, y1), span = crossing.start, crossing.end, math.dist(crossing.start, crossing.end)
    x, y, heading, half = (x0 + x1) / 2, (y0 + y1) / 2, math.atan2(y1 - y0, x1 - x0), crossing.width / 2
    arches, spring, reach = math.ceil(span / BAY_M), around.water_level(x, y) - SPRING_M, _reach(around, crossing)
    radius, centres = ARCH_SHARE * span / arches, [((k + 0.5) / arches - 0.5) * span for k in range(arches)]
    banks = (around.heights([crossing.start, crossing.end]) + LANE_M).tolist()
    crown = max(spring + radius + RING_M + RISER_M, max(banks) + RISER_M)
    landing = (centres[0] - LANDING_M, centres[-1] + LANDING_M)
    runs = [(crown - bank) / RISER_M * TREAD_M for bank in banks]
    feet = (min(landing[0] - runs[0], reach[0] - ONTO_BANK_M), max(landing[1] + runs[1], reach[1] + ONTO_BANK_M))
    ends = around.heights([(x + foot * math.cos(heading), y + foot * math.sin(heading)) for foot in feet]) + LANE_M
    deck = [(feet[0], float(ends[0])), (landing[0], crown), (landing[1], crown), (feet[1], float(ends[1]))]
    with out.naming(Element("bridge", KIND, (x, y, spring), heading, (span, crossing.width, crown - spring), tag)):
        out.piece("arched bridge", (feet[1] - feet[0], crossing.width, crown - spring))
    with out.at(x, y, 0.0, heading):
        _add_body(out, deck, centres, radius, spring, half)
        _add_deck(out, deck, half)
        _add_parapets(out, deck, (reach[0] - 0.2, reach[1] + 0.2), half)


def bridges(around: Surroundings) -> Assembly:
    out = builder("bridge")
    for crossing in crossings(around):
        add_bridge(out, around, crossing)
    return out.finish()
