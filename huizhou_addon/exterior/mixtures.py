"""Gaussian mixtures by pomegranate, which give EM its first clusters. It needs the `learn` extra."""

import importlib.util
import sys
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError

LEAST_VARIANCE = 0.05
ROUNDS = 8


def require_pomegranate() -> None:
    if sys.modules.get("pomegranate") is None and importlib.util.find_spec("pomegranate") is None:
        raise InputError("learning exteriors needs pomegranate; install this package with its [learn] extra")


def _seeds(points: Floats, count: int, chance: np.random.Generator) -> Floats:
    """Rows that lie far apart, as greedy k-means++ picks them."""
    seeds = [points[chance.integers(len(points))]]
    distances = ((points - seeds[0]) ** 2).sum(axis=1) + 1e-9
    for _ in range(count - 1):
        tried = points[chance.choice(len(points), 4, p=distances / distances.sum())]
        after = np.minimum(distances, ((points - tried[:, None]) ** 2).sum(axis=2) + 1e-9)
        best = after.sum(axis=1).argmin()
        seeds, distances = [*seeds, tried[best]], after[best]
    return np.array(seeds)


def mixture_shares(points: Floats, count: int, chance: np.random.Generator) -> Floats:
    """Each point's share in each of `count` components."""
    if count == 1:
        return np.ones((len(points), 1))
    import torch
    from pomegranate.distributions import Normal
    from pomegranate.gmm import GeneralMixtureModel

    def tensor(values: Floats) -> Any:
        return torch.tensor(values, dtype=torch.float32)

    variances, data = points.var(axis=0) / 2 + LEAST_VARIANCE, tensor(points)
    # The variances are held, since a component that collects only exact values would shrink to a point.
    components = [Normal(tensor(seed), tensor(variances), "diag") for seed in _seeds(points, count, chance)]
    for component in components:
        component.covs.frozen = True
    mixture = GeneralMixtureModel(components, max_iter=ROUNDS, check_data=False).fit(data)
    shares = np.nan_to_num(mixture.predict_proba(data).numpy().astype(float)) + 1e-6
    return shares / shares.sum(axis=1, keepdims=True)
