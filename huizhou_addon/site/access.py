"""Where a person can walk from a road, and so which doors can be reached."""

from typing import Any

import numpy as np
import shapely

from ..arrays import Flags, Floats
from .features import DOOR_BAYS
from .plan import Plan, wall_points

PASSAGE_M = 0.92  # shoulders and a little air
DOORSTEP_M = 0.5  # where a caller stands, out from the wall
OUTSKIRTS_M = 10.0


def walkable_ground(plan: Plan) -> Any:
    """Where a walker's centre can get to from a road, or from outside when there is none."""
    ground = plan.ground
    obstacles = np.append(plan.outlines, ground.open_water)
    blocked = shapely.union_all(shapely.buffer(obstacles, PASSAGE_M / 2, quad_segs=2))
    west, south, east, north = shapely.total_bounds([blocked, *ground.roads])
    world = shapely.box(west - OUTSKIRTS_M, south - OUTSKIRTS_M, east + OUTSKIRTS_M, north + OUTSKIRTS_M)
    parts = shapely.get_parts(world.difference(blocked))
    shapely.prepare(parts)
    if len(ground.roads):
        reached = np.unique(ground.road_tree.query(parts, "intersects")[0])
    else:
        reached = shapely.intersects(parts, world.exterior)
    walkable = shapely.multipolygons(parts[reached])
    shapely.prepare(walkable)
    return walkable


def is_walkable(walkable: Any, points: Floats) -> Flags:
    reached: Flags = shapely.intersects_xy(walkable, points[..., 0], points[..., 1])
    return reached


def open_doorsteps(plan: Plan, walkable: Any) -> Flags:
    """(house, side, bay): whether a door there could be reached."""
    return is_walkable(walkable, wall_points(plan.boxes, tuple(DOOR_BAYS.values()), DOORSTEP_M))
