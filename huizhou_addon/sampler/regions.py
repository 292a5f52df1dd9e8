"""Split the houses that may move into regions small enough to anneal apart."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from ..site.disjoint_sets import DisjointSets
from ..site.neighbours import crosses_road
from ..site.plan import Plan, box_corners
from ..ties import settled, settled_order
from .bodies import Bodies

MAX_REGION = 48
INTERACTION_M = 3.0


def split_regions(
    plan: Plan,
    movable: Flags,
    cut_angle: float,
    *,
    at_roads: bool,
    most: int = MAX_REGION,
    bodies: Bodies | None = None,
) -> list[Ints]:
    """Houses that press on one another stay together. Roads part them for free; large blocks are cut.

    A body is never cut, and its houses come one after another, from its leader.
    """
    houses = np.flatnonzero(movable)
    reach = shapely.polygons(box_corners(plan.boxes[houses], INTERACTION_M / 2))
    first, second = shapely.STRtree(reach).query(reach, "intersects")
    linked = first < second
    if at_roads:
        linked[linked] = ~crosses_road(plan, houses[first[linked]], houses[second[linked]])
    leaders = (bodies or Bodies.singles(len(movable))).leaders
    places = np.searchsorted(houses, leaders[houses])
    sets = DisjointSets(len(houses), zip(places[first[linked]].tolist(), places[second[linked]].tolist(), strict=True))
    cos, sin = np.cos(cut_angle), np.sin(cut_angle)
    centres, sizes = plan.boxes[:, :2] @ np.array([[cos, -sin], [sin, cos]]), np.bincount(leaders)
    groups = (houses[group] for group in sets.groups() if places[group[0]] == group[0])
    regions = [region for group in groups for region in _halved(group, centres, sizes, most)]
    if sizes.max() > 1:
        members = np.split(np.argsort(leaders, kind="stable"), np.cumsum(sizes))
        regions = [np.concatenate([members[leader] for leader in region]) for region in regions]
    return sorted(regions, key=len, reverse=True)  # the longest work first, to share it out evenly


def _halved(leaders: Ints, centres: Floats, sizes: Ints, most: int) -> Iterator[Ints]:
    if len(leaders) == 1 or sizes[leaders].sum() <= most:
        yield leaders
        return
    axis = settled(np.ptp(centres[leaders], axis=0)).argmax()
    for half in np.array_split(leaders[settled_order(centres[leaders, axis])], 2):
        yield from _halved(half, centres, sizes, most)
