"""What grows in a yard."""

import math

from ...geometry.builder import Builder
from ...kit.plants import BAMBOO_M, SHRUB_M, TREE_HEIGHT_M, TREES
from ..scheme import LET_IN_M, Unit

TREE_ROOM_M = 3.2
TREE_CHANCE = 0.55
FROM_SIDE_M = 1.1
TREE_HEIGHTS_M = (4.6, 6.0)
TALLEST_TREE = 1.35  # of the yard's shorter side
TREE_SPREAD = 0.8  # of its height
TREE_SETBACK = 0.4  # of the yard's shorter side
SHRUB_HEIGHTS_M = (1.0, 1.7)
SHRUB_SPREAD_M = 1.5
BAMBOO_CHANCE = 0.45
BAMBOO_HEIGHTS_M = (3.6, 4.6)
SHRUB_SETBACK_M = 0.9
NARROWEST_GARDEN_M = 2 * TREE_ROOM_M - 1


def yard(unit: Unit, out: Builder) -> None:
    """A small tree in one corner, and in the other a shrub, or bamboo that looks over the wall."""
    for x, y, ground in unit.gardens:
        chance = unit.parameters.chance(f"garden {unit.angle:.1f}")
        room = min(x[1] - x[0], y[1] - y[0])
        if room < 2 * SHRUB_M or x[1] - x[0] < NARROWEST_GARDEN_M:
            continue
        left, right = chance.sample((x[0] + FROM_SIDE_M, x[1] - FROM_SIDE_M), 2)
        turn = (0.0, 0.0, chance.uniform(0, math.tau))
        if room >= TREE_ROOM_M and chance.random() < TREE_CHANCE:
            height = min(chance.uniform(*TREE_HEIGHTS_M), TALLEST_TREE * room)
            out.piece("tree", (TREE_SPREAD * height, TREE_SPREAD * height, height))
            size = height / TREE_HEIGHT_M
            out.place(
                chance.choice(TREES), (left, y[0] + TREE_SETBACK * room, ground - LET_IN_M), (size, size, size), turn
            )
        is_bamboo = room >= TREE_ROOM_M and chance.random() < BAMBOO_CHANCE
        part, heights = ("bamboo", BAMBOO_HEIGHTS_M) if is_bamboo else ("shrub", SHRUB_HEIGHTS_M)
        tall = chance.uniform(*heights)
        scale = (tall / BAMBOO_M,) * 3 if is_bamboo else (SHRUB_SPREAD_M, SHRUB_SPREAD_M, tall)
        out.piece(part, (SHRUB_SPREAD_M, SHRUB_SPREAD_M, tall))
        out.place(part, (right, y[0] + SHRUB_SETBACK_M, ground - LET_IN_M), scale, turn)
