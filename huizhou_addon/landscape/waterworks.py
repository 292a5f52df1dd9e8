"""The water of the landscape's own streams and lake, with their weirs (石碣), slab bridges and washing steps."""

import math

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.assembly import Assembly, Role
from ..geometry.builder import Builder
from ..geometry.overlays import difference, intersection
from ..geometry.polygons import convex_faces, lines_of
from ..geometry.shapes import DRESSED
from ..town.setting.surroundings import LANE_M, builder
from ..town.setting.waterside import add_slab_bridge, add_washing_steps
from .courses import lefts, sides
from .ground import water_levels
from .land import Land
from .noise import luck
from .streams import Stream
from .woods import water_mouth

UNDER_BANK_M = 1.2
BELOW_DRAWN_M = 0.01  # two faces in one plane would render black
WEIR_STONE_M = (0.7, 0.9)
FOOTBRIDGE_M = 1.1
BRIDGES_APART_M = 35.0
ONTO_BANK_M = 1.6
STEPS_REACH_M = 60.0


def _add_water(out: Builder, stream: Stream, levels: Floats) -> None:
    edges = sides(stream.line, stream.widths + UNDER_BANK_M)
    plan = np.stack([edges[:-1, 0], edges[1:, 0], edges[1:, 1], edges[:-1, 1]], axis=1)
    out.piece("stream", (shapely.LineString(stream.line).length, float(stream.widths.mean()), 0.0))
    out.faces(Role.WATER, np.dstack([plan, np.repeat(levels[:-1, None] - BELOW_DRAWN_M, 4, axis=1)]).tolist())


def _add_weirs(out: Builder, stream: Stream, levels: Floats) -> None:
    across = lefts(stream.line)
    for at in np.flatnonzero(np.diff(levels[:-1])) + 1:
        (low, high), width = sorted(levels[at - 1 : at + 1].tolist()), float(stream.widths[at]) + UNDER_BANK_M
        count = math.ceil(width / WEIR_STONE_M[0])
        out.piece("weir", (width, WEIR_STONE_M[1], high - low), count)
        with out.at(
            float(stream.line[at, 0]), float(stream.line[at, 1]), 0.0, math.atan2(across[at, 1], across[at, 0])
        ):
            for k, chance in enumerate(
                luck(np.column_stack([np.arange(count), np.full(count, at)]), 0, "weir").tolist()
            ):
                x, half = width * (k / count - 0.5), WEIR_STONE_M[1] * (0.4 + 0.25 * chance)
                top = high + (0.2 if k % 2 else 0.02) + 0.04 * chance  # every other one is a stepping stone
                out.box(Role.BLUESTONE, (x, x + width / count - 0.03), (-half, half), (low - 0.3, top), DRESSED)


def _bridge(out: Builder, land: Land, ends: Floats, width: float) -> None:
    way = (ends[1] - ends[0]) / math.dist(*ends)
    ends = ends + np.outer((-1, 1), way) * ONTO_BANK_M
    deck = float(land.ground.at(ends).max()) + LANE_M
    add_slab_bridge(out, ends, width, deck, float(water_levels(land, ends).min()))


def _add_bridges(out: Builder, land: Land) -> None:
    """Under every path and road that crosses, and one at the water mouth."""
    own, built = difference(land.water, land.works.ground.water), []
    ways = [(shapely.LineString(path.line), float(path.widths[-1]), land.water) for path in land.paths]
    ways += [
        (line, float(width), own)
        for line, width in zip(land.works.ground.centre_lines, land.works.ground.road_widths, strict=True)
    ]
    for line, width, water in ways:
        for wet in lines_of(intersection(line, water), 0.5):
            built.append(shapely.get_coordinates(wet)[[0, -1]])
            _bridge(out, land, built[-1], width)
    mouth = water_mouth(land)
    for stream, _ in land.streams:
        at = int(np.hypot(*(stream.line - mouth).T).round(3).argmin())
        if math.dist(stream.line[at], mouth) < BRIDGES_APART_M and all(
            math.dist(b[0], stream.line[at]) > BRIDGES_APART_M for b in built
        ):
            built.append(sides(stream.line, stream.widths)[at])
            _bridge(out, land, built[-1], FOOTBRIDGE_M)


def _add_steps(out: Builder, land: Land, stream: Stream, levels: Floats) -> None:
    """Where it passes nearest to the houses."""
    edges = sides(stream.line, stream.widths)
    away = land.from_village.at(edges).round(3)
    at, side = divmod(int(away.argmin()), 2)
    if stream.source is None and away.min() < STEPS_REACH_M:
        bank = edges[at, side]
        inward = (edges[at, 1 - side] - bank) / stream.widths[at]
        add_washing_steps(out, bank, inward, float(land.ground.at(bank)[0]) + LANE_M, float(levels[at]))


def waterworks(land: Land) -> Assembly:
    out = builder("stream")
    for stream, levels in land.streams:
        _add_water(out, stream, levels)
        _add_weirs(out, stream, levels)
        _add_steps(out, land, stream, levels)
    if not land.lake.is_empty:
        west, south, east, north = land.lake.bounds
        out.piece("lake", (east - west, north - south, 0.0))
        level = land.reaches[-1][1]
        out.faces(
            Role.WATER,
            [[(x, y, level) for x, y in face.tolist()] for face in convex_faces(land.lake.buffer(0.5, quad_segs=1))],
        )
    out.component("bridge")
    _add_bridges(out, land)
    return out.finish()
