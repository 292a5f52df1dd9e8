"""Draw attributes from a model, given any that are known. It needs only NumPy."""

import numpy as np

from ..arrays import Floats, Ints
from .model import Model, Node, inputs_of, read, scaled
from .variables import Evidence


def _pick(chances: Floats, chance: np.random.Generator) -> Ints:
    """One from each row, in proportion."""
    running = chances.cumsum(axis=1)
    return (running < chance.random((len(chances), 1)) * running[:, -1:]).sum(axis=1)


def _fill(node: Node, rows: Floats, styles: Ints, inputs: Floats, chance: np.random.Generator, spread: float) -> Floats:
    """Draw one attribute's unknown values into the rows. Returns the log likelihood of the known ones."""
    variable, each = node.variable, np.arange(len(rows))
    evidence = variable.evidence(rows)
    reading = read(node, evidence, inputs)
    shares, peaks = scaled(reading.log_likelihood)
    shares = shares * node.clusters[styles]
    clusters = _pick(shares, chance)
    # A free draw, less the part of it that the known measures would explain, is a draw given those measures.
    covariances, precisions = node.covariances[clusters], reading.precisions[clusters, evidence.pattern_of]
    noise = np.linalg.cholesky(node.covariances)[clusters] @ chance.standard_normal((*evidence.values.shape, 1))
    values = reading.expected[clusters, each] + spread * (noise - covariances @ (precisions @ noise))[:, :, 0]
    drawn = np.full_like(rows, np.nan)
    drawn[:, variable.measures] = variable.centre + values * np.where(variable.spread > 0, variable.spread, np.nan)
    for gate, fits, table in zip(variable.gates, evidence.fits, node.gates, strict=True):
        states = gate.states[_pick(fits * table[clusters], chance)]
        drawn[:, gate.columns] = np.where(np.isnan(states), drawn[:, gate.columns], states)
    np.copyto(rows, drawn, where=np.isnan(rows))
    return np.log(shares.sum(axis=1)) + peaks[:, 0]


def weighted_draws(
    model: Model, known: Floats, chance: np.random.Generator, spread: float = 1.0
) -> tuple[Floats, Floats]:
    """Likelihood weighting: each row of `known` filled in, and the log of its weight.

    A `spread` below one keeps nearer to the middle of each cluster.
    """
    rows, weights, evidence = known.copy(), np.zeros(len(known)), dict[str, Evidence]()
    styles = _pick(np.tile(model.styles, (len(rows), 1)), chance)
    for name in model.order():
        node = model.nodes[name]
        weights += _fill(node, rows, styles, inputs_of(node.parents, evidence, len(rows)), chance, spread)
        evidence[name] = node.variable.evidence(rows)
    return rows, weights


def by_weight(weights: Floats, chance: np.random.Generator) -> Ints:
    """An order in which each next one is drawn in proportion to its weight."""
    return np.argsort(-(weights + chance.gumbel(size=len(weights))))
