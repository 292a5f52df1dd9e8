"""Each wall of a house as it stands on the plot, whichever unit it belongs to and however that is bent."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ...site.rings import Point
from ..components.masonry import skyline_of
from ..components.walls import TUCK_M
from ..enclosure import BASE_PROUD_M
from ..scheme import Step, Unit, Wall
from .division import TOUCH_M, shared_stretch
from .quads import Segment

BESIDE_M = TOUCH_M + 2 * BASE_PROUD_M  # a wall's face is this near to the edge that it stands on
BUTT_M = 0.004  # one wall goes this far into the next, so that no crack shows
MEETING_M = 0.22
RUNS_ON = math.radians(50)  # a wall that turns less is the same wall, going on
LEAST_STEP_M = 0.2
SAME_CORNER_M = 0.36


def on_plot(unit: Unit, points: list[Point]) -> list[Point]:
    cos, sin = math.cos(unit.angle), math.sin(unit.angle)
    placed = [(unit.x + x * cos - y * sin, unit.y + x * sin + y * cos) for x, y in points]
    return placed if unit.bend is None else [(x, y) for x, y in unit.bend.moved(np.array(placed)).tolist()]


def turn_between(first: Segment, second: Segment) -> float:
    """Positive to the left, which is round a convex corner."""
    (ax, ay), (bx, by) = ((end[0] - start[0], end[1] - start[1]) for start, end in (first, second))
    return math.atan2(ax * by - ay * bx, ax * bx + ay * by)


def is_at(point: Point, corners: Iterable[Point]) -> bool:
    return any(math.dist(point, corner) < SAME_CORNER_M for corner in corners)


@dataclass(eq=False)
class Face:
    unit: Unit
    wall: Wall
    line: Segment  # of its outer face

    @classmethod
    def of(cls, unit: Unit, wall: Wall) -> "Face":
        start, end = on_plot(unit, [wall.point(0.0), wall.point(wall.length)])
        return cls(unit, wall, (start, end))

    @property
    def scale(self) -> float:
        """Metres of the wall as it is set out, to one on the plot."""
        return self.wall.length / math.dist(*self.line)

    @cached_property
    def plan(self) -> shapely.Polygon:
        """Of its masonry, above the base."""
        low, high, thickness = TUCK_M, self.wall.length - TUCK_M, self.unit.parameters.wall_thickness
        corners = ((low, 0.0), (high, 0.0), (high, thickness), (low, thickness))
        return shapely.Polygon(on_plot(self.unit, [self.wall.point(*corner) for corner in corners]))

    def along(self, point: Point) -> float:
        (x, y), (x1, y1) = self.line
        return ((point[0] - x) * (x1 - x) + (point[1] - y) * (y1 - y)) / math.dist(*self.line) * self.scale

    def stretch(self, other: Segment) -> tuple[float, float] | None:
        """The part of the wall that something stands against, or that stands on an edge."""
        span = shared_stretch(self.line, other, BESIDE_M)
        return None if span is None else (span[0] * self.scale, span[1] * self.scale)

    def top_at(self, along: float) -> float:
        return float(np.interp(along, *skyline_of(self.wall)))

    def set_end(self, index: int, **changes: float | bool | None) -> None:
        left, right = (end._replace(**changes) if k == index else end for k, end in enumerate(self.wall.ends))  # type: ignore[arg-type]
        self.wall.ends = (left, right)


def faces_of(units: list[Unit]) -> list[Face]:
    return [Face.of(unit, wall) for unit in units for wall in unit.walls]


def portion(wall: Wall, low: float, high: float) -> Wall:
    """A stretch of a wall as a wall of its own, with the openings that are wholly in it."""
    x, y = wall.point(low)
    steps = [Step(max(step.low, low) - low, min(step.high, high) - low, step.top) for step in wall.steps]
    openings = [
        replace(opening, centre=opening.centre - low)
        for opening in wall.openings
        if low < opening.centre - opening.dressing[0] / 2 and opening.centre + opening.dressing[0] / 2 < high
    ]
    steps = [step for step in steps if step.high - step.low > LEAST_STEP_M]
    return replace(wall, x=x, y=y, length=high - low, steps=steps, openings=openings)


def join_faces(faces: list[Face]) -> None:
    """Where one wall goes on from another, so do its base and its stains."""
    for first in faces:
        for second in faces:
            is_met = math.dist(first.line[1], second.line[0]) < MEETING_M and first is not second
            if is_met and abs(turn_between(first.line, second.line)) < RUNS_ON:
                ending, starting = first.top_at(first.wall.length), second.top_at(0.0)
                first.set_end(1, top=starting, runs_on=True)
                second.set_end(0, top=ending)
