"""Lime wash. It is cleanest just under a coping, then grey and streaked, and lower down it is damp and has fallen."""

from functools import cached_property

from ...kit import palette
from ..common import attributes
from ..common.node_tree import Wire
from .surface import Surface

BRICK_M = (0.31, 0.105, 0.009)  # length, height and joint of the hollow wall's bricks, as they show through the wash
THIN_BRICK_M = (0.27, 0.068, 0.009)  # and of those that are laid bare
RUBBLE_M = (0.24, 0.13)
RUBBLE_TOP_M = (1.15, 1.9)  # from house to house
COAT_M = 0.03  # the thickness of lime and undercoat together
RAIN_SIDE = (-0.6, -0.8, 0.0)
# Values of `fallen`, which grows by about a half with each metre into a patch.
SKIM_EDGE, UNDERCOAT_EDGE, EDGE_WIDTH = 0.0, 0.04, 0.009


class _Wall:
    """The noises of a wall, each worked out once, and the marks that are made of them."""

    def __init__(self, s: Surface) -> None:
        self.s, at = s, s.local
        self.below_coping, self.below_sill, _ = s.separate(s.attribute(attributes.STAIN))
        self.broad = s.blotches(at, (3.6, 3.6, 3.0), 1)
        self.mottle = s.blotches(at, (0.7, 0.7, 0.3), 3, 0.88)  # lying along the courses
        self.runs = s.blotches(at, (0.24, 0.24, 3.8), 1, 0.7)
        self.drift = s.blotches(at, (1.9, 1.9, 4.5))
        self.wear = s.blotches(at, (3.0, 3.0, 1.9), 4, 0.42)

    @cached_property
    def exposed(self) -> Wire:
        return self.s.total(self.below_coping, (self.drift, 1.0), (self.runs, 0.5)).ramp(0.15, 1.2)

    @cached_property
    def courses(self) -> Wire:
        """Round 0. Mould takes to some bricks more than others, and spares the joints."""
        s = self.s
        brick, joint = s.courses(s.vector("ADD", s.uv, s.total(self.mottle * 0.016, (self.drift, 0.05))), *BRICK_M)
        return s.total(brick - 0.5, (joint, -0.7)) * s.total(self.wear, (self.mottle, 0.5), (s.age, 0.4)).ramp(0.0, 0.6)

    @cached_property
    def fallen(self) -> Wire:
        """Above 0 where the lime is gone: most at the damp foot and at corners."""
        s = self.s
        likely = s.total(-0.93, (s.age, 0.6), (s.height.ramp(2.6, 0.7), 0.3), (s.by_corner.ramp(0.45, 1.1), 0.26))
        return s.total(self.wear + likely, (self.below_coping.ramp(1.1, 0.3), -0.5), (s.age.ramp(0.3, 0.0), -1.0))

    def washed(self) -> Wire:
        s, age, weathering = self.s, self.s.age, self.s.age.ramp(0.0, 0.55)
        dulled = s.total(age * 1.2, (self.broad, 0.7), (self.mottle, 0.35)) * s.total(0.45, (self.exposed, 0.55))
        colour = s.mix(dulled, palette.LIME, palette.AGED_LIME)
        warm = s.total(self.drift, (self.mottle, 0.3), (self.wear, 0.6), (s.chance, 0.45), (s.height, -0.05))
        colour = s.mix(warm.ramp(0.1, 0.8) * weathering * 0.55, colour, palette.OCHRE)

        # Mould greys what the rain reaches: the upper wall most, and some walls more than others.
        facing = s.vector("DOT_PRODUCT", s.geometry["Normal"], RAIN_SIDE)["Value"]
        grime = s.total(self.broad, (self.mottle, 0.27), (self.runs, 0.13), (self.courses, 0.4), (age, 0.55))
        grime = s.total(grime, (s.height.ramp(1.8, 4.5), 0.33), (facing, 0.08), (self.exposed, 0.6))
        colour = s.mix(grime.ramp(0.78, 1.5) * weathering * s.total(0.82, (self.mottle, 0.2)), colour, palette.STREAK)
        colour = s.mix(grime.ramp(1.45, 2.0) * weathering * s.total(0.55, (self.mottle, 0.7)), colour, palette.SOOT)

        drip = s.total(self.runs, (self.drift, 1.1), (self.mottle, 0.2), (age, 0.45), (self.below_coping, -0.17))
        from_coping = drip.ramp(0.25, 0.8) * self.below_coping.ramp(0.05, 0.5)
        from_sill = s.total(self.runs, (self.mottle, 0.25), (self.below_sill, -0.5)).ramp(-0.65, 0.3)
        colour = s.mix(s.math("MAXIMUM", from_coping, from_sill) * weathering * 0.86, colour, palette.SOOT)

        damp = s.total(s.height, (self.broad, -0.7), (self.mottle, -0.4), (self.runs, -0.3), (s.damp, -1.0)).ramp(
            1.4, 0.5
        )
        green = s.mix(s.total(self.drift, (s.moss, 0.7)).ramp(0.0, 0.45), palette.STREAK, palette.MOSS)
        return s.mix(damp * age * s.total(0.65, (s.damp, 0.45)), colour, green)

    def masonry(self) -> tuple[Wire, Wire]:
        """The colour of what lies under the lime, and 1 on its blocks and 0 deep in its joints."""
        s = self.s
        at = s.vector("MULTIPLY_ADD", self.wear, (0.09, 0.06, 0.0), s.uv)
        brick, joint = s.courses(at, *THIN_BRICK_M)
        cells = s.vector("DIVIDE", at, (*RUBBLE_M, 1.0))
        stones, gaps = (
            s.node("ShaderNodeTexVoronoi", cells, Scale=1.0, Randomness=0.8, voronoi_dimensions="2D", feature=feature)
            for feature in ("F1", "DISTANCE_TO_EDGE")
        )
        low, high = RUBBLE_TOP_M
        is_brick = s.math("GREATER_THAN", s.height, s.total(low, (s.chance, high - low), (brick, 0.1)))
        rubble = gaps.ramp(0.0, 0.22)
        relief = s.total(rubble, (s.total(0.75, (brick, 0.25)) * (1.0 - joint) - rubble, is_brick))
        blocks = s.mix(
            is_brick, s.mix(s.separate(stones["Color"])[0], *palette.RUBBLE), s.mix(brick, *palette.BARE_BRICKS)
        )
        mortar = s.mix(s.total(self.mottle, (is_brick, 0.6)), palette.JOINT, palette.UNDERCOAT)
        return s.mix(relief.ramp(0.1, 0.5), mortar, blocks), relief

    def broken(self, wash: Wire) -> Wire:
        """The shader within a patch: down a step to the undercoat, and down another to the masonry."""
        s, (masonry, relief) = self.s, self.masonry()
        skinned, bared = (self.fallen.ramp(edge, edge + EDGE_WIDTH) for edge in (SKIM_EDGE, UNDERCOAT_EDGE))
        normal = s.bump(s.total(skinned * -0.35, (bared, s.total(-1.15, (relief, 0.5)))), COAT_M)
        under = s.shade(s.mix(bared, palette.UNDERCOAT, masonry), s.total(0.9, (self.mottle, 0.5)))
        # Soft light shows little of a bump, so the shadow under each edge is painted too.
        shadow = s.total(1.0, (self.fallen.ramp(UNDERCOAT_EDGE + 0.04, UNDERCOAT_EDGE) * bared, -0.45))
        lit = shadow * s.total(1.0, (s.separate(normal)[2], 0.65))
        return s.matt(s.shade(s.mix(skinned, wash, under), lit), Normal=normal)


def lime(s: Surface) -> Wire:
    wall = _Wall(s)
    wash = wall.washed()
    whole = s.matt(wash, Normal=s.roughened(wall.mottle, s.total(wall.wear, (wall.courses, 0.5)), 0.085))
    return s.either(s.math("GREATER_THAN", wall.fallen, SKIM_EDGE), whole, wall.broken(wash))


def plaster(s: Surface) -> Wire:
    """Lime on mouldings, out of the worst of the rain."""
    dirt = s.total(s.blotches(s.world, 0.6, 2, 0.75), (s.age, 0.9)).ramp(0.0, 1.2)
    return s.matt(s.mix(dirt * s.age.ramp(0.0, 0.4) * 0.88, palette.LIME, palette.STREAK))
