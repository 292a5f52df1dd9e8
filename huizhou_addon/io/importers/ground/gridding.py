"""From a file's heights to a grid in the site's own metres."""

import math

import numpy as np
import shapely

from ....arrays import Flags, Floats
from ....errors import InputError
from ....geometry.height_grid import HeightGrid
from ....geometry.overlays import Shape
from ....geometry.surfaces import gaps_filled, grown, surface_through
from ..report import Report
from .heights import Heights, Raster, Scatter, box_round, corners_of
from .links import Link
from .point_lists import LEAST_POINTS

MOST_NODES = 512  # a side
REACH_M = (1000.0, 2500.0)  # round the site: fine ground is kept less far, in finer cells
FINE_CELL_M, LEAST_CELL_M = 5.0, 0.25
MOST_PARTS = 3  # into which a coarse cell is cut, so that its facets do not show
LEAST_NODES = 128  # a side, for scattered heights
HEIGHTS_M = (-500.0, 9000.0)  # beyond these, a number stands for no data
UNSET_BELOW_M = 20.0  # where all the rest is higher, a height of 0 was never set
MOST_SAMPLES = 2_000_000  # along contours
NEAR_SHARE = 0.4
# In usual ways to the nearest height. Under contours, a stiffer plate would dig a hollow at the foot of each slope.
LINE_STIFFNESS, POINT_STIFFNESS = 2.0, 4.0
LEAST_WIDTH = 1e-3  # of scattered heights, against their length


class NoHeightsError(InputError):
    """None lie round the site."""


def _surroundings(extent: Floats, spacing: float) -> Floats:
    width = 0.98 * MOST_NODES * max(spacing, FINE_CELL_M)
    return np.asarray(extent + np.array([[-1], [1]]) * np.clip((width - np.ptp(extent, axis=0).max()) / 2, *REACH_M))


def _within(box: Floats, limits: Floats, extent: Floats) -> Floats:
    """The part of a box inside the limits, and the site."""
    return box_round(np.vstack([box.clip(*limits), extent]))


def _least_cell(box: Floats) -> float:
    return max(math.ceil(100 * np.ptp(box, axis=0).max() / (MOST_NODES - 3)) / 100, LEAST_CELL_M)


def _nodes(box: Floats, cell: float, anchor: Floats) -> tuple[Floats, tuple[int, int]]:
    """The first node and the shape of a grid over a box, which has a node on `anchor`."""
    first, last = np.floor((box[0] - anchor) / cell + 1e-6), np.ceil((box[1] - anchor) / cell - 1e-6)
    columns, rows = np.maximum(last - first + 1, 2).astype(int).tolist()
    return anchor + first * cell, (rows, columns)


def _is_height(heights: Floats) -> Flags:
    is_height: Flags = (heights >= HEIGHTS_M[0]) & (heights <= HEIGHTS_M[1])
    if np.isfinite(heights).any() and not is_height.any():
        raise InputError(f"none of its heights is from {HEIGHTS_M[0]:g} to {HEIGHTS_M[1]:g} m; give their units")
    return is_height


def _is_unset(heights: Floats) -> Flags:
    lowest = np.unique(heights[heights != 0])[:2]
    is_apart = len(lowest) > 0 and lowest[0] > max(UNSET_BELOW_M, 2 * np.ptp(lowest))
    return np.asarray((heights == 0) & is_apart)


def _cubic(cells: Floats, places: Floats) -> Floats:
    """Catmull-Rom, at columns and rows. Past the edge, the edge's heights go on."""
    last, padded = np.array(cells.shape[::-1]) - 1, np.pad(cells, 1, "reflect", reflect_type="odd")
    places = places.clip(0, last)
    corners = np.minimum(places.astype(int), last - 1)
    t, starts = (places - corners).T, corners @ (1, padded.shape[1])
    shares = (t * (t * (2 - t) - 1), t * t * (3 * t - 5) + 2, t * (t * (4 - 3 * t) + 1), t * t * (t - 1))
    rows = (sum(padded.take(starts + j * padded.shape[1] + i) * shares[i][0] for i in range(4)) for j in range(4))
    return np.asarray(sum(row * share[1] for row, share in zip(rows, shares, strict=True)) / 4)


def _spacing(raster: Raster, link: Link, extent: Floats) -> float:
    cell = raster.to_cells(link.to_ground(extent.mean(axis=0)[None]))
    here, *beside = link.to_site(raster.to_file(cell + np.array([(0, 0), (1, 0), (0, 1)])))
    return round(min(math.dist(here, other) for other in beside), 6)


def _cells_under(raster: Raster, link: Link, box: Floats) -> Floats:
    """The first and last column and row."""
    low, high = box_round(raster.to_cells(link.to_ground(corners_of(box))))
    return np.array([np.floor(low) - 1, np.ceil(high) + 1]).clip(0, np.array(raster.shape[::-1]) - 1)


def _window(whole: Raster, link: Link, extent: Floats, limits: Floats) -> tuple[Raster, Floats]:
    """The cells round the site, not much finer than the grid will be, and where they lie."""
    corners = link.to_site(whole.to_file(corners_of(_cells_under(whole, link, limits))))
    cell = _least_cell(_within(box_round(corners), limits, extent))
    fine_enough = [each for each in whole.overviews if _spacing(each, link, extent) <= cell]
    raster = min([whole, *fine_enough], key=lambda each: each.shape)
    low, high = _cells_under(raster, link, limits).astype(int)
    stride = max(1, int(cell / max(_spacing(raster, link, extent), 1e-6)))
    columns, rows = (range(first, last + 1, stride) for first, last in zip(low, high, strict=True))
    if min(len(rows), len(columns)) < 2:
        raise NoHeightsError
    part = Raster((len(rows), len(columns)), raster.to_file(low), raster.steps * stride, raster.window)
    return part, raster.window(rows, columns)


def _of_raster(whole: Raster, link: Link, extent: Floats, unit: float, report: Report) -> tuple[HeightGrid, Shape]:
    limits = _surroundings(extent, _spacing(whole, link, extent))
    raster, cells = _window(whole, link, extent, limits)
    is_known = _is_height(cells := cells * unit)
    is_known[is_known] = ~_is_unset(cells[is_known])
    if is_known.sum() < LEAST_POINTS:
        raise NoHeightsError
    rim = np.argwhere(is_known & grown(np.pad(~is_known, 1, constant_values=True))[1:-1, 1:-1])[:, ::-1]
    known, spacing = link.to_site(raster.to_file(rim)), _spacing(raster, link, extent)
    box = _within(box_round(known), limits, extent)
    cell = _least_cell(box)
    cell = cell if cell >= spacing else spacing / min(int(spacing / cell), MOST_PARTS)
    first, shape = _nodes(box, cell, link.to_site(raster.first[None])[0])
    nodes = first + cell * np.indices(shape).reshape(2, -1)[::-1].T
    low, high = np.maximum(rim.min(axis=0) - 1, 0), rim.max(axis=0) + 2
    cells = np.where(is_known, cells, np.nan)[low[1] : high[1], low[0] : high[0]]
    if gaps := np.isnan(cells).mean():
        report.note(f"{math.ceil(100 * gaps)}% of its cells round the site have no data, and were filled in")
    heights = _cubic(gaps_filled(cells), raster.to_cells(link.to_ground(nodes)) - low).reshape(shape)
    return HeightGrid(float(first[0]), float(first[1]), cell, heights), shapely.linestrings(known).convex_hull.buffer(
        spacing
    )


def _along_lines(points: Floats, is_joined: Flags, limits: Floats, step: float) -> Floats:
    """The points, and others between those that a line joins, inside the limits."""
    starts, ends = points[is_joined], points[1:][is_joined[:-1]]
    is_near = ((np.maximum(starts, ends)[:, :2] >= limits[0]) & (np.minimum(starts, ends)[:, :2] <= limits[1])).all(1)
    starts, runs = starts[is_near], (ends - starts)[is_near]
    lengths = np.hypot(*runs[:, :2].T)
    counts = (lengths / max(step, lengths.sum() / MOST_SAMPLES)).astype(int)
    line = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(line)) - np.repeat(np.cumsum(counts) - counts, counts) + 1) / (counts[line] + 1)
    found = np.vstack([points, starts[line] + runs[line] * shares[:, None]])
    return found[((found[:, :2] >= limits[0]) & (found[:, :2] <= limits[1])).all(axis=1)]


def _usual_way(places: Floats, shape: tuple[int, int], area: float) -> int:
    """From a node to the nearest place, in cells."""
    near, steps = np.zeros(shape, bool), 1
    near[tuple(np.rint(places).astype(int).T[::-1])] = True
    while near.sum() < NEAR_SHARE * area and not near.all():
        near, steps = grown(near), steps + 1
    return steps


def _of_scatter(given: Scatter, link: Link, extent: Floats, unit: float, report: Report) -> tuple[HeightGrid, Shape]:
    scatter = given.only(_is_height(given.points[:, 2] * unit))
    scatter = scatter.only(~_is_unset(scatter.points[:, 2] * unit))
    if dropped := len(given.points) - len(scatter.points):
        report.note(f"points whose height is unset or impossible were left out: {dropped}")
    points = np.column_stack([link.to_site(scatter.points[:, :2]), scatter.points[:, 2] * unit])
    widest = _surroundings(extent, math.inf)
    if len(rough := _along_lines(points, scatter.is_joined, widest, REACH_M[0] / 10)) < LEAST_POINTS:
        raise NoHeightsError
    spacing = math.sqrt(np.ptp(rough[:, :2], axis=0).prod() / len(rough))
    limits = _surroundings(extent, spacing)
    box = _within(box_round(points[:, :2]), limits, extent)
    points = _along_lines(points, scatter.is_joined, limits, _least_cell(box))
    if len(points) < LEAST_POINTS:
        raise NoHeightsError
    hull, box = shapely.linestrings(points[:, :2]).convex_hull, _within(box_round(points[:, :2]), limits, extent)
    if hull.area <= LEAST_WIDTH * hull.length**2 / 4:
        raise InputError("its heights all lie along one line, which makes no ground")
    cell = max(_least_cell(box), round(min(spacing / 4, np.ptp(box, axis=0).max() / LEAST_NODES), 2))
    first, shape = _nodes(box, cell, np.zeros(2))
    places = ((points[:, :2] - first) / cell).clip(0, np.array(shape[::-1]) - 1)
    stiffness = LINE_STIFFNESS if scatter.is_joined.any() else POINT_STIFFNESS
    heights = surface_through(places, points[:, 2], shape, stiffness * _usual_way(places, shape, hull.area / cell**2))
    return HeightGrid(float(first[0]), float(first[1]), cell, heights), hull.buffer(cell)


def grid_of(heights: Heights, link: Link, extent: Floats, unit: float, report: Report) -> tuple[HeightGrid, Shape]:
    """With the outline round the heights that the file gave. `unit` is theirs, and `extent` the site's."""
    if isinstance(heights, Raster):
        grid, known = _of_raster(heights, link, extent, unit, report)
    else:
        grid, known = _of_scatter(heights, link, extent, unit, report)
    # As it will be stored.
    return HeightGrid(round(grid.x, 5), round(grid.y, 5), round(grid.cell, 6), grid.heights.round(2)), known
