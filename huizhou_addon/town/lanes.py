"""The lanes that a fill adds: a way to land that has none, quays along the water, and alleys through deep blocks."""

import math
import random
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby

import numpy as np
import shapely
from shapely.ops import substring

from ..arrays import Floats
from ..geometry.overlays import Shape, difference, intersection, union
from ..geometry.polygons import lines_of, polygons_of
from ..site.model import Key, Road
from ..site.plan import Ground
from ..site.plots import FILLED
from ..ties import settled, settled_order
from .chances import chance_at
from .land import BANK_M, axes_along, is_canal, opened, paved, ring_of, segments_of
from .productions import ALLEY, APPROACH, LANE, QUAY, Productions

QUAY_STEP_M = 1.5
QUAY_STRAIGHTENING_M = 0.25
ALONGSIDE_M = 9.0  # a road that follows a bank this far is its quay
STRAIGHTENING_M = 0.8
FRONTAGE_M = 1.0
ALLEY_OVERLAP_M = 0.7  # into the road that it meets
LEAST_ALLEY_M = 8.0
END_M = 11.0  # of an alley, which may be near the lane that it leaves
SHIFTS = (0.0, -0.22, 0.22, -0.42)  # of a cut that does not serve
LEAST_ROW_M = 7.5  # of land that an alley must leave beside it
SLIVER_M = 1.6
KINK_M = 0.7
REMOTE_M2 = 120.0
NEAREST_EDGES = 6
DEEPEST_CUTS = 24
ENTERED_M = 9.0  # of a boundary's land along a road; with less, it gets a lane of its own
BESIDE_M = 0.6
LEAST_APPROACHED_M2 = 100.0
APPROACH_STEP_M = 5.0
MOST_APPROACHES = 400  # that are tried
WET_COST = 6.0  # metres of dry lane that are worth one of bridge


def _lane(kind: str, line: Shape, width: float) -> Road:
    """It has no name yet."""
    return Road("", ring_of(line), round(width, 2), {LANE: kind, FILLED: True})


def with_names(roads: Sequence[Road], taken: Collection[Key]) -> list[Road]:
    """Each new lane takes the first number that is free among those of its kind."""
    used, numbers = {*taken, *(road.id for road in roads)}, defaultdict[str, Iterator[int]](lambda: count(1))

    def named(lane: Road) -> Road:
        kind = str(lane.extra.get(LANE, ALLEY)).title()
        return replace(lane, id=next(name for n in numbers[kind] if (name := f"{kind} {n}") not in used))

    return [named(road) if road.id == "" and road.extra.get(FILLED) else road for road in roads]


def _approach(part: shapely.Polygon, ground: Ground, barred: Shape) -> shapely.LineString | None:
    """The shortest straight lane from a road that runs through the middle of the land, and round what is drawn."""
    middle = part.centroid if part.contains(part.centroid) else part.representative_point()
    goal, roads = np.array(middle.coords[0]), shapely.multilinestrings(ground.centre_lines)
    starts = shapely.get_coordinates([shapely.shortest_line(roads, middle), roads.segmentize(APPROACH_STEP_M)])
    starts = starts[np.linalg.norm(starts - goal, axis=1) > APPROACH_STEP_M]
    starts = starts[settled_order(np.linalg.norm(starts - goal, axis=1))[:MOST_APPROACHES]]
    lines = shapely.linestrings(np.stack([starts, np.broadcast_to(goal, starts.shape)], axis=1))
    costs = shapely.length(lines) + WET_COST * shapely.length(intersection(lines, ground.water))
    for start in starts[[k for k in settled_order(costs) if not barred.intersects(lines[k])][:1]]:
        way = axes_along(start, goal)[0]
        onward = difference(intersection(shapely.LineString([goal, goal + way * part.length]), part), barred)
        run = next((line.length for line in lines_of(onward) if line.distance(middle) < BESIDE_M), 0.0)
        return shapely.LineString([start, goal + way * run])
    return None


def approaches(ground: Ground, limits: Shape, kept_clear: Shape, rules: Productions) -> list[Road]:
    """A lane from the nearest road through each part of the boundary that no road enters."""
    streets, found = union(ground.roads), list[Road]()
    barred = kept_clear.buffer(rules.quay_width / 2 + BESIDE_M)
    for whole in polygons_of(limits, LEAST_APPROACHED_M2):
        frontage = intersection(difference(whole, streets, ground.water).boundary, streets.buffer(BESIDE_M))
        dry = polygons_of(difference(whole, ground.water, barred), LEAST_APPROACHED_M2)
        if len(dry) and frontage.length < ENTERED_M:
            line = _approach(max(dry, key=lambda part: settled(part.area)), ground, barred)
            found += [] if line is None else [_lane(APPROACH, line, rules.quay_width)]
            streets = union([streets, paved(found)])
    return found


def _stretches(bank: Shape, streets: Shape, reach: float) -> list[Shape]:
    """The parts of a bank between the roads that meet or follow it."""
    stops = shapely.line_interpolate_point(
        bank, np.linspace(0, 1, math.ceil(bank.length / QUAY_STEP_M) + 1), normalized=True
    )
    is_taken, stretches, start = shapely.dwithin(stops, streets, reach).tolist(), [], 0
    runs = [(taken, len(list(run))) for taken, run in groupby(is_taken)]
    for index, (taken, length) in enumerate(runs):
        if not taken:
            # It runs to the middle of a road that crosses, and a little way along one that follows.
            before, after = (runs[k][1] if 0 <= k < len(runs) else 0 for k in (index - 1, index + 1))
            lead, trail = (n // 2 + 1 if n * QUAY_STEP_M < ALONGSIDE_M else 3 for n in (before, after))
            stretches.append(shapely.LineString(stops[max(start - lead, 0) : start + length + trail]))
        start += length
    return stretches


def quays(ground: Ground, limits: Shape, kept_clear: Shape, rules: Productions, seed: int) -> list[Road]:
    width, streets, lines = rules.quay_width, union(ground.roads), []
    room = difference(limits.buffer(-width / 2), kept_clear.buffer(width / 2 + 2 * QUAY_STRAIGHTENING_M))
    for water in polygons_of(ground.water.buffer(width / 2 + BANK_M, quad_segs=3)):
        share = rules.canal_quays if is_canal(intersection(ground.water, water)) else 1.0
        for bank in lines_of(intersection(water.boundary, room), LEAST_ALLEY_M):
            stretches = _stretches(bank, streets, width / 2 + BANK_M)
            stretches = [line for line in stretches if chance_at(seed, QUAY, line).random() < share]
            lines += [line.simplify(QUAY_STRAIGHTENING_M) for line in stretches]
    return [_lane(QUAY, line, width) for line in lines if line.length > 0]


class _Cutter:
    """BLOCK → BLOCK, ALLEY, BLOCK, until each has room for just two rows of patches."""

    def __init__(self, kept_clear: Shape, rules: Productions, seed: int) -> None:
        self._rules, self._seed = rules, seed
        self._barred = kept_clear.buffer(rules.alley_width[1] / 2 + ALLEY_OVERLAP_M + 0.05)
        self.alleys: list[Road] = []

    def _lines(self, block: Shape, streets: Shape, chance: random.Random) -> Iterator[shapely.LineString]:
        """First along or back from its longest frontage. Failing those, out to land that no lane comes near."""
        edges = segments_of(block.simplify(STRAIGHTENING_M))
        edges = edges[shapely.dwithin(shapely.points(edges.mean(axis=1)), streets, FRONTAGE_M)]
        if not len(edges):
            return
        start, end = edges[settled(np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1)).argmax()]
        axes = axes_along(start, end)
        local = (shapely.get_coordinates(block) - start) @ axes.T
        cuts = self._cuts(local.min(axis=0), local.max(axis=0), chance)
        yield from (shapely.LineString(cut @ axes + start) for cut in cuts)
        remote = polygons_of(difference(block, streets.buffer(self._rules.house[1] + 2)), REMOTE_M2)
        if len(remote):
            goal = np.array(max(remote, key=lambda part: settled(part.area)).centroid.coords[0])
            for start, end in edges[settled_order(np.linalg.norm(edges.mean(axis=1) - goal, axis=1))[:NEAREST_EDGES]]:
                back = axes_along(start, end)[1]
                yield shapely.LineString((start + end) / 2 + np.outer((-1, block.length), back))

    def _cuts(self, low: Floats, high: Floats, chance: random.Random) -> list[Floats]:
        """Lines to try, in the block's frame: along its frontage, or back from it."""
        rules, (length, width) = self._rules, high - low
        row = 0.8 * rules.block_width

        def line(axis: int, at: float) -> Floats:
            runs = np.linspace(low[axis] - 1, high[axis] + 1, 3)
            across = at + np.array([0, chance.uniform(-KINK_M, KINK_M), 0])
            return np.column_stack([runs, across] if axis == 0 else [across, runs])

        back, along = [], []
        if length > rules.block_length or (width > rules.block_width and length > rules.block_width):
            pieces = max(2, round(length / (row if width > length else 0.8 * rules.block_length)))
            middle = pieces // 2 + chance.uniform(-0.1, 0.1)
            back = [line(1, low[0] + length * (middle + shift) / pieces) for shift in SHIFTS]
        if high[1] > rules.block_width:
            rows = max(2, round(high[1] / row))
            first = max(high[1] / rows, min(row, high[1] - 0.5 * row)) * chance.uniform(0.94, 1.06)
            along = [line(0, first * (1 + shift)) for shift in SHIFTS]
        return back + along if length > rules.block_length else along + back

    def _alley(self, whole: Shape, block: Shape, streets: Shape) -> shapely.LineString | None:
        """The part of a line that makes a useful alley: it starts from a lane, and does not run beside one."""
        pieces = lines_of(difference(intersection(whole, block), self._barred), LEAST_ALLEY_M)
        joined = [piece for piece in pieces if piece.distance(streets) < 0.3]
        piece = max(joined, key=lambda piece: settled(piece.length), default=None)
        if piece is None:
            return None
        middle = substring(piece, min(END_M, piece.length / 2), max(piece.length - END_M, piece.length / 2))
        if piece.length > 2 * END_M and middle.distance(streets) < LEAST_ROW_M:
            return None
        ends = intersection(piece.buffer(ALLEY_OVERLAP_M), union([streets.buffer(0.3), block]))
        return max(lines_of(intersection(whole, ends)), key=lambda line: settled(line.length), default=None)

    def cut(self, block: Shape, lanes: Shape, depth: int = 0) -> None:
        streets = intersection(lanes, block.envelope.buffer(2 * FRONTAGE_M))
        chance = chance_at(self._seed, ALLEY, block)
        width = chance.uniform(*self._rules.alley_width)
        frontage = intersection(streets, block.buffer(FRONTAGE_M))
        for whole in self._lines(block, streets, chance) if depth < DEEPEST_CUTS else ():
            line = self._alley(whole, block, frontage)
            if line is None:
                continue
            parts = polygons_of(opened(difference(block, line.buffer(width / 2, cap_style="flat")), SLIVER_M))
            if block.interiors or sum(not part.buffer(-LEAST_ROW_M / 2).is_empty for part in parts) > 1:
                self.alleys.append(alley := _lane(ALLEY, line, width))
                for part in parts:
                    self.cut(part, union([streets, paved([alley])]), depth + 1)
                return


def alleys(land: Shape, streets: Shape, kept_clear: Shape, rules: Productions, seed: int) -> list[Road]:
    cutter = _Cutter(kept_clear, rules, seed)
    for piece in polygons_of(land):
        for block in polygons_of(opened(piece, SLIVER_M)):
            cutter.cut(block, streets)
    return cutter.alleys
