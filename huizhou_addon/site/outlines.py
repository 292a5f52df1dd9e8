"""A house's true outline: a house from any polygon, and the polygon, edges and door's edge of a house."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats
from .features import SIDES
from .model import House, Key, fit_rectangle
from .rings import MAX_CORNERS, UNIT_SQUARE, Ring, as_ring, checked_polygon, tidied
from .walls import sides_of

RECTANGLE_M = 0.02  # an outline this close to a rectangle is one, in a file that was rounded to centimetres
PARALLEL = math.radians(3)
TIE = 0.99  # of two directions that nearly as much wall follows, the earlier wins, however the corners were rounded
FACING = math.radians(50)  # an edge that looks within this of a side's direction is on that side
LEAST_DOOR_WALL_M = 2.4
QUARTER = math.pi / 2


def edges_of(corners: Floats) -> Floats:
    """Each edge of a ring, as a vector."""
    return np.asarray(np.concatenate([corners[1:], corners[:1]]) - corners)


def main_direction(corners: Floats) -> float:
    """The angle that most of the wall runs along or square to. Of its four, the nearest to the first edge's."""
    dx, dy = edges_of(corners).T
    angles, lengths = np.arctan2(dy, dx), np.hypot(dx, dy)
    off_square = np.abs((angles[:, None] - angles + QUARTER / 2) % QUARTER - QUARTER / 2)
    # The edge's own length counts twice, so that of nearly parallel walls the longest leads.
    support = (off_square < PARALLEL) @ lengths + lengths
    best = float(angles[np.argmax(support >= TIE * support.max())])
    return math.remainder(best + round((angles[0] - best) / QUARTER - 1e-3) * QUARTER, math.tau)


def _in_frame(ring: Sequence[Sequence[float]] | Floats, x: float, y: float, heading: float) -> Floats:
    cos, sin = math.cos(heading), math.sin(heading)
    dx, dy = (np.array(ring, float) - (x, y)).T
    return np.column_stack([dx * cos + dy * sin, dy * cos - dx * sin])


def _is_rectangle(ring: Ring, box: tuple[float, float, float, float, float], tolerance: float) -> bool:
    """In plain Python, which is quicker for a few corners: every house of a site file comes through here."""
    x, y, width, depth, heading = box
    cos, sin, reached = math.cos(heading), math.sin(heading), set()
    for px, py in ring:
        u, v = (px - x) * cos + (py - y) * sin, (py - y) * cos - (px - x) * sin
        inside = (width / 2 - abs(u), depth / 2 - abs(v))
        if min(inside) > tolerance:
            return False
        if math.hypot(*inside) <= tolerance:
            reached.add((u > 0, v > 0))
    least_area = (width - 2 * tolerance) * (depth - 2 * tolerance)
    return len(reached) == len(SIDES) and (len(ring) == len(SIDES) or shapely.Polygon(ring).area >= least_area)


def pose_and_shape(
    ring: Ring, courts: Sequence[Ring] = (), *, heading: float | None = None, tolerance: float = RECTANGLE_M
) -> dict[str, Any]:
    """The fields of a House on this polygon. Its front is along the first edge, unless `heading` is given."""
    ring, courts = as_ring(ring), tuple(map(as_ring, courts))
    if courts or heading is not None:  # else fitting a rectangle checks it
        checked_polygon(ring, courts)
    names = ("x", "y", "width", "depth", "heading")
    if heading is None and _is_rectangle(ring, box := fit_rectangle(ring), tolerance) and not courts:
        return {**dict(zip(names, box, strict=True)), "outline": None, "courts": ()}
    turn = main_direction(np.array(tidied(ring)[0])) if heading is None else heading
    corners = _in_frame(ring, *ring[0], turn)
    (u, v), (width, depth) = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.ptp(corners, axis=0).tolist()
    cos, sin = math.cos(turn), math.sin(turn)
    box = (float(ring[0][0] + u * cos - v * sin), float(ring[0][1] + u * sin + v * cos), width, depth, turn)
    fields: dict[str, Any] = dict(zip(names, box, strict=True))
    if not courts and _is_rectangle(ring, box, tolerance):
        return {**fields, "outline": None, "courts": ()}
    holes = tuple(as_ring(_in_frame(court, *ring[0], turn)) for court in courts)
    return {**fields, "outline": as_ring(corners), "courts": holes}


def house_on(key: Key, ring: Ring, courts: Sequence[Ring] = (), **fields: Any) -> House:
    """A house on a polygon of the site."""
    return House(key, **pose_and_shape(ring, courts), **fields)


def reshaped(house: House, ring: Ring, courts: Sequence[Ring] = (), *, door_edge: int | None = None) -> House:
    """The same house, facing the same way, on another polygon of the site."""
    shape = pose_and_shape(ring, courts, heading=house.heading)
    is_numbered = door_edge is not None and shape["outline"] is not None and len(set(ring)) != len(SIDES)
    pinned = tuple(name for name in house.pinned if name != "door_edge" or is_numbered)
    return replace(house, **shape, door_edge=door_edge if is_numbered else None, pinned=pinned)


def own_rings(house: House) -> list[Floats]:
    """In metres in the house's own frame: its outline, anticlockwise, and then its courts, clockwise."""
    return [np.array(ring) * (house.width, house.depth) for ring in (house.outline or UNIT_SQUARE, *house.courts)]


def site_rings(house: House) -> list[Floats]:
    cos, sin = math.cos(house.heading), math.sin(house.heading)
    return [
        np.column_stack([house.x + (x * cos - y * sin), house.y + (x * sin + y * cos)])
        for x, y in (ring.T for ring in own_rings(house))
    ]


def polygon_of(house: House) -> shapely.Polygon:
    """As it stands on the site."""
    outline, *courts = site_rings(house)
    return shapely.Polygon(outline, courts)


def area_of(house: House) -> float:
    share = 1.0 if house.outline is None else shapely.Polygon(house.outline, house.courts).area
    return house.width * house.depth * share


def has_sides(house: House) -> bool:
    """Four edges are the front, right, back and left. Any other number go by `door_edge`."""
    return house.outline is None or len(house.outline) == len(SIDES)


def side_of_edge(house: House, edge: int) -> str:
    if has_sides(house):
        return SIDES[edge]
    return SIDES[sides_of(edges_of(own_rings(house)[0]))[edge]]


def edge_on_side(house: House, side: str) -> int:
    """The longest edge that looks that way."""
    if has_sides(house):
        return SIDES.index(side)
    dx, dy = edges_of(own_rings(house)[0]).T
    along = np.cos(np.arctan2(dy, dx) - SIDES.index(side) * QUARTER)
    lengths = np.hypot(dx, dy)
    is_fit = (along > math.cos(FACING)) & (lengths >= LEAST_DOOR_WALL_M)
    return int(np.argmax((lengths * (np.where(is_fit, along, 0) if is_fit.any() else 2 + along)).round(3)))


def door_edge_of(house: House) -> int:
    """The edge that holds the entrance: the numbered one, or else that on the door's side."""
    if house.door_edge is not None and not has_sides(house):
        return house.door_edge
    return edge_on_side(house, str(house.features.get("door_side", SIDES[0])))


def corner_count(polygon: shapely.Polygon) -> int:
    return int(shapely.get_num_coordinates(polygon)) - 1 - len(polygon.interiors)


def simplified(polygon: shapely.Polygon, most: int = MAX_CORNERS) -> shapely.Polygon:
    """With at most so many corners, and changed as little as may be. The smallest courts go if they must."""
    tolerance, result = 0.005, polygon
    courts = sorted(polygon.interiors, key=lambda court: -shapely.Polygon(court).area)[: most // 8]
    while corner_count(result) > most:
        result = shapely.Polygon(polygon.exterior, courts).simplify(tolerance)
        tolerance *= 1.3
        courts = courts if tolerance < 1.0 else courts[:-1]
    return result
