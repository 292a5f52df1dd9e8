"""MAP-EM under Dirichlet and normal-Wishart priors, and the Cheeseman-Stutz score.

The nodes meet only at the style. So one can be fitted, or replaced by a trial, while the others' messages stand.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .model import Model, Node, Reading, log_total, message, read, scaled
from .variables import Evidence, Variable

PRIOR_COUNT = 1.0  # imagined buildings, spread over each row of a table
PRIOR_SCATTER = 0.2  # the Wishart's scale, in standardised units
EXTRA_FREEDOM = 2  # its degrees of freedom, beyond the number of measures
MEAN_PRECISION, SLOPE_PRECISION = 0.02, 0.2
BLUR = 0.05  # of each measure, in standard deviations, so that rounded or repeated values make no spike
TOLERANCE = 2e-4  # EM stops at this gain in log likelihood for each row
MAX_ROUNDS = 60
_log_gamma = np.vectorize(math.lgamma, otypes=[float])


@dataclass(frozen=True)
class Family:
    """What stays the same while a node is fitted."""

    variable: Variable
    parents: tuple[str, ...]
    evidence: Evidence
    inputs: Floats
    is_tied: bool  # its cluster is the style itself

    @cached_property
    def precision(self) -> Floats:
        return np.diag([MEAN_PRECISION] + [SLOPE_PRECISION] * (self.inputs.shape[1] - 1))


class Statistics(NamedTuple):
    """Expected counts and sums. All but the first are by cluster."""

    clusters: Floats
    gates: tuple[Floats, ...]
    counts: Floats
    xx: Floats
    xy: Floats
    yy: Floats


def _table(counts: Floats) -> Floats:
    padded = counts + PRIOR_COUNT / counts.shape[-1]
    return padded / padded.sum(axis=-1, keepdims=True)


def _table_correction(counts: Floats) -> float:
    """The marginal log likelihood of some counts, less their log likelihood at the estimate."""
    prior = PRIOR_COUNT / counts.shape[-1]
    cells = _log_gamma(counts + prior) - math.lgamma(prior) - counts * np.log(_table(counts))
    return float(cells.sum() + (math.lgamma(PRIOR_COUNT) - _log_gamma(counts.sum(axis=-1) + PRIOR_COUNT)).sum())


def _statistics(family: Family, clusters: Floats, shares: Floats, last: "Fit | None" = None) -> Statistics:
    """`shares` divides each row among the clusters. At first there is no `last` fit to fill the gaps from."""
    evidence, size = family.evidence, family.evidence.values.shape[1]
    gates = []
    for number, fits in enumerate(evidence.fits):
        table = np.ones((shares.shape[1], fits.shape[1])) if last is None else last.node.gates[number]
        gates.append(table * ((shares / (fits @ table.T)).T @ fits))
    weights = (shares * evidence.is_measured.any(axis=1, keepdims=True)).T
    by_pattern = np.array([np.bincount(evidence.pattern_of, own, len(evidence.patterns)) for own in weights])
    if last is None:
        values = np.broadcast_to(evidence.values, (len(weights), *evidence.values.shape))
        doubt = (by_pattern @ ~evidence.patterns)[:, :, None] * np.eye(size)
    else:
        values, covariances = last.reading.expected, last.node.covariances
        known = np.einsum("kp,kpij->kij", by_pattern, last.reading.precisions)
        doubt = by_pattern.sum(axis=1)[:, None, None] * covariances - covariances @ known @ covariances
    counts, weighted = weights.sum(axis=1), weights[:, None, :] * family.inputs.T
    yy = (weights[:, None, :] * values.transpose(0, 2, 1)) @ values + doubt
    yy += counts[:, None, None] * BLUR**2 * np.eye(size)
    return Statistics(clusters, tuple(gates), counts, weighted @ family.inputs, weighted @ values, yy)


@dataclass(frozen=True)
class Fit:
    """A node estimated from some statistics."""

    family: Family
    statistics: Statistics

    @cached_property
    def _regression(self) -> tuple[Floats, Floats]:
        """The posterior's weights and scatter."""
        s = self.statistics
        weights = np.linalg.solve(s.xx + self.family.precision, s.xy)
        scatter = s.yy - s.xy.transpose(0, 2, 1) @ weights + PRIOR_SCATTER * np.eye(s.yy.shape[1])
        return weights, (scatter + scatter.transpose(0, 2, 1)) / 2

    @cached_property
    def node(self) -> Node:
        family, s, (weights, scatter) = self.family, self.statistics, self._regression
        clusters = np.eye(len(s.counts)) if family.is_tied else _table(s.clusters)
        covariances = scatter / (s.counts + EXTRA_FREEDOM - 1)[:, None, None]
        return Node(family.variable, family.parents, clusters, tuple(map(_table, s.gates)), weights, covariances)

    @cached_property
    def reading(self) -> Reading:
        return read(self.node, self.family.evidence, self.family.inputs)

    @cached_property
    def message(self) -> Floats:
        return message(self.node, self.reading)

    @cached_property
    def correction(self) -> float:
        """This node's part of log P(O*|G) - log P(O*|G, parameters), in the paper's equation 2."""
        s, (weights, scatter), precision = self.statistics, self._regression, self.family.precision
        size, covariances = scatter.shape[1], self.node.covariances
        freedom, steps = size + EXTRA_FREEDOM, np.arange(size)
        marginal = (
            size / 2 * (np.linalg.slogdet(precision)[1] - np.linalg.slogdet(s.xx + precision)[1])
            + freedom * size / 2 * math.log(PRIOR_SCATTER)
            - (freedom + s.counts) / 2 * np.linalg.slogdet(scatter)[1]
            + (_log_gamma((freedom + s.counts[:, None] - steps) / 2) - _log_gamma((freedom - steps) / 2)).sum(axis=1)
            - s.counts * size / 2 * math.log(math.pi)
        )
        misses = scatter - PRIOR_SCATTER * np.eye(size) - weights.transpose(0, 2, 1) @ precision @ weights
        fitted = -0.5 * (
            s.counts * (size * math.log(math.tau) + np.linalg.slogdet(covariances)[1])
            + (np.linalg.inv(covariances) * misses).sum(axis=(1, 2))
        )
        tables = s.gates if self.family.is_tied else (s.clusters, *s.gates)
        return float((marginal - fitted).sum()) + sum(map(_table_correction, tables))

    def expectations(self, others: Floats) -> tuple[Floats, Floats]:
        """The count of each style and cluster, and each row's clusters, given the log of all else about its style."""
        styles, clusters = scaled(others)[0], scaled(self.reading.log_likelihood)[0]
        styles = styles / (styles * (clusters @ self.node.clusters.T)).sum(axis=1, keepdims=True)
        return self.node.clusters * (styles.T @ clusters), clusters * (styles @ self.node.clusters)

    def stepped(self, others: Floats) -> "Fit":
        return Fit(self.family, _statistics(self.family, *self.expectations(others), self))

    def settled(self, others: Floats, rounds: int = MAX_ROUNDS) -> "Fit":
        fit, before = self, -math.inf
        for _ in range(rounds):
            fit = fit.stepped(others)
            now = float(log_total(others + fit.message).mean())
            if abs(now - before) < TOLERANCE:
                break
            before = now
        return fit

    def score(self, others: Floats) -> float:
        """The Cheeseman-Stutz score, but for the other nodes' corrections."""
        return float(log_total(others + self.message).sum()) + self.correction


def first_fit(family: Family, styles: Floats, clusters: Floats) -> Fit:
    """From a guess at each row's share in each style, and in each cluster."""
    return Fit(family, _statistics(family, styles.T @ clusters, clusters))


@dataclass(frozen=True)
class Hierarchy:
    """A whole model while it is fitted."""

    counts: Floats  # of each style
    fits: Mapping[str, Fit]

    @cached_property
    def joint(self) -> Floats:
        return np.log(_table(self.counts)) + sum(fit.message for fit in self.fits.values())

    @property
    def styles(self) -> Floats:
        """Each row's share in each."""
        return np.exp(self.joint - log_total(self.joint)[:, None])

    @property
    def log_likelihood(self) -> float:
        return float(log_total(self.joint).sum())

    @property
    def score(self) -> float:
        corrections = sum(fit.correction for fit in self.fits.values())
        return self.log_likelihood + _table_correction(self.counts) + corrections

    @property
    def model(self) -> Model:
        return Model(_table(self.counts), {name: fit.node for name, fit in self.fits.items()})

    def apart_from(self, name: str) -> Floats:
        return self.joint - self.fits[name].message

    def with_fit(self, name: str, fit: Fit) -> "Hierarchy":
        return replace(self, fits={**self.fits, name: fit})

    def settled(self, rounds: int = MAX_ROUNDS) -> "Hierarchy":
        whole = self
        for _ in range(rounds):
            fits = {name: fit.stepped(whole.apart_from(name)) for name, fit in whole.fits.items()}
            before, whole = whole, Hierarchy(whole.styles.sum(axis=0), fits)
            if abs(whole.log_likelihood - before.log_likelihood) < TOLERANCE * len(whole.joint):
                break
        return whole
