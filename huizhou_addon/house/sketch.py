"""What stands for a house that has no features yet: a slab, with an arrow to its front."""

from ..geometry.assembly import Assembly, Role
from ..geometry.builder import Builder
from ..site.model import House

SLAB_M = 0.15
RIM_M = 0.16
RIM_HEIGHT_M = 0.6


def sketch_of(house: House) -> Assembly:
    out, x, y = Builder(), house.width / 2, house.depth / 2
    out.component("sketch")
    out.piece("outline", (house.width, house.depth, SLAB_M))
    # Sketches overlap, and tops at one height would flicker.
    top = SLAB_M + 0.02 * (house.variation % 12)
    out.box(Role.PLASTER, (RIM_M - x, x - RIM_M), (RIM_M - y, y - RIM_M), (0.0, top))
    for side in (-1, 1):
        out.box(Role.INK, (-x, x), (side * y, side * (y - RIM_M)), (0.0, RIM_HEIGHT_M))
        out.box(Role.INK, (side * x, side * (x - RIM_M)), (RIM_M - y, y - RIM_M), (0.0, RIM_HEIGHT_M))
    arrow = min(x, y) / 4
    tip = 2 * RIM_M - y
    out.prism(Role.LANTERN, [(0, tip, top), (arrow, tip + arrow, top), (-arrow, tip + arrow, top)], (0, 0, 0.1))
    return out.finish()
