"""Exact inference by variable elimination, for many houses at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from ..arrays import Floats, Ints
from .network import VALUES, Network, shape_of

# A pin may contradict the network. It is then very unlikely, not impossible, and the rest still follows.
LEAST_PROBABILITY = 1e-12
BATCH = 512
_AXES = {name: axis for axis, name in enumerate(VALUES)}


@dataclass(frozen=True)
class Factor:
    scope: tuple[str, ...]
    table: Floats  # the first axis counts houses, or has length 1 when they share the table

    def of_houses(self, rows: Ints | slice) -> "Factor":
        return self if len(self.table) == 1 else Factor(self.scope, self.table[rows])


def network_factors(network: Network) -> list[Factor]:
    return [Factor(node.scope, np.maximum(node.table, LEAST_PROBABILITY)[None]) for node in network.values()]


def evidence(name: str, observed: Ints) -> Factor:
    """Each house's value of a variable, as its place in VALUES, or -1 where it is free."""
    allowed = (observed[:, None] == np.arange(len(VALUES[name]))) | (observed[:, None] < 0)
    return Factor((name,), allowed.astype(float))


@dataclass(frozen=True)
class _Stage:
    """One variable's turn: which tables it takes, and how each is turned and padded to its scope."""

    scope: tuple[str, ...]
    tables: tuple[tuple[int, tuple[int, ...], tuple[int, ...]], ...]


@lru_cache(maxsize=256)
def _stages(given: tuple[tuple[str, ...], ...], last: str | None) -> list[_Stage]:
    """The order of elimination, the cheapest variable first. It depends on the scopes alone."""
    remaining = dict(enumerate(given))
    stages: list[_Stage] = []

    def linked(name: str) -> list[str]:
        return sorted(
            {other for scope in remaining.values() if name in scope for other in scope} - {name}, key=_AXES.__getitem__
        )

    names = [name for name in VALUES if any(name in scope for scope in given)]
    while names:
        name = min(names, key=lambda name: (name == last, math.prod(len(VALUES[other]) for other in linked(name))))
        scope, tables = (*linked(name), name), []
        for number in [number for number, own in remaining.items() if name in own]:
            own = remaining.pop(number)
            axes = (0, *(own.index(other) + 1 for other in scope if other in own))
            tables.append((number, axes, (-1, *(len(VALUES[other]) if other in own else 1 for other in scope))))
        remaining[len(given) + len(stages)] = scope[:-1]
        stages.append(_Stage(scope, tuple(tables)))
        names.remove(name)
    return stages


def _eliminate(
    factors: Sequence[Factor], last: str | None = None, combine: Callable[..., Floats] = np.add.reduce
) -> list[Factor]:
    """Sum out each variable. Returns what each was summed from, with it as the last axis."""
    tables, cliques = [factor.table for factor in factors], []
    for stage in _stages(tuple(factor.scope for factor in factors), last):
        # The small ones first, while the product is still small.
        turned = sorted(
            (tables[number].transpose(axes).reshape(shape) for number, axes, shape in stage.tables), key=np.size
        )
        cliques.append(Factor(stage.scope, reduce(np.multiply, turned)))
        tables.append(combine(cliques[-1].table, axis=-1))
    return cliques


def posterior(factors: Sequence[Factor], name: str) -> Floats:
    """The distribution of one variable, for one house."""
    weights = _eliminate(factors, last=name)[-1].table[0]
    return np.asarray(weights / weights.sum())


def largest_table(network: Network) -> int:
    """How many cells inference must hold at once, for each house."""
    return max(math.prod(shape_of(s.scope)) for s in _stages(tuple(node.scope for node in network.values()), None))


def marginals(factors: Sequence[Factor]) -> list[Floats]:
    """For each factor, each house's joint distribution over that factor's scope."""
    scopes = tuple(factor.scope for factor in factors)
    found: dict[int, Floats] = {}  # also for the table that each stage passed on, numbered after the factors
    for number, (stage, clique) in reversed(
        list(enumerate(zip(_stages(scopes, None), _eliminate(factors), strict=True)))
    ):
        joint = clique.table / clique.table.sum(axis=-1, keepdims=True).clip(np.finfo(float).tiny)
        if len(stage.scope) > 1:
            joint = joint * found[len(factors) + number][..., None]
        for table, axes, shape in stage.tables:
            others = tuple(axis for axis, size in enumerate(shape) if size == 1)
            found[table] = joint.sum(axis=others).transpose(np.argsort(axes))
    return [found[number] for number in range(len(factors))]


def likeliest(factors: Sequence[Factor]) -> dict[str, int]:
    """The jointly most probable values, for one house."""
    places: dict[str, int] = {}
    for clique in reversed(_eliminate(factors, combine=np.max)):
        *known, name = clique.scope
        places[name] = int(clique.table[(0, *(places[other] for other in known))].argmax())
    return places


def sample(
    factors: Sequence[Factor], count: int, random: np.random.Generator, heads: Ints | None = None
) -> dict[str, Ints]:
    """One exact draw for each house, from the normalised product of the factors.

    With `heads`, a house takes the host of that house, which is no later than itself, and draws the rest given that.
    """
    drawn = {name: np.zeros(count, int) for name in VALUES}
    for first in range(0, count, BATCH):
        rows = slice(first, min(first + BATCH, count))
        houses = np.arange(rows.stop - first)
        cliques = _eliminate([factor.of_houses(rows) for factor in factors], last="host")
        for clique, chances in zip(reversed(cliques), random.random((len(cliques), len(houses), 1)), strict=True):
            *known, name = clique.scope
            at = (houses if len(clique.table) > 1 else 0, *(drawn[other][rows] for other in known))
            weights = clique.table[at].cumsum(axis=-1)
            drawn[name][rows] = (weights <= chances * weights[..., -1:]).sum(axis=1)
            if name == "host" and heads is not None:
                drawn[name][rows] = drawn[name][heads[rows]]
    return drawn
