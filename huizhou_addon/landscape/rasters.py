"""Questions that a grid answers quickly: how far a shape is, and where the contours run."""

import math
from collections.abc import Callable

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.height_grid import HeightGrid
from ..geometry.overlays import Shape

MOST_CELLS = 420  # each way
CELLS_IN_REACH = 28


def points_of(grid: HeightGrid) -> Floats:
    """Row after row."""
    rows, columns = np.indices(grid.heights.shape).reshape(2, -1)
    return np.column_stack([grid.x + columns * grid.cell, grid.y + rows * grid.cell])


def sampled(values: Callable[[Floats], Floats], centre: Floats, half_count: int, cell: float) -> HeightGrid:
    (x, y), side = (centre - half_count * cell).tolist(), 2 * half_count + 1
    places = points_of(HeightGrid(x, y, cell, np.zeros((side, side))))
    return HeightGrid(x, y, cell, values(places).reshape(side, side))


def blurred(values: Floats, passes: int = 1) -> Floats:
    for _ in range(passes):
        padded = np.pad(values, 1, mode="edge")
        rows = padded[:-2] + 2 * padded[1:-1] + padded[2:]
        values = (rows[:, :-2] + 2 * rows[:, 1:-1] + rows[:, 2:]) / 16
    return values


def distance_grid(shape: Shape, reach: float) -> HeightGrid:
    """How far each place is from an area, to within a cell, and at most `reach`."""
    if shape.is_empty:
        return HeightGrid(0.0, 0.0, reach, np.full((2, 2), reach))
    low, high = np.reshape(shape.bounds, (2, 2))
    # In whole multiples, so that a small edit leaves the cells where they were.
    cell = reach / CELLS_IN_REACH
    cell *= math.ceil((float((high - low).max()) + 2 * reach) / MOST_CELLS / cell)
    steps = math.ceil(reach / cell)
    first = np.floor(low / cell) - steps - 1
    columns, rows = (np.ceil(high / cell) + steps + 2 - first).astype(int)
    grid = HeightGrid(first[0] * cell, first[1] * cell, cell, np.zeros((rows, columns)))
    shapely.prepare(shape)
    is_in = shapely.contains_xy(shape, *points_of(grid).T).reshape(rows, columns)
    column, row = (np.rint(shapely.get_coordinates(shape.segmentize(cell)) / cell) - first).astype(int).T
    is_in[row, column] = True
    squares = np.where(is_in, 0, steps**2).astype(np.int16)
    for _ in "xy":
        nearest = squares.copy()
        for step in range(1, steps):
            np.minimum(nearest[step:], squares[:-step] + step**2, out=nearest[step:])
            np.minimum(nearest[:-step], squares[step:] + step**2, out=nearest[:-step])
        squares = np.ascontiguousarray(nearest.T)
    return HeightGrid(grid.x, grid.y, cell, np.minimum(np.sqrt(squares.astype(float)) * cell, reach))


def contours(grid: HeightGrid, interval: float, is_wanted: Floats | None = None) -> Floats:
    """(n, 2, 2): short lines, end to end, wherever the grid passes an odd multiple of half the interval.

    `is_wanted` picks the points round which to look.
    """
    numbers = np.arange(grid.heights.size).reshape(grid.heights.shape)
    a, b, c, d = (corner.ravel() for corner in (numbers[:-1, :-1], numbers[:-1, 1:], numbers[1:, 1:], numbers[1:, :-1]))
    triangles = np.concatenate([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    if is_wanted is not None:
        triangles = triangles[is_wanted.ravel()[triangles].any(axis=1)]
    values, places = grid.heights.ravel() / interval + 0.5, points_of(grid)
    # Both triangles at an edge then work from its lower end, and find the very same point.
    triangles = np.take_along_axis(triangles, values[triangles].argsort(axis=1, kind="stable"), axis=1)
    lowest, highest = np.floor(values[triangles[:, ::2]]).astype(int).T
    counts = highest - lowest
    low, middle, high = np.repeat(triangles, counts, axis=0).T
    level = np.repeat(lowest + 1 - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
    is_below = level <= values[middle]
    ends = [
        places[start]
        + (places[end] - places[start]) * ((level - values[start]) / (values[end] - values[start]))[:, None]
        for start, end in ((low, high), (np.where(is_below, low, middle), np.where(is_below, middle, high)))
    ]
    lines = np.stack(ends, axis=1)
    return np.asarray(lines[(lines[:, 0] != lines[:, 1]).any(axis=1)])
