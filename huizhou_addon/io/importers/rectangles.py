"""Cover a footprint with the rectangles of houses."""

import cmath
import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...arrays import Floats, Ints, Shapes
from ...site.model import MIN_SIDE_M
from ...site.plan import box_corners
from ...ties import settled
from .shapes import GRID_M, POLYGON, parts

LARGEST_SIDE_M = 25.0  # of a footprint that stays one house
USUAL_SIDE_M = 12.0
DEEPEST_ROW_M = 18.0
LANE_M = 1.5  # between double rows, so that each house has a way out
LEAST_WING_M = 2.5
LEAST_WING_M2 = 9.0
RECTANGULAR = 0.97  # the share of its box that a rectangle fills, however roughly it was drawn
OVERHANG_COST = 2.5  # of ground taken outside the footprint, against ground covered inside it
DETAIL_M = 0.15
MOST_CUTS = 14  # on each axis
MOST_CORNERS = 200
MOST_WINGS = 200
MOST_TRIMMED = 0.35


class Box(NamedTuple):
    x: float
    y: float
    width: float
    depth: float
    heading: float

    def part(self, left: float, right: float, front: float, back: float) -> "Box":
        """Measured from the centre, along the box's own axes."""
        centre = complex(self.x, self.y) + complex(left + right, front + back) / 2 * cmath.exp(1j * self.heading)
        return Box(centre.real, centre.imag, float(right - left), float(back - front), self.heading)

    def turned(self, quarters: int) -> "Box":
        """The same rectangle with another side as its front."""
        width, depth = (self.depth, self.width) if quarters % 2 else (self.width, self.depth)
        return Box(self.x, self.y, width, depth, math.remainder(self.heading + quarters * math.pi / 2, math.tau))

    def own(self, points: Floats) -> Floats:
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        return np.asarray((points - (self.x, self.y)) @ ((cos, -sin), (sin, cos)))


def corners(boxes: list[Box]) -> Floats:
    x, y, width, depth, heading = np.array(boxes).reshape(-1, 5).T
    return box_corners(np.column_stack([x, y, np.cos(heading), np.sin(heading), width / 2, depth / 2]))


def outlines(boxes: list[Box]) -> Shapes:
    return np.asarray(shapely.polygons(corners(boxes)))


def _rings(polygon: Any) -> list[Floats]:
    """With the inside on the left."""
    if not shapely.get_num_interior_rings(polygon):
        ring = shapely.get_coordinates(polygon)
        (x, y), (dx, dy) = (ring[:-1] - ring[0]).T, np.diff(ring, axis=0).T
        return [ring if x @ dy > y @ dx else ring[::-1]]
    rings = shapely.get_rings(polygon)
    return [shapely.get_coordinates(ring)[:: 1 if ring.is_ccw == (k == 0) else -1] for k, ring in enumerate(rings)]


def _grain(edges: Floats) -> float:
    """The direction that most of the walls run along or across."""
    walls = edges[:, 0] + 1j * edges[:, 1]
    lengths, angles = np.hypot(*edges.T), 4 * np.angle(walls)
    turns = np.cos(angles) + 1j * np.sin(angles)  # Wine 8, which the tests run on, has no complex exponential
    agrees = (turns[:, None] * turns.conj()).real > math.cos(4 * math.radians(6))
    chosen = agrees[settled(agrees @ lengths).argmax()]
    total = turns[chosen] @ lengths[chosen] ** 2
    # Walls at 45 degrees could go either way.
    return math.pi / 4 if settled(abs(np.angle(total)) - math.pi) == 0 else float(np.angle(total) / 4)


def _cuts(values: Floats) -> Floats:
    """Where a wall may stand: at the corners, and part of the way between them where there are few."""
    cuts = np.unique(values)
    gaps = np.diff(cuts)
    if len(cuts) < MOST_CUTS:
        widest = np.argsort(-settled(gaps).round(3), kind="stable")[: (MOST_CUTS - len(cuts)) // 2]
        return np.sort(np.concatenate([cuts, *(cuts[widest] + gaps[widest] * share for share in (0.3, 0.7))]))
    while len(cuts) > MOST_CUTS:
        cuts = np.delete(cuts, 1 + np.argmin(settled(cuts[2:] - cuts[:-2]).round(3)))
    return cuts


def _areas_below(starts: Floats, ends: Floats, xs: Floats, ys: Floats) -> Floats:
    """(x, y): the polygon's area left of each x and below each y, by Green's theorem."""
    rising = np.abs(ends[:, 1] - starts[:, 1]) > 1e-9
    (x0, y0), (x1, y1) = starts[rising].T[:, :, None], ends[rising].T[:, :, None]
    low, high = np.minimum(y0, ys), np.minimum(y1, ys)
    first, last = (x0 + (x1 - x0) * np.clip((y - y0) / (y1 - y0), 0, 1) for y in (low, high))
    least, most, x = np.minimum(first, last), np.maximum(first, last), xs[:, None, None]
    reach = np.clip(x, least, most)
    share = np.where(most - least > 1e-9, (reach - least) / np.maximum(most - least, 1e-9), x >= most)
    return np.asarray(((share * (least + reach) / 2 + (1 - share) * x) * (high - low)).sum(axis=1))


@cache
def _spans(count: int) -> tuple[Ints, ...]:
    return tuple(np.triu_indices(count, 1))


def _best_box(polygon: Any, least_side: float) -> tuple[Box | None, float]:
    """The rectangle that covers most of the polygon and least else, and the area that it covers."""
    rings = _rings(polygon)
    starts, ends = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    axes = Box(float(starts[0, 0]), float(starts[0, 1]), 0.0, 0.0, _grain(ends - starts))
    starts, ends = axes.own(starts).round(6), axes.own(ends).round(6)
    (left, front), (right, back) = starts.min(axis=0), starts.max(axis=0)
    if min(right - left, back - front) < least_side:
        return None, 0.0
    if (right - left) * (back - front) - polygon.area <= min((1 - RECTANGULAR) * polygon.area, LEAST_WING_M2):
        return axes.part(left, right, front, back), polygon.area
    xs, ys = _cuts(starts[:, 0]), _cuts(starts[:, 1])
    (lefts, rights), (fronts, backs) = _spans(len(xs)), _spans(len(ys))
    below = _areas_below(starts, ends, xs, ys)
    strips = below[rights] - below[lefts]
    inside = strips[:, backs] - strips[:, fronts]
    widths, depths = (xs[rights] - xs[lefts])[:, None], ys[backs] - ys[fronts]
    outside = widths * depths - inside
    # On a large footprint a whole courtyard would be a small share, so it costs more.
    scores = inside - OVERHANG_COST * outside - OVERHANG_COST * np.maximum(outside - LEAST_WING_M2, 0) * 4
    scores = np.where(np.minimum(widths, depths) >= least_side, settled(scores).round(3), 0)
    across, along = np.unravel_index(scores.argmax(), scores.shape)
    if scores[across, along] <= 0:
        return None, 0.0
    box = axes.part(xs[lefts[across]], xs[rights[across]], ys[fronts[along]], ys[backs[along]])
    return box, float(inside[across, along])


def _simplified(polygon: Any) -> Any:
    tolerance = DETAIL_M
    while (count := shapely.get_num_coordinates(polygon)) > 5:
        polygon = polygon.simplify(tolerance)
        if shapely.get_num_coordinates(polygon) <= MOST_CORNERS:
            break
        if tolerance > LARGEST_SIDE_M and shapely.get_num_coordinates(polygon) == count:
            return polygon.envelope
        tolerance *= 2
    return polygon


def _row_count(depth: float) -> int:
    return 1 if depth <= DEEPEST_ROW_M else max(2, round(depth / (USUAL_SIDE_M + LANE_M)))


def _with_lanes(box: Box) -> Box:
    """The ground that a block takes: if it has lanes inside, another runs round it for them to open on."""
    margin = 2 * LANE_M * (_row_count(min(box.width, box.depth)) > 2)
    return box._replace(width=box.width + margin, depth=box.depth + margin)


def wings(footprint: Any) -> list[Box]:
    """The main block, then each wing in what is left. A wing has a direction of its own."""
    found: list[Box] = []
    waiting = [footprint]
    # Round a great block, scraps of houses would only close its lanes.
    least_wing = LEAST_WING_M * (2 if footprint.area > 2 * LARGEST_SIDE_M**2 else 1)
    while waiting and len(found) < MOST_WINGS:
        polygon = _simplified(waiting.pop())
        box, covered = _best_box(polygon, least_wing if found else MIN_SIDE_M - 1e-3)
        if box is None or (found and covered < LEAST_WING_M2):
            continue
        found.append(box)
        if polygon.area - covered >= LEAST_WING_M2:
            rest = shapely.difference(polygon, outlines([_with_lanes(box)])[0], grid_size=GRID_M)
            rest = shapely.MultiPolygon(parts(rest, POLYGON))
            # Slivers along the box would tie the wings together.
            opened = rest.buffer(-LEAST_WING_M / 4, join_style="mitre").buffer(LEAST_WING_M / 4, join_style="mitre")
            rest = shapely.intersection(opened, rest, grid_size=GRID_M)
            waiting += [part for part in parts(rest, POLYGON) if part.area >= LEAST_WING_M2]
    return trimmed(found, np.zeros(len(found), int)) if len(found) > 1 else found


def in_rows(box: Box) -> list[Box]:
    """An oversized rectangle as rows of houses, back to back, with a lane after every second row."""
    if settled(max(box.width, box.depth)) <= LARGEST_SIDE_M:
        return [box]
    box = box.turned(int(settled(box.depth - box.width) > 0))
    columns = round(settled(box.width) / USUAL_SIDE_M)
    rows = _row_count(settled(box.depth))
    width, depth = box.width / columns, (box.depth - (rows - 1) // 2 * LANE_M) / rows
    lefts = [column * width - box.width / 2 for column in range(columns)]
    fronts = [row * depth + row // 2 * LANE_M - box.depth / 2 for row in range(rows)]
    return [box.part(left, left + width, front, front + depth) for front in fronts for left in lefts]


def house_boxes_of(footprint: Any) -> list[Box]:
    return [house for wing in wings(footprint) for house in in_rows(wing)]


def _retreat(box: Box, shared: Floats) -> tuple[float, Box]:
    """The least loss of area with which one wall can draw back clear of these points."""
    own, half_width, half_depth = box.own(shared), box.width / 2, box.depth / 2
    (left, front), (right, back) = own.min(axis=0), own.max(axis=0)
    choices = (
        box.part(right, half_width, -half_depth, half_depth),
        box.part(-half_width, left, -half_depth, half_depth),
        box.part(-half_width, half_width, back, half_depth),
        box.part(-half_width, half_width, -half_depth, front),
    )
    area = box.width * box.depth
    losses = [
        (settled(area - new.width * new.depth), new) for new in choices if min(new.width, new.depth) >= MIN_SIDE_M
    ]
    bearable = [pair for pair in losses if pair[0] <= MOST_TRIMMED * area]
    return min(bearable, key=lambda pair: pair[0], default=(math.inf, box))


def trimmed(boxes: list[Box], owners: Ints, footprints: Shapes | None = None) -> list[Box]:
    """Part the rectangles that overlap only because their footprints were not square. Real overlaps stay."""
    boxes, shapes = list(boxes), outlines(boxes)
    first, second = shapely.STRtree(shapes).query(shapes, "intersects")
    first, second = first[first < second], second[first < second]
    if footprints is not None:
        ones, others = footprints[owners[first]], footprints[owners[second]]
        kept = owners[first] != owners[second]
        kept[kept] = shapely.area(shapely.intersection(ones[kept], others[kept], grid_size=GRID_M)) < 1.0
        first, second = first[kept], second[kept]
    for pair in sorted(zip(first.tolist(), second.tolist(), strict=True)):
        shared = shapely.intersection(*shapes[list(pair)], grid_size=GRID_M)
        if shared.area > 1e-3:
            points = shapely.get_coordinates(shared)
            (_, box), index = min(((_retreat(boxes[k], points), k) for k in pair), key=lambda way: way[0][0])
            boxes[index], shapes[index] = box, outlines([box])[0]
    return boxes
