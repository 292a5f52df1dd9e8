"""The outer wall, wherever no range stands on the outline, and the walls between lean-tos and yards."""

import math
from dataclasses import dataclass
from itertools import pairwise

import shapely

from ...arrays import Shapes
from ...geometry.overlays import intersection
from ...site.rings import Point
from ..components.masonry import MITRED
from ..enclosure import BASE_PROUD_M, MITRE_M, PARAPET_M
from ..openings import CORNICE_M, LINTEL_RATIO, wanted_headroom
from ..parameters import Parameters
from ..scheme import End, Step, Wall
from ..skyline import LEAST_JUMP_M, merged
from ..slope import DECK_M
from .division import TOUCH_M, Cell, segments_of, shared_stretch
from .faces import BUTT_M, is_at, turn_between
from .quads import Segment

SHORTEST_WALL_M = 0.12
EAVE_FACING = math.radians(42)  # a wall that looks within this of the way a roof falls carries its eave
ROOF_COVER_M = 0.35  # of wall above a lean-to's deck
STEP_RISE_M, SHORTEST_STEP_M = 0.75, 1.3
GATE_MARGIN_M = 0.4  # of raised wall, beyond each end of the hood
INTO_HOST_M, FURTHEST_HOST_M = 0.15, 0.4
SQUARISH = math.radians(60)  # of a wall's turn
LEAST_CUT_M, CUT_ROOM_M = 0.4, 0.05
SHARPEST_CUT = math.radians(35)


@dataclass(eq=False)
class Stretch:
    """One straight wall, with its cell on the left."""

    cell: Cell
    line: Segment
    roofs: list[Cell]  # those that it must close
    gate: float | None = None  # where along it the entrance is

    @property
    def length(self) -> float:
        return math.dist(*self.line)

    @property
    def angle(self) -> float:
        (x, y), (x1, y1) = self.line
        return math.atan2(y1 - y, x1 - x)

    @property
    def is_eave(self) -> bool:
        roof = self.cell.roof
        is_alone = roof is not None and len(self.roofs) == 1 and self.gate is None
        return is_alone and roof is not None and math.cos(self.angle - roof.angle) > math.cos(EAVE_FACING)

    def point(self, along: float, inward: float = 0.0) -> Point:
        (x, y), cos, sin = self.line[0], math.cos(self.angle), math.sin(self.angle)
        return x + along * cos - inward * sin, y + along * sin + inward * cos

    def roof_height(self, along: float) -> float:
        at = self.point(along, BASE_PROUD_M)
        return max((cell.roof.height(*at) for cell in self.roofs if cell.roof), default=0.0)


def _uncovered(edge: Segment, covers: list[Segment]) -> list[Segment]:
    (x, y), (x1, y1) = edge
    length, start, found = math.dist(*edge), 0.0, []
    for low, high in (*sorted(span for other in covers if (span := shared_stretch(edge, other))), (length, length)):
        if low - start > SHORTEST_WALL_M:
            first, last = ((x + (x1 - x) * at / length, y + (y1 - y) * at / length) for at in (start, low))
            found.append((first, last))
        start = max(start, high)
    return found


def stretches_round(cells: list[Cell], hosts: list[Segment]) -> list[Stretch]:
    """Lean-tos must come before yards. The earlier of two cells builds the wall between them; two yards have none."""
    edges, found = [segments_of(cell.shape) for cell in cells], []
    for index, cell in enumerate(cells):
        walled = [k for k, other in enumerate(cells) if k < index or (k > index and cell.roof is other.roof is None)]
        covers = [*hosts, *(edge for k in walled for edge in edges[k])]
        for line in (line for edge in edges[index] for line in _uncovered(edge, covers)):
            beside = [
                other
                for other, own in zip(cells, edges, strict=True)
                if other.roof and any(shared_stretch(line, edge) for edge in own)
            ]
            found.append(Stretch(cell, line, beside))
    return found


def _steps(p: Parameters, stretch: Stretch, start: float, length: float) -> list[Step]:
    """Level copings that come down with the roof behind them, and rise over a gate."""
    fall = abs(stretch.roof_height(0.0) - stretch.roof_height(stretch.length))
    count = max(1, min(round(fall / STEP_RISE_M), int(length / SHORTEST_STEP_M)))
    cuts, least, gate = {length * k / count for k in range(count + 1)}, p.yard_wall_height, (0.0, 0.0)
    if stretch.gate is not None:
        least = max(least, p.platform_height + p.door_height + p.door_frame * LINTEL_RATIO + CORNICE_M + PARAPET_M)
        half = p.gatehouse_width / 2 + GATE_MARGIN_M
        middle = min(max(stretch.gate - start, half), length - half)
        low, high = middle - half, middle + half
        gate = (low if low > SHORTEST_STEP_M else 0.0, high if length - high > SHORTEST_STEP_M else length)
        cuts = {0.0, length, *gate} | {x for x in cuts if not gate[0] - SHORTEST_STEP_M < x < gate[1] + SHORTEST_STEP_M}
    steps = []
    for low, high in pairwise(sorted(cuts)):
        top = max(least, *(stretch.roof_height(start + at) + ROOF_COVER_M for at in (low, high)))
        steps.append(Step(low, high, max(top, wanted_headroom(p)) if (low, high) == gate else top))
    return merged(steps)


def _beside(stretch: Stretch, stretches: list[Stretch], index: int) -> Stretch | None:
    """The wall that goes on from its start or its end: of two, the outer."""
    met = [
        other
        for other in stretches
        if other is not stretch and math.dist(other.line[1 - index], stretch.line[index]) < SHORTEST_WALL_M + TOUCH_M
    ]
    return min(met, key=lambda other: _turn(stretch, other, index), default=None)


def _turn(stretch: Stretch, other: Stretch, index: int) -> float:
    return turn_between(stretch.line, other.line) if index else turn_between(other.line, stretch.line)


def _reach_to_range(p: Parameters, stretch: Stretch, index: int, ranges: Shapes) -> float:
    """Well into a range's wall; but where the faces are flush, only until they meet, as seen from outside."""
    end, way = (stretch.length, 1) if index else (0.0, -1)
    if shapely.contains_xy(ranges, *stretch.point(end + way * INTO_HOST_M, -BUTT_M)).any():
        return INTO_HOST_M
    for inward in (BUTT_M, BASE_PROUD_M, p.wall_thickness / 2):
        start, stop = (stretch.point(end + way * far, BASE_PROUD_M + inward) for far in (0.0, FURTHEST_HOST_M))
        hits = shapely.get_coordinates(intersection(ranges, shapely.LineString([start, stop])))
        if len(hits):
            return min(math.dist(start, hit) for hit in hits.tolist()) + 2 * BUTT_M
    return BASE_PROUD_M + 2 * BUTT_M


def _reach(p: Parameters, stretch: Stretch, other: Stretch | None, index: int, ranges: Shapes) -> float:
    """How far the wall goes past the end of its line: to the next one's face, or into a range."""
    if other is None:
        return _reach_to_range(p, stretch, index, ranges)
    turn = _turn(stretch, other, index)
    gap = math.dist(other.line[1 - index], stretch.line[index]) / 2
    if turn >= 0:
        butt = BUTT_M if turn < SQUARISH else 0.0  # at a corner, its end stays inside the next one's face
        return gap + butt - BASE_PROUD_M * math.tan(min(turn, math.pi - SHARPEST_CUT) / 2)
    return float(gap + BUTT_M + (BASE_PROUD_M + p.wall_thickness / 2) * min(math.tan(-turn / 2), 1.0))


def _cut(p: Parameters, stretch: Stretch, other: Stretch, angle: float) -> float:
    cut = max(LEAST_CUT_M, p.wall_thickness / math.tan(angle) + CUT_ROOM_M) if SHARPEST_CUT < angle < MITRED else 0.0
    return cut if min(stretch.length, other.length) > 3 * cut else 0.0


def _end_top(wall: Wall, index: int) -> float:
    return wall.steps[-index].top if wall.steps else wall.shoulder


def ring_walls(
    p: Parameters, stretches: list[Stretch], ranges: Shapes, lane_corners: list[Point]
) -> dict[Stretch, Wall]:
    """`ranges` are the plans of their walls."""
    walls, neighbours = {}, {stretch: [_beside(stretch, stretches, k) for k in (0, 1)] for stretch in stretches}
    for number, stretch in enumerate(stretches):
        before, after = (_reach(p, stretch, neighbours[stretch][k], k, ranges) for k in (0, 1))
        length = max(stretch.length + before + after, SHORTEST_WALL_M)
        wall = walls[stretch] = Wall(*stretch.point(-before, BASE_PROUD_M), stretch.angle, length, 0.0, [], False)
        if stretch.is_eave:
            first, last = (stretch.roof_height(at) - DECK_M / 2 for at in (-before, length - before))
            wall.shoulder = min(first, last)
            wall.rake = (first - wall.shoulder, last - wall.shoulder)
        else:
            steps = _steps(p, stretch, -before, length)
            wall.steps = [step._replace(top=step.top - MITRE_M * (number % 3)) for step in steps]
            wall.shoulder = min(step.top for step in wall.steps) - PARAPET_M
    for stretch, wall in walls.items():
        ends = []
        for index, other in enumerate(neighbours[stretch]):
            if other is None:
                ends.append(End(runs_on=True, overrun=0.0))
                continue
            turn = _turn(stretch, other, index)
            rise = _end_top(wall, index) - _end_top(walls[other], 1 - index)
            is_free = not walls[other].steps or rise > LEAST_JUMP_M
            overrun = None if abs(turn) > SQUARISH else p.wall_thickness * math.tan(max(turn, 0.0) / 2) / 2
            cut = _cut(p, stretch, other, math.pi - turn) if is_at(stretch.line[index], lane_corners) else 0.0
            ends.append(End(None, turn < SQUARISH, is_free, overrun, math.pi - turn, cut))
        wall.ends = (ends[0], ends[1])
    return walls
