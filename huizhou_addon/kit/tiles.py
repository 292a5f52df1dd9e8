"""Tile work (小青瓦). Eaves run along X and face -Y; sizes are counted in rows and courses."""

import math
import random

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from ..geometry.builder import Builder
from ..geometry.shapes import BOX, GABLET, Shape, extruded, make_shape
from .primitives import add_as_modelled, bent, new_part, tube

ROW_M = 0.225
COURSE_M = 0.075  # the third of a tile that shows
PATCH_ROWS = (1, 3, 8)
PATCH_COURSES = (3, 7, 12, 18)
STRIP_ROWS = (1, 2, 3, 5, 8)
HOOD_ROWS = (5, 9, 13)
RIDGE_M = 0.25
COPING_HALF_WIDTH_M = 0.34
COPING_RISE_M = 0.16
COPING_RIDGE_M = 0.17
COPING_END_M = 3 * ROW_M
END_LIFT_M = 0.09
HOOD_REACH_M = 0.5
HOOD_RISE_M = 0.24
HOOD_TIP_M = 0.22
TILE_M = 0.014
LEAN = 0.33  # of tiles that stand on edge, in radians
EDGE_SPACING_M = 0.032
SLIPS, SLIP_M = ("slipped_tiles", "loose_tiles"), 0.45  # they lie on a patch, over this length of two rows


def _arc_tile(half_width: float, rise: float, segments: int) -> Shape:
    """The face and the lip of a tile: all that shows. It arches up, or with a negative rise, down."""
    across = np.linspace(-1, 1, segments + 1).tolist()
    count = len(across)
    levels = ((0.0, -TILE_M), (0.0, 0.0), (1.5 * COURSE_M, -1.6 * TILE_M))
    vertices = [
        (x * half_width, y, z + rise * (1 - x * x))
        for y, z in (levels[1], levels[2], levels[0], levels[1])
        for x in across
    ]
    faces = [(k + i, k + i + 1, k + count + i + 1, k + count + i) for k in (0, 2 * count) for i in range(segments)]
    return make_shape(vertices, faces, smooth=segments)


COVER = _arc_tile(0.072, 0.046, 4)
PAN = _arc_tile(0.085, -0.032, 3)
DRIP = extruded([(0.0, -0.075), (0.05, -0.04), (0.08, 0.03), (0.0, 0.005), (-0.08, 0.03), (-0.05, -0.04)])
CAP = extruded([(-0.04, -0.035), (0.04, -0.035), (0.075, 0.03), (0.04, 0.058), (-0.04, 0.058), (-0.075, 0.03)])
ON_EDGE = extruded([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.38), (0.0, 0.5), (-0.5, 0.38)])
COVER_SEAT_M, PAN_SEAT_M = 0.074, 0.052


def _field(out: Builder, rows: int, courses: int, pitch: float, chance: random.Random) -> None:
    """The same shallow arc, alternately face up and face down. No row is quite straight."""
    cos, sin = math.cos(pitch), math.sin(pitch)
    for row in range(rows):
        drift, sag = chance.gauss(0, 0.007), chance.gauss(0, 0.005)
        for shape, share, seat in ((PAN, 0.25, PAN_SEAT_M), (COVER, 0.75, COVER_SEAT_M)):
            for course in range(courses):
                wander = math.sin(math.pi * course / courses)
                y, z = course * COURSE_M + chance.gauss(0, 0.007), seat + sag * wander + chance.gauss(0, 0.0022)
                x = (row + share) * ROW_M + drift * wander + chance.gauss(0, 0.0035)
                rotation = (pitch + chance.gauss(0, 0.025), chance.gauss(0, 0.04), chance.gauss(0, 0.045))
                out.stamp(shape, Role.TILE, (x, y * cos - z * sin, y * sin + z * cos), (1, 1, 1), rotation)


def _drips(out: Builder, rows: int, chance: random.Random) -> None:
    for row in range(rows):
        for shape, share, z in ((DRIP, 0.25, 0.012), (CAP, 0.75, 0.056)):
            rotation = (chance.gauss(0, 0.05), chance.gauss(0, 0.08), math.pi / 2)
            out.stamp(
                shape, Role.TILE, ((row + share) * ROW_M, -0.022, z + chance.gauss(0, 0.003)), (TILE_M, 1, 1), rotation
            )


def _on_edge(out: Builder, length: float, foot: float, height: float, chance: random.Random) -> None:
    """A bed of flat tiles, and on it tiles that lean like books."""
    bed, count = 0.36 * height, round(length / EDGE_SPACING_M)
    for k in range(rows := max(1, round(length / ROW_M))):
        x = (length * k / rows, length * (k + 1) / rows)
        out.box(Role.TILE, x, (-0.075, 0.075), (foot - 0.05, foot + bed / 2))
        out.box(Role.TILE, x, (-0.1, 0.1), (foot + bed / 2, foot + bed + chance.gauss(0, 0.003)))
    for k in range(count):
        centre = (
            (k + 0.5) * length / count,
            chance.gauss(0, 0.005),
            foot + (bed + height) / 2 + chance.gauss(0, 0.005) - 0.01,
        )
        out.stamp(ON_EDGE, Role.TILE, centre, (0.019, 0.15, height - bed + 0.02), (0, LEAN + chance.gauss(0, 0.04), 0))


def patch(rows: int, courses: int) -> Mesh:
    out = new_part()
    _field(out, rows, courses, 0.0, random.Random(rows * 100 + courses))
    return out.finish().mesh


def _whole_tiles(poses: list[tuple[float, float, float, float, float]]) -> Mesh:
    """Tiles that no other covers, each at x, y and z with a roll and a turn."""
    arc = [(0.085 * across, 0.04 * (1 - across * across)) for across in (-1, -0.5, 0, 0.5, 1)]
    whole, out = extruded([*((y, z - TILE_M) for y, z in arc), *arc[::-1]]), new_part()
    for x, y, z, roll, turn in poses:
        out.stamp(whole, Role.TILE, (x, y, z), (3 * COURSE_M, 1, 1), (roll, -0.06, math.pi / 2 + turn))
    return out.finish().mesh


def slipped_tiles() -> Mesh:
    """Covers that have slid off their row into the gutter."""
    return _whole_tiles([(0.19, 0.33, 0.1, 0.2, 0.25), (0.24, 0.22, 0.1, 0.45, 0.55), (0.28, 0.1, 0.07, 0.25, -0.3)])


def loose_tiles() -> Mesh:
    """Spare ones, left across the rows."""
    return _whole_tiles([(0.28, 0.17, 0.125, 0.05, 1.2), (0.27, 0.19, 0.143, 0.0, 1.5), (0.17, 0.35, 0.1, -0.2, -0.3)])


def eave(rows: int) -> Mesh:
    out = new_part()
    _drips(out, rows, random.Random(rows))
    return out.finish().mesh


def ridge(rows: int) -> Mesh:
    out = new_part()
    _on_edge(out, rows * ROW_M, 0.0, RIDGE_M, random.Random(rows))
    return out.finish().mesh


def _coping(rows: int) -> Builder:
    out, chance, length = new_part(), random.Random(rows), rows * ROW_M
    for x, side, angle in ((0.0, -1, 0.0), (length, 1, math.pi)):
        with out.at(x, side * COPING_HALF_WIDTH_M, 0.0, angle):
            _field(out, rows, 4, math.atan2(COPING_RISE_M, COPING_HALF_WIDTH_M), chance)
            _drips(out, rows, chance)
    _on_edge(out, length, COPING_RISE_M, COPING_RIDGE_M, chance)
    return out


def coping(rows: int) -> Mesh:
    return _coping(rows).finish().mesh


def coping_end(rows: int = 3) -> Mesh:
    """The last of a coping, lifting towards its free end at +X."""
    out, half = _coping(rows), COPING_HALF_WIDTH_M - 0.02
    for row in range(rows):
        out.box(Role.TILE, (row * ROW_M, (row + 1) * ROW_M), (-half, half), (0, COPING_RISE_M), GABLET)
    return bent(out, lambda x, y, z: (x, y, z + END_LIFT_M * (x / COPING_END_M) ** 2))


def hood_roof(rows: int) -> Mesh:
    """A little roof against a wall at Y = 0, centred on X. Its rows fan out, and its tips rise."""
    out, chance, half = new_part(), random.Random(rows), rows * ROW_M / 2
    with out.at(-half, -HOOD_REACH_M):
        _field(out, rows, 7, math.atan2(HOOD_RISE_M, HOOD_REACH_M), chance)
        _drips(out, rows, chance)
        wedge = extruded([(0.0, -0.025), (HOOD_REACH_M, -0.025), (HOOD_REACH_M, HOOD_RISE_M), (0.0, 0.012)])
        for k in range(2 * rows):
            out.stamp(wedge, Role.TILE, ((k + 0.5) * ROW_M / 2, 0, 0), (ROW_M / 2, 1, 1))
    with out.at(-half + 0.05, -0.06):
        _on_edge(out, 2 * half - 0.1, HOOD_RISE_M, 0.15, chance)
    hip = tube([(0.0, 0.3, 0.05), (0.2, 0.2, 0.048), (0.42, 0.1, 0.042), (0.56, 0.1, 0.03), (0.64, 0.17, 0.01)], 0.8)
    fish = tube(
        [
            (-0.1, 0.0, 0.05),
            (0.0, 0.02, 0.065),
            (0.07, 0.1, 0.05),
            (0.07, 0.2, 0.028),
            (0.01, 0.28, 0.045),
            (-0.02, 0.33, 0.008),
        ],
        0.6,
    )
    for side in (-1, 1):
        with out.at(side * (half - 0.03), 0.0, 0.0, -math.pi / 2):
            add_as_modelled(out, hip, Role.TILE)
        with out.at(side * (half - 0.1), -0.07, HOOD_RISE_M + 0.1, (side < 0) * math.pi):
            add_as_modelled(out, fish, Role.TILE)
    out.stamp(BOX, Role.TILE, (0, -0.02, HOOD_RISE_M / 2), (2 * half - 0.1, 0.04, HOOD_RISE_M))

    def sweep(x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats, Floats]:
        corner = np.clip(1 - (half - np.abs(x)) / min(half, 0.75), 0, None) ** 2
        outward = np.clip(-y / HOOD_REACH_M, 0, None)
        return x + np.sign(x) * corner * (0.26 * outward - 0.14), y, z + HOOD_TIP_M * corner * outward**1.5

    return bent(out, sweep)
