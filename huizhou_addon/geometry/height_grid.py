"""The height grid: ground as a plain value, beside the Site and the Assembly."""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats


@dataclass(frozen=True, eq=False)
class HeightGrid:
    """Metres, in the site's axes. `heights[row, column]` stands at x + column × cell, y + row × cell."""

    x: float
    y: float
    cell: float
    heights: Floats  # at least 2 × 2, with no gaps

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        return self.x, self.y, self.cell, self.heights.shape, zlib.crc32(np.ascontiguousarray(self.heights, float).data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HeightGrid) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return f"HeightGrid{self._identity}"

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        rows, columns = self.heights.shape
        return self.x, self.y, self.x + (columns - 1) * self.cell, self.y + (rows - 1) * self.cell

    def at(self, points: Floats) -> Floats:
        """For rows of x and y. Past the grid's edge, the edge's heights go on."""
        (rows, columns), (x, y) = self.heights.shape, np.reshape(points, (-1, 2)).T
        u, v = ((x - self.x) / self.cell).clip(0, columns - 1), ((y - self.y) / self.cell).clip(0, rows - 1)
        column, row = np.minimum(u.astype(int), columns - 2), np.minimum(v.astype(int), rows - 2)
        u, v, first, z = u - column, v - row, row * columns + column, self.heights.ravel()
        near = z.take(first) * (1 - u) + z.take(first + 1) * u
        return np.asarray(near * (1 - v) + (z.take(first + columns) * (1 - u) + z.take(first + columns + 1) * u) * v)
