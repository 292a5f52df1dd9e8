"""The timber frame, its floors and its stairs."""

import math
from collections.abc import Iterable

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import BOX, LOG, MELON, Shape
from ..scheme import LAP_M, Member, Post, Unit
from ..timbers import FLOOR_BOARD_M, FLOOR_M, JOIST_M, SEAT_M, even_stations
from ..toukung import SET_SPACING, Toukung, add_toukung

TIE_WIDTH_M = 0.07
LINTEL_WIDTH_M = 0.11
JOIST_SPACING_M = 0.6
BOARD_WIDTH_M = 0.3
STAIR_RISER_M = 0.22
STRING_M = (0.05, 0.22)
HANDRAIL_M = 0.85
MELON_WIDTH = 1.15  # 冬瓜梁, in column diameters
BEAM_WIDTH = 0.7  # of the other beams, likewise
JOIST_INSET_M = 0.04  # from a floor's edge to the first joist (楼栅)
ONE_JOIST_M = 0.25  # a floor no longer than this lies on one
JOIST_WIDTH_M = 0.07
FLOOR_GAP_M = 0.003  # between boards
STRING_FOOT_M = 0.03  # from the flight's start
STRING_DROP_M = 0.1  # from the upper floor down to the string's axis
TREAD_M = (0.22, 0.035)
BALUSTERS_AT = (0.06, 0.5, 0.94)  # shares of the flight
BALUSTER_M = (0.04, 0.04)
RAIL_M = (0.05, 0.05)


def _stand(out: Builder, kind: str, posts: Iterable[Post], diameter: float, raised: float = 0.0) -> None:
    for x, y, foot, top in posts:
        out.piece(kind, (top - foot - raised, diameter, diameter))
        out.bar(Role.TIMBER, (x, y, foot + raised - SEAT_M), (x, y, top), diameter, diameter, LOG)


def _lay(out: Builder, member: Member, width: float, shape: Shape = BOX) -> None:
    z = member.top - member.depth / 2
    out.piece(member.kind, (math.dist(member.start, member.end), width, member.depth))
    out.bar(Role.TIMBER, (*member.start, z), (*member.end, z), width, member.depth, shape)


def column(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    _stand(out, "column", unit.columns.values(), p.column_diameter, p.column_base_height)


def beam(unit: Unit, out: Builder) -> None:
    stout = unit.parameters.column_diameter
    laid = set()
    for member in sorted(unit.beams, key=lambda member: member.top):
        # Neighbouring roofs may ask for the same lintel.
        key = (*(round(value, 2) for end in sorted((member.start, member.end)) for value in end), round(member.top, 2))
        if key not in laid and member.kind != "upper beam":
            laid.add(key)
            width = {"tie": TIE_WIDTH_M, "lintel": LINTEL_WIDTH_M, "melon beam": MELON_WIDTH * stout}.get(
                member.kind, BEAM_WIDTH * stout
            )
            _lay(out, member, width, MELON if member.kind == "melon beam" else BOX)


def beam_pole(unit: Unit, out: Builder) -> None:
    """Tier by tier: poles, then the short beams that they carry, then the poles on those."""
    p = unit.parameters
    tiers: list[tuple[float, Post | Member]] = [(pole.foot, pole) for pole in unit.poles]
    tiers += [(member.top - member.depth, member) for member in unit.beams if member.kind == "upper beam"]
    for _, timber in sorted(tiers, key=lambda tier: tier[0]):
        if isinstance(timber, Post):
            _stand(out, "pole", [timber], min(p.beam_pole_diameter, p.column_diameter))
        else:
            _lay(out, timber, BEAM_WIDTH * p.column_diameter)


def purlin(unit: Unit, out: Builder) -> None:
    for member in sorted(unit.purlins, key=lambda member: member.top):
        _lay(out, member, member.depth, LOG)


def toukung(unit: Unit, out: Builder) -> None:
    """Bracket sets along the lintels of a gate's towers."""
    brackets = Toukung(level=4)
    for row in unit.bracket_rows:
        cap = (row.top - row.foot) / brackets.height
        with out.at(*row.start, row.foot, row.angle):
            for x in even_stations(0, row.length, SET_SPACING * cap)[1:-1]:
                out.piece(
                    "middle toukung", (2 * brackets.long_along * cap, 2 * brackets.depth * cap, row.top - row.foot)
                )
                with out.at(x, 0.0):
                    add_toukung(out, brackets, cap)


def floor(unit: Unit, out: Builder) -> None:
    """Joists run from frame to frame, and boards across them."""
    for x, y, top in unit.floors:
        width, length = x[1] - x[0], y[1] - y[0]
        joists = (
            even_stations(y[0] + JOIST_INSET_M, y[1] - JOIST_INSET_M, JOIST_SPACING_M)
            if length > ONE_JOIST_M
            else [(y[0] + y[1]) / 2]
        )
        out.piece("joist", (width, JOIST_WIDTH_M, JOIST_M), len(joists))
        for at in joists:
            out.box(
                Role.TIMBER,
                x,
                (at - JOIST_WIDTH_M / 2, at + JOIST_WIDTH_M / 2),
                (top - FLOOR_M - SEAT_M, top - FLOOR_BOARD_M),
            )
        boards = max(1, round(width / BOARD_WIDTH_M))
        out.piece("board", (length, width / boards, FLOOR_BOARD_M), boards)
        for board in range(boards):
            at, z = x[0] + (board + 0.5) * width / boards, top - FLOOR_BOARD_M / 2
            out.bar(Role.TIMBER, (at, y[0], z), (at, y[1], z), width / boards - FLOOR_GAP_M, FLOOR_BOARD_M)


def stair(unit: Unit, out: Builder) -> None:
    for x, y, z in unit.flights:
        risers = max(2, round((z[1] - z[0]) / STAIR_RISER_M))
        going = (x[1] - x[0]) / risers
        out.piece("flight", (x[1] - x[0], y[1] - y[0], z[1] - z[0]))
        for at in (y[0] + STRING_M[0] / 2, y[1] - STRING_M[0] / 2):
            out.bar(Role.TIMBER, (x[0] + STRING_FOOT_M, at, z[0]), (x[1], at, z[1] - STRING_DROP_M), *STRING_M)
        for step in range(1, risers):
            top = z[0] + (z[1] - z[0] - STRING_DROP_M) * step / risers
            at = x[0] + step * going
            out.bar(Role.TIMBER, (at, y[0] + LAP_M, top), (at, y[1] - LAP_M, top), *TREAD_M)
        rail = y[0] + STRING_M[0] / 2
        ends = [
            (x[0] + share * (x[1] - x[0]), rail, z[0] + share * (z[1] - z[0] - STRING_DROP_M)) for share in BALUSTERS_AT
        ]
        for px, py, pz in ends:
            out.bar(Role.TIMBER, (px, py, pz), (px, py, pz + HANDRAIL_M), *BALUSTER_M)
        start, end = ((px, py, pz + HANDRAIL_M) for px, py, pz in (ends[0], ends[-1]))
        out.bar(Role.TIMBER, start, end, *RAIL_M)
