"""The ground as faces: the height field with the water cut out of it, the banks, and the paths."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.height_grid import HeightGrid
from ..geometry.overlays import Shape, difference
from ..geometry.polygons import convex_faces, outlines, polygons_of
from ..town.land import BANK_M, town_limits
from ..town.setting.waters import QUAY_M
from . import seasons
from .courses import sides
from .cover import Cover
from .land import Land
from .noise import blotches, luck, ramp
from .rasters import points_of
from .seasons import LOOKS, blended, linear, picked
from .skins import Skin, coloured, joined, of_rows, quads_of

BANK_STEP_M = 2.0
MOST_BANK_POINTS = 6000
BANK_RUN_M, SHOAL_M = 0.9, 2.4  # from its top to the water, and of the gravel beyond that
BED_M = 0.35
PATH_M = 0.07
FAR_FIELD_M = 45.0
BARE_M = 25.0  # trees further from the village stand too close for grass


def _colours(cover: Cover, points: Floats, cell: float) -> Floats:
    land, look = cover.land, LOOKS[cover.land.season]
    is_tilled, is_tea, is_wooded = cover.kinds(points)
    beyond, colours = land.beyond(points), blended(look.grass, blotches(points, 11.0, land.seed, "grass"))
    far = np.flatnonzero(is_tilled & (beyond > 0.9 * (cover.heights.bounds[2] - land.centre[0] - land.radius)))
    colours[far] = picked(look.paddies, luck(points[far] / FAR_FIELD_M, land.seed, "far fields"))
    colours[is_tea] = (colours[is_tea] + linear(seasons.EARTH)) / 2.2
    wooded = np.flatnonzero(is_wooded & (land.from_village.at(points) > BARE_M / 4))
    # Far off no tree is planted, and the ground must be the canopy.
    canopy = 0.6 * blended(f"{seasons.FIR} {look.broadleaf[:20]}", blotches(points[wooded], 170.0, land.seed, "woods"))
    colours[wooded] = (
        linear(seasons.LITTER) + (canopy - linear(seasons.LITTER)) * ramp(beyond[wooded], 200, 700)[:, None]
    )
    near, stony = np.flatnonzero(land.from_village.at(points) < 3 * cell + BARE_M), np.zeros(len(points))
    stony[near] = shapely.contains_xy(land.works.village, *points[near].T)
    stony[near] *= 0.45 + 0.55 * ramp(blotches(points[near], 7.0, land.seed, "weeds"), 0.62, 0.45)
    return coloured(colours + (linear(seasons.TRODDEN) - colours) * stony[:, None], stony, len(points))


def _ring(cover: Cover, grid: HeightGrid, inner: HeightGrid | None, hole: Shape) -> Skin:
    """What a grid adds to the one inside it. The cells that the hole touches are cut round it."""
    points, quads = points_of(grid), quads_of(np.arange(grid.heights.size).reshape(grid.heights.shape))
    middles = points[quads[:, 0]] + grid.cell / 2
    is_own = np.ones(len(quads), bool)
    if inner is not None:
        is_own = ~((middles > inner.bounds[:2]) & (middles < inner.bounds[2:])).all(axis=1)
    from_water = cover.land.from_water
    near = np.flatnonzero(
        is_own & (from_water.at(middles) < min(grid.cell + 2 * from_water.cell, from_water.heights.max()))
    )
    cells = shapely.box(*points[quads[near, 0]].T, *points[quads[near, 2]].T)
    is_wet = shapely.intersects(hole, cells)
    is_own[near[is_wet]], cells = False, cells[is_wet]
    parts = polygons_of(difference(cells[~shapely.contains_properly(hole, cells)], hole))
    has_holes = shapely.get_num_interior_rings(parts) > 0
    cut = [*outlines(parts[~has_holes]), *convex_faces(parts[has_holes])]
    used, corners = np.unique(quads[is_own], return_inverse=True)
    sizes = np.array([4] * int(is_own.sum()) + [len(face) for face in cut])
    points = np.concatenate([points[used], *cut])
    corners = np.concatenate([corners.ravel(), np.arange(len(used), len(points))])
    vertices = np.column_stack([points, grid.at(points)])
    return Skin(vertices, _colours(cover, points, grid.cell), sizes, corners, np.ones(len(sizes), bool))


def water_levels(land: Land, points: Floats) -> Floats:
    """Of the nearest water."""
    shapes = [*(reach for reach, _ in land.reaches), *(p for s, _ in land.streams for p in shapely.points(s.line))]
    levels = np.concatenate([[level for _, level in land.reaches], *(levels for _, levels in land.streams)])
    return np.asarray(levels[shapely.STRtree(shapes).nearest(shapely.points(points))])


def _banks(land: Land, hole: Shape) -> Iterator[Skin]:
    """Grass, and then a shoal of gravel. Where the village has built a quay, the bank stands upright inside it."""
    step, grass = max(BANK_STEP_M, hole.length / MOST_BANK_POINTS), linear(LOOKS[land.season].grass)[0]
    tints = np.vstack([0.9 * grass, 0.6 * grass, linear(f"{seasons.GRAVEL} {seasons.WET_GRAVEL}")])
    town = town_limits(land.site, land.works.ground).buffer(-QUAY_M / 2)
    for polygon in map(shapely.geometry.polygon.orient, polygons_of(hole.segmentize(step))):
        for ring in map(shapely.get_coordinates, (polygon.exterior, *polygon.interiors)):
            inward = np.diff(sides(np.vstack([ring[-2], ring, ring[1]]), np.ones(len(ring) + 2)), axis=1)[1:-1, 0]
            is_quay = shapely.contains_xy(town, *ring.T)
            is_wild = ~(is_quay & shapely.dwithin(land.works.ground.water, shapely.points(ring), BANK_M))
            shoal = SHOAL_M * ramp(blotches(ring, 13.0, land.seed, "shoals"), 0.4, 0.75)
            runs = is_wild[:, None] * (np.array([0.0, 0.55, 1.0, 1.6]) * BANK_RUN_M + np.outer(shoal, (0, 0, 0.6, 1)))
            top, level = land.ground.at(ring), water_levels(land, ring)
            heights = np.column_stack([top, level + 0.22, level + 0.06, level - BED_M])
            points = np.dstack([ring[:, None] + inward[:, None] * runs[..., None], heights])
            yield of_rows(points[:, ::-1], coloured(tints, np.array([0.0, 0.2, 1.0, 1.0]), 4)[::-1])


def _paths(land: Land) -> Iterator[Skin]:
    tints = np.vstack(
        [linear(LOOKS[land.season].grass)[0], *linear(seasons.PATH)[[0, 0]], linear(LOOKS[land.season].grass)[0]]
    )
    for number, path in enumerate(land.paths):
        stations = np.linspace(0, len(path.line) - 1, 2 * len(path.line) - 1)
        x, y, widths = (np.interp(stations, np.arange(len(path.line)), each) for each in (*path.line.T, path.widths))
        line = np.column_stack([x, y])
        inner, outer = sides(line, widths), sides(line, widths + 0.7)
        plan = np.stack([outer[:, 1], inner[:, 1], inner[:, 0], outer[:, 0]], axis=1)
        lifts = np.array([-0.6, 1.0, 1.0, -0.6]) * (PATH_M + 0.002 * number)
        points = np.dstack([plan, land.ground.at(plan).reshape(-1, 4) + lifts])
        is_dry = ~shapely.contains_xy(land.water, x, y)
        for stretch in np.split(np.arange(len(line)), np.flatnonzero(np.diff(is_dry)) + 1):
            if is_dry[stretch[0]] and len(stretch) > 1:
                yield of_rows(points[stretch], coloured(tints, np.array([0.0, 0.8, 0.8, 0.0]), 4))


def ground_skin(cover: Cover, reach: float = np.inf) -> Skin:
    """To the horizon, or only as many grids as cover `reach` metres beyond the village."""
    land = cover.land
    shapely.prepare(hole := land.water.buffer(BANK_M / 2, quad_segs=2).simplify(0.05))
    grids = land.ground.grids
    rings = [
        _ring(cover, grid, inner, hole)
        for grid, inner in zip(grids, (None, *grids), strict=False)
        if inner is None or inner.bounds[2] - land.centre[0] < land.radius + reach
    ]
    return joined([*rings, *_banks(land, hole), *_paths(land)])
