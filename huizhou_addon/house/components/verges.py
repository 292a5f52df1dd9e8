"""The sloping edges of a roof that no Matou wall hides."""

import math
from collections.abc import Iterator

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder
from ...geometry.shapes import LOG
from ...kit.tiles import PATCH_ROWS, ROW_M
from ..parameters import Parameters
from ..scheme import LET_IN_M, Unit
from ..slope import DECK_M, Slope
from ..timbers import SEAT_M, even_stations

CAP_M = (0.2, 0.17)  # 梢垄, the bedded row of tiles along the edge: its width and height
CAP_RISE_M = 0.075  # from the deck up to its axis
DRIP_INSET_M = 0.03  # the drip tiles (排山勾滴) lean out to the very edge
BARGE_M = (0.035, 0.24)  # 博风板: its thickness and depth
BARGE_INSET_M = 0.05
PURLIN_INSET_M = 0.08  # from the edge to the end of a purlin (出际)
WALL_GAP_M = 0.035  # from the strip to the lime wall under the roof
FIRST_PURLIN_M = 0.75  # from the eave
TOP_INSET_M = 0.05  # from a roof's top edge, which the cap's tilted end would pass
SHORTEST_M = 0.1


def _stretches(slope: Slope, s: float) -> Iterator[tuple[float, float]]:
    start, end = slope.reach(s)
    end -= TOP_INSET_M if slope.bedded[2] else 0.0
    for low, high in slope.bands():
        if min(high, end) - max(low, start) > SHORTEST_M:
            yield max(low, start), min(high, end)


def _drips(out: Builder, slope: Slope, s: float, outward: int, ds: tuple[float, float]) -> None:
    """The kit's eave, turned to face outward and tilted to the slope."""
    start, end = ((s, d, slope.height(s, d)) for d in ds[::outward])
    length = math.dist(start, end)
    rows = min(PATCH_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / length)))
    rotation = (0.0, -math.asin((end[2] - start[2]) / length), outward * math.pi / 2)
    out.place(f"eave_{rows}", start, (length / (rows * ROW_M), 1.0, 1.0), rotation)


def _purlin_ends(p: Parameters, out: Builder, slope: Slope, edge: float, outward: int) -> None:
    ends = (edge - outward * (slope.length + WALL_GAP_M + LET_IN_M), edge - outward * PURLIN_INSET_M)
    for d in even_stations(min(FIRST_PURLIN_M, slope.run / 2), slope.run - p.purlin_diameter, p.purlin_spacing):
        z = slope.height(edge, d) - DECK_M - p.purlin_diameter / 2 + SEAT_M
        out.bar(Role.TIMBER, (ends[0], d, z), (ends[1], d, z), p.purlin_diameter, p.purlin_diameter, LOG)


def _verge(p: Parameters, out: Builder, slope: Slope, edge: float, outward: int, *, is_boarded: bool) -> None:
    def rake(role: Role, inset: float, rise: float, ds: tuple[float, float], section: tuple[float, float]) -> None:
        start, end = ((edge - outward * inset, d, slope.height(edge, d) + rise) for d in ds)
        out.bar(role, start, end, *section)

    if stretches := list(_stretches(slope, edge)):
        out.piece("boarded verge" if is_boarded else "verge", (stretches[-1][1] - stretches[0][0], *CAP_M))
    for ds in stretches:
        out.detail = Detail.MASSING
        rake(Role.TILE, DRIP_INSET_M + CAP_M[0] / 2, CAP_RISE_M, ds, CAP_M)
        out.detail = Detail.EXTERIOR
        _drips(out, slope, edge - outward * DRIP_INSET_M, outward, ds)
        if is_boarded:
            rake(Role.TIMBER, BARGE_INSET_M, -BARGE_M[1] / 2 - DECK_M / 2, ds, BARGE_M)
    if is_boarded:
        _purlin_ends(p, out, slope, edge, outward)


def lay_verges(unit: Unit, out: Builder) -> None:
    for slope in unit.slopes:
        for trim, edge, outward in zip(slope.verges, slope.extent, (-1, 1), strict=True):
            if trim:
                with out.at(slope.x, slope.y, 0.0, slope.angle):
                    _verge(unit.parameters, out, slope, edge, outward, is_boarded=trim == "boarded")
