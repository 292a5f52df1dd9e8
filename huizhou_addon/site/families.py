"""Group neighbouring houses into families."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from ..ties import settled
from .disjoint_sets import DisjointSets
from .features import Value
from .model import House, Key
from .neighbours import Adjacency

MAX_FAMILY = 4


def find_families(houses: Sequence[House], table: Adjacency, fixed_hosts: Sequence[Value | None]) -> list[Key]:
    """Each house's family. The closest houses join first, never across a road or between fixed hosts that differ."""
    sets = DisjointSets(len(houses))
    hosts = [set() if host is None else {host} for host in fixed_hosts]
    names: list[set[Key]] = [set() for _ in houses]

    def join(first: int, second: int) -> None:
        first, second = sets.root(first), sets.root(second)
        root = sets.join(first, second)
        hosts[root], names[root] = hosts[first] | hosts[second], names[first] | names[second]

    founders: dict[Key, int] = {}
    for index, house in enumerate(houses):
        if house.family is not None and "family" in house.pinned:
            names[index] = {house.family}
            join(founders.setdefault(house.family, index), index)

    rows = np.flatnonzero((table.house < table.neighbour) & ~table.across_road)
    rows = rows[np.argsort(settled(table.distance[rows]).round(2), kind="stable")]
    for first, second in zip(table.house[rows].tolist(), table.neighbour[rows].tolist(), strict=True):
        first, second = sets.root(first), sets.root(second)
        agree = len(hosts[first] | hosts[second]) <= 1 and len(names[first] | names[second]) <= 1
        if agree and sets.size(first) + sets.size(second) <= MAX_FAMILY:
            join(first, second)

    fresh = (name for number in count(1) if (name := f"family {number}") not in founders)
    families: list[Key] = [""] * len(houses)
    for members in sets.groups():
        kept = names[sets.root(members[0])]
        family = kept.pop() if kept else next(fresh)
        for member in members:
            families[member] = family
    return families
