"""Divide a footprint that is too large for one house into houses that stand wall to wall and cover it."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Polygon

from ...arrays import Floats
from ...site.model import MAX_SIDE_M, MIN_SIDE_M, SIDE_ROUNDING_M
from ...site.outlines import edges_of, main_direction, pose_and_shape, simplified
from ...site.rings import as_ring
from ...ties import settled, settled_order
from .rectangles import DEEPEST_ROW_M, USUAL_SIDE_M
from .shapes import GRID_M, POLYGON, parts

LEAST_ROOM_M = 1.5  # across, somewhere in a house
SLIVER_M = 1.0  # a cut should leave nothing thinner
SLIVER_M2 = 0.02
SHIFTS_M = (0.0, 1.5, -1.5, 3.0, -3.0, 4.5, -4.5)
SQUARE_ENOUGH = math.sin(math.radians(20))  # for a wall to be carried on as a cut

Cut = tuple[Floats, Floats]  # a point on it, and its direction


def corners_of(ring: shapely.LinearRing) -> Floats:
    return np.asarray(shapely.get_coordinates(ring)[:-1])


def sides_of(polygon: Polygon) -> tuple[float, float]:
    """The width and depth that a house on it would have."""
    shape = pose_and_shape(as_ring(corners_of(polygon.exterior)))
    return shape["width"], shape["depth"]


def has_room(polygon: Polygon) -> bool:
    if not polygon.buffer(-MIN_SIDE_M / 2, join_style="mitre").is_empty:
        return True
    is_thick = not polygon.buffer(-LEAST_ROOM_M / 2, join_style="mitre").is_empty
    return is_thick and min(sides_of(polygon)) >= MIN_SIDE_M - SIDE_ROUNDING_M / 2


def is_oversized(polygon: Polygon) -> bool:
    left, bottom, right, top = polygon.bounds
    return (
        math.hypot(right - left, top - bottom) > MAX_SIDE_M
        and max(sides_of(polygon)) > MAX_SIDE_M + SIDE_ROUNDING_M / 2
    )


def opened(polygon: Polygon, width: float) -> shapely.Geometry:
    """Without what is thinner than this."""
    return polygon.buffer(-width / 2, join_style="mitre").buffer(width / 2, join_style="mitre")


def _slivers(polygons: list[Polygon]) -> float:
    return float(sum(max(polygon.area - opened(polygon, SLIVER_M).area, 0.0) for polygon in polygons))


def _cuts(corners: Floats, along: Floats) -> Iterator[Cut]:
    """Across the direction `along`, near the middle. A wall that can be carried on from an inner corner comes first."""
    places, edges = corners @ along, edges_of(corners)
    count = max(round(settled(float(np.ptp(places))) / USUAL_SIDE_M), 2)
    ideal = places.min() + np.ptp(places) * (count // 2) / count
    lengths, before = np.hypot(*edges.T), np.roll(edges, 1, axis=0)
    is_inner = before[:, 0] * edges[:, 1] - before[:, 1] * edges[:, 0] < -SQUARE_ENOUGH * lengths * np.roll(lengths, 1)
    is_wall = (is_inner | np.roll(is_inner, -1)) & (np.abs(edges @ along) < SQUARE_ENOUGH * lengths)
    misses = np.abs(places - ideal)
    for index in settled_order(misses):
        if is_wall[index] and lengths[index] >= SLIVER_M and misses[index] <= max(SHIFTS_M):
            yield corners[index], edges[index] / lengths[index]
    for shift in SHIFTS_M:
        yield corners[0] + along * (ideal + shift - places[0]), along[::-1] * (-1, 1)


def _halves(polygon: Polygon, cut: Cut) -> list[Polygon]:
    point, way = cut[0], cut[1] * polygon.length
    sides = [
        Polygon([point - way, point + way, point + way + out, point - way + out])
        for out in (way[::-1] * (1, -1), way[::-1] * (-1, 1))
    ]
    halves = shapely.intersection(polygon, sides, grid_size=GRID_M)
    return [
        part.simplify(10 * GRID_M) for half in halves for part in parts(half, POLYGON) if part.area > SLIVER_M2 / 10
    ]


def _rejoined(pieces: list[Polygon]) -> list[Polygon]:
    """A scrap goes back to the piece that it was cut from."""
    roomy = [has_room(piece) for piece in pieces]
    kept = [piece for piece, is_roomy in zip(pieces, roomy, strict=True) if is_roomy]
    for scrap in (piece for piece, is_roomy in zip(pieces, roomy, strict=True) if kept and not is_roomy):
        nearest = int(settled(shapely.distance(scrap, kept)).argmin())
        joined = shapely.union(kept[nearest], scrap.buffer(100 * GRID_M, join_style="mitre"), grid_size=GRID_M)
        kept[nearest] = max(parts(joined, POLYGON), key=lambda part: part.area)
    return kept


def _cut_once(polygon: Polygon) -> list[Polygon]:
    """Nothing, if it is small enough or no cut leaves two houses."""
    corners = corners_of(shapely.geometry.polygon.orient(simplified(Polygon(polygon.exterior))).exterior)
    turn = main_direction(corners)
    axes = np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])
    lengths = np.ptp(corners @ axes.T, axis=0)
    if settled(lengths.max()) <= DEEPEST_ROW_M:
        return []
    bearable, choices = _slivers([polygon]) + SLIVER_M2, []
    for cut in _cuts(corners, axes[settled(lengths).argmax()]):
        if len(pieces := _rejoined(_halves(polygon, cut))) > 1:
            choices.append((settled(_slivers(pieces)), pieces))
            if choices[-1][0] <= bearable:
                break
    return min(choices, key=lambda choice: choice[0], default=(0.0, []))[1]


def wall_to_wall(footprint: Polygon) -> list[Polygon]:
    found, waiting = [], [footprint]
    while waiting:
        pieces = _cut_once(polygon := waiting.pop())
        waiting += pieces[::-1]
        found += [] if pieces else [polygon]
    return found
