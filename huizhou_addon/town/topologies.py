"""The seven courtyard topologies, and their ratio rules (Liu et al. 2006, Appendix A).

A patch's length runs along its street and its width back from it. The house length of the rules is
the depth of the house nearest the street.
"""

import json
from dataclasses import dataclass
from functools import cache

from ..resources import asset_path

HOUSE, YARD = "house", "yard"
ROUNDING = 1e-9


@dataclass(frozen=True)
class Topology:
    number: int
    label: str
    rows: list[str]
    side_houses: list[str]
    rules: list[tuple[str, float, float]]

    @property
    def houses(self) -> int:
        return self.rows.count(HOUSE)

    @property
    def yards(self) -> int:
        return self.rows.count(YARD)

    def allows(self, length: float, width: float, house_length: float) -> bool:
        ratios = {"length": length / house_length, "width": width / house_length}
        return any(low + ROUNDING < ratios[side] < high - ROUNDING for side, low, high in self.rules)


@cache
def topologies() -> dict[int, Topology]:
    entries = json.loads(asset_path("town", "topologies.json").read_text(encoding="utf-8"))["topologies"]
    return {int(number): Topology(int(number), **entry) for number, entry in entries.items()}


def topology_with(houses: int, yards: int, side_houses: list[str]) -> Topology:
    """Only a yard between two houses is told apart by its side houses."""
    return next(
        topology
        for topology in topologies().values()
        if topology.houses == houses
        and (topology.side_houses == side_houses if houses > 1 else topology.yards == yards)
    )
