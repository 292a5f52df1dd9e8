"""What stays the same through a layout run: the obstacles, and what each house is asked to do."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..site.plan import COS, SIN, Plan
from .layout_records import ROAD
from .obstacles import Obstacles, buildable_ground, obstacles_of

FRONTAGE_M = 3.1  # a house drawn this close to a road belongs on it
ROAD_INFLUENCE_M = 25.0  # further back, a house lines up with its neighbours instead
NEIGHBOURHOOD_M = 15.0
ASHORE_M = 0.5


@dataclass(frozen=True)
class LayoutProblem:
    sketch: Plan
    obstacles: Obstacles
    road_pull: Floats
    rest_directions: Floats

    @classmethod
    def of(cls, sketch: Plan) -> "LayoutProblem":
        obstacles = obstacles_of(sketch.ground)
        roads = np.flatnonzero(obstacles.kinds == ROAD)
        distances = np.full(len(sketch.boxes), np.inf)
        rest = sketch.boxes[:, COS : SIN + 1].copy()
        if len(roads):
            (houses, nearest), found = shapely.STRtree(obstacles.tree.geometries[roads]).query_nearest(
                sketch.outlines, max_distance=ROAD_INFLUENCE_M, return_distance=True, all_matches=False
            )
            distances[houses] = found
            rest[houses] = obstacles.boxes[roads[nearest], COS : SIN + 1]
        remote = np.isinf(distances)
        if remote.any():
            rest[remote] = _consensus(sketch, rest)[remote]
        return cls(sketch, obstacles, (distances <= FRONTAGE_M).astype(float), rest)


def _consensus(sketch: Plan, directions: Floats) -> Floats:
    """The mean direction round each house, counting a quarter turn as none. Locked houses lead."""
    directions = np.where(sketch.locked[:, None], sketch.boxes[:, COS : SIN + 1], directions)
    votes = (directions[:, 0] + 1j * directions[:, 1]) ** 4 * np.where(sketch.locked, 5.0, 1.0)
    first, second, _ = sketch.pairs_within(NEIGHBOURHOOD_M)
    for _ in range(2):
        total = votes.copy()
        np.add.at(total, first, votes[second])
        np.add.at(total, second, votes[first])
        votes = total
    angles = np.angle(votes) / 4
    return np.column_stack([np.cos(angles), np.sin(angles)])


def brought_ashore(sketch: Plan) -> Floats:
    """The sketch, with each free house's centre on buildable ground, as the kernel needs."""
    boxes, ground = sketch.boxes.copy(), sketch.ground
    x, y = boxes[:, :2].T
    adrift = shapely.intersects_xy(ground.water, x, y)
    if not ground.boundary.is_empty:
        adrift |= ~shapely.contains_xy(ground.boundary, x, y)
    adrift &= ~sketch.locked
    if adrift.any():
        land = buildable_ground(ground, boxes[:, :2])
        for house in np.flatnonzero(adrift):
            # Land wide enough for the house, if there is any; a strip by a pond would trap it.
            for inset in (boxes[house, -2:].min(), ASHORE_M):
                room = land.buffer(-inset, quad_segs=2)
                if not room.is_empty:
                    boxes[house, :2] = shapely.shortest_line(room, shapely.Point(boxes[house, :2])).coords[0]
                    break
    return boxes
