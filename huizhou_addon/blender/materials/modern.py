"""The finishes of newer houses."""

from ...kit import palette
from ..common.node_tree import Wire
from .surface import Surface

BRICK_M = (0.235, 0.076, 0.007)  # length, height and joint
BOARD_M = 0.17
BRICK_SHARE, BOARD_SHARE = 0.22, 0.33  # of buildings; the rest are rendered


def glass(s: Surface) -> Wire:
    """Opaque, since there are no rooms to see. Each pane mirrors the sky its own way, and some have curtains."""
    folds = s.noise(s.local, (0.05, 0.05, 3.0), detail=0)
    drawn = s.noise(s.local, (0.9, 0.9, 9.0), detail=0).ramp(0.55, 0.56)
    room = s.mix(drawn * (0.25 + folds * 0.5), s.shade(palette.GLASS, 0.2 + s.own * 0.3), palette.CURTAIN)
    ripple = s.bump(s.noise(s.vector("ADD", s.local, s.own * 20.0), 0.9, detail=0), 0.004)
    return s.principled(room, 0.02, 1.0, IOR=1.75, Normal=ripple)


def _one_of(s: Surface, colours: tuple[str, ...]) -> Wire:
    """The same for a whole building."""
    pick, colour = s.math("FRACT", s.chance * 37.0) * len(colours), s.mix(0.0, colours[0], colours[0])
    for number, other in enumerate(colours[1:], 1):
        colour = s.mix(s.math("GREATER_THAN", pick, float(number)), colour, other)
    return colour


def stucco(s: Surface) -> Wire:
    """Each building is of brick, lapped boards or render, by its own chance."""
    is_brick = s.math("LESS_THAN", s.chance, BRICK_SHARE)
    is_boarded = s.math("GREATER_THAN", s.chance, 1 - BOARD_SHARE)
    own, joint = s.courses(s.uv, *BRICK_M)
    lap = s.math("FRACT", s.separate(s.local)[2] / BOARD_M)
    boards = s.shade(_one_of(s, palette.BOARDS), 1.0 - lap.ramp(0.8, 0.97) * 0.6)
    colour = s.mix(
        is_brick,
        s.mix(is_boarded, _one_of(s, palette.RENDERS), boards),
        s.mix(joint, s.mix(own, *palette.RED_BRICKS), palette.MORTAR),
    )
    weather = s.noise(s.local, (1.4, 1.4, 3.0), detail=4, roughness=0.7)
    splash = s.separate(s.local)[2].ramp(1.3, 0.2) * 0.14
    relief = s.noise(s.local, 0.02, detail=0) * 0.15 - lap * is_boarded - joint * is_brick * 0.4
    return s.principled(s.shade(colour, 0.72 + weather * 0.3 - splash), 0.85, 0.2, Normal=s.bump(relief, 0.012))


def trim(s: Surface) -> Wire:
    return s.principled(s.shade(palette.TRIM, 0.86 + s.noise(s.world, 0.8, detail=2) * 0.14), 0.45)
