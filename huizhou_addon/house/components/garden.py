"""What grows in a yard."""

import math

from ...geometry.builder import Builder
from ...kit.plants import SHRUB_M, TREE_HEIGHT_M, TREES
from ..scheme import Unit

TREE_ROOM_M = 3.2
TREE_CHANCE = 0.55


def yard(unit: Unit, out: Builder) -> None:
    """A small tree in one corner, and a shrub that looks over the wall in the other."""
    for x, y, ground in unit.gardens:
        chance = unit.parameters.chance(f"garden {unit.angle:.1f}")
        room = min(x[1] - x[0], y[1] - y[0])
        if room < 2 * SHRUB_M or x[1] - x[0] < 2 * TREE_ROOM_M - 1:
            continue
        left, right = chance.sample((x[0] + 1.1, x[1] - 1.1), 2)
        turn = (0.0, 0.0, chance.uniform(0, math.tau))
        if room >= TREE_ROOM_M and chance.random() < TREE_CHANCE:
            height = min(chance.uniform(4.6, 6.0), 1.35 * room)
            out.piece("tree", (0.8 * height, 0.8 * height, height))
            size = height / TREE_HEIGHT_M
            out.place(chance.choice(TREES), (left, y[0] + 0.4 * room, ground - 0.02), (size, size, size), turn)
        height = chance.uniform(1.2, 3.6)
        out.piece("shrub", (1.6, 1.6, height))
        out.place("shrub", (right, y[0] + 0.9, ground - 0.02), (1.6, 1.6, height), turn)
