"""What each finish is made of."""

from dataclasses import dataclass

from ...geometry.assembly import Role

WALL_M = 0.3
DECK_M = 0.15  # rafters and boards, measured upright


@dataclass(frozen=True)
class Finish:
    wall: Role
    frame: Role  # of windows
    trim: Role  # eaves, posts and rails
    dressing: Role  # round the openings, and in bands
    sill: Role
    eave: float  # overhangs
    verge: float
    is_huizhou: bool = False


FINISHES = {
    "plain": Finish(Role.STUCCO, Role.TRIM, Role.TRIM, Role.TRIM, Role.TRIM, 0.45, 0.3),
    "huizhou": Finish(Role.LIME, Role.TIMBER, Role.DOOR, Role.BRICK, Role.BLUESTONE, 0.45, 0.25, is_huizhou=True),
}
