"""What grows where: fields on the flat, terraces on the first slopes, tea above them, and forest over all the rest."""

from functools import cached_property

import numpy as np
import shapely

from ..arrays import Flags, Floats
from ..geometry.height_grid import HeightGrid
from .basins import into_basin
from .land import Land
from .noise import blotches, ramp
from .rasters import points_of, sampled
from .works import shape_of

FARMED_M = 400.0  # from the village, in fields of their own. Further ones are only colours
CELL_M, MOST_HALF_CELLS = 5.0, 130
TERRACED_M = 15.0  # the highest that terraces climb
FOOT_M = 0.7
STEEPEST = 0.46
TEA_M = 10.0  # of height, above the terraces
GROVE_SHARE = 0.21


class Cover:
    def __init__(self, land: Land) -> None:
        self.land, self.fields, self.forests = land, shape_of(land.site.fields), shape_of(land.site.forests)
        reach = land.radius + FARMED_M
        self._half = min(MOST_HALF_CELLS, round(reach / CELL_M))
        self._cell = reach / self._half

    @cached_property
    def heights(self) -> HeightGrid:
        """Of the farmed land."""
        return sampled(self.land.ground.at, self.land.centre, self._half, self._cell)

    def _tillage(self, points: Floats) -> tuple[Floats, Floats]:
        """For the points of `heights`: above zero where the land is tilled, and where it is under tea or tilled."""
        land, (u, v) = self.land, into_basin(self.land.basin, points).T
        rise = land.relief.rise(points, self.heights.heights.ravel())
        # The wood behind a village (风水林) is never cut.
        behind = ramp(
            np.abs(u + 0.2 * land.basin.length), 0.45 * land.basin.length + 45.0, 0.25 * land.basin.length + 22.0
        ) * (v < 0)
        effort = ramp(blotches(points, 130.0, land.seed, "terraces"), 0.25, 0.6) * (1 - behind)
        effort *= ramp(land.beyond(points), FARMED_M - 30.0, 0.55 * FARMED_M)
        room = FOOT_M + TERRACED_M * effort - rise
        slope = np.hypot(*np.gradient(self.heights.heights, self._cell)).ravel()
        groves = 1 - GROVE_SHARE - blotches(points, 55.0, land.seed, "groves") + ramp(land.beyond(points), 110.0, 40.0)
        tilled = np.minimum.reduce([room, 30.0 * (STEEPEST - slope), 40.0 * groves])
        tea = TEA_M * ramp(blotches(points, 85.0, land.seed, "tea"), 0.3, 0.45) * ramp(effort, 0.05, 0.4)
        return tilled, np.minimum(room + tea, 40.0 * groves) - (tea < 1) * np.maximum(room - tilled, 0)

    @cached_property
    def _grids(self) -> tuple[HeightGrid, HeightGrid]:
        grid = self.heights
        points = points_of(grid)
        tilled, open_ = (values.reshape(grid.heights.shape) for values in self._tillage(points))
        return HeightGrid(grid.x, grid.y, grid.cell, tilled), HeightGrid(grid.x, grid.y, grid.cell, open_)

    @property
    def tillage(self) -> HeightGrid:
        return self._grids[0]

    def _drawn(self, points: Floats) -> tuple[Flags, Flags]:
        return shapely.contains_xy(self.fields, *points.T), shapely.contains_xy(self.forests, *points.T)

    def _measures(self, points: Floats) -> tuple[Floats, Floats]:
        tilled, open_ = (grid.at(points) for grid in self._grids)
        far = np.flatnonzero(self.land.beyond(points) > FARMED_M)
        tilled[far] = open_[far] = FOOT_M - self.land.relief.rise(points[far], self.land.ground.at(points[far]))
        return tilled, open_

    def kinds(self, points: Floats) -> tuple[Flags, Flags, Flags]:
        """Whether each place is tilled, under tea, and wooded. What the user has drawn comes first."""
        (tilled, open_), (is_field, is_forest) = self._measures(points), self._drawn(points)
        is_tilled = ((tilled > 0) | is_field) & ~is_forest
        is_tea = (open_ > 0) & ~is_tilled & ~is_forest
        return is_tilled, is_tea, ~is_tilled & ~is_tea
