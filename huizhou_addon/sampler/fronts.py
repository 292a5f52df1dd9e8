"""Which wall of an outline is turned square to the road. In a wedge it matters."""

from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..site.outlines import LEAST_DOOR_WALL_M
from ..site.plan import COS, HALF_WIDTH, SIN, Plan, from_frames, into_frames
from ..ties import settled

LEAST_FRONT_SHARE = 0.35  # of the longest wall: a shorter one is a cut corner, or a bit of a curve
ALONG_ROAD = 0.995  # a cosine: the wall was drawn along its road
TOWARDS_ROAD = 0.7
BESIDE_ROAD_M = 5.0
SQUARE_ALREADY = 1e-3  # radians


def _towards_roads(plan: Plan) -> Floats:
    """For each house beside a road, the direction of that road. Zero for the rest."""
    directions, ground = np.zeros((len(plan.boxes), 2)), plan.ground
    house, road = ground.road_tree.query(plan.outlines, "dwithin", distance=BESIDE_ROAD_M)
    lines = shapely.shortest_line(shapely.points(plan.hearts[house]), ground.centre_lines[road])
    ways = np.diff(shapely.get_coordinates(lines), axis=0)[::2]
    lengths = np.hypot(*ways.T)
    order = np.lexsort((road, settled(lengths), house))
    nearest = order[np.flatnonzero(np.diff(house[order], prepend=-1))]
    directions[house[nearest]] = ways[nearest] / lengths[nearest, None].clip(1e-9)
    return directions


def _front_walls(plan: Plan) -> Ints:
    """The first wall, unless it looks away from the road along which another was drawn. -1 where it is too short."""
    walls = plan.walls
    longest = np.maximum.reduceat(walls.lengths, walls.firsts)[walls.house]
    is_long = settled(walls.lengths - np.maximum(LEAST_FRONT_SHARE * longest, LEAST_DOOR_WALL_M)) >= 0
    facing = settled((walls.outward * _towards_roads(plan)[walls.house]).sum(axis=1)) * is_long
    best = np.lexsort((-facing, walls.house))[walls.firsts]
    is_other = (facing[best] >= ALONG_ROAD) & (facing[walls.firsts] < TOWARDS_ROAD)
    return np.where(is_other, best, np.where(is_long[walls.firsts], walls.firsts, -1))


def squared_to_fronts(plan: Plan) -> Plan:
    """The same outlines, each in a box that is square to its front wall. The kernel turns boxes square."""
    is_open = plan.is_shaped & ~plan.locked
    if not is_open.any():
        return plan
    part, boxes, forms = plan.only(is_open), plan.boxes.copy(), plan.forms.copy()
    for row, (house, wall) in enumerate(zip(np.flatnonzero(is_open), _front_walls(part), strict=True)):
        x, y = part.walls.edges[wall] / part.walls.lengths[wall]
        ways = np.array([(x, y), (-y, x), (-x, -y), (y, -x)])
        way = ways[settled((ways * boxes[house, COS : SIN + 1]).sum(axis=1)).argmax()]
        if wall >= 0 and settled(np.abs(way - boxes[house, COS : SIN + 1]).max()) > SQUARE_ALREADY:
            boxes[house, COS : SIN + 1] = way
            points = into_frames(boxes[[house]], shapely.get_coordinates(part.outlines[row]))
            middle, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
            boxes[house, :2], boxes[house, HALF_WIDTH:] = from_frames(boxes[[house]], middle[None]), size / 2
            forms[house] = shapely.set_coordinates(forms[house], (points - middle) / size)
    return replace(plan, boxes=boxes, forms=forms)
