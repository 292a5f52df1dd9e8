"""Make the land between lanes fit to build on: straight walls along every curve, and no sharp tips or holes."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from ..geometry.overlays import Shape, difference, intersection
from ..geometry.polygons import polygons_of
from ..site.rings import Ring, as_ring
from ..ties import settled
from .frontages import Lanes
from .land import LEAST_BLOCK_M2, opened
from .pieces import Edge, Piece

NARROWEST_M = 2.4
STRAIGHTENING_M = 0.3  # the most that a lane's edge strays from the wall along it
ON_LANE_M = 0.95
SHARPEST = math.radians(55)
TIP_M = 2.6  # the wall across a blunted tip
SLIGHT_M = 0.22  # a corner that juts out less than this is not worth building
ROUNDING_M2 = 1e-4


def _without_holes(polygon: shapely.Polygon) -> Iterator[shapely.Polygon]:
    if not polygon.interiors:
        yield polygon
        return
    (left, front, _, back), x = polygon.bounds, shapely.Polygon(polygon.interiors[0]).representative_point().x
    west = shapely.box(left - 1, front - 1, x, back + 1)
    for part in polygons_of(np.array([intersection(polygon, west), difference(polygon, west)]), LEAST_BLOCK_M2):
        yield from _without_holes(part)


def _corners(polygon: shapely.Polygon) -> Ring:
    return as_ring(shapely.get_coordinates(orient(polygon).exterior)[:-1])


def _simplified(polygon: shapely.Polygon) -> Ring:
    """From its sharpest corner, so that the result does not hang on where the ring happens to begin."""
    ring = _corners(polygon)
    edges = Piece.on(ring, [None] * len(ring)).edges
    sharpness = [min(e.length, edges[k - 1].length) * abs(e.turn_from(edges[k - 1])) for k, e in enumerate(edges)]
    first = max(range(len(edges)), key=lambda k: (settled(sharpness[k]), settled(edges[k].x), settled(edges[k].y)))
    line = shapely.LineString([edge[:2] for edge in edges[first:] + edges[: first + 1]])
    return as_ring(shapely.get_coordinates(line.simplify(STRAIGHTENING_M))[:-1])


def _straightened(polygon: shapely.Polygon) -> list[Ring]:
    """With few corners, and inside the polygon. Each edge moves in just as far as the curve that it replaces did."""
    fine, ring = _corners(polygon), _simplified(polygon)
    places, piece = {corner: k for k, corner in enumerate(fine)}, Piece.on(ring, [None] * len(ring))

    def bulge(edge: Edge, first: int, last: int) -> float:
        skipped = fine[first:last] if first < last else fine[first:] + fine[:last]
        return max((y - edge.y) * edge.dx - (x - edge.x) * edge.dy for x, y in skipped)

    spans = pairwise(places[corner] for corner in (*piece.ring, piece.ring[0]))
    inner = piece.moved_in([bulge(edge, *span) for edge, span in zip(piece.edges, spans, strict=True)]).ring
    if len(inner) > 2 and (made := shapely.Polygon(inner)).is_valid and difference(made, polygon).area < ROUNDING_M2:
        return [inner]
    parts = polygons_of(polygon.buffer(-STRAIGHTENING_M), LEAST_BLOCK_M2)
    return [_corners(part.simplify(STRAIGHTENING_M)) for whole in parts for part in _without_holes(whole)]


def on_lanes(ring: Ring, lanes: Lanes) -> Piece:
    starts = np.array(ring)
    runs = np.roll(starts, -1, axis=0) - starts
    near = [lanes.beside(starts + share * runs, ON_LANE_M) for share in (0.5, 0.15, 0.85)]
    return Piece.on(ring, [roads[0] if all(roads) else None for roads in zip(*near, strict=True)])


def _is_within(part: Piece, whole: Piece) -> bool:
    """Cutting a corner off is safe unless another corner reaches into it."""
    return part.area <= whole.area + ROUNDING_M2 and bool(shapely.Polygon(part.ring).is_valid)


def blunt(piece: Piece) -> Piece:
    """A sharp tip, as where two lanes fork, is left open."""
    for _ in range(len(piece.edges)):
        turns = piece.turns()
        index = max(range(len(turns)), key=lambda k: settled(turns[k]))
        if (angle := math.pi - turns[index]) >= SHARPEST or len(turns) < 3:
            break
        run = min(TIP_M / 2 / math.sin(max(angle, 1e-3) / 2), piece.edges[index].length, piece.edges[index - 1].length)
        if len((cut := piece.blunted(index, run)).edges) < 3 or not _is_within(cut, piece):
            break
        piece = cut
    return piece


def plain(piece: Piece) -> Piece:
    """Without the corners that hardly show."""
    while len(piece.edges) > 4:
        juts = []
        for k, (edge, turn) in enumerate(zip(piece.edges, piece.turns(), strict=True)):
            before = piece.edges[k - 1]
            chord = math.dist(before[:2], edge.point(edge.length))
            juts += [(settled(before.length * edge.length * math.sin(turn) / chord), k)] if turn > -1e-9 else []
        jut, index = min(juts)
        if jut >= SLIGHT_M or not _is_within(cut := piece.without_corner(index), piece):
            break
        piece = cut
    return piece


def pieces_of(land: Shape, lanes: Lanes) -> Iterator[Piece]:
    for whole in polygons_of(opened(land, NARROWEST_M / 2), LEAST_BLOCK_M2):
        for polygon in _without_holes(whole):
            yield from (blunt(on_lanes(ring, lanes)) for ring in _straightened(polygon))
