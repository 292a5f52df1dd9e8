"""Split the houses that may move into regions small enough to anneal apart."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from ..site.disjoint_sets import DisjointSets
from ..site.neighbours import crosses_road
from ..site.plan import Plan, box_corners
from ..ties import settled, settled_order

MAX_REGION = 48
INTERACTION_M = 3.0


def split_regions(
    plan: Plan, movable: Flags, cut_angle: float, *, at_roads: bool, most: int = MAX_REGION
) -> list[Ints]:
    """Houses that press on one another stay together. Roads part them for free; large blocks are cut."""
    houses = np.flatnonzero(movable)
    reach = shapely.polygons(box_corners(plan.boxes[houses], INTERACTION_M / 2))
    first, second = shapely.STRtree(reach).query(reach, "intersects")
    linked = first < second
    if at_roads:
        linked[linked] = ~crosses_road(plan, houses[first[linked]], houses[second[linked]])
    sets = DisjointSets(len(houses), zip(first[linked].tolist(), second[linked].tolist(), strict=True))
    cos, sin = np.cos(cut_angle), np.sin(cut_angle)
    places = plan.boxes[:, :2] @ np.array([[cos, -sin], [sin, cos]])
    regions = [region for group in sets.groups() for region in _halved(houses[group], places, most)]
    return sorted(regions, key=len, reverse=True)  # the longest work first, to share it out evenly


def _halved(houses: Ints, places: Floats, most: int) -> Iterator[Ints]:
    if len(houses) <= most:
        yield houses
        return
    axis = settled(np.ptp(places[houses], axis=0)).argmax()
    for half in np.array_split(houses[settled_order(places[houses, axis])], 2):
        yield from _halved(half, places, most)
