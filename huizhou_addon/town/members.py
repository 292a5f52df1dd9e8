"""The members of a house's plot, each with its own outline: the house itself, its yards and its side houses."""

import numpy as np
import shapely

from ..geometry.overlays import Shape, intersection, union
from ..geometry.polygons import outlines
from ..house.assembly import GRAMMAR
from ..house.outlines.division import LEAST_MAIN_M
from ..house.parameters import Parameters
from ..house.yards import LEAST_SIDE_HOUSE_M, side_houses
from ..site.model import House
from ..site.outlines import edges_of, own_rings, site_rings
from ..site.plots import LEAST_YARD_M, YARD_TEMPLATES, local_point, world_point, yards_of
from ..site.rings import Ring, as_ring
from ..ties import settled
from .topologies import HOUSE

FRONT_YARD, BACK_YARD, LEFT, RIGHT = ANNEXES = ("front_yard", "back_yard", "left_side_house", "right_side_house")
JOINED_M = 0.3  # members this near one another are one plot
HAIR_M = 0.001

Span = tuple[float, float]


def outline_in(house: House, x: Span, y: Span) -> Ring:
    """Anticlockwise, and beginning with its front."""
    return tuple(world_point(house, x[u], y[v]) for u, v in ((0, 0), (1, 0), (1, 1), (0, 1)))


def outline_of(house: House) -> Ring:
    if house.outline is not None:
        return as_ring(site_rings(house)[0])
    return outline_in(house, (-house.width / 2, house.width / 2), (-house.depth / 2, house.depth / 2))


def extents_in(house: House, outline: Ring) -> tuple[Span, Span]:
    xs, ys = zip(*(local_point(house, *point) for point in outline), strict=True)
    return (min(xs), max(xs)), (min(ys), max(ys))


def edge_towards(ring: Ring, heading: float) -> int:
    """Of an anticlockwise ring, the edge that runs furthest along a heading: the front of a house that has it."""
    return int(settled(edges_of(np.array(ring)) @ (np.cos(heading), np.sin(heading))).argmax())


def from_front(ring: Ring, heading: float) -> Ring:
    first = edge_towards(ring, heading)
    return ring[first:] + ring[:first]


def joined(rings: list[Ring]) -> Ring:
    """The one outline round members that touch, or nothing if they do not."""
    parts = [shapely.Polygon(ring) for ring in rings]
    closed = union(shapely.buffer(parts, JOINED_M / 2, join_style="mitre")).buffer(-JOINED_M / 2, join_style="mitre")
    found = outlines(union([closed, *parts]).simplify(HAIR_M / 2))
    return as_ring(found[0]) if len(found) == 1 else ()


def yard_depths(house: House) -> tuple[float, float]:
    """In front and behind, whether they lie inside its outline or outside its rectangle."""
    if house.outline is None or house.template not in YARD_TEMPLATES or house.exterior is not None:
        return yards_of(house)
    front, back = (depth * (depth >= LEAST_YARD_M) for depth in (float(house.overrides.get(n, 0)) for n in ANNEXES[:2]))
    return (front, back) if house.depth - front - back >= LEAST_MAIN_M else (0.0, 0.0)


def _round_rectangle(house: House) -> dict[str, Ring]:
    (front, back), half, face = yards_of(house), house.width / 2, house.depth / 2
    left, right = side_houses(Parameters(house, GRAMMAR.rules)) if back else (0.0, 0.0)
    spans = {
        FRONT_YARD: ((-half, half), (-face - front, -face)),
        HOUSE: ((-half, half), (-face, face)),
        BACK_YARD: ((left - half, half - right), (face, face + back)),
        LEFT: ((-half, left - half), (face, face + back)),
        RIGHT: ((half - right, half), (face, face + back)),
    }
    return {name: outline_in(house, x, y) for name, (x, y) in spans.items() if x[1] > x[0] and y[1] > y[0]}


def _within_outline(house: House) -> dict[str, Ring]:
    """Where a yard parts the outline in several, the largest stands for them."""
    (front, back), whole, far = yard_depths(house), shapely.Polygon(own_rings(house)[0]), house.width + house.depth
    near, behind = front - house.depth / 2 if front else -far, house.depth / 2 - back if back else far

    def part(x: Span, y: Span) -> Shape:
        return intersection(whole, shapely.box(x[0], y[0], x[1], y[1]))

    west, _, east, _ = part((-far, far), (behind, 2 * far)).bounds
    runs = (float(house.overrides.get(name, 0)) for name in (LEFT, RIGHT))
    left, right = (run * (LEAST_SIDE_HOUSE_M <= run <= (east - west - LEAST_YARD_M) / 2) for run in runs)
    spans = {FRONT_YARD: ((-far, far), (-2 * far, near)), HOUSE: ((-far, far), (near, behind))}
    if back:
        spans[BACK_YARD] = ((west + left if left else -far, east - right if right else far), (behind, far))
        spans |= {LEFT: ((-far, west + left), (behind, far))} if left else {}
        spans |= {RIGHT: ((east - right, far), (behind, far))} if right else {}
    found = {}
    for name, (x, y) in spans.items():
        if rings := outlines(part(x, y)):
            ring = from_front(as_ring(max(rings, key=lambda ring: settled(shapely.Polygon(ring).area))), 0.0)
            found[name] = tuple(world_point(house, *corner) for corner in ring)
    return found


def members_of(house: House) -> dict[str, Ring]:
    """From the street backwards: HOUSE, and those of ANNEXES that it has."""
    if house.outline is None:
        return _round_rectangle(house)
    return _within_outline(house) if any(yard_depths(house)) else {HOUSE: outline_of(house)}
