"""The adjacency table (Li et al. 2017, Fig. 14), kept sparse."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from ..ties import settled
from .plan import Plan, gaps_beyond, into_frames
from .walls import sides_of

NEIGHBOUR_M = 4.0
TOUCHING_M = 0.55
NO_ROAD = -1


@dataclass(frozen=True)
class Adjacency:
    # One row for each house and neighbour, sorted by house.
    house: Ints
    neighbour: Ints
    side: Ints  # of the house, as a place in SIDES
    distance: Floats
    across_road: Flags
    # One row for each house.
    nearest_road: Ints
    road_side: Ints
    road_distance: Floats  # to the road's edge


def crosses_road(plan: Plan, first: Ints, second: Ints) -> Flags:
    """Whether a road runs between each pair of houses."""
    links = shapely.linestrings(np.stack([plan.hearts[first], plan.hearts[second]], axis=1))
    crossed = np.zeros(len(first), bool)
    crossed[shapely.STRtree(links).query(plan.ground.centre_lines, "intersects")[1]] = True
    return crossed


def _nearest_roads(plan: Plan) -> tuple[Ints, Ints, Floats]:
    """The road whose centre line is nearest to each house's centre, the wall that looks to it, and the gap."""
    count, ground = len(plan.boxes), plan.ground
    if not len(ground.roads):
        return np.full(count, NO_ROAD), np.full(count, NO_ROAD), np.full(count, np.inf)
    points, roads = shapely.get_coordinates(ground.centre_lines, return_index=True)
    real = roads[1:] == roads[:-1]
    pieces, centres = (
        shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)[real]),
        shapely.points(plan.boxes[:, :2]),
    )
    nearest = shapely.STRtree(pieces).nearest(centres)
    places = shapely.get_coordinates(shapely.shortest_line(pieces[nearest], centres))[::2]
    sides = settled(gaps_beyond(plan.boxes, np.column_stack([places, np.zeros((count, 4))]))).argmax(axis=0)
    roads = roads[1:][real][nearest]
    return roads, sides, shapely.distance(plan.outlines, pieces[nearest]) - ground.road_widths[roads] / 2


def _sides(plan: Plan, house: Ints, neighbour: Ints) -> Ints:
    """Boxes say little where one house wraps another. There the shortest way across tells."""
    sides = settled(gaps_beyond(plan.boxes[house], plan.boxes[neighbour])).argmax(axis=0)
    rows = np.flatnonzero(plan.is_shaped[house] | plan.is_shaped[neighbour])
    ends = shapely.get_coordinates(shapely.shortest_line(plan.outlines[house[rows]], plan.outlines[neighbour[rows]]))
    dx, dy = (into_frames(plan.boxes[house[rows]], ends[1::2]) - into_frames(plan.boxes[house[rows]], ends[::2])).T
    sides[rows] = np.where(settled(np.hypot(dx, dy)) > 0, sides_of(np.column_stack([-dy, dx])), sides[rows])
    return np.asarray(sides)


def adjacency(plan: Plan) -> Adjacency:
    first, second, gaps = plan.pairs_within(NEIGHBOUR_M)
    house, neighbour = np.concatenate([first, second]), np.concatenate([second, first])
    order = np.lexsort((neighbour, house))
    house, neighbour = house[order], neighbour[order]
    nearest_road, road_side, road_distance = _nearest_roads(plan)
    return Adjacency(
        house=house,
        neighbour=neighbour,
        side=_sides(plan, house, neighbour),
        distance=np.tile(gaps, 2)[order],
        across_road=np.tile(crosses_road(plan, first, second), 2)[order],
        nearest_road=nearest_road,
        road_side=road_side,
        road_distance=road_distance,
    )
