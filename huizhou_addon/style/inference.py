"""Exact inference by variable elimination, for many houses at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .network import VALUES, Network

# A pin may contradict the network. It is then very unlikely, not impossible, and the rest still follows.
LEAST_PROBABILITY = 1e-12
BATCH = 512
_AXES = {name: axis for axis, name in enumerate(VALUES)}


@dataclass(frozen=True)
class Factor:
    scope: tuple[str, ...]
    table: Floats  # the first axis counts houses, or has length 1 when they share the table

    def of_houses(self, rows: Ints) -> "Factor":
        return self if len(self.table) == 1 else Factor(self.scope, self.table[rows])


def network_factors(network: Network) -> list[Factor]:
    return [Factor((*n.parents, n.name), np.maximum(n.table, LEAST_PROBABILITY)[None]) for n in network.values()]


def evidence(name: str, observed: Ints) -> Factor:
    """Each house's value of a variable, as its place in VALUES, or -1 where it is free."""
    allowed = (observed[:, None] == np.arange(len(VALUES[name]))) | (observed[:, None] < 0)
    return Factor((name,), allowed.astype(float))


def _product(factors: Sequence[Factor], scope: tuple[str, ...]) -> Floats:
    table = np.ones([1] * (len(scope) + 1))
    # Shared tables first, while the product is still small.
    for factor in sorted(factors, key=lambda factor: len(factor.table)):
        order = sorted(range(len(factor.scope)), key=lambda axis: scope.index(factor.scope[axis]))
        shape = [len(VALUES[name]) if name in factor.scope else 1 for name in scope]
        table = table * factor.table.transpose(0, *(axis + 1 for axis in order)).reshape(-1, *shape)
    return table


def _eliminate(factors: Sequence[Factor], last: str | None = None, combine: Callable[..., Floats] = np.sum) -> list[Factor]:
    """Sum out each variable, the cheapest first. Returns what each was summed from, with it as the last axis."""
    remaining, cliques = list(factors), []

    def linked(name: str) -> list[str]:
        others = {other for factor in remaining if name in factor.scope for other in factor.scope} - {name}
        return sorted(others, key=_AXES.__getitem__)

    names = [name for name in VALUES if any(name in factor.scope for factor in factors)]
    while names:
        name = min(names, key=lambda name: (name == last, math.prod(len(VALUES[other]) for other in linked(name))))
        scope = (*linked(name), name)
        table = _product([factor for factor in remaining if name in factor.scope], scope)
        cliques.append(Factor(scope, table))
        remaining = [factor for factor in remaining if name not in factor.scope] + [Factor(scope[:-1], combine(table, axis=-1))]
        names.remove(name)
    return cliques


def posterior(factors: Sequence[Factor], name: str) -> Floats:
    """The distribution of one variable, for one house."""
    weights = _eliminate(factors, last=name)[-1].table[0]
    return np.asarray(weights / weights.sum())


def likeliest(factors: Sequence[Factor]) -> dict[str, int]:
    """The jointly most probable values, for one house."""
    places: dict[str, int] = {}
    for clique in reversed(_eliminate(factors, combine=np.max)):
        *known, name = clique.scope
        places[name] = int(clique.table[(0, *(places[other] for other in known))].argmax())
    return places


def sample(factors: Sequence[Factor], count: int, random: np.random.Generator) -> dict[str, Ints]:
    """One exact draw for each house, from the normalised product of the factors."""
    drawn = {name: np.zeros(count, int) for name in VALUES}
    for first in range(0, count, BATCH):
        rows = np.arange(first, min(first + BATCH, count))
        batch = [factor.of_houses(rows) for factor in factors]
        houses = rows - first
        for clique in reversed(_eliminate(batch)):
            *known, name = clique.scope
            weights = clique.table[(houses % len(clique.table), *(drawn[other][rows] for other in known))].cumsum(axis=1)
            drawn[name][rows] = (weights <= random.random((len(houses), 1)) * weights[:, -1:]).sum(axis=1)
    return drawn
