"""The adjacency table (Li et al. 2017, Fig. 14), kept sparse."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from .plan import COS, HALF_DEPTH, HALF_WIDTH, SIN, Plan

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
    road_distance: Floats  # to the road's edge


def crosses_road(plan: Plan, first: Ints, second: Ints) -> Flags:
    """Whether a road runs between the centres of each pair of houses."""
    links = shapely.linestrings(np.stack([plan.boxes[first, :2], plan.boxes[second, :2]], axis=1))
    crossed = np.zeros(len(first), bool)
    crossed[shapely.STRtree(links).query(plan.ground.centre_lines, "intersects")[1]] = True
    return crossed


def _facing_side(boxes: Floats, others: Floats) -> Ints:
    """The wall of each box that the other box lies furthest beyond."""
    dx, dy = (others[:, :2] - boxes[:, :2]).T
    along, across = dx * boxes[:, COS] + dy * boxes[:, SIN], dy * boxes[:, COS] - dx * boxes[:, SIN]
    cos = np.abs(boxes[:, COS] * others[:, COS] + boxes[:, SIN] * others[:, SIN])
    sin = np.sqrt(np.maximum(1 - cos**2, 0))
    wide = boxes[:, HALF_WIDTH] + others[:, HALF_WIDTH] * cos + others[:, HALF_DEPTH] * sin
    deep = boxes[:, HALF_DEPTH] + others[:, HALF_WIDTH] * sin + others[:, HALF_DEPTH] * cos
    side: Ints = np.argmax([-across - deep, along - wide, across - deep, -along - wide], axis=0)
    return side


def adjacency(plan: Plan) -> Adjacency:
    first, second, gaps = plan.pairs_within(NEIGHBOUR_M)
    house, neighbour = np.concatenate([first, second]), np.concatenate([second, first])
    order = np.lexsort((neighbour, house))
    house, neighbour = house[order], neighbour[order]
    nearest_road = np.full(len(plan.boxes), NO_ROAD)
    road_distance = np.full(len(plan.boxes), np.inf)
    if len(plan.ground.roads):
        (_, nearest_road), road_distance = plan.ground.road_tree.query_nearest(
            plan.outlines, return_distance=True, all_matches=False
        )
    return Adjacency(
        house=house,
        neighbour=neighbour,
        side=_facing_side(plan.boxes[house], plan.boxes[neighbour]),
        distance=np.tile(gaps, 2)[order],
        across_road=np.tile(crosses_road(plan, first, second), 2)[order],
        nearest_road=nearest_road,
        road_distance=road_distance,
    )
