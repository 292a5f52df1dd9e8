"""A porch's floor, ceiling, posts, rails and steps. Its beam is part of the walls."""

import math
from itertools import pairwise

import shapely

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRESSED, DRUM
from ...house.scheme import FOOTING_M, LAP_M, LET_IN_M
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
DOORSTEP_M = 0.1  # a door is on the porch if the point this far before it is
ROUND_POST = 1.1  # of a square post's width
DRUM_RISE_M = 0.11  # from the floor to the middle of a post's stone (柱础)
DRUM_M = (0.34, 0.34, 0.24)
BLOCK_HALF_M = 0.135  # of a square post's base and cap
POST_BASE_M = 0.2
POST_CAP_M = 0.1
HANDRAIL_HALF_M = 0.04
FOOT_RAIL_M = 0.14  # above the floor
FOOT_RAIL_HALF_M = 0.028
RAIL_DEPTH_M = 0.05
BALUSTER_FOOT_M = 0.12
NARROWEST_BAY_M = 0.8
FLOOR_DROP_M = 0.02  # under the door's sill
LOWEST_FLOOR_M = 0.04
BASE_PROUD_M = 0.02
PAVING_M = 0.05
NOSING_M = 0.06
CEILING_INSET_M = 0.005
CEILING_FACE_M = 0.16  # under the porch's top
CEILING_BACK_M = 0.1
STEPS_DEPTH_M = 0.3  # in the parts list


def doors_onto(porch: Box, exterior: Exterior) -> list[Element]:
    return [
        element
        for element in exterior.elements
        if element.style == "door"
        and element.sill < porch.height / 2
        and shapely.contains_xy(porch.plan, *from_side(element.side, element.along, element.plane - DOORSTEP_M))
    ]


def _post(out: Builder, finish: Finish, x: float, y: float, z: Span) -> None:
    out.piece("post", (POST_M, POST_M, z[1] - z[0]))
    if finish.is_huizhou:
        out.cylinder(Role.TIMBER, x, y, z, POST_M * ROUND_POST)
        out.stamp(DRUM, Role.STONE, (x, y, z[0] + DRUM_RISE_M), DRUM_M)
        return
    for half, span in (
        (POST_M / 2, z),
        (BLOCK_HALF_M, (z[0] - LET_IN_M, z[0] + POST_BASE_M)),
        (BLOCK_HALF_M, (z[1] - POST_CAP_M, z[1] + LET_IN_M)),
    ):
        out.box(finish.trim, (x - half, x + half), (y - half, y + half), span, DRESSED)


def _rail(out: Builder, finish: Finish, x: Span, y: float, floor: float) -> None:
    role, half = Role.TIMBER if finish.is_huizhou else finish.trim, BALUSTER_M[0] / 2
    out.piece("rail", (x[1] - x[0], 2 * HANDRAIL_HALF_M, RAIL_M))
    for z, reach in ((floor + RAIL_M, HANDRAIL_HALF_M), (floor + FOOT_RAIL_M, FOOT_RAIL_HALF_M)):
        out.box(role, x, (y - reach, y + reach), (z - RAIL_DEPTH_M, z))
    for u, _ in divided(x, max(1, round((x[1] - x[0]) / BALUSTER_M[1])))[1:]:
        out.box(role, (u - half, u + half), (y - half, y + half), (floor + BALUSTER_FOOT_M, floor + RAIL_M - LET_IN_M))


def _bays(ends: Span, door: float | None) -> tuple[list[Span], Span | None]:
    """The spans between posts, and the one that is the way in."""
    edges, entry = list(ends), None
    if door is not None:
        low, high = door - ENTRY_M / 2, door + ENTRY_M / 2
        entry = (
            low if low > ends[0] + NARROWEST_BAY_M else ends[0],
            high if high < ends[1] - NARROWEST_BAY_M else ends[1],
        )
        edges = sorted({*ends, *entry})
    bays = [
        bay
        for span in pairwise(edges)
        for bay in divided(span, 1 if span == entry else math.ceil((span[1] - span[0]) / BAY_M))
    ]
    return bays, entry


def add_porch(out: Builder, porch: Box, exterior: Exterior, finish: Finish) -> None:
    doors, rooms = doors_onto(porch, exterior), plan_of(exterior.rooms)
    floor, plan = (
        max(min((door.sill for door in doors), default=THRESHOLD_M) - FLOOR_DROP_M, LOWEST_FLOOR_M),
        porch.plan - rooms,
    )
    out.detail = Detail.MASSING
    out.piece("porch floor", (porch.width, porch.depth, floor))
    level_slab(out, Role.STONE, grown(plan, BASE_PROUD_M), (FOOTING_M - LAP_M, floor - PAVING_M))
    level_slab(out, Role.PAVING, grown(plan, NOSING_M) - grown(rooms, -LAP_M), (floor - PAVING_M, floor))
    level_slab(
        out, finish.trim, grown(plan, -CEILING_INSET_M), (porch.height - CEILING_FACE_M, porch.height - CEILING_BACK_M)
    )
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
                        out.piece("steps", (bay[1] - bay[0], STEPS_DEPTH_M, floor))
                        add_steps(out, bay, plane - BASE_PROUD_M, floor)
                    else:
                        _rail(out, finish, bay, plane + inward, floor)
    out.detail = Detail.MASSING
    for x, y in sorted(posts):
        _post(out, finish, x, y, (floor, porch.height - BEAM_M + LAP_M))
