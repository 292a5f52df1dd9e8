"""Estimate a network's tables from a survey (Li et al. 2016, section 4.2), with a prior, and EM for empty cells."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from .inference import BATCH, Factor, evidence, marginals, network_factors
from .network import Network, Node, parents_first, shape_of
from .survey import EMPTY, NAMES, Survey

USUAL_PRIOR, MAX_PRIOR = 3.0, 1000.0  # houses, in each row of each table
MAX_ROUNDS = 300
SETTLED = 2e-4  # no probability moves further in a round
START_BLUR = 1e-3  # so that a survey can overturn a zero, which neither EM nor a tilt would leave
TILTING_ROUNDS = 30

Counts = dict[str, Floats]  # for each node, in the shape of its table
# From the houses with no empty cell, and counts to add to theirs, to the likeliest tables.
Estimator = Callable[[Network, Ints, Counts], Network]


def checked_prior(prior: float) -> float:
    if not 0 <= prior <= MAX_PRIOR:
        raise InputError(f"prior is {prior:g}; it must be 0 to {MAX_PRIOR:g}")
    return prior


def evidence_of(cells: Ints) -> list[Factor]:
    return [evidence(name, column) for name, column in zip(NAMES, cells.T, strict=True)]


def _expected_counts(network: Network, cells: Ints) -> Counts:
    """A house with empty cells is shared out among the ways to fill them, each by its exact probability."""
    counts = {name: np.zeros(node.table.shape) for name, node in network.items()}
    for first in range(0, len(cells), BATCH):
        joints = marginals([*network_factors(network), *evidence_of(cells[first : first + BATCH])])
        for name, joint in zip(network, joints, strict=False):
            counts[name] += joint.sum(axis=0)
    return counts


def _normalised(counts: Floats) -> Floats:
    """Equation 4.4: each count over its row's total, and uniform for an empty row."""
    counts = np.where(counts.sum(axis=-1, keepdims=True) > 0, counts, 1.0)
    return np.asarray(counts / counts.sum(axis=-1, keepdims=True))


def by_counting(network: Network, whole: Ints, added: Counts) -> Network:
    tables = {name: counts.copy() for name, counts in added.items()}
    for name, node in network.items():
        np.add.at(tables[name], tuple(whole[:, NAMES.index(variable)] for variable in node.scope), 1)
    return {name: replace(node, table=_normalised(tables[name])) for name, node in network.items()}


def _leaning(table: Floats, counts: Floats, prior: float) -> Floats:
    """A table, tilted by how much more often the survey has each value than the table would have it.

    So a village of seal heads gets them even on a kind of house that the survey did not meet.
    """
    rows, doubt, tilt = tuple(range(table.ndim - 1)), prior / table.shape[-1], np.ones(table.shape[-1])
    for _ in range(TILTING_ROUNDS):
        expected = counts.sum(axis=-1, keepdims=True) * table / (table * tilt).sum(axis=-1, keepdims=True)
        tilt = (counts.sum(axis=rows) + doubt) / (expected.sum(axis=rows) + doubt)
    return _normalised(table * tilt)


def fit_tables(
    start: Network, survey: Survey, prior: float = USUAL_PRIOR, estimate: Estimator = by_counting
) -> Network:
    """`start` gives the structure, the prior, and the tables of what the survey never gives."""
    survey.require_houses()
    checked_prior(prior)
    is_whole = (survey.cells != EMPTY).all(axis=1)
    whole, partial = survey.cells[is_whole], survey.cells[~is_whole]
    kept = {name: node for name, node in start.items() if not len(survey.seen(name))}
    network = {name: replace(node, table=_normalised(node.table + START_BLUR)) for name, node in start.items()} | kept
    imagined = {
        name: prior * _leaning(network[name].table, counts, prior) if prior else 0 * counts
        for name, counts in _expected_counts(network, survey.cells).items()
    }
    for _ in range(MAX_ROUNDS):
        added = {name: counts + imagined[name] for name, counts in _expected_counts(network, partial).items()}
        before, network = network, estimate(network, whole, added) | kept
        if not len(partial) or all(np.abs(network[name].table - before[name].table).max() < SETTLED for name in start):
            break
    return network


def relinked(network: Network, parents: Mapping[str, tuple[str, ...]]) -> Network:
    """With other parents for some nodes, and the tables that the old network implies for them."""
    nodes = dict(network)
    for name, own in parents.items():
        if own != network[name].parents:
            anything = Factor((*own, name), np.ones((1, *shape_of((*own, name)))))
            nodes[name] = Node(name, own, _normalised(marginals([anything, *network_factors(network)])[0][0]))
    return parents_first(nodes)
