"""One face of a roof: its deck, and flat tiles or the kit's curved ones. Also the caps where faces meet."""

import math
from dataclasses import dataclass, field

import shapely

from ...geometry.assembly import Detail, Role, Vector
from ...geometry.builder import Builder, Span
from ...geometry.shapes import BOX, GABLET, LOG
from ...house.components.roofs import lay_strips, lay_tiles
from ...house.slope import Profile, Slope
from ...kit.tiles import ROW_M
from .finishes import DECK_M, Finish
from .slabs import Edge, edge_ends, slab, spans_at
from .windows import divided

BEDDING_M = 0.02
FLAT_TILE_M = (0.32, 0.3, 0.028)  # width, what shows on plan, and thickness
DRIP_M = 0.04
CAP_M = (0.42, 0.27, 0.2)
LEAST_CUT = 0.2  # of a tile, at a course's end
VERGE_M = 0.02  # of tile beyond the deck
TILE_SEAT = 0.7  # of its thickness, from the deck up to a tile's middle
TILE_GAP_M = 0.008
LEVEL_M = 0.01  # a cap that climbs less is a ridge
CURVED_TILES_M = 0.06  # a cap lies this much higher on them
RIDGE_BED_Y = (-0.17, 0.17)
RIDGE_BED_Z = (-0.05, 0.13)
CAP_FOOT_M = 0.035  # each cap tile is tipped onto the one below
CAP_HEAD_M = 0.015


@dataclass(frozen=True)
class Face:
    """Its outline is in a frame turned by `angle`, where it rises along Y from its eave."""

    angle: float
    outline: shapely.Geometry
    eave: float  # Y
    foot: float  # the height of the deck's underside there
    pitch: float

    def top(self, y: float) -> float:
        return self.foot + DECK_M + BEDDING_M + self.pitch * (y - self.eave)


@dataclass(frozen=True)
class _CutSlope(Slope):
    """Each row of tiles covers one of the stretches in which it crosses an outline."""

    edges: list[Edge] = field(default_factory=list, hash=False)  # compared, but a list has no hash
    stretch: int = 0

    def reach(self, s: float) -> Span:
        spans = spans_at(self.edges, self.x + s)[self.stretch :]
        low, high = spans[0] if spans else (self.y, self.y)
        return round(low - self.y, 2), round(high - self.y, 2)


def add_deck(out: Builder, face: Face, finish: Finish) -> None:
    x0, y0, x1, y1 = face.outline.bounds
    out.piece("deck", (x1 - x0, (y1 - y0) * math.hypot(1, face.pitch), DECK_M))
    with out.at(0.0, 0.0, 0.0, face.angle):
        slab(out, finish.trim, face.outline, lambda x, y: (x, y, face.top(y) - BEDDING_M), (0.0, 0.0, -DECK_M))
        slab(out, Role.TILE, face.outline, lambda x, y: (x, y, face.top(y)), (0.0, 0.0, -BEDDING_M))


def _curved_tiles(out: Builder, face: Face) -> None:
    (x0, _, x1, y1), edges = face.outline.bounds, edge_ends(face.outline)
    profile = Profile(face.pitch, steepening=0.0, steepest=face.pitch)
    for stretch in range(max(len(spans_at(edges, start[0] + 1e-3)) for start, _ in edges)):
        size = x1 - x0, y1 - face.eave, face.top(face.eave)
        lay_tiles(out, _CutSlope(x0, face.eave, 0.0, *size, profile, edges=edges, stretch=stretch), ROW_M)


def _flat_tiles(out: Builder, face: Face) -> None:
    """In courses that break joint, each tipped onto the one below."""
    (_, y0, _, y1), (width, shown, thickness) = face.outline.bounds, FLAT_TILE_M
    edges, tiles = [((a[1], a[0]), (b[1], b[0])) for a, b in edge_ends(face.outline)], []
    for number, (low, high) in enumerate(divided((y0, y1), max(1, round((y1 - y0) / shown)))):
        for start, end in spans_at(edges, (low + high) / 2):
            shift = number % 2 / 2
            steps = range(math.ceil(start / width + LEAST_CUT - shift), math.ceil(end / width - LEAST_CUT - shift))
            joints = [start - VERGE_M, *((k + shift) * width for k in steps), end + VERGE_M]
            tiles += [(joints[k], joints[k + 1], low - DRIP_M, high) for k in range(len(joints) - 1)]
    out.piece("tile", FLAT_TILE_M, len(tiles))
    stretch, tilt = math.hypot(1, face.pitch), (math.atan(face.pitch) - thickness / shown, 0.0, 0.0)
    for x0, x1, low, high in tiles:
        centre = (x0 + x1) / 2, (low + high) / 2, face.top((low + high) / 2) + thickness * TILE_SEAT
        out.stamp(BOX, Role.TILE, centre, (x1 - x0 - TILE_GAP_M, (high - low) * stretch, thickness), tilt)


def add_tiles(out: Builder, face: Face, finish: Finish) -> None:
    with out.at(0.0, 0.0, 0.0, face.angle):
        (_curved_tiles if finish.is_huizhou else _flat_tiles)(out, face)


def add_cap(out: Builder, start: Vector, end: Vector, finish: Finish) -> None:
    """Over a ridge, or a hip that climbs from `start`."""
    length, is_ridge = math.dist(start, end), abs(start[2] - end[2]) < LEVEL_M
    out.detail = Detail.EXTERIOR
    out.piece("ridge" if is_ridge else "hip", (length, *CAP_M[1:]))
    if finish.is_huizhou and is_ridge:
        with out.at(*start, math.atan2(end[1] - start[1], end[0] - start[0])):
            lay_strips(out, "ridge", (0.0, length), 0.0, CURVED_TILES_M)
            out.box(Role.TILE, (0.0, length), RIDGE_BED_Y, RIDGE_BED_Z, GABLET)
        return

    def at(share: float, lift: float) -> Vector:
        x, y, z = (a + (b - a) * share for a, b in zip(start, end, strict=True))
        return x, y, z + lift + CURVED_TILES_M * finish.is_huizhou

    for low, high in divided((0.0, 1.0), max(1, round(length / CAP_M[0]))):
        out.bar(Role.TILE, at(low, CAP_FOOT_M), at(high, CAP_HEAD_M), *CAP_M[1:], LOG)
