"""Fields, each level inside its own bund (田埂): vegetable plots, paddies, and terraces on the slopes."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..arrays import Flags, Floats, Shapes
from ..geometry.height_grid import HeightGrid
from ..geometry.overlays import parts_of, union
from . import seasons
from .basins import from_basin
from .cover import FARMED_M, Cover
from .noise import blotches, luck, ramp
from .rasters import blurred, contours, points_of
from .seasons import LOOKS, linear, picked
from .skins import Skin, coloured, joined, of_rows

PADDY_M, PLOT_M = (31.0, 19.0), (11.0, 7.0)  # along the valley, and across it
GARDENS_M = 15.0  # round the village
BEND_M = (74.0, 150.0)  # how far bunds stray from straight, and over what length
STEP_M = 1.15  # from one terrace to the next
UNEVEN_M = 1.1
TERRACED = 0.075  # the slope from which the contours alone divide the land
LEAST_M2, NARROWEST_M = 9.0, 1.1
HIGHEST_WALL_M = 3.8
SOIL_M, BUND_M = 0.06, (0.22, 0.42, 0.3)  # a bund's top and foot, from the field's edge, and its height
STANDING_SHARE = 0.8  # of a crop's height, at which it shows as a surface
BATTER = 0.22
TEA_ROW_M = 0.9  # of height, from one row to the next
HEDGE_M = np.array([(0.62, -0.1), (0.42, 0.75), (-0.42, 0.75), (-0.62, -0.1)])  # across it, and up


@dataclass(frozen=True)
class Fields:
    shapes: Shapes
    levels: Floats
    crops: Floats  # the colour of what grows
    is_garden: Flags


def _bunds(cover: Cover, size: tuple[float, float], reach: tuple[float, float], topic: str) -> tuple[Floats, Flags]:
    """Short lines, as of a wall in running bond that has been bent; and which are one in two of the cross ones."""
    land, (length, width) = cover.land, size
    rows, columns = (
        np.arange(-(far // side) - 1, far // side + 2) for far, side in zip(reach[::-1], size[::-1], strict=True)
    )
    v = (rows + 0.75 * luck(np.column_stack([rows, rows]), land.seed, topic)) * width
    cells = np.stack(np.meshgrid(columns, rows), axis=-1)
    u = (cells[..., 0] + 0.9 * luck(cells.reshape(-1, 2), land.seed, topic).reshape(cells.shape[:2])) * length
    stations = np.arange(4 * columns[0], 4 * columns[-1] + 1) * length / 4
    long = np.stack(np.meshgrid(stations, v), axis=-1)
    across = v[:-1, None] - 0.5 + (np.diff(v)[:, None] + 1.0) * np.linspace(0, 1, 3)  # a little past both ends
    cross = np.stack(np.broadcast_arrays(u[:-1, :, None], across[:, None]), axis=-1)
    lines = [np.stack([line[..., :-1, :], line[..., 1:, :]], axis=-2).reshape(-1, 2, 2) for line in (long, cross)]
    places = np.concatenate(lines).reshape(-1, 2)
    bends = [blotches(places, BEND_M[1], land.seed, f"bunds {axis}", 3) - 0.5 for axis in "uv"]
    is_main = np.concatenate([np.zeros(len(lines[0]), bool), np.repeat(cells[:-1, :, 0].ravel() % 2 == 0, 2)])
    return from_basin(land.basin, places + BEND_M[0] * np.column_stack(bends)).reshape(-1, 2, 2), is_main


def _edges(cover: Cover) -> Floats:
    land, tillage, heights = cover.land, cover.tillage, cover.heights
    drawn = shapely.contains_xy(cover.fields.buffer(tillage.cell), *points_of(tillage).T).reshape(tillage.heights.shape)
    is_farmed = blurred(((tillage.heights > 0) | drawn).astype(float)) > 0
    farmed = HeightGrid(tillage.x, tillage.y, tillage.cell, is_farmed.astype(float))
    margin = BEND_M[0] / 2 + land.radius
    paddies, is_main = _bunds(cover, PADDY_M, (margin + FARMED_M,) * 2, "paddies")
    plots, _ = _bunds(cover, PLOT_M, (margin + GARDENS_M,) * 2, "plots")
    plots = plots[(land.from_village.at(plots).reshape(-1, 2) < GARDENS_M).any(axis=1)]
    is_flat = np.hypot(*land.ground.gradients(np.concatenate([paddies, plots]).mean(axis=1)).T) < TERRACED
    is_kept = is_flat | np.append(is_main, np.zeros(len(plots), bool))
    bunds = np.concatenate([paddies, plots])[is_kept]
    bunds = bunds[(farmed.at(bunds).reshape(-1, 2) > 0).any(axis=1) & (land.beyond(bunds[:, 0]) < FARMED_M)]
    rim = HeightGrid(tillage.x, tillage.y, tillage.cell, tillage.heights.clip(-40.0, 40.0) + 50.0)
    # No hand levels a terrace truly, and some are wider than others.
    uneven = (blotches(points_of(heights), 21.0, land.seed, "terrace edges") - 0.5).reshape(heights.heights.shape)
    steps = heights.heights + UNEVEN_M * uneven * ramp(
        np.hypot(*np.gradient(heights.heights, heights.cell)), 0.03, 0.15
    )
    terraces = replace(heights, heights=steps + 0.55 * np.sin(steps * 1.13))
    return np.concatenate([bunds, contours(terraces, STEP_M, is_farmed), contours(rim, 100.0)])


def fields_of(cover: Cover) -> Fields:
    land, look = cover.land, LOOKS[cover.land.season]
    lines = shapely.simplify(parts_of(shapely.line_merge(shapely.multilinestrings(_edges(cover)))), 0.1)
    limits = [shape.boundary for shape in (land.taken, cover.fields, cover.forests) if not shape.is_empty]
    shapes = parts_of(shapely.polygonize(parts_of(union([*lines, *limits]))))
    areas = shapely.area(shapes)
    is_whole = (shapely.get_num_interior_rings(shapes) == 0) & (areas < 12 * PADDY_M[0] * PADDY_M[1])
    shapes = shapes[is_whole & (areas > LEAST_M2) & (2 * areas > NARROWEST_M * shapely.length(shapes))]
    hearts = shapely.get_coordinates(shapely.point_on_surface(shapes))
    is_sown = cover.kinds(hearts)[0] & ~shapely.contains_xy(land.taken, *hearts.T)
    shapes, hearts = shapes[is_sown], hearts[is_sown]
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    ground, highest, lowest = land.ground.at(corners), land.ground.at(hearts), land.ground.at(hearts)
    np.maximum.at(highest, owners, ground)
    np.minimum.at(lowest, owners, ground)
    is_garden = (land.from_village.at(hearts) < GARDENS_M) & (shapely.area(shapes) < 2.5 * PLOT_M[0] * PLOT_M[1])
    chances = luck(hearts / 3.0, land.seed, "crops")
    crops = np.where(is_garden[:, None], picked(look.vegetables, chances), picked(look.paddies, chances))
    kept = highest - lowest < HIGHEST_WALL_M
    return Fields(shapes[kept], highest[kept] + SOIL_M, crops[kept], is_garden[kept])


def _outlines(shapes: Shapes) -> tuple[Floats, Floats, Floats, Floats]:
    """Corners anticlockwise; whose each is; the next of each; and the way inward from each, for an edge's 1."""
    rings = shapely.get_exterior_ring(shapely.simplify(shapes, 0.05))
    points, owners = shapely.get_coordinates(
        np.where(shapely.is_ccw(rings), rings, shapely.reverse(rings)), return_index=True
    )
    is_repeat = np.append(owners[1:] != owners[:-1], True)
    points, owners = points[~is_repeat], owners[~is_repeat]
    following = np.where(
        np.append(owners[1:] != owners[:-1], True), np.searchsorted(owners, owners), np.arange(len(owners)) + 1
    )
    ways = points[following] - points
    after = ways[:, ::-1] * (-1, 1) / np.hypot(*ways.T).clip(1e-9)[:, None]
    before = np.empty_like(after)
    before[following] = after
    return points, owners, following, (before + after) / (1 + (before * after).sum(axis=1)).clip(0.5)[:, None]


def field_skin(cover: Cover, fields: Fields) -> Skin:
    if not len(fields.shapes):
        return joined([])
    land, look = cover.land, LOOKS[cover.land.season]
    points, owners, following, inward = _outlines(fields.shapes)
    level, count = fields.levels[owners], len(points)
    foot = land.ground.at(points) - 0.15
    rings = [
        (points - inward * BATTER * (level - foot)[:, None], foot),
        (points, level + BUND_M[2]),
        (points + inward * BUND_M[0], level + BUND_M[2]),
        (points + inward * BUND_M[1], level + STANDING_SHARE * look.crop_m * ~fields.is_garden[owners]),
    ]
    vertices = np.concatenate([np.column_stack(ring) for ring in rings])
    grass = seasons.blended(look.grass, blotches(points, 9.0, land.seed, "bunds"))
    soil = np.where(fields.is_garden[:, None], 0.75 * linear(seasons.EARTH) + 0.15 * fields.crops, fields.crops)[owners]
    colours = coloured(np.concatenate([0.55 * grass, 0.85 * grass, 0.7 * grass + 0.3 * soil, soil]), 0.0, 4 * count)
    own = np.arange(count)
    walls = np.concatenate(
        [np.column_stack([own, following, following + count, own + count]) + k * count for k in range(3)]
    )
    sizes = np.concatenate([np.full(len(walls), 4), np.bincount(owners)])
    return Skin(vertices, colours, sizes, np.append(walls, own + 3 * count), np.zeros(len(sizes), bool))


def tea_skin(cover: Cover) -> Skin:
    """Hedges along the contours."""
    land, heights = cover.land, cover.heights
    lines = contours(heights, TEA_ROW_M, cover.kinds(points_of(heights))[1])
    middles = lines.mean(axis=1)
    lines = lines[cover.kinds(middles)[1] & ~shapely.contains_xy(land.taken, *middles.T)]
    ways = np.diff(lines, axis=1)
    lengths = np.linalg.norm(ways, axis=2, keepdims=True)
    lines, ways = lines[lengths.ravel() > 0.5], (ways / lengths)[lengths.ravel() > 0.5]
    lines = lines + ways * np.array([(-0.25,), (0.25,)])
    bulk = 0.7 + 0.6 * blotches(lines.reshape(-1, 2), 4.0, land.seed, "hedges", 1).reshape(-1, 2, 1)
    plan = lines[:, :, None] + ways[:, :, None, ::-1] * (-1, 1) * HEDGE_M[:, :1]
    points = np.concatenate([plan, (land.ground.at(lines).reshape(-1, 2, 1) + bulk * HEDGE_M[:, 1])[..., None]], axis=3)
    return of_rows(points, coloured(linear(seasons.TEA) * np.array([(0.3,), (1.5,), (1.5,), (0.3,)]), 0.0, 4))
