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
        last = np.array(self.heights.shape[::-1]) - 1
        places = ((np.reshape(points, (-1, 2)) - (self.x, self.y)) / self.cell).clip(0, last)
        cells = np.minimum(places.astype(int), last - 1)
        (column, row), (u, v), z = cells.T, (places - cells).T, self.heights
        near = z[row, column] * (1 - u) + z[row, column + 1] * u
        return np.asarray(near * (1 - v) + (z[row + 1, column] * (1 - u) + z[row + 1, column + 1] * u) * v)
