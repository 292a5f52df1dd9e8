"""Where a person can walk from a road, and so which doors can be reached."""

from functools import cached_property

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from ..geometry.overlays import difference, union
from .disjoint_sets import DisjointSets
from .features import DOOR_BAYS, SIDES
from .plan import Plan, box_corners, distances_to

PASSAGE_M = 0.92  # shoulders and a little air
DOORSTEP_M = 0.5  # where a caller stands, out from the wall
OUTSKIRTS_M = 10.0


def _in_rings(plan: Plan) -> Flags:
    """The houses that can close off ground: those on a loop of houses and water with no passage between them."""
    count = len(plan.boxes)
    first, second, _ = plan.pairs_within(PASSAGE_M)
    # Water or a U closes ground off with the help of a single house.
    closing = plan.is_shaped.copy()
    closing[first[plan.is_shaped[second]]] = closing[second[plan.is_shaped[first]]] = True
    closing[plan.tree.query(plan.ground.open_water, "dwithin", distance=PASSAGE_M)] = True
    kept = np.ones(count, bool)
    while True:
        live = kept[first] & kept[second]
        still = closing | (np.bincount(first[live], minlength=count) + np.bincount(second[live], minlength=count) >= 2)
        if (still == kept).all():
            return kept
        kept = still


class Access:
    """What a walker reaches from a road, or from outside when there is none."""

    def __init__(self, plan: Plan) -> None:
        self.plan, ground = plan, plan.ground
        obstacles = np.append(plan.outlines[_in_rings(plan)], ground.open_water)
        blocked = union(shapely.buffer(obstacles, PASSAGE_M / 2, quad_segs=2))
        extent = np.concatenate(
            [box_corners(plan.boxes).reshape(-1, 2), shapely.get_coordinates([ground.water, *ground.centre_lines])]
        )
        world = shapely.box(*(extent.min(axis=0) - OUTSKIRTS_M), *(extent.max(axis=0) + OUTSKIRTS_M))
        parts = shapely.get_parts(difference(world, blocked))
        starts = ground.roads if len(ground.roads) else [world.exterior]
        self._ground = shapely.multipolygons(parts[np.unique(shapely.STRtree(parts).query(starts, "intersects")[1])])
        shapely.prepare(self._ground)

    def reaches(self, houses: Ints, points: Floats) -> Flags:
        """Of points (house, k, 2) that stand at a doorstep's distance round these houses."""
        plan = self.plan
        reached: Flags = shapely.intersects_xy(self._ground, points[..., 0], points[..., 1])
        row, other = plan.tree.query(shapely.polygons(box_corners(plan.boxes[houses], DOORSTEP_M + PASSAGE_M / 2)))
        untried = (houses[row] != other) & ~plan.is_shaped[other]  # the ground leaves out every shaped house
        row, other = row[untried], other[untried]
        pair, point = np.nonzero(distances_to(plan.boxes[other], points[row]) <= PASSAGE_M / 2)
        reached[row[pair], point] = False
        return reached

    def reaches_by_walls(self, plan: Plan, houses: Ints, points: Floats) -> Flags:
        """Of points (wall, k, 2) before the walls of a plan, whose houses have these numbers here."""
        rows = houses[plan.walls.house] if plan.is_shaped.any() else houses
        return self.reaches(rows, points.reshape(len(rows), -1, 2)).reshape(points.shape[:2])

    @cached_property
    def wall_steps(self) -> Flags:
        """(wall, bay), by the rows of the plan's walls: whether a door there could be reached."""
        plan = self.plan
        points = plan.walls.points(tuple(DOOR_BAYS.values()), DOORSTEP_M)
        return self.reaches_by_walls(plan, np.arange(len(plan.boxes)), points)

    def doorsteps(self) -> Flags:
        """(house, side, bay): whether a door could be reached there, in any wall of that side."""
        walls = self.plan.walls
        steps = np.zeros((len(self.plan.boxes), len(SIDES), len(DOOR_BAYS)), bool)
        wall, bay = np.nonzero(self.wall_steps)
        steps[walls.house[wall], walls.side[wall], bay] = True
        return steps


def _cluster(plan: Plan, seeds: Flags) -> Flags:
    """The seeds, and every house or water joined to them by gaps too narrow to pass."""
    found, fresh = seeds.copy(), np.flatnonzero(seeds)
    by_water = plan.tree.query(plan.ground.open_water, "dwithin", distance=PASSAGE_M)
    while len(fresh):
        near = plan.tree.query(plan.outlines[fresh], "dwithin", distance=PASSAGE_M)[1]
        near = np.unique(np.concatenate([near, by_water]) if found[by_water].any() else near)
        fresh = near[~found[near]]
        found[fresh] = True
    return found


def affected_by(plan: Plan, moved: Flags) -> tuple[Flags, Flags]:
    """The houses whose way out may have changed when some moved, and the houses needed to judge them."""
    if moved.mean() > 0.2:
        return np.ones_like(moved), np.ones_like(moved)
    cluster = _cluster(plan, moved)
    # Whatever a cluster encloses lies within the hull of it and the water that it touches.
    links = plan.tree.query(plan.outlines[cluster], "dwithin", distance=PASSAGE_M)
    members = np.flatnonzero(cluster)
    sets = DisjointSets(len(members), zip(links[0].tolist(), np.searchsorted(members, links[1]).tolist(), strict=True))
    hulls = [shapely.multipolygons(plan.outlines[members[group]]) for group in sets.groups()]
    wet = [hull for hull in hulls if shapely.dwithin(hull, plan.ground.open_water, PASSAGE_M)]
    hulls += [shapely.GeometryCollection([*wet, plan.ground.open_water])] if wet else []
    affected = np.zeros_like(moved)
    affected[plan.tree.query(shapely.convex_hull(hulls), "dwithin", distance=2 * PASSAGE_M)[1]] = True
    return affected, _cluster(plan, affected | plan.around(affected, 2 * PASSAGE_M))
