"""What stands for a house that has no features yet: a slab, with an arrow to its front."""

from ..geometry.assembly import Assembly, Role
from ..geometry.builder import Builder
from ..site.model import House

SLAB_M = 0.25
RIM_M = 0.12


def sketch_of(house: House) -> Assembly:
    out, x, y = Builder(), house.width / 2, house.depth / 2
    out.component("sketch")
    out.piece("outline", (house.width, house.depth, SLAB_M))
    # Sketches overlap, and tops at one height would flicker.
    top = SLAB_M + 0.002 * (house.variation % 50)
    out.box(Role.INK, (-x, x), (-y, y), (0.0, top - 0.02))
    out.box(Role.PLASTER, (RIM_M - x, x - RIM_M), (RIM_M - y, y - RIM_M), (0.01, top))
    arrow = min(x, y) / 4
    tip = 2 * RIM_M - y
    out.prism(Role.LANTERN, [(0, tip, top), (arrow, tip + arrow, top), (-arrow, tip + arrow, top)], (0, 0, 0.01))
    return out.finish()
