"""A porch's floor, ceiling, posts, rails and steps. Its beam is part of the walls."""

import math
from itertools import pairwise

import shapely

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRESSED, DRUM
from ...house.scheme import FOOTING_M
from ..building import CLOSE_M, SIDES, Box, Element, Exterior, angle_of, from_side, seen_from, shared
from ..frontages import THRESHOLD_M
from ..pieces import outer_faces
from ..roofs import grown, plan_of
from .doors import add_steps
from .finishes import WALL_M, Finish
from .slabs import level_slab
from .walls import BEAM_M
from .windows import divided, inset

POST_M = 0.2
BAY_M = 3.0
ENTRY_M = 1.9
RAIL_M = 0.85
BALUSTER_M = (0.035, 0.13)  # thickness and spacing


def doors_onto(porch: Box, exterior: Exterior) -> list[Element]:
    return [
        element
        for element in exterior.elements
        if element.style == "door"
        and element.sill < porch.height / 2
        and shapely.contains_xy(porch.plan, *from_side(element.side, element.along, element.plane - 0.1))
    ]


def _post(out: Builder, finish: Finish, x: float, y: float, z: Span) -> None:
    out.piece("post", (POST_M, POST_M, z[1] - z[0]))
    if finish.is_huizhou:
        out.cylinder(Role.TIMBER, x, y, z, POST_M * 1.1)
        out.stamp(DRUM, Role.STONE, (x, y, z[0] + 0.11), (0.34, 0.34, 0.24))
        return
    for half, span in ((POST_M / 2, z), (0.135, (z[0] - 0.02, z[0] + 0.2)), (0.135, (z[1] - 0.1, z[1] + 0.02))):
        out.box(finish.trim, (x - half, x + half), (y - half, y + half), span, DRESSED)


def _rail(out: Builder, finish: Finish, x: Span, y: float, floor: float) -> None:
    role, half = Role.TIMBER if finish.is_huizhou else finish.trim, BALUSTER_M[0] / 2
    out.piece("rail", (x[1] - x[0], 0.08, RAIL_M))
    for z, reach in ((floor + RAIL_M, 0.04), (floor + 0.14, 0.028)):
        out.box(role, x, (y - reach, y + reach), (z - 0.05, z))
    for u, _ in divided(x, max(1, round((x[1] - x[0]) / BALUSTER_M[1])))[1:]:
        out.box(role, (u - half, u + half), (y - half, y + half), (floor + 0.12, floor + RAIL_M - 0.02))


def _bays(ends: Span, door: float | None) -> tuple[list[Span], Span | None]:
    """The spans between posts, and the one that is the way in."""
    edges, entry = list(ends), None
    if door is not None:
        low, high = door - ENTRY_M / 2, door + ENTRY_M / 2
        entry = (low if low > ends[0] + 0.8 else ends[0], high if high < ends[1] - 0.8 else ends[1])
        edges = sorted({*ends, *entry})
    bays = [
        bay
        for span in pairwise(edges)
        for bay in divided(span, 1 if span == entry else math.ceil((span[1] - span[0]) / BAY_M))
    ]
    return bays, entry


def add_porch(out: Builder, porch: Box, exterior: Exterior, finish: Finish) -> None:
    doors, rooms = doors_onto(porch, exterior), plan_of(exterior.rooms)
    floor, plan = max(min((door.sill for door in doors), default=THRESHOLD_M) - 0.02, 0.04), porch.plan - rooms
    out.detail = Detail.MASSING
    out.piece("porch floor", (porch.width, porch.depth, floor))
    level_slab(out, Role.STONE, grown(plan, 0.02), (FOOTING_M - 0.01, floor - 0.05))
    level_slab(out, Role.PAVING, grown(plan, 0.06) - grown(rooms, -0.01), (floor - 0.05, floor))
    level_slab(out, finish.trim, grown(plan, -0.005), (porch.height - 0.16, porch.height - 0.1))
    way_in = doors[0].side if doors else "front" if porch.centre[1] <= exterior.centre[1] else "back"
    posts, inward = set[tuple[float, float]](), WALL_M / 2
    for side in SIDES:
        along, (plane, _) = seen_from(side, porch.x, porch.y)
        for outer, span in outer_faces(exterior.boxes, side):
            if abs(outer - plane) > CLOSE_M or shared(span, along) < 2 * WALL_M:
                continue
            ends = inset((max(span[0], along[0]), min(span[1], along[1])), inward)
            door = doors[0].along if doors else sum(ends) / 2
            bays, entry = _bays(ends, min(max(door, ends[0]), ends[1]) if side == way_in else None)
            posts |= {
                (round(x, 3), round(y, 3)) for bay in bays for x, y in (from_side(side, u, plane + inward) for u in bay)
            }
            out.detail = Detail.EXTERIOR
            with out.at(0.0, 0.0, 0.0, angle_of(side)):
                for bay in bays:
                    if entry and shared(bay, entry) > CLOSE_M:
                        out.piece("steps", (bay[1] - bay[0], 0.3, floor))
                        add_steps(out, bay, plane - 0.02, floor)
                    else:
                        _rail(out, finish, bay, plane + inward, floor)
    out.detail = Detail.MASSING
    for x, y in sorted(posts):
        _post(out, finish, x, y, (floor, porch.height - BEAM_M + 0.01))
