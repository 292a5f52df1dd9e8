"""BLOCK → PATCH, BLOCK: line every lane with patches, wall to wall, each of a topology whose ratio it meets."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import shapely

from ..site.model import Road
from ..ties import settled
from .allotments import Lot, fits, greatest_width
from .frontages import LEAST_FRONTAGE_M, Frontage, Lanes, Room
from .productions import LANE, Productions
from .topologies import ALONE, YARD, Topology, topologies

TRIMS_M = (0.0, 0.6, 1.3, 2.4)  # what a patch may give up at a skewed corner, to be deeper
TRIM_COST = 0.05  # of its area, for each end that no longer touches its neighbour
DOOR_M = 1.6  # the furthest that a door stands from its lane
NEAR_HALF = (0.44, 0.56)
LANE_RANKS = {"quay": 2, None: 1, "alley": 0}
QUAY_YARD_ODDS = 1.8  # a house that looks on water is likelier to have a yard before it
OVERSIZE = 1.25


@dataclass(frozen=True)
class Parcel:
    topology: Topology
    lot: Lot
    road: Road


class _Row:
    """The patches along one frontage."""

    def __init__(self, frontage: Frontage, free: Any, lanes: Lanes, rules: Productions, chance: random.Random) -> None:
        self._frontage, self._room = frontage, Room(frontage, free)
        self._lanes, self._rules, self._chance = lanes, rules, chance
        self._share = chance.uniform(*NEAR_HALF)
        self.taken: list[Any] = []

    def _trimmed(self, along: tuple[float, float], most: float) -> tuple[float, float]:
        def worth(trims: tuple[float, ...]) -> float:
            span = (along[0] + trims[0], along[1] - trims[1])
            if span[1] - span[0] < LEAST_FRONTAGE_M:
                return 0.0
            near, far = self._room.behind(span)
            return settled((span[1] - span[0]) * min(far - near, most) * (1 - TRIM_COST * sum(map(bool, trims))))

        near, far = self._room.behind(along)
        left, right = max(product(TRIMS_M, repeat=2), key=worth) if far - near < most else (0.0, 0.0)
        return along[0] + left, along[1] - right

    def _try(self, topology: Topology, start: float, end: float) -> tuple[tuple[float, float], Parcel] | None:
        rules, (least, most) = self._rules, self._rules.lengths[topology.number]
        length, left = self._chance.uniform(least, most), end - start
        if left - length < rules.lengths[ALONE][0]:
            length = left if left <= OVERSIZE * most else left / 2
        along = self._trimmed((start, min(start + length, end)), rules.house[1])
        near, far = self._room.behind(along)
        has_lane_behind = self._lanes.near(self._frontage.point(sum(along) / 2, far), DOOR_M) is not None
        width = far - near
        if topology.houses > 1 and not has_lane_behind:
            return None
        if topology.houses == 1:
            leaves_a_row = has_lane_behind and min(self._share, 1 - self._share) * width >= 1.4 * rules.house[0]
            width = min(self._share * width if leaves_a_row else width, greatest_width(rules, topology))
        lot = self._frontage.lot(along, (near, near + width))
        if lot.length < (LEAST_FRONTAGE_M if topology.number == ALONE else least - 1):
            return None
        is_on_lane = self._lanes.near(self._frontage.point(sum(along) / 2, near), DOOR_M) is not None
        if not is_on_lane or not fits(rules, topology, lot.length, width):
            return None
        self.taken.append(self._frontage.strip(along, (-1.0, near + width + DOOR_M * (topology.houses > 1))))
        return along, Parcel(topology, lot, self._frontage.road)

    def _odds(self, topology: Topology) -> float:
        is_garden_on_quay = topology.rows[0] == YARD and self._frontage.road.extra.get(LANE) == "quay"
        return self._rules.numbers[topology.number] * (QUAY_YARD_ODDS if is_garden_on_quay else 1)

    def parcels(self, *, is_for_shops: bool) -> Iterator[Parcel]:
        """The topologies take turns by their number ratios, and the first that fits is taken."""
        allowed = [kind for kind in topologies().values() if not (is_for_shops and kind.rows[0] == YARD)]
        for start, end in self._room.runs(self._rules.house[0] + 0.1):
            at = start
            while end - at >= LEAST_FRONTAGE_M:
                turns = sorted(allowed, key=lambda kind: self._chance.expovariate(self._odds(kind)))
                found = next(filter(None, (self._try(topology, at, end) for topology in turns)), None)
                if found is None:
                    at += 1.0
                else:
                    at = found[0][1]
                    yield found[1]


def parcel_out(
    land: Any, lanes: Lanes, rules: Productions, chance: random.Random, shop_roads: list[Road]
) -> list[Parcel]:
    """Of one piece of land between lanes. Quays have first choice, then the widest streets."""
    found: list[Parcel] = []

    def rank(frontage: Frontage) -> tuple[int, float, float]:
        kind = frontage.road.extra.get(LANE)
        return LANE_RANKS.get(kind, 0), 0.0 if kind else frontage.road.width, settled(frontage.length)

    for frontage in sorted(lanes.frontages(land), key=rank, reverse=True):
        row = _Row(frontage, land, lanes, rules, chance)
        found += row.parcels(is_for_shops=frontage.road in shop_roads)
        land = land.difference(shapely.union_all(shapely.buffer(row.taken, 1e-4, join_style="mitre")))
    return found
