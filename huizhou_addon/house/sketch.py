"""What stands for a house that has no features yet: a slab, with an arrow to its front."""

import math

import numpy as np
import shapely

from ..geometry.assembly import Assembly, Role
from ..geometry.builder import Builder
from ..geometry.overlays import difference, intersection
from ..geometry.polygons import convex_faces
from ..site.model import House
from ..site.outlines import edge_on_side, edges_of, own_rings

SLAB_M = 0.15
RIM_M = 0.16
RIM_HEIGHT_M = 0.6
STAGGER_M = 0.02
ARROW_M = 0.1


def _arrow(out: Builder, house: House, top: float) -> None:
    """At the middle of the front, pointing out."""
    corners, edge = own_rings(house)[0], edge_on_side(house, "front")
    dx, dy = edges_of(corners)[edge].tolist()
    size = min(house.width, house.depth, math.hypot(dx, dy)) / 8
    with out.at(corners[edge, 0] + dx / 2, corners[edge, 1] + dy / 2, 0.0, math.atan2(dy, dx)):
        tip = 2 * RIM_M
        out.prism(Role.LANTERN, [(0, tip, top), (size, tip + size, top), (-size, tip + size, top)], (0, 0, ARROW_M))


def sketch_of(house: House) -> Assembly:
    out = Builder()
    out.component("sketch")
    out.piece("outline", (house.width, house.depth, SLAB_M))
    # Sketches overlap, and tops at one height would flicker.
    top = SLAB_M + STAGGER_M * (house.variation % 12)
    if house.outline is None:
        x, y = house.width / 2, house.depth / 2
        out.box(Role.PLASTER, (RIM_M - x, x - RIM_M), (RIM_M - y, y - RIM_M), (0.0, top))
        for side in (-1, 1):
            out.box(Role.INK, (-x, x), (side * y, side * (y - RIM_M)), (0.0, RIM_HEIGHT_M))
            out.box(Role.INK, (side * x, side * (x - RIM_M)), (RIM_M - y, y - RIM_M), (0.0, RIM_HEIGHT_M))
    else:
        outline, *courts = own_rings(house)
        whole = shapely.Polygon(outline, courts)
        slab = intersection(whole.buffer(-RIM_M, join_style="mitre"), whole)
        for role, shape, height in ((Role.PLASTER, slab, top), (Role.INK, difference(whole, slab), RIM_HEIGHT_M)):
            for face in convex_faces(np.array([shape])):
                out.prism(role, [(x, y, 0.0) for x, y in face.tolist()], (0, 0, height))
    _arrow(out, house, top)
    return out.finish()
