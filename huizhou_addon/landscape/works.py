"""What people have made on a site, as the shapes that the land must make room for."""

from functools import cached_property

import numpy as np
import shapely

from ..geometry.overlays import Shape, intersection, union
from ..site.model import Area, Site
from ..site.plan import Ground, union_of
from ..town.entrances import gate_of
from ..town.land import plot_shapes

GAP_M = 5.5  # gaps up to twice this between houses, lanes and ponds are trodden, not tilled
FORECOURT_M = 6.0  # before a door that opens on no lane


def shape_of(areas: tuple[Area, ...]) -> Shape:
    shape: Shape = union_of(areas)
    shapely.prepare(shape)
    return shape


class Works:
    def __init__(self, site: Site) -> None:
        self.site, self.ground = site, Ground(site)
        self.plots = np.array([*plot_shapes(site.houses), *self.ground.archway_passages], dtype=object)
        self.plot_tree, self.lanes = shapely.STRtree(self.plots), union(self.ground.roads)

    @cached_property
    def village(self) -> Shape:
        """The houses, and the ground between them."""
        doors = [gate for house in self.site.houses for gate in gate_of(house, FORECOURT_M / 2)[1]]
        forecourts = shapely.points(np.reshape(doors, (-1, 2)))
        is_by_lane = shapely.dwithin(self.lanes, forecourts, FORECOURT_M / 2)
        forecourts = shapely.buffer(forecourts[~is_by_lane], GAP_M + FORECOURT_M / 2, quad_segs=3)
        grown = union([*shapely.buffer(self.plots, GAP_M, quad_segs=2), *forecourts])
        beside = intersection(union([self.lanes, self.ground.water]), grown.buffer(GAP_M, quad_segs=2))
        closed = union([grown, beside.buffer(GAP_M, quad_segs=2)]).buffer(-GAP_M + 0.6, quad_segs=2)
        shapely.prepare(closed := closed.simplify(0.25))
        return closed

    @cached_property
    def everything(self) -> Shape:
        return union([self.village, self.lanes, self.ground.water, shape_of(self.site.gardens)])
