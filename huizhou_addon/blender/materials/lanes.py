"""The paving of lanes (石板路): polished down the middle, and damp at the edges and in the joints."""

from ...kit import palette
from ..common import attributes
from ..common.node_tree import Wire
from .surface import Surface

SLAB_M = (1.0, 0.45)  # across the lane, and along it
TRODDEN_M = (0.15, 0.8)  # from the lane's edge: where feet begin to polish it, and where they have


def _slab(s: Surface, own: Wire, from_edge: Wire, by_joint: Wire, blotches: Wire, grit: Wire, tilt: Wire) -> Wire:
    """`by_joint` is 1 at its rim."""
    polished = s.total(from_edge, (blotches, 0.5)).ramp(*TRODDEN_M)
    stone = s.mix(s.math("FRACT", own * 9.0), *palette.SLABS)
    colour = s.shade(stone, s.total(0.42, (blotches, 0.26), (own, 0.3), (grit, 0.2), (polished, 0.22)))
    damp = s.total(by_joint, (polished, -0.42), (blotches, -0.75), (grit, 0.4), (s.damp, 0.35)).ramp(-0.1, 0.8)
    colour = s.mix(
        damp * 0.85,
        colour,
        s.mix(s.total(0.35, (grit, 1.0), (polished, -0.4), (s.moss, 0.6)), palette.JOINT, palette.MOSS),
    )
    ragged = s.total(0.1, (polished, -0.75), (by_joint, 0.4), (blotches, 0.45), (grit, 0.15))
    return s.outdoors(
        colour,
        ragged,
        s.total(0.72, (polished, -0.33), (grit, 0.12), (s.damp, -0.18)),
        0.35,
        Normal=s.roughened(grit, tilt, 0.05),
    )


def flagstone(s: Surface) -> Wire:
    """One slab to an island, each of its own stone. A kerb has no edge or rim, and is polished all over."""
    from_edge, from_rim, _ = s.separate(s.attribute(attributes.STAIN))
    blotches, grit = s.blotches(s.world, 0.9, 1, 0.7), s.blotches(s.world, 0.11, 1, 0.8)
    return _slab(s, s.own, from_edge, from_rim.ramp(0.35, -0.1), blotches, grit, blotches)


def road(s: Surface) -> Wire:
    """A drawn road before it has a setting: its slabs are only a pattern."""
    along, across, width = s.separate(s.attribute(attributes.PAVING))
    blotches, grit = s.blotches(s.world, 0.9, 1, 0.7), s.blotches(s.world, 0.11, 1, 0.8)
    along = s.total(along, (s.blotches(s.combine(along), 1.1), 0.25), (grit, 0.012))
    own, joint = s.courses(s.combine(s.total(across + 20.0, (grit, 0.012)), along), *SLAB_M, 0.022)
    return _slab(s, own, width * 0.5 - s.math("ABSOLUTE", across), joint * 1.6, blotches, grit, own - 0.5)
