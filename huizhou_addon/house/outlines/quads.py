"""Find the best place for a range in a polygon: a large quadrilateral that is nearly a rectangle.

Each side is drawn from a few lines: the polygon's own edges, and square cuts through its corners. Every choice of four
is tried at once, and one fits if no edge of the polygon passes through it.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Floats
from ...site.outlines import PARALLEL, QUARTER
from ...site.rings import Point
from ...ties import settled, settled_order

Segment = tuple[Point, Point]

MOST_SKEW = math.radians(13)  # of a side, from square
MOST_TAPER = 1.4  # of a side to the one opposite
SHARPEST_CORNER = math.radians(74)
SLACK_M = 0.03  # a side may stand this far outside the polygon
LEAST_EDGE_M = 1.2  # a shorter edge gives no line
SAME_CUT_M = 0.1
MOST_DIRECTIONS, MOST_EDGES, MOST_CUTS = 3, 4, 10
SLANT_SHARES = (0.25, 0.4, 0.55, 0.7)  # a slanting edge is cut here too, or a triangle would have no range
EDGE_BONUS = 0.06  # for each side along an edge
SKEW_CUT_COST = 0.25  # for each radian by which a cut is out of square, at each of its ends
DOOR_BONUS = 0.9  # for standing along the whole of the door's edge
STOCKY = 2.5  # a range is seldom longer than this many times its breadth


class Edges(NamedTuple):
    """With the polygon on their left."""

    starts: Floats
    ends: Floats
    angles: Floats
    lengths: Floats


def _is_anticlockwise(closed: Floats) -> bool:
    return bool((closed[:-1, 0] * closed[1:, 1] - closed[1:, 0] * closed[:-1, 1]).sum() > 0)


def directed_edges(polygon: shapely.Polygon) -> Edges:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
    rings = [ring if _is_anticlockwise(ring) == (k == 0) else ring[::-1] for k, ring in enumerate(rings)]
    starts, ends = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    dx, dy = (ends - starts).T
    return Edges(starts, ends, np.arctan2(dy, dx), np.hypot(dx, dy))


def _off(angles: Floats, direction: float, period: float) -> Floats:
    return np.abs((angles - direction + period / 2) % period - period / 2)


def _directions(edges: Edges) -> list[float]:
    found: list[float] = []
    for angle in edges.angles[settled_order(-edges.lengths)].tolist():
        if len(found) < MOST_DIRECTIONS and (_off(np.array(found), angle, QUARTER) > PARALLEL).all():
            found.append(math.remainder(angle, QUARTER))
    return found


def _cut_points(edges: Edges, direction: float) -> Floats:
    """The ends of the longest edges first."""
    order = settled_order(-edges.lengths)
    is_slanting = (_off(edges.angles, direction, QUARTER) > MOST_SKEW) & (edges.lengths > 3 * LEAST_EDGE_M)
    rows = [
        edges.starts[k] + share * (edges.ends[k] - edges.starts[k])
        for k in order.tolist()
        for share in (0.0, 1.0, *(SLANT_SHARES if is_slanting[k] else ()))
    ]
    return np.array(rows)


def _lines(edges: Edges, points: Floats, direction: float) -> Floats:
    """Rows of (nx, ny, c, is an edge) for one side. The quadrilateral lies where n·x ≥ c."""
    order = settled_order(-edges.lengths)
    is_along = (_off(edges.angles, direction, math.tau) <= MOST_SKEW) & (edges.lengths >= LEAST_EDGE_M)
    rows = []
    for k in order[is_along[order]][:MOST_EDGES].tolist():
        nx, ny = -math.sin(edges.angles[k]), math.cos(edges.angles[k])
        rows.append((nx, ny, nx * edges.starts[k, 0] + ny * edges.starts[k, 1], 1.0))
    nx, ny, cuts = -math.sin(direction), math.cos(direction), list[float]()
    for cut in (points[:, 0] * nx + points[:, 1] * ny).tolist():
        if len(cuts) < MOST_CUTS and all(abs(cut - other) > SAME_CUT_M for other in cuts):
            cuts.append(cut)
    return np.array([*rows, *((nx, ny, cut, 0.0) for cut in cuts)])


def _inside(lines: Floats, edges: Edges, slack: float) -> tuple[Floats, Floats]:
    """For each line and edge, the shares of the edge between which it is on the inner side."""
    first, last = (
        lines[:, :1] * ends[:, 0] + lines[:, 1:2] * ends[:, 1] - lines[:, 2:3] - slack
        for ends in (edges.starts, edges.ends)
    )
    crossing = first / np.where(first == last, 1.0, first - last)
    return np.where(first > 0, 0.0, np.where(last > 0, crossing, 1.0)), np.where(
        last > 0, 1.0, np.where(first > 0, crossing, 0.0)
    )


def _facing(near: Floats, far: Floats, edges: Edges, least: float, slack: float) -> tuple[Floats, ...]:
    """Each pair of opposite lines with room between them, and the stretch of each edge that lies between."""
    x, y = edges.starts.mean(axis=0)
    gaps = [lines[:, 0] * x + lines[:, 1] * y - lines[:, 2] for lines in (near, far)]
    a, b = np.nonzero(gaps[0][:, None] + gaps[1] >= least / MOST_TAPER)
    (low_a, high_a), (low_b, high_b) = _inside(near, edges, slack), _inside(far, edges, slack)
    return near[a], far[b], np.maximum(low_a[a], low_b[b]), np.minimum(high_a[a], high_b[b])


def _empty_quads(edges: Edges, direction: float, least: float, slack: float) -> Floats:
    """(n, side, line) of those that no edge passes through, with the sides as front, right, back and left."""
    points = _cut_points(edges, direction)
    sides = [_lines(edges, points, direction + k * QUARTER) for k in range(4)]
    fronts, backs, low_y, high_y = _facing(sides[0], sides[2], edges, least, slack)
    rights, lefts, low_x, high_x = _facing(sides[1], sides[3], edges, least, slack)
    is_crossed = (np.minimum(high_y[:, None], high_x) > np.maximum(low_y[:, None], low_x)).any(axis=2)
    a, b = np.nonzero(~is_crossed)
    return np.stack([fronts[a], rights[b], backs[a], lefts[b]], axis=1)


def _corners(lines: Floats) -> Floats:
    (ax, ay, ac, _), (bx, by, bc, _) = np.roll(lines, 1, axis=1).transpose(2, 0, 1), lines.transpose(2, 0, 1)
    return np.asarray(np.stack([ac * by - bc * ay, ax * bc - bx * ac], axis=2) / (ax * by - ay * bx)[..., None])


def _door_share(lines: Floats, corners: Floats, door: Segment) -> Floats:
    nx, ny, c, _ = lines.transpose(2, 0, 1)
    is_on = np.maximum(*(np.abs(nx * x + ny * y - c) for x, y in door)) < 4 * SLACK_M
    first, last = (ny * x - nx * y for x, y in door)
    low, high = (ny * at[..., 0] - nx * at[..., 1] for at in (corners, np.roll(corners, -1, axis=1)))
    shared = (np.minimum(last, high) - np.maximum(first, low)).clip(0) * is_on
    return np.asarray(shared.max(axis=1) / math.dist(*door))


def _own_lines(edges: Edges) -> Floats:
    """Of a polygon of four edges, as its one candidate; none if it is too skewed."""
    direction = _directions(edges)[0]
    order = np.roll(np.arange(4), -int(np.argmin(settled(_off(edges.angles, direction, math.tau)))))
    nx, ny, (x, y) = -np.sin(edges.angles[order]), np.cos(edges.angles[order]), edges.starts[order].T
    is_square = (_off(edges.angles[order] - QUARTER * np.arange(4), direction, math.tau) <= MOST_SKEW).all()
    return np.column_stack([nx, ny, nx * x + ny * y, np.ones(4)])[None][: int(is_square)]


def best_quad(
    polygon: shapely.Polygon,
    least: float,
    door: Segment | None = None,
    least_depth: float = 0.0,
    slack: float = SLACK_M,
) -> Floats | None:
    """Its corners, anticlockwise from the left of the side that most nearly faces -Y. No side is under `least`."""
    edges = directed_edges(polygon)
    whole = _best(polygon, _own_lines(edges), (least, least_depth), None) if len(edges.starts) == 4 else None
    if whole is not None:
        return whole
    lines = np.concatenate([_empty_quads(edges, direction, least, slack) for direction in _directions(edges)])
    return _best(polygon, lines, (least, least_depth), door)


def _best(polygon: shapely.Polygon, lines: Floats, limits: tuple[float, float], door: Segment | None) -> Floats | None:
    least, least_depth = limits
    corners = _corners(lines)
    steps = np.roll(corners, -1, axis=1) - corners
    sides = steps[..., 0] * lines[..., 1] - steps[..., 1] * lines[..., 0]  # negative if it is turned inside out
    leans = (lines[..., :2] * np.roll(lines, 1, axis=1)[..., :2]).sum(axis=2)
    fits = ((sides >= least) & (sides <= MOST_TAPER * np.roll(sides, 2, axis=1))).all(axis=1)
    fits &= (np.abs(leans) <= math.cos(SHARPEST_CORNER)).all(axis=1)
    fits &= sides[:, 1::2].min(axis=1) >= least_depth
    fits[fits] = shapely.contains_xy(polygon, *corners[fits].mean(axis=1).T)
    if not fits.any():
        return None
    lines, corners, sides, leans = lines[fits], corners[fits], sides[fits], leans[fits]
    is_cut = lines[..., 3] * np.roll(lines[..., 3], 1, axis=1) == 0
    width, depth = (sides[:, :2] + sides[:, 2:]).T / 2
    scores = width * depth * (1 + EDGE_BONUS * lines[..., 3].sum(axis=1))
    scores *= np.sqrt(np.minimum(STOCKY * np.minimum(width, depth) / np.maximum(width, depth), 1.0))
    scores *= 1 - SKEW_CUT_COST * (np.abs(leans) * is_cut).sum(axis=1)
    if door is not None:
        scores *= 1 + DOOR_BONUS * _door_share(lines, corners, door) ** 2
    return np.asarray(corners[np.argmax(settled(scores / 1e3))])
