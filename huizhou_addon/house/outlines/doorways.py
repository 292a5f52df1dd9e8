"""The entrance on the door's edge, the doors from one part of a house to the next, and windows that face out."""

import math
from dataclasses import replace

from ...site.features import DOOR_BAYS
from ...site.rings import Point
from ..openings import add_back_door, add_entrance, add_windows, is_clear
from ..parameters import Parameters
from ..scheme import Opening, Unit
from .division import SLIVER_M, shared_stretch
from .faces import BESIDE_M, Face, portion
from .quads import Segment

DOORWAY_M = 2.0  # a door with its jambs, and no wall to spare
ROOMY_DOOR_WALL_M = 3.2
OTHER_EDGE_M = 100.0  # a door leaves its edge only if that has no room for it
NEARLY_ALL = 0.85
WIDEST_REACH_M = 8.0
GATED = ("hall", "yamen")  # their gates have steps of their own
ABUTMENT_M = 0.4  # of plain wall beside whatever stands against it

Span = tuple[float, float]


def door_point(p: Parameters, door: Segment) -> Point:
    (x, y), (x1, y1) = door
    share = DOOR_BAYS[p.door_bay] + p.door_shift / math.dist(*door)
    return x + (x1 - x) * share, y + (y1 - y) * share


def door_cost(p: Parameters, line: Segment, door: Segment) -> float:
    """Lowest for a roomy stretch of wall that has the door's own place in it."""
    length, (x, y), (x1, y1), (px, py) = math.dist(*line), *line, door_point(p, door)
    if length < DOORWAY_M:
        return math.inf
    margin = min(ROOMY_DOOR_WALL_M, length) / 2
    share = min(max(((px - x) * (x1 - x) + (py - y) * (y1 - y)) / length, margin), length - margin) / length
    off = math.dist((px, py), (x + (x1 - x) * share, y + (y1 - y) * share))
    is_on_edge = shared_stretch(door, line, BESIDE_M + SLIVER_M) is not None
    return round(off + max(ROOMY_DOOR_WALL_M - length, 0.0) + OTHER_EDGE_M * (not is_on_edge), 3)


def open_spans(face: Face, covers: list[Segment]) -> list[Span]:
    """The stretches of a wall that nothing stands against."""
    start, last, found = face.wall.ends[0].cut, face.wall.length - face.wall.ends[1].cut, []
    for low, high in (*sorted(span for cover in covers if (span := face.stretch(cover))), (last, last)):
        found += [(start, low)] if low - start > ABUTMENT_M else []
        start = max(start, high)
    return found


def line_of(face: Face, span: Span) -> Segment:
    (x, y), (x1, y1) = face.line
    first, last = ((x + (x1 - x) * at / face.wall.length, y + (y1 - y) * at / face.wall.length) for at in span)
    return first, last


def close_entrances(unit: Unit) -> None:
    """Take out the one that its template set out, to be put where the plot lets it be."""
    for wall in unit.walls:
        places = [wall.point(opening.centre) for opening in wall.openings]
        unit.stoops = [stoop for stoop in unit.stoops if stoop[:2] not in places]
        wall.openings = [opening for opening in wall.openings if opening.kind == "window"]


def _take(face: Face, low: float, openings: list[Opening]) -> None:
    """Windows give way."""
    new = replace(face.wall, openings=[replace(opening, centre=opening.centre + low) for opening in openings])
    kept = [opening for opening in face.wall.openings if opening.kind != "window" or is_clear(new, opening)]
    face.wall.openings = [*kept, *new.openings]


def add_main_door(p: Parameters, face: Face, span: Span, door: Segment | None) -> None:
    """At its place on the `door` edge; with none, at its place along this stretch."""
    low, high = span
    is_whole = door is None or (high - low) / face.scale >= NEARLY_ALL * math.dist(*door)
    own = face.unit.parameters.changed(door_number=p.door_number)
    if door is not None and not is_whole and own.frontage == "wall" and own.door_number == "single":
        at = min(max(face.along(door_point(p, door)), low), high)
        low, high = max(low, at - WIDEST_REACH_M), min(high, at + WIDEST_REACH_M)
        own = own.changed(door_bay="centre", door_shift=round(at - (low + high) / 2, 4))
    stand_in, wall = Unit(own), replace(portion(face.wall, low, high), openings=[])
    add_entrance(stand_in, wall, has_stoop=own.template not in GATED)
    _take(face, low, wall.openings)
    face.unit.stoops += stand_in.stoops


def add_plain_door(face: Face, span: Span) -> None:
    wall = portion(face.wall, *span)
    wall.openings = [
        replace(each, centre=each.centre - span[0]) for each in face.wall.openings if each.kind != "window"
    ]
    before = len(wall.openings)
    add_back_door(Unit(face.unit.parameters.changed(back_door="plain")), wall)
    _take(face, span[0], wall.openings[before:])


def close_windows(face: Face, span: Span, below: float) -> None:
    """Those that a wall or a roof would cross."""
    face.wall.openings = [
        opening
        for opening in face.wall.openings
        if opening.kind != "window"
        or opening.sill > below
        or abs(opening.centre - sum(span) / 2) > (span[1] - span[0] + opening.dressing[0]) / 2 + ABUTMENT_M
    ]


def add_window(face: Face, span: Span) -> None:
    """One, if the stretch is blank."""
    wall = portion(face.wall, *span)
    if not wall.openings and face.unit.parameters.window_number != "none":
        add_windows(face.unit, wall, 1, ())
        _take(face, span[0], [o for o in wall.openings if is_clear(face.wall, replace(o, centre=o.centre + span[0]))])
