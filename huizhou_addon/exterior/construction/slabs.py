"""Closed solids from plan or elevation polygons, which may have holes."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import shapely
from shapely.geometry.polygon import orient

from ...geometry.assembly import Role, Vector
from ...geometry.builder import Builder, Span
from ...site.rings import Point
from ..roofs import polygons_in

Edge = tuple[Point, Point]
DIGITS = 4


def edge_ends(polygon: shapely.Geometry) -> list[Edge]:
    """The inside is on the left of each."""
    turned = orient(polygon)
    rings = [[(round(x, DIGITS), round(y, DIGITS)) for x, y in r.coords] for r in (turned.exterior, *turned.interiors)]
    return [(a, b) for ring in rings for a, b in pairwise(ring) if a != b]


def _at(edge: Edge, x: float) -> float:
    (x0, y0), (x1, y1) = edge
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def _crossed(edges: list[Edge], x: float) -> Iterator[tuple[Edge, Edge]]:
    found = sorted((edge for edge in edges if (edge[0][0] <= x) != (edge[1][0] <= x)), key=lambda edge: _at(edge, x))
    return zip(found[::2], found[1::2], strict=True)


def spans_at(edges: list[Edge], x: float) -> list[Span]:
    """Where the upright line at `x` is inside."""
    return [(_at(low, x), _at(high, x)) for low, high in _crossed(edges, x)]


def _faces(edges: list[Edge], *, has_holes: bool) -> Iterator[list[Point]]:
    if not has_holes:
        yield [start for start, _ in edges]
        return
    for x0, x1 in pairwise(sorted({start[0] for start, _ in edges})):
        for low, high in _crossed(edges, (x0 + x1) / 2):
            corners = [(x, round(_at(edge, x), DIGITS)) for x, edge in ((x0, low), (x1, low), (x1, high), (x0, high))]
            if len(distinct := list(dict.fromkeys(corners))) > 2:
                yield distinct


def slab(
    out: Builder, role: Role, shape: shapely.Geometry, top: Callable[[float, float], Vector], down: Vector
) -> None:
    """`top` places the face from which the polygon looks anticlockwise, and `down` leads to the other."""

    def under(point: Point) -> Vector:
        x, y, z = top(*point)
        return x + down[0], y + down[1], z + down[2]

    for polygon in polygons_in(shape):
        edges = edge_ends(polygon)
        faces = list(_faces(edges, has_holes=bool(polygon.interiors)))
        out.faces(
            role,
            [
                *([top(*point) for point in face] for face in faces),
                *([under(point) for point in reversed(face)] for face in faces),
                *([under(a), under(b), top(*b), top(*a)] for a, b in edges),
            ],
        )


def level_slab(out: Builder, role: Role, plan: shapely.Geometry, z: Span) -> None:
    slab(out, role, plan, lambda x, y: (x, y, z[1]), (0.0, 0.0, z[0] - z[1]))


def upright_slab(out: Builder, role: Role, elevation: shapely.Geometry, y: Span) -> None:
    slab(out, role, elevation, lambda x, z: (x, y[0], z), (0.0, y[1] - y[0], 0.0))


def rectangle(x: Span, y: Span) -> shapely.Geometry:
    return shapely.box(x[0], y[0], x[1], y[1])
