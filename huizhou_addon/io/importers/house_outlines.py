"""Make footprints fit to be houses. Once neighbours are parted an outline only ever shrinks, so they stay parted."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from ...arrays import Floats
from ...site.model import MAX_SIDE_M, MIN_SIDE_M
from ...site.outlines import RECTANGLE_M, corner_count, pose_and_shape, simplified
from ...site.rings import MAX_CORNERS, as_ring
from ...ties import settled
from .compounds import corners_of, has_room, is_oversized, opened, wall_to_wall
from .footprints import check_footprints
from .rectangles import USUAL_SIDE_M, Box, house_boxes_of, outlines, trimmed
from .report import Report
from .shapes import GRID_M, POLYGON, Shape, geometries, parts

STRAIGHT_M = 0.001  # a corner that stands out less is none
HAIRLINE_M = 0.004  # walls closer than this could cross once they are rounded
SPIKE_M = 0.02
LEFTOVER_M = 0.2  # thinner remains of an overlap are dropped
OVERLAP_M2 = 0.001
NEARLY_SQUARE_M = RECTANGLE_M + 0.01  # with a margin, so that no outline is on the brink
NOTICEABLE_M = 0.005
MOST_TRIMMED = 0.5  # of a footprint; past that, the overlap is no slip of the survey

Plots = list[list[Polygon]]  # for each footprint, the outlines of its houses


def _largest(geometry: shapely.Geometry) -> Polygon:
    return max(parts(geometry, POLYGON), key=lambda part: settled(part.area), default=Polygon())


def _without_spikes(polygon: Polygon) -> Polygon:
    polygon = polygon.simplify(STRAIGHT_M)
    if polygon.is_empty or polygon.minimum_clearance > HAIRLINE_M:
        return polygon
    inner = polygon.buffer(-SPIKE_M / 2, join_style="mitre").buffer(SPIKE_M / 2 - STRAIGHT_M / 2, join_style="mitre")
    return _largest(inner).simplify(2 * STRAIGHT_M)


def _within_limit(polygon: Polygon) -> Polygon:
    """With few enough corners, and nowhere outside what it was."""
    result, inset = polygon, SPIKE_M / 2
    while corner_count(result) > MAX_CORNERS or result.difference(polygon).area > OVERLAP_M2:
        inner = _largest(Polygon(polygon.exterior).buffer(-inset, join_style="mitre").intersection(polygon))
        result, inset = inner if inner.is_empty else simplified(inner), inset * 1.5
        polygon = Polygon(polygon.exterior) if inset > LEFTOVER_M else polygon
    return result


def box_within(corners: Floats, tolerance: float) -> Box | None:
    """Of four corners that make a rectangle to within `tolerance`, the box inside them, facing as the first edge does.

    Most footprints are such, and this is far quicker than fitting one.
    """
    if len(corners) != 4:
        return None
    a, b, c, d = (complex(x, y) for x, y in corners.tolist())
    if max(abs(a + c - b - d), abs(abs(a - c) - abs(b - d))) > tolerance:
        return None
    heading = cmath.phase(b - a + c - d)
    own = [(corner - a) * cmath.rect(1, -heading) for corner in (a, b, c, d)]
    xs, ys = sorted(point.real for point in own), sorted(point.imag for point in own)
    return Box(a.real, a.imag, 0.0, 0.0, heading).part(xs[1], xs[2], ys[1], ys[2])


def _inner_rectangle(polygon: Polygon) -> tuple[Polygon, float]:
    """A site takes what is nearly a rectangle for the one round it, which would cut into its neighbours.

    So take the one inside it. Also how far a wall moves.
    """
    corners = corners_of(polygon.exterior)
    if not polygon.interiors and (box := box_within(corners, NOTICEABLE_M / 2)) is not None:
        return outlines([box])[0], 0.0
    is_far_from_one = polygon.oriented_envelope.area - polygon.area > NEARLY_SQUARE_M * polygon.length
    if polygon.interiors or is_far_from_one:
        return polygon, 0.0
    if (shape := pose_and_shape(as_ring(corners), tolerance=NEARLY_SQUARE_M))["outline"] is not None:
        return polygon, 0.0
    box = Box(*(shape[name] for name in Box._fields))
    own, half = box.own(corners), np.array([box.width, box.depth]) / 2
    gaps = np.concatenate([own + half, half - own], axis=1)
    left, front, right, back = np.where(gaps < MIN_SIDE_M / 20, gaps, 0).max(axis=0)
    inner = box.part(left - half[0], half[0] - right, front - half[1], half[1] - back)
    return outlines([inner])[0], float(max(left, front, right, back))


def _cut_back(polygon: Polygon, neighbour: Polygon) -> Polygon:
    rest = _largest(shapely.difference(polygon, neighbour, grid_size=GRID_M))
    solid = opened(rest, LEFTOVER_M)
    if rest.area - solid.area > OVERLAP_M2 / 10:
        rest = _largest(shapely.intersection(solid, rest, grid_size=GRID_M))
    return rest.simplify(STRAIGHT_M / 10)


def _parted(shapes: Sequence[Shape], report: Report) -> list[Shape]:
    """Of two that overlap, the one that keeps the plainer outline gives way, or else the larger."""
    polygons = geometries(shapes)
    pairs = shapely.STRtree(polygons).query(polygons, "intersects")
    pairs = pairs[:, pairs[0] < pairs[1]]
    pairs = pairs[:, shapely.area(shapely.intersection(*polygons[pairs], grid_size=GRID_M)) > OVERLAP_M2]
    changed = set()
    for pair in sorted(map(tuple, pairs.T.tolist())):
        if shapely.intersection(*polygons[list(pair)], grid_size=GRID_M).area <= OVERLAP_M2:
            continue
        rests = {own: _cut_back(polygons[own], polygons[other]) for own, other in (pair, pair[::-1])}
        costs = {
            own: (len(rest.interiors), corner_count(rest) - corner_count(polygons[own]), -settled(rest.area))
            for own, rest in rests.items()
            if rest.area >= MOST_TRIMMED * polygons[own].area and has_room(rest)
        }
        if costs:
            loser = min(costs, key=costs.__getitem__)
            polygons[loser] = rests[loser]
            changed.add(loser)
    report.repair("an outline that overlaps its neighbour, cut back to it", *(shapes[k].id for k in sorted(changed)))
    return [replace(shape, geometry=polygon) for shape, polygon in zip(shapes, polygons, strict=True)]


def _finished(shape: Shape, report: Report) -> Iterator[Polygon]:
    pieces = wall_to_wall(shape.geometry) if is_oversized(shape.geometry) else [shape.geometry]
    is_simplified = is_squared = False
    for piece in pieces:
        if piece.minimum_clearance <= HAIRLINE_M / 10:
            piece = _without_spikes(piece)
        if corner_count(piece) > MAX_CORNERS:
            piece, is_simplified = _within_limit(piece), True
        if not piece.is_empty:
            piece, moved = _inner_rectangle(piece)
            is_squared |= moved > NOTICEABLE_M
        if not piece.is_empty and is_oversized(piece):
            report.skip("too large for a building", shape.id)
        elif not piece.is_empty and has_room(piece):
            yield piece
        else:
            report.skip("too small for a house, which needs 2 m a side", shape.id)
    report.repair(f"an outline of more than {MAX_CORNERS} corners, simplified", *[shape.id] * is_simplified)
    report.repair("an outline within 3 cm of a rectangle, made one", *[shape.id] * is_squared)


def whole_outlines(shapes: Sequence[Shape], report: Report) -> Plots:
    """Each footprint as it is, unless it is too large for one house."""
    # Counted before the cutting, which would take minutes.
    large = (shape.geometry.area for shape in shapes if shape.geometry.area > MAX_SIDE_M**2)
    check_footprints(math.floor(sum(large) / USUAL_SIDE_M**2))
    clean = []
    for shape in shapes:
        polygon = _without_spikes(shape.geometry)
        if polygon.length < shape.geometry.length - 10 * SPIKE_M:
            report.repair("an outline with a spike or a hairline, tidied", shape.id)
        if corner_count(polygon) > MAX_CORNERS and not is_oversized(polygon):
            polygon = simplified(polygon)
            report.repair(f"an outline of more than {MAX_CORNERS} corners, simplified", shape.id)
        clean.append(replace(shape, geometry=polygon))
    plots, count = [], 0
    for shape in _parted(clean, report):
        plots.append(list(_finished(shape, report)))
        check_footprints(count := count + len(plots[-1]))
        if len(plots[-1]) > 1:
            report.repair("a footprint too large for one house, split into houses wall to wall", shape.id)
    return plots


def rectangular_outlines(shapes: Sequence[Shape], report: Report) -> Plots:
    """Each footprint as a main block and its wings."""
    boxes: list[Box] = []
    counts = []
    for shape in shapes:
        boxes += (found := house_boxes_of(shape.geometry))
        counts.append(len(found))
        check_footprints(len(boxes))
        if not found:
            report.skip("too small for a house, which needs 2 m a side", shape.id)
        elif len(found) > 1:
            report.repair("a winged or oversized footprint, split into the houses of one family", shape.id)
    placed = iter(outlines(trimmed(boxes, np.repeat(np.arange(len(shapes)), counts), geometries(shapes))))
    return [[next(placed) for _ in range(count)] for count in counts]
