"""The names of a house's walls. They follow from its outline, and not from how the plot was divided or turned."""

import math
from collections import Counter
from dataclasses import dataclass

from ...site.carried_edits import edge_name
from ...site.features import SIDES
from ...site.model import House
from ...site.outlines import own_rings
from ...site.rings import Point
from ..outlines.division import shared_stretch, sides_of
from ..outlines.faces import Face, faces_of, turn_between
from ..outlines.quads import Segment
from ..scheme import Unit

ON_EDGE_M = 0.4  # a wall may be straightened, or set back by a sliver
LEAST_SHARED_M = 0.5
SHORTEST_FACE_M = 0.8  # a shorter one is a pier
ALONGSIDE = math.radians(20)


@dataclass(eq=False)
class Side:
    """One wall as the user sees it, which may be the walls of several ranges and yards in a line."""

    name: str
    line: Segment
    faces: list[Face]

    def along(self, point: Point) -> float:
        """To the right of its middle, as seen from outside."""
        (x, y), (x1, y1) = self.line
        return ((point[0] - (x + x1) / 2) * (x1 - x) + (point[1] - (y + y1) / 2) * (y1 - y)) / math.dist(*self.line)

    def along_of(self, face: Face, x: float) -> float:
        """Of a place in the frame of one of its walls."""
        start, end = map(self.along, face.line)
        return start + (end - start) * x / face.wall.length

    def place_on(self, face: Face, along: float) -> float:
        start, end = map(self.along, face.line)
        return (along - start) / (end - start) * face.wall.length


def _looks_to(face: Face) -> str:
    (x, y), (x1, y1) = face.line
    return SIDES[round(round(math.atan2(y1 - y, x1 - x) / (math.pi / 2), 6)) % len(SIDES)]


def _edge_of(face: Face, edges: list[Segment]) -> int | None:
    def shared(edge: Segment) -> float:
        span = shared_stretch(edge, face.line, ON_EDGE_M) if abs(turn_between(edge, face.line)) < ALONGSIDE else None
        return 0.0 if span is None else round(span[1] - span[0], 3)

    best = max(range(len(edges)), key=lambda k: shared(edges[k]))
    return best if shared(edges[best]) >= LEAST_SHARED_M else None


def named_sides(house: House, parts: list[tuple[str, Unit]]) -> dict[str, Side]:
    """A wall on an outline goes by its edge. Any other goes by its part of the house, and the way that it looks."""
    edges = [] if house.outline is None else sides_of(own_rings(house)[0])
    sides, seen = dict[str, Side](), Counter[str]()
    for part, unit in parts:
        for face in (face for face in faces_of([unit]) if face.wall.length >= SHORTEST_FACE_M):
            if edges and (edge := _edge_of(face, edges)) is not None:
                name = edge_name(house, edge)
                sides.setdefault(name, Side(name, edges[edge], [])).faces.append(face)
                continue
            name = f"{part}.{_looks_to(face)}".lstrip(".")
            seen[name] += 1
            name += str(seen[name]) if seen[name] > 1 else ""
            sides[name] = Side(name, face.line, [face])
    return sides


def rectangle_parts(own: list[Unit], yards: list[Unit]) -> list[tuple[str, Unit]]:
    is_several = sum(bool(unit.walls) for unit in own) > 1
    parts = [(f"house{number}" if is_several else "", unit) for number, unit in enumerate(own, 1)]
    return parts + [("front_yard" if yard.y < 0 else "back_yard", yard) for yard in yards]


def outline_parts(units: list[Unit]) -> list[tuple[str, Unit]]:
    """Each range has a bend of its own."""
    bends = list(dict.fromkeys(unit.bend for unit in units if unit.bend is not None))
    names = {bend: f"wing{number}" if number else "main" for number, bend in enumerate(bends)}
    return [("yard" if unit.bend is None else names[unit.bend], unit) for unit in units]
