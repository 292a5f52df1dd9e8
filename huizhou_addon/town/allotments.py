"""PATCH → HOUSE, YARD: divide a patch between its houses, yards and side houses."""

import math
import random
from dataclasses import dataclass, replace

from ..house.edits import edited
from ..site.model import House
from ..site.plots import world_point
from .productions import Odds, Productions
from .topologies import HOUSE, YARD, Topology

RATIO_MARGIN = 0.02  # inside a rule's bounds, so that rounding never breaks it


@dataclass(frozen=True)
class Lot:
    """A patch's rectangle. Its front is on the street, and at heading 0 faces -Y."""

    x: float
    y: float
    length: float
    width: float
    heading: float


def _house_lengths(rules: Productions, topology: Topology, length: float, width: float) -> tuple[float, float]:
    """The depths that the first house can have; empty if the low end is the higher."""
    side, low, high = topology.rules[0]
    measure, others = length if side == "length" else width, topology.houses - 1
    least, most = (others * rules.house[end] + topology.yards * rules.yard[end] for end in (0, 1))
    return (
        max(rules.house[0], measure / (high - RATIO_MARGIN), width - most),
        min(rules.house[1], measure / (low + RATIO_MARGIN), width - least),
    )


def fits(rules: Productions, topology: Topology, length: float, width: float) -> bool:
    low, high = _house_lengths(rules, topology, length, width)
    return low <= high


def greatest_width(rules: Productions, topology: Topology) -> float:
    return topology.houses * rules.house[1] + topology.yards * rules.yard[1]


def row_depths(rules: Productions, topology: Topology, lot: Lot, chance: random.Random) -> list[float]:
    """From the street backwards. The patch must fit the topology."""
    first = chance.uniform(*_house_lengths(rules, topology, lot.length, lot.width))
    rest = lot.width - first
    if topology.houses == 1:
        return [first if row == HOUSE else rest / topology.yards for row in topology.rows]
    yard = chance.uniform(max(rules.yard[0], rest - rules.house[1]), min(rules.yard[1], rest - rules.house[0]))
    return [first, yard, rest - yard]


def drawn_from(odds: Odds, house: House, chance: random.Random) -> House:
    """What is drawn here is not pinned, so Generate Features may draw it again."""
    for name, numbers in odds.items():
        value = chance.choices(list(numbers), list(numbers.values()))[0]
        house = replace(edited(house, name, value), pinned=house.pinned)
    return house


def _styled(rules: Productions, house: House, chance: random.Random) -> House:
    house = drawn_from(rules.choices, replace(house, template=rules.template, seed=chance.randrange(2**31)), chance)
    return edited(edited(house, "door_side", "front"), "frontage", "wall")


def allot(
    rules: Productions,
    topology: Topology,
    lot: Lot,
    name: str,
    chance: random.Random,
    depths: list[float] | None = None,
) -> list[House]:
    """The house on the street holds the yards and the side houses. A house behind it faces the other way."""
    depths = [round(depth, 4) for depth in depths or row_depths(rules, topology, lot, chance)]
    frame, place = House(name, lot.x, lot.y, lot.length, rules.house[0], lot.heading), topology.rows.index(HOUSE)

    def house_at(row: int, key: str, turn: float, overrides: dict[str, float | str]) -> House:
        x, y = world_point(frame, 0.0, sum(depths[:row]) + depths[row] / 2 - lot.width / 2)
        heading = math.remainder(lot.heading + turn, math.tau)
        house = House(key, x, y, lot.length, depths[row], heading, overrides=overrides, patch=name)
        return _styled(rules, house, chance)

    annexes: dict[str, float | str] = {
        "front_yard" if row < place else "back_yard": depths[row]
        for row, kind in enumerate(topology.rows)
        if kind == YARD
    }
    run = round(chance.uniform(*rules.side_house), 2)
    annexes |= {f"{side}_side_house": run for side in topology.side_houses}
    if topology.houses == 1:
        return [house_at(place, f"{name} House", 0.0, annexes)]
    return [
        house_at(place, f"{name} House", 0.0, {**annexes, "yard_end": "house"}),
        house_at(len(depths) - 1, f"{name} Rear House", math.pi, {"back_door": "plain"}),
    ]
