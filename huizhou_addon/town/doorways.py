"""The ground that a fill leaves open for a house that it did not make: room round it, and a way from its door."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..arrays import Shapes
from ..geometry.overlays import Shape, union
from ..site.access import DOORSTEP_M
from ..site.memos import remembered
from ..site.model import House
from .entrances import gate_of
from .land import plot_shape

PASSAGE_M = 1.05  # left round a house, and from it to a road
NARROWEST_WAY_M = 1.2  # left open along a road that is narrower
AT_LANE_M = 0.8  # from a doorstep


@remembered
def _doorstep(house: House) -> shapely.Point:
    return shapely.Point(gate_of(house, DOORSTEP_M)[1][0])


def doorsteps_of(houses: Sequence[House]) -> Shapes:
    return np.array(list(map(_doorstep, houses)), object)


def room_round(house: House) -> Shape:
    return plot_shape(house).buffer(PASSAGE_M, join_style="mitre")


def way_out(house: House, streets: Shape, solid: Shape) -> Shape:
    """Straight from its door to a street if nothing `solid` lies between; or else round it, and on from there."""
    if streets.is_empty:
        return room_round(house)
    if house.is_finished and house.filled:
        ways = shapely.shortest_line(shapely.points(gate_of(house, DOORSTEP_M)[1]), streets)
        if not shapely.dwithin(solid, ways, 0.95 * DOORSTEP_M).any():
            radii = np.where(shapely.length(ways) < AT_LANE_M, 0.98 * DOORSTEP_M, PASSAGE_M)
            return union(shapely.buffer(ways, radii, cap_style="square"))
    return union([room_round(house), shapely.shortest_line(plot_shape(house), streets).buffer(PASSAGE_M)])
