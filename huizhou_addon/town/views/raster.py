"""The prospect from above: how high each cell is, and what stands there. Cells grow with distance from the village."""

import numpy as np
import shapely

from ...arrays import Floats, Ints
from ...geometry.overlays import Shape
from ...site.outlines import polygon_of
from ...site.plan import box_corners
from ...site.plots import yards_of
from ..land import plot_shapes
from .prospect import Prospect

GROUND, WATER, TREE, WALL = -1, -2, -3, -4  # a building's cells hold its number
CELL_M, MOST_CELLS = 0.4, 1100  # across the village
MARGIN_M = 45.37  # no round number, so that walls of a regular plan lie on no cell's edge
SOUNDINGS = 36  # of the ground: across the village, and from each of its sides to the horizon
HORIZON_M = 3500.0
FIRST_RING_M = 60.0  # the outer cells grow as if from this distance
ROOF_SHARE = 0.88  # of a house's height, which its copings set
YARD_WALL_M = 2.8
LEAST_CANOPY_M = 2.0
CROWN_EDGE = 0.55  # of a tree's height, at the rim of its crown


class Axis:
    def __init__(self, low: float, high: float, cell: float) -> None:
        count = int((high - low) / cell) + 1
        outer = np.geomspace(FIRST_RING_M, FIRST_RING_M + HORIZON_M, SOUNDINGS + 1)[1:] - FIRST_RING_M
        inner = low + cell * np.arange(count)
        self.middles = np.concatenate([low - outer[::-1], inner, inner[-1] + outer])
        self.soundings = np.concatenate([low - outer[::-1], np.linspace(low, inner[-1], SOUNDINGS), inner[-1] + outer])
        # A table of even steps finds a cell faster than a search would.
        before = int(HORIZON_M / cell)
        self._start, self._cell = low - (before + 0.5) * cell, cell
        steps = low + cell * np.arange(-before, count + before)
        self._table = np.searchsorted((self.middles[1:] + self.middles[:-1]) / 2, steps).astype(np.int32)

    def cells(self, places: Floats) -> Ints:
        return self._table.take(((places - self._start) * (1 / self._cell)).astype(np.int32), mode="clip")

    def between(self, low: float, high: float) -> slice:
        return slice(*self.middles.searchsorted((low, high)).tolist())

    def refined(self, values: Floats) -> Floats:
        """From a row for each sounding to a row for each cell."""
        places = np.interp(self.middles, self.soundings, np.arange(len(self.soundings)))
        first = np.minimum(places.astype(int), len(self.soundings) - 2)
        share = (places - first).astype(np.float32)[:, None]
        return np.asarray(values[first] * (1 - share) + values[first + 1] * share)


class Raster:
    """Everything is solid down to the ground, so a view under a tree or a gate counts as blocked."""

    def __init__(self, prospect: Prospect) -> None:
        self.prospect, corners = prospect, prospect.corners[..., :2].reshape(-1, 2)
        low, high = corners.min(axis=0) - MARGIN_M, corners.max(axis=0) + MARGIN_M
        self.cell = max(CELL_M, float((high - low).max()) / MOST_CELLS)
        self.x, self.y = (Axis(low[k], high[k], self.cell) for k in (0, 1))
        self._lay_land()
        for reach, level in prospect.waters:
            self._stamp(reach, level, WATER)
        self._raise_walls()
        self._raise_buildings()
        self._plant_trees()

    def at(self, x: Floats, y: Floats) -> tuple[Floats, Ints]:
        """The height, and what stands there."""
        cells = self.x.cells(x) * len(self.y.middles) + self.y.cells(y)
        return self.tops.take(cells), self.owners.take(cells)

    def _refined(self, values: Floats) -> Floats:
        grid = values.astype(np.float32).reshape(len(self.x.soundings), -1)
        return np.ascontiguousarray(self.x.refined(self.y.refined(grid.T).T))

    def _lay_land(self) -> None:
        places = np.stack(np.meshgrid(self.x.soundings, self.y.soundings, indexing="ij"), axis=2).reshape(-1, 2)
        self.tops: Floats = self._refined(self.prospect.ground_at(places))
        self.owners: Ints = np.full(self.tops.shape, GROUND, np.int32)
        if self.prospect.canopy is not None:
            canopy = self._refined(self.prospect.canopy(places))
            is_wooded = canopy > LEAST_CANOPY_M
            self.tops += canopy * is_wooded
            self.owners[is_wooded] = TREE

    def _stamp(self, shape: Shape, top: float, owner: int) -> None:
        left, front, right, back = shape.bounds
        xs, ys = self.x.between(left, right), self.y.between(front, back)
        inside = shapely.contains_xy(shape, self.x.middles[xs, None], self.y.middles[ys])
        self.tops[xs, ys][inside], self.owners[xs, ys][inside] = top, owner

    def _raise_walls(self) -> None:
        x, y, z = self.prospect.walls.T
        cells = self.x.cells(x), self.y.cells(y)
        np.maximum.at(self.tops, cells, z.astype(np.float32))
        self.owners[cells] = WALL

    def _raise_buildings(self) -> None:
        prospect, houses = self.prospect, self.prospect.site.houses
        with_yards = [k for k, house in enumerate(houses) if any(yards_of(house))]
        for k, plot in zip(with_yards, plot_shapes(houses[k] for k in with_yards), strict=True):
            self._stamp(plot, prospect.feet[k] + YARD_WALL_M, WALL)
        roofs = prospect.feet + ROOF_SHARE * (prospect.tops - prospect.feet)
        for k, box in enumerate(shapely.polygons(box_corners(prospect.boxes))):
            is_outlined = k < len(houses) and houses[k].outline is not None
            self._stamp(polygon_of(houses[k]) if is_outlined else box, roofs[k], k)

    def _plant_trees(self) -> None:
        trees = self.prospect.trees
        for (x, y, radius, top), foot in zip(trees.tolist(), self.prospect.ground_at(trees[:, :2]), strict=True):
            xs, ys = self.x.between(x - radius, x + radius), self.y.between(y - radius, y + radius)
            out = ((self.x.middles[xs, None] - x) ** 2 + (self.y.middles[ys] - y) ** 2) / radius**2
            crown = top - (top - foot) * (1 - CROWN_EDGE) * out
            shows = (out < 1) & (crown > self.tops[xs, ys])
            self.tops[xs, ys][shows], self.owners[xs, ys][shows] = crown[shows], TREE
