"""PATCH → HOUSE, YARD: divide a patch between its houses, yards and side houses."""

import math
import operator
import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from ..house.assembly import GRAMMAR
from ..house.edits import edited, with_pin
from ..site.model import House
from ..site.outlines import pose_and_shape
from .lots import JOINT_M, MOST_SKEW, Lot, from_edge_at, with_yards_outside
from .members import from_front
from .productions import Odds, Productions
from .topologies import HOUSE, YARD, Topology

Rows = Sequence[tuple[str, float]]  # houses and yards with their depths, from the street backwards

RATIO_MARGIN = 0.02  # inside a rule's bounds, so that rounding never breaks it
MOST_STRETCH = 1.2  # of a house's greatest depth, on a lot that does not fill its box
LEAST_FULLNESS = {HOUSE: 0.55, YARD: 0.2}
COURT_FULLNESS = 0.8  # of every row of a patch with two houses
EVEN = 0.12  # ends that differ in fullness by less than this are alike
SAME_TURN = 1e-4  # radians
LEAST_GATEWAY_M = 2.0  # of yard, behind its gate
LEAST_FRONTAGE_M = 3.0


def least_width(rules: Productions, topology: Topology) -> float:
    return topology.houses * rules.house[0] + topology.yards * rules.yard[0]


def greatest_width(rules: Productions, topology: Topology) -> float:
    return topology.houses * rules.house[1] + topology.yards * rules.yard[1]


def _depths(rules: Productions, topology: Topology, lot: Lot, chance: random.Random) -> list[float]:
    """In the topology's own order. None if the lot cannot meet its ratio."""
    deepest = rules.house[1] * min(lot.length * lot.width / lot.area, MOST_STRETCH)
    side, low, high = topology.rules[0]
    measure, others = lot.length if side == "length" else lot.width, topology.houses - 1
    least = others * rules.house[0] + topology.yards * rules.yard[0]
    most = others * deepest + topology.yards * rules.yard[1]
    shortest = max(rules.house[0], measure / (high - RATIO_MARGIN), lot.width - most)
    longest = min(deepest, measure / (low + RATIO_MARGIN), lot.width - least)
    if shortest > longest:
        return []
    first = chance.triangular(shortest, longest, longest) if shortest < longest else longest
    rest = lot.width - first
    if topology.houses == 1:
        return [first if row == HOUSE else rest / topology.yards for row in topology.rows]
    yard = chance.uniform(max(rules.yard[0], rest - deepest), min(rules.yard[1], rest - rules.house[0]))
    return [first, yard, rest - yard]


def _ends(rows: Rows) -> list[float]:
    return [0.0, *accumulate(depth for _, depth in rows)]


def _fullness(lot: Lot, rows: Rows) -> list[float]:
    return [lot.fullness(near, far) for near, far in pairwise(_ends(rows))]


def _is_court(rows: Rows) -> bool:
    return [kind for kind, _ in rows].count(HOUSE) > 1


def _plots(lot: Lot, rows: Rows) -> list[Lot]:
    """Of each house with its yards, from the edge with its door. None if the lot does not part well."""
    if not _is_court(rows):
        return [lot]
    parting, (a, b) = lot.width - rows[-1][1], lot.ring[:2]
    near, far = lot.band(-1, parting), lot.band(parting + JOINT_M, lot.width + 1)
    if not near or not far:
        return []
    front = Lot(from_edge_at(near, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)))
    rear = Lot(from_edge_at(far, lot.rear_door) if lot.rear_door else from_front(far, lot.heading + math.pi))
    turns = [abs(math.remainder(plot.heading - lot.heading, math.tau)) for plot in (front, rear)]
    has_doors = all(math.dist(*plot.ring[:2]) >= LEAST_FRONTAGE_M for plot in (front, rear))
    return (
        [front.squared(), rear.squared()]
        if has_doors and turns[0] < SAME_TURN and turns[1] > math.pi - MOST_SKEW
        else []
    )


def _is_buildable(rules: Productions, lot: Lot, rows: Rows) -> bool:
    template, is_court = GRAMMAR.templates[rules.template], _is_court(rows)
    held = lot.width - rows[-1][1] if is_court else lot.width  # an outline holds its yards
    if lot.length > template.widths[1] or (held > template.depths[1] and not lot.is_rectangle):
        return False
    if rows[0][0] == YARD and rows[0][1] - lot.setback < LEAST_GATEWAY_M:
        return False
    least = [COURT_FULLNESS if is_court else LEAST_FULLNESS[kind] for kind, _ in rows]
    is_full = len(rows) == 1 or all(map(operator.ge, _fullness(lot, rows), least))
    return is_full and all(map(lot.parts_cleanly, _ends(rows)[1:-1])) and bool(_plots(lot, rows))


def rows_on(rules: Productions, topology: Topology, lot: Lot, chance: random.Random, front_yard_odds: float) -> Rows:
    """None if the lot cannot take the topology. A single yard takes up the less regular end."""
    depths = [round(depth, 4) for depth in _depths(rules, topology, lot, chance)]
    if not depths:
        return []
    ways = [rows := list(zip(topology.rows, depths, strict=True))]
    if topology.rows != topology.rows[::-1]:
        lean = _fullness(lot, rows)[1] - _fullness(lot, rows[::-1])[0]
        is_before = front_yard_odds > 0 and (lean > 0 if abs(lean) > EVEN else chance.random() < front_yard_odds)
        ways = [rows, rows[::-1]][:: 1 if is_before else -1]
    return next((way for way in ways if _is_buildable(rules, lot, way)), [])


def drawn_from(odds: Odds, house: House, chance: random.Random) -> House:
    """What is drawn here is not pinned, so Generate Features may draw it again."""
    for name, numbers in odds.items():
        value = chance.choices(list(numbers), list(numbers.values()))[0]
        house = replace(edited(house, name, value), pinned=house.pinned)
    return house


def _styled(rules: Productions, house: House, patch: str, chance: random.Random) -> House:
    house = replace(house, template=rules.template, seed=chance.randrange(2**31), patch=patch)
    house = edited(edited(drawn_from(rules.choices, house, chance), "door_edge", 0), "frontage", "wall")
    return house if house.door_edge is None else with_pin(house, "door_edge", True)


def allot(
    rules: Productions, topology: Topology, lot: Lot, rows: Rows, name: str, chance: random.Random
) -> list[House]:
    """The house on the street holds the yards and the side houses. A house behind it faces the other way."""
    annexes: dict[str, float | str] = {
        "back_yard" if place else "front_yard": depth for place, (kind, depth) in enumerate(rows) if kind == YARD
    }
    run = round(chance.uniform(*rules.side_house), 2)
    annexes |= {f"{side}_side_house": run for side in topology.side_houses}
    first, *rear = (pose_and_shape(plot.ring, heading=plot.heading) for plot in _plots(lot, rows))
    houses = [
        House(f"{name} House", **first, overrides=annexes | ({"yard_end": "house"} if rear else {})),
        *(House(f"{name} Rear House", **shape, overrides={"back_door": "plain"}) for shape in rear),
    ]
    return [_styled(rules, with_yards_outside(house), name, chance) for house in houses]
