"""The hierarchical model: a hidden style, under it a hidden cluster for each attribute, and under that its values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .variables import Evidence, Variable

LEAST_LOG = -300.0  # two such chances can still be multiplied


@dataclass(frozen=True)
class Node:
    variable: Variable
    parents: tuple[str, ...]  # its lateral edges
    clusters: Floats  # the chance of each cluster, for each style
    gates: tuple[Floats, ...]  # the chance of each state, for each cluster
    weights: Floats  # for each cluster, from a one and the parents' features to the means
    covariances: Floats


@dataclass(frozen=True)
class Model:
    styles: Floats  # the chance of each
    nodes: Mapping[str, Node]
    source: str = ""  # what it was learned from
    buildings: int = 0
    is_synthetic: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(column for node in self.nodes.values() for column in node.variable.columns)

    @property
    def edges(self) -> list[tuple[str, str]]:
        return [(parent, name) for name, node in self.nodes.items() for parent in node.parents]

    def order(self) -> list[str]:
        """Parents first."""
        return list(TopologicalSorter({name: node.parents for name, node in self.nodes.items()}).static_order())


class Reading(NamedTuple):
    """Some rows as each cluster of a node explains them."""

    log_likelihood: Floats  # row, cluster
    expected: Floats  # cluster, row, measure: with those that were not measured filled in
    precisions: Floats  # cluster, pattern: of the measured part, and zero elsewhere


def inputs_of(parents: Sequence[str], evidence: Mapping[str, Evidence], count: int) -> Floats:
    return np.column_stack([np.ones(count), *(evidence[parent].features for parent in parents)])


def read(node: Node, evidence: Evidence, inputs: Floats) -> Reading:
    """Whatever was not measured is integrated out."""
    both = evidence.patterns[:, :, None] & evidence.patterns[:, None, :]
    padded = np.where(both, node.covariances[:, None], np.eye(both.shape[1]))
    precisions, means = np.linalg.inv(padded) * both, inputs @ node.weights
    misses, (usual, others) = (evidence.values - means) * evidence.is_measured, evidence.usual
    pulls = misses @ precisions[:, usual]
    if len(others):
        pulls[:, others] = np.einsum("knij,knj->kni", precisions[:, evidence.pattern_of[others]], misses[:, others])
    volumes = np.linalg.slogdet(padded)[1] + evidence.patterns.sum(axis=1) * math.log(math.tau)
    log_likelihood = -0.5 * (np.einsum("kni,kni->kn", misses, pulls) + volumes[:, evidence.pattern_of]).T
    for fits, table in zip(evidence.fits, node.gates, strict=True):
        log_likelihood += np.log(fits @ table.T)
    return Reading(log_likelihood, means + pulls @ node.covariances, precisions)


def scaled(logs: Floats) -> tuple[Floats, Floats]:
    """Each row's exponentials over their largest, and the log of that."""
    peaks = logs.max(axis=1, keepdims=True)
    return np.exp(np.maximum(logs - peaks, LEAST_LOG)), peaks


def log_total(logs: Floats) -> Floats:
    shares, peaks = scaled(logs)
    return np.log(shares.sum(axis=1)) + peaks[:, 0]


def message(node: Node, reading: Reading) -> Floats:
    """The log likelihood of each row's attribute in each style."""
    shares, peaks = scaled(reading.log_likelihood)
    return np.log(shares @ node.clusters.T) + peaks


def _joint(model: Model, rows: Floats) -> Floats:
    evidence = {name: node.variable.evidence(rows) for name, node in model.nodes.items()}
    return np.log(model.styles) + sum(
        message(node, read(node, evidence[name], inputs_of(node.parents, evidence, len(rows))))
        for name, node in model.nodes.items()
    )


def log_likelihood(model: Model, rows: Floats) -> Floats:
    """Of each row, with every measure counted in its standard deviations."""
    return log_total(_joint(model, rows))


def likeliest_styles(model: Model, rows: Floats) -> Ints:
    return _joint(model, rows).argmax(axis=1)
