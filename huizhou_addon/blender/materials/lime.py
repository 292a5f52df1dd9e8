"""Lime wash. It is cleanest just under a coping, then grey and streaked, with ochre and damp lower down."""

from ...kit import palette
from ..common import attributes
from ..common.node_tree import Wire
from .surface import Surface

BRICK_M = (0.31, 0.105, 0.009)  # length, height and joint of the hollow wall's bricks
EDGE_RADIUS_M = 0.02


def lime(s: Surface) -> Wire:
    at, age = s.local, s.age
    below_coping, below_sill, _ = s.separate(s.attribute(attributes.STAIN))
    height = s.separate(at)[2]
    broad = s.noise(at, (3.4, 3.4, 2.6), detail=6, roughness=0.68)
    mottle = s.noise(at, 0.26, detail=4, roughness=0.85)
    runs = s.noise(at, (0.17, 0.17, 3.5), detail=3, roughness=0.72)
    drift = s.noise(at, (1.3, 1.3, 6.0), detail=2)
    _, tint, wear = s.separate(broad["Color"])
    # Old courses wander.
    brick, joint = s.courses(s.vector("ADD", s.uv, s.combine(mottle * 0.07, drift * 0.09 + mottle * 0.045)), *BRICK_M)

    joint = joint * (mottle + (runs - 0.5) * 0.6).ramp(0.42, 0.6)  # the wash fills some joints and not others
    exposed = (below_coping + (drift - 0.5) * 2.6 + (runs - 0.5) * 1.2).ramp(0.25, 1.5)
    colour = s.mix((age * 0.9 + (broad - 0.5) * 1.6) * (0.35 + 0.65 * exposed), palette.LIME, palette.AGED_LIME)
    warm = (tint + (mottle - 0.5) * 0.4 + (brick - 0.5) * 0.035 + (s.chance - 0.5) * 0.22 - height * 0.03).ramp(
        0.26, 0.54
    )
    colour = s.mix(warm * age.ramp(0.0, 0.7) * 0.6, colour, palette.OCHRE)

    # Mould greys what the rain reaches, and takes to some bricks more than others.
    grain = (brick - 0.5) * 0.17 + joint * 0.1
    ghosting = (wear + age * 0.12).ramp(0.47, 0.62)
    grime = broad + (mottle - 0.5) * 0.33 + (runs - 0.5) * 0.2 + grain * ghosting + (age - 0.6) * 0.27
    # The upper wall takes the most rain, and some walls face it.
    grime = grime + below_coping.ramp(5.5, 1.5) * 0.05 + (s.noise(at, 9.0, detail=0) - 0.5) * 0.35
    weathered = exposed * age.ramp(0.0, 0.3)
    colour = s.mix(grime.ramp(0.45, 0.68) * weathered * 0.9, colour, palette.STREAK)
    colour = s.mix(grime.ramp(0.62, 0.82) * weathered * 0.85, colour, palette.SOOT)

    bare = (wear + (mottle - 0.5) * 0.2 + (brick - 0.5) * 0.09 + (age - 1.0) * 0.2).ramp(0.565, 0.6) * exposed
    bare_brick = s.mix(joint * 0.8, s.mix(brick, *palette.BARE_BRICKS), palette.AGED_LIME)
    colour = s.mix(bare * 0.8, colour, s.shade(bare_brick, 0.55 + mottle * 0.9))

    drip = runs + (drift - 0.5) * 0.9 + (mottle - 0.5) * 0.12 + (age - 0.6) * 0.15
    from_coping = (drip - below_coping * 0.055).ramp(0.52, 0.72) * below_coping.ramp(0.05, 0.5)
    from_sill = (runs + (mottle - 0.5) * 0.2 - below_sill * 0.17).ramp(0.28, 0.6)
    colour = s.mix(s.math("MAXIMUM", from_coping, from_sill) * age.ramp(0.0, 0.7) * 0.86, colour, palette.SOOT)

    damp = (height - (broad - 0.5) * 3.2 - (mottle - 0.5) * 2.6).ramp(1.9, 0.6) * age.ramp(0.0, 0.8)
    colour = s.mix(damp * 0.62, colour, s.mix(tint.ramp(0.48, 0.66), palette.STREAK, palette.MOSS))

    edges = s.node("ShaderNodeBevel", s.math("DIVIDE", EDGE_RADIUS_M, s.metres_per_unit), samples=2)
    return s.principled(colour, 0.92, 0.15, Normal=s.bump(s.noise(at, 0.3, detail=2, roughness=0.6), 0.012, edges))


def plaster(s: Surface) -> Wire:
    """Lime on mouldings, out of the worst of the rain."""
    dirt = (s.noise(s.world, 0.5, detail=4, roughness=0.75) + (s.age - 0.6) * 0.3).ramp(0.35, 0.75)
    return s.principled(s.mix(dirt * s.age.ramp(0.0, 0.4) * 0.85, palette.LIME, palette.STREAK), 0.9, 0.15)
