"""Rafters, the deck on them, its tiles and its ridges."""

import math
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from ...geometry.assembly import Detail, Role, Vector
from ...geometry.builder import Builder
from ...geometry.shapes import GABLET
from ...kit.joinery import RAFTER_WIDTH_M
from ...kit.tiles import COURSE_M, PATCH_COURSES, PATCH_ROWS, RIDGE_M, ROW_M, STRIP_ROWS
from ..scheme import LAP_M, Unit
from ..slope import DECK_M, Slope
from .verges import lay_verges

TILE_SIZE_M = (0.22, 0.19, 0.014)
SHORTEST_RUN_M = 0.1
GUTTER_M = 0.06  # left bare on each side of a valley
SWEPT_COLUMNS = 12
MOST_TWIST = 0.05  # of one face of a bent deck: the share by which one end is longer than the other
HIP_M = (0.13, 0.17)  # its width and height
HIP_RAFTER_M = (0.1, 0.16)  # 角梁: its width and depth
RAFTER_SEAT_M = 0.004  # a rafter (椽) is let this far into the deck
SWEPT_DROP_M = 0.012  # further down under a swept deck, which twists between rafters
RAFTER_TRIM = 0.6  # of its depth, cut from a rafter's top end, whose corner would cross the ridge
HIP_RAFTER_SHORT = 0.5  # of a hip's first segment, under an open eave
HIP_RAFTER_INSET_M = 0.09  # from the inner face of the wall that seals the eave
HIP_RAFTER_DROP_M = 0.19  # from the hip down to the rafter's axis
TILE_BED_M = 0.012  # tiles (小青瓦) sink this far into their bedding
MOST_STRETCH = 1.1  # of a strip of ridge or coping
FINIAL_M = 0.5  # 宝顶
RIDGE_WIDTH_M = 0.2  # 正脊
HIP_RISE_M = 0.07  # from the deck up to the axis of a hip (戗脊)
HORN_TILT = 0.25  # in radians, of the upswept tip (戗角)
RIDGE_FOOT_M = 0.04  # from the deck up to the tiles that stand on edge
BEAST_M = (0.1, 0.15)  # 正吻: in from the ridge's end, and up from the deck
RIDGE_BED_Y = (-0.14, 0.14)  # the mortar under the ridge, across it
RIDGE_BED_Z = (-0.03, 0.11)
# Between one length of patch and the next, where each would be stretched as much.
_COURSE_LIMITS_M = [COURSE_M * math.sqrt(fewer * more) for fewer, more in pairwise(PATCH_COURSES)]


class Run(NamedTuple):
    """Rows side by side that share one straight stretch."""

    rows: list[float]
    low: float
    foot: float
    length: float
    pitch: float


@lru_cache(maxsize=256)
def _runs(slope: Slope, rows: tuple[float, ...], first: float, gutter: float, trim: float = 0.0) -> tuple[Run, ...]:
    """Most edits leave a house's roofs as they were."""
    return tuple(_set_out(slope, rows, first, gutter, trim))


def _set_out(slope: Slope, rows: tuple[float, ...], first: float, gutter: float, trim: float) -> Iterator[Run]:
    reaches = [(max(start + gutter * (start > 0), first), end - trim) for start, end in map(slope.reach, rows)]
    # On a swept roof no two rows are alike.
    keyed = [(*reach, s if slope.lift else 0, s) for reach, s in zip(reaches, rows, strict=True)]
    groups = [(key, [row[3] for row in alike]) for key, alike in groupby(keyed, key=itemgetter(0, 1, 2))]
    for band in slope.bands():
        within = [((max(band[0], start), min(band[1], end), own), group) for (start, end, own), group in groups]
        for (low, high, _), alike in groupby(within, key=itemgetter(0)):
            if high - low >= SHORTEST_RUN_M:
                members = [s for _, group in alike for s in group]
                foot = slope.height(members[0], low)
                rise = slope.height(members[0], high) - foot
                yield Run(members, low, foot, math.hypot(high - low, rise), math.atan2(rise, high - low))


def rafter(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for slope in (*unit.slopes, *unit.rafter_fields):
        rows, pitch = slope.rows(p.tile_row)
        low, high = slope.extent[0] + slope.bedded[0], slope.extent[1] - slope.bedded[1]
        rows = [s for s in rows if low + RAFTER_WIDTH_M < s < high - RAFTER_WIDTH_M]
        drop = DECK_M - RAFTER_SEAT_M + (SWEPT_DROP_M if slope.lift else 0)
        with out.at(slope.x, slope.y, 0.0, slope.angle):
            for run in _runs(
                slope, tuple(rows), slope.sealed + LAP_M, 0.0, RAFTER_TRIM * p.rafter_depth + slope.bedded[2]
            ):
                out.piece("rafter", (run.length, RAFTER_WIDTH_M * pitch / ROW_M, p.rafter_depth), len(run.rows))
                for s, width in _in_patches(run.rows):
                    scale = (pitch / ROW_M, run.length, p.rafter_depth)
                    out.place(
                        f"rafters_{width}", (s - pitch / 2, run.low, run.foot - drop), scale, (run.pitch, 0.0, 0.0)
                    )
    for points, kind, own_seal in unit.ridges:
        if kind in ("hip", "rib"):
            out.piece("hip rafter", (sum(map(math.dist, points, points[1:])), *HIP_RAFTER_M))
            # It stops short of the corner, under its tiles; or inside the wall that seals the eave.
            sealed = unit.slopes[0].sealed if own_seal is None else own_seal
            length = math.dist(points[0][:2], points[1][:2])
            first, share = divmod(
                math.sqrt(2) * (sealed + HIP_RAFTER_INSET_M) / length if sealed else HIP_RAFTER_SHORT, 1
            )
            tip = [a + (b - a) * share for a, b in zip(*points[int(first) : int(first) + 2], strict=True)]
            for start, end in pairwise((x, y, z - HIP_RAFTER_DROP_M) for x, y, z in (tip, *points[int(first) + 1 :])):
                out.bar(Role.TIMBER, start, end, *HIP_RAFTER_M)


def _without_repeats(points: list[Vector]) -> list[Vector]:
    return [point for k, point in enumerate(points) if math.dist(point, points[k - 1]) > 1e-3]


def lay_deck(out: Builder, slope: Slope, boards: Role = Role.TIMBER, columns: int = 1) -> None:
    """Boards below (望板) and bedding above, as two slabs.

    The grid has a row wherever the slope bends or its edge does, and more than one column only where it is swept
    or twisted.
    """
    ds = slope.stations()
    columns = SWEPT_COLUMNS if slope.lift else columns
    grid = []
    for d in ds:
        low, high = slope.span(d)
        grid.append(
            [(s, d, slope.height(s, d)) for s in (low + max(high - low, 0) * k / columns for k in range(columns + 1))]
        )
    cells = [[a[k], a[k + 1], b[k + 1], b[k]] for a, b in pairwise(grid) for k in range(columns)]
    cells = [cell for cell in map(_without_repeats, cells) if len(cell) > 2]
    rim = _without_repeats([*grid[0], *(row[-1] for row in grid), *grid[-1][::-1], *(row[0] for row in grid[::-1])])

    def lowered(points: list[Vector], by: float) -> list[Vector]:
        return [(s, d, z - by) for s, d, z in points]

    with out.at(slope.x, slope.y, 0.0, slope.angle):
        for role, top, bottom in ((boards, DECK_M / 2, DECK_M), (Role.TILE, 0.0, DECK_M / 2)):
            upper, lower = lowered(rim, top), lowered(rim, bottom)
            edges = [[lower[k - 1], lower[k], upper[k], upper[k - 1]] for k in range(len(rim))]
            out.faces(
                role,
                [*(lowered(cell, top) for cell in cells), *(lowered(cell, bottom)[::-1] for cell in cells), *edges],
            )


def roof(unit: Unit, out: Builder) -> None:
    for slope in unit.slopes:
        out.piece("deck", (slope.length + sum(slope.spread), slope.run, DECK_M))
        twist = 0.0 if unit.bend is None else unit.bend.twist * slope.length
        lay_deck(out, slope, columns=1 + int(twist / MOST_TWIST))


def _in_patches(rows: list[float]) -> Iterator[tuple[float, int]]:
    """The first row and the width of each patch, the widest first."""
    start = 0
    for width in reversed(PATCH_ROWS):
        while len(rows) - start >= width:
            yield rows[start], width
            start += width


def _lying_on(pitch: float, roll: float) -> Vector:
    """Euler angles of a strip that is rolled about its own length, then pitched."""
    cp, sp, cr, sr = math.cos(pitch), math.sin(pitch), math.cos(roll), math.sin(roll)
    return math.atan2(sp, cp * cr), math.asin(cp * sr), math.atan2(sp * sr, cr)


def lay_tiles(out: Builder, slope: Slope, spacing: float) -> None:
    rows, pitch = slope.rows(spacing)
    runs = _runs(slope, tuple(rows), 0.0, GUTTER_M)
    out.piece("tile", TILE_SIZE_M, sum(2 * len(run.rows) * round(run.length / COURSE_M) for run in runs))
    with out.at(slope.x, slope.y, 0.0, slope.angle):
        for run in runs:
            courses = PATCH_COURSES[bisect(_COURSE_LIMITS_M, run.length)]
            fall = 0.0  # across a row, where the eave sweeps up: the row rolls to lie on the deck
            if slope.lift:
                d = run.low + run.length * math.cos(run.pitch) / 2
                fall = slope.height(run.rows[0] - pitch / 2, d) - slope.height(run.rows[0] + pitch / 2, d)
            roll = math.atan2(fall, pitch)
            rotation, across = _lying_on(run.pitch, roll), pitch / ROW_M / math.cos(roll)
            for s, width in _in_patches(run.rows):
                corner = (s - pitch / 2, run.low, run.foot + fall / 2 - TILE_BED_M)
                out.place(
                    f"tiles_{width}x{courses}", corner, (across, run.length / (courses * COURSE_M), 1.0), rotation
                )
                if slope.drips_at(s, run.low):
                    out.place(f"eave_{width}", corner, (across, 1.0, 1.0), (0.0, roll, 0.0))


def tile(unit: Unit, out: Builder) -> None:
    for slope in unit.slopes:
        lay_tiles(out, slope, unit.parameters.tile_row)


def lay_strips(
    out: Builder, part: str, x: tuple[float, float], y: float, z: float, width: float = 1.0, height: float = 1.0
) -> None:
    """Fill a length along X with the kit's strips, stretched as little as may be."""
    length = x[1] - x[0]
    count = math.ceil(length / (max(STRIP_ROWS) * ROW_M * MOST_STRETCH))
    rows = min(STRIP_ROWS, key=lambda rows: abs(math.log(rows * ROW_M * count / length)))
    for k in range(count):
        out.place(f"{part}_{rows}", (x[0] + length * k / count, y, z), (length / count / (rows * ROW_M), width, height))


def ridge(unit: Unit, out: Builder) -> None:
    height = unit.parameters.ridge_height
    lay_verges(unit, out)
    for points, kind, _ in unit.ridges:
        length = sum(map(math.dist, points, points[1:]))
        out.piece("ridge" if kind in ("main", "swept") else kind, (length or FINIAL_M, RIDGE_WIDTH_M, height))
        out.detail = Detail.EXTERIOR
        if kind == "apex":
            out.place("finial", points[0])
            continue
        (x, y, z), onward = points[0], points[1]
        heading = math.atan2(onward[1] - y, onward[0] - x)
        if kind in ("hip", "rib"):
            for start, end in pairwise((x, y, z + HIP_RISE_M) for x, y, z in points):
                out.bar(Role.TILE, start, end, *HIP_M)
            if kind == "hip":
                out.place("horn", points[0], rotation=(0.0, -HORN_TILT, heading + math.pi))
            continue
        with out.at(x, y, z, heading):
            lay_strips(out, "ridge", (0.0, length), 0.0, RIDGE_FOOT_M, height=height / RIDGE_M)
            if kind == "swept":
                out.place("beast", (length - BEAST_M[0], 0.0, BEAST_M[1]))
                out.place("beast", (BEAST_M[0], 0.0, BEAST_M[1]), rotation=(0.0, 0.0, math.pi))
            out.detail = Detail.MASSING
            out.box(Role.TILE, (0.0, length), RIDGE_BED_Y, RIDGE_BED_Z, GABLET)
