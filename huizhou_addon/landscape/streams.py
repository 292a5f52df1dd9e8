"""The valley's own water. A drawn stream goes on both ways; a village with none gets a brook before it, or a lake."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import Shape, difference, union
from ..geometry.polygons import polygons_of
from ..town.streams import Mouth, is_stream, mouths_of
from .basins import from_basin, into_basin, radius_of
from .courses import STEP_M, sides, traced, until
from .noise import blotches, ramp
from .relief import BROOK_M, Relief
from .works import Works

RUN_M = 700.0  # each way from the village
BROOK_WIDTH_M = 6.5
MEANDER_M = (64.0, 58.0)  # how far it swings, and over what length
CLEAR_M = 16.0  # between a brook and a house
BELOW_M = 0.95  # from the fields to the water
WEIR_M = 0.45
DEEPEST_M = 5.0  # a stream that would need a deeper cut ends
LAKE_M = (190.0, 135.0)  # half its length past the village's, and half its width
SHORE_M = 7.0
COVE_M = 40.0  # the shore bends no more sharply than this round the village
POND_SHARE = 0.25  # of the village's area: so much drawn water needs no brook


@dataclass(frozen=True)
class Stream:
    """Its points run away from `source`, the mouth of the drawn stream that it continues; or with none, downstream."""

    line: Floats
    widths: Floats
    source: Mouth | None = None

    @property
    def shape(self) -> Shape:
        edges = sides(self.line, self.widths)
        return shapely.Polygon(np.vstack([edges[:, 0], edges[::-1, 1]])).buffer(0)


def _wander(relief: Relief, u: Floats) -> Floats:
    return MEANDER_M[0] * (blotches(np.column_stack([u, 0 * u]), MEANDER_M[1], relief.seed, "meanders") - 0.5)


def _widths(relief: Relief, line: Floats, usual: float) -> Floats:
    return np.asarray(usual * (0.7 + 0.75 * blotches(line, 19.0, relief.seed, "pools")))


def _brook(works: Works, relief: Relief) -> Stream:
    basin = relief.basin
    u = np.arange(-basin.length / 2 - RUN_M, basin.length / 2 + RUN_M, STEP_M)
    v = relief.middle_of_valley(u) + _wander(relief, u)
    # It swings out round whatever stands in its way.
    at_u, at_v = into_basin(basin, shapely.get_coordinates(works.village)).T
    is_near = at_v > basin.width / 2 - BROOK_M
    needed = (at_v[is_near] + CLEAR_M - (u[:, None] - at_u[is_near]) ** 2 / 90.0).max(axis=1, initial=-np.inf)
    v = np.convolve(np.pad(np.maximum(v, needed), 2, mode="edge"), np.ones(5) / 5, "valid")
    line = from_basin(basin, np.column_stack([u, v]))
    return Stream(line, _widths(relief, line, BROOK_WIDTH_M))


def _continued(works: Works, relief: Relief, mouths: list[Mouth]) -> list[Stream]:
    starts, ways = np.array([mouth.place for mouth in mouths]), np.array([mouth.way for mouth in mouths])
    onward = np.sign(into_basin(relief.basin, starts + 3 * radius_of(relief.basin) * ways)[:, 0] + 1e-6)

    def cost(places: Floats, walkers: Floats) -> Floats:
        if relief.survey is not None:
            return np.asarray(12.0 * relief.floor(places) - 0.25 * np.hypot(*(places - starts[walkers]).T))
        u, v = into_basin(relief.basin, places).T
        astray = np.abs(v - relief.middle_of_valley(u) - _wander(relief, u))
        pull = ramp(np.abs(u) - relief.basin.length / 2, -20.0, 40.0)
        return np.asarray(0.9 * astray * pull - onward[walkers] * u)

    streams = []
    for mouth, line in zip(mouths, traced(starts, ways, cost, RUN_M, turn=0.16, sight=22.0), strict=True):
        is_blocked = shapely.dwithin(works.village, shapely.points(line), mouth.width / 2)
        is_blocked[: math.ceil(2 * mouth.width / STEP_M)] = False
        if len(line := line[: until(is_blocked)]) > 2:
            own = ramp(np.arange(len(line)) * STEP_M, 0.0, 40.0)
            streams.append(
                Stream(line, mouth.width + (_widths(relief, line, mouth.width + 1) - mouth.width) * own, mouth)
            )
    return streams


def streams_of(works: Works, relief: Relief) -> list[Stream]:
    bodies, basin = polygons_of(works.ground.water), relief.basin
    if mouths := [mouth for body in bodies for mouth in mouths_of(body, works.plot_tree)]:
        return _continued(works, relief, mouths)
    has_water = any(map(is_stream, bodies)) or works.ground.water.area > POND_SHARE * basin.length * basin.width
    if has_water or relief.survey is not None or relief.kind == "lakeside":
        return []
    brook = _brook(works, relief)
    return [] if brook.shape.intersects(works.ground.water) else [brook]


def lake_of(works: Works, relief: Relief) -> Shape:
    if relief.kind != "lakeside" or relief.survey is not None:
        return shapely.Polygon()
    basin, turns = relief.basin, np.linspace(0, math.tau, 200, endpoint=False)
    ring = np.column_stack([np.cos(turns), np.sin(turns)])
    bays = 0.85 + 0.5 * blotches(ring, 0.55, relief.seed, "bays", 3)
    places = ring * bays[:, None] * (basin.length / 2 + LAKE_M[0], LAKE_M[1]) + (0, basin.width / 2 + 0.85 * LAKE_M[1])
    lake = difference(
        shapely.Polygon(from_basin(basin, places)),
        works.everything.buffer(SHORE_M + COVE_M, quad_segs=3).buffer(-COVE_M),
    )
    return union(polygons_of(lake.buffer(-SHORE_M).buffer(SHORE_M), 40 * SHORE_M**2)).simplify(0.3)


def levels_of(ground: Floats, joins: float | None) -> Floats:
    """Of the water at each point: level from weir to weir, and never uphill. `joins` is that of the drawn stream.

    It ends where the water would lie too deep, or above its banks.
    """
    start = float(ground[0]) - BELOW_M if joins is None else joins
    wanted = start + WEIR_M * np.round((ground - BELOW_M - start) / WEIR_M)
    if joins is not None and ground[: len(ground) // 2 + 1].mean() > ground[0] + 1e-3:
        levels = np.maximum(np.minimum.accumulate(wanted[::-1])[::-1], start)
    else:
        levels = np.minimum(np.minimum.accumulate(wanted), start)
    levels[:2] = start
    return np.asarray(levels[: max(2, until((ground - levels > DEEPEST_M) | (ground < levels)))])
