"""The land of a site, worked out as far as it is asked for."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.height_grid import HeightGrid
from ..geometry.overlays import Shape, union
from ..site.model import Site
from ..town.setting.reaches import Reach, level_at, reaches_of
from ..town.setting.surroundings import Heights
from .basins import centre_of, kind_of, radius_of, with_basin
from .grading import Clearing, graded
from .heightfield import Heightfield, heightfield_of
from .paths import Path, paths_of
from .rasters import distance_grid
from .relief import relief_of
from .streams import BELOW_M, Stream, lake_of, levels_of, streams_of
from .works import Works

NEAR_M = 84.0  # distances from the village and from water are known this far
GRADED_CELL_M = 20.0  # coarser ground cannot show a lane


class Land:
    def __init__(self, site: Site) -> None:
        self.site = with_basin(site)
        landscape = self.site.landscape
        assert landscape is not None and landscape.basin is not None
        self.basin, self.seed, self.season = landscape.basin, landscape.seed, landscape.season
        self.centre, self.radius = centre_of(self.basin), radius_of(self.basin)
        self.is_level, kind = landscape.is_level, kind_of(site, landscape, self.basin)
        self.relief = relief_of(self.basin, kind, landscape.relief, self.seed, landscape.survey)

    @cached_property
    def works(self) -> Works:
        return Works(self.site)

    @cached_property
    def lake(self) -> Shape:
        return lake_of(self.works, self.relief)

    @cached_property
    def _courses(self) -> list[Stream]:
        return streams_of(self.works, self.relief)

    @cached_property
    def ground(self) -> Heightfield:
        clearing = Clearing(self.works, self.relief, union(stream.shape for stream in self._courses), self.lake)

        def heights(cell: float, points: Floats) -> Floats:
            if self.is_level or cell > GRADED_CELL_M:
                return clearing.at(points, cell)
            return graded(self.works, lambda places: clearing.at(places, cell), points, cell)

        corners = np.reshape(shapely.total_bounds(self.works.plots), (2, 2)) if len(self.works.plots) else self.centre
        return heightfield_of(heights, self.centre, max(self.radius, float(np.abs(corners - self.centre).max())))

    @property
    def village_heights(self) -> Heights | None:
        """For the setting, which wants none on level ground."""
        return None if self.is_level else self.ground.at

    @cached_property
    def reaches(self) -> list[Reach]:
        """Of the drawn water, and the lake."""
        lakes = [] if self.lake.is_empty else [(self.lake, -BELOW_M / 2)]
        return reaches_of(self.works.ground.water, self.village_heights, is_dug=True) + lakes

    @cached_property
    def streams(self) -> list[tuple[Stream, Floats]]:
        """Each with the level of its water at every point."""
        found = []
        for stream in self._courses:
            joins = None if stream.source is None else level_at(self.reaches, *stream.source.place)
            levels = levels_of(self.ground.at(stream.line), joins)
            found.append(
                (replace(stream, line=stream.line[: len(levels)], widths=stream.widths[: len(levels)]), levels)
            )
        return found

    @cached_property
    def water(self) -> Shape:
        water = union([self.works.ground.water, self.lake, *(stream.shape for stream, _ in self.streams)])
        shapely.prepare(water)
        return water

    @cached_property
    def from_water(self) -> HeightGrid:
        return distance_grid(self.water, NEAR_M)

    @cached_property
    def from_village(self) -> HeightGrid:
        return distance_grid(self.works.village, NEAR_M)

    @cached_property
    def paths(self) -> list[Path]:
        return paths_of(self.works, self.relief, self.water, self.from_water)

    @cached_property
    def taken(self) -> Shape:
        """Where nothing is sown or grows."""
        ways = [shapely.LineString(path.line).buffer(path.widths[-1] / 2 + 0.5, quad_segs=1) for path in self.paths]
        mouths = [shapely.LineString(path.line[:3]).buffer(path.widths[0] / 2, quad_segs=1) for path in self.paths]
        edges = [self.works.everything.buffer(0.5, quad_segs=1), self.water.buffer(2.2, quad_segs=1)]
        shapely.prepare(taken := union([*edges, *ways, *mouths]).simplify(0.12))
        return taken

    def beyond(self, points: Floats) -> Floats:
        """Roughly how far out of the village."""
        return np.asarray(np.hypot(*(points - self.centre).T) - self.radius)
