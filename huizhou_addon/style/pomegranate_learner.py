"""Learning with pomegranate, which needs PyTorch: it searches for a structure, and estimates the tables.

It cannot fit rows with empty cells, and its inference is approximate. So the expectations of EM are ours.
"""

import importlib
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Ints
from ..errors import InputError
from .estimator import Counts, evidence_of, fit_tables, relinked
from .inference import network_factors, sample
from .network import FOOTPRINT, MAX_PARENTS, Network
from .survey import EMPTY, NAMES, Survey

STRUCTURES = ("keep", "tree", "search")
LEAST_HOUSES_FOR_LINKS = 30
NEW_CANDIDATES = 2  # weighed against a node's parents so far: the exact search grows with the factorial of its nodes
FILLINGS = 3  # of the empty cells, each from the structure that the last one gave
TRACE = 1e-6  # in every count: its scores are NaN where a count is zero


def _library(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            "learning needs pomegranate: install this package with its [learn] extra, or use Learn Style in Blender"
        ) from None


def _tensor(values: Any) -> Any:
    return _library("torch").tensor(values)


def as_model(network: Network) -> Any:
    """Its columns are in the order of NAMES."""
    kinds = _library("pomegranate.distributions")
    nodes = {}
    for name in NAMES:
        table = _tensor(network[name].table.astype(np.float32))
        nodes[name] = kinds.ConditionalCategorical([table]) if network[name].parents else kinds.Categorical(table[None])
    edges = [(nodes[parent], nodes[name]) for name in NAMES for parent in network[name].parents]
    return _library("pomegranate.bayesian_network").BayesianNetwork(list(nodes.values()), edges)


def by_pomegranate(network: Network, whole: Ints, added: Counts) -> Network:
    model = as_model(network)
    if len(whole):
        model.summarize(_tensor(whole))
    for name, node in zip(NAMES, model.distributions, strict=True):
        cells = np.indices(added[name].shape).reshape(added[name].ndim, -1).T
        weights = _tensor(added[name].reshape(-1, 1).astype(np.float32))
        node.summarize(_tensor(cells[..., None] if network[name].parents else cells), sample_weight=weights)
    model.from_summaries()
    tables = {name: node.probs[0].numpy().astype(float) for name, node in zip(NAMES, model.distributions, strict=True)}
    return {name: replace(node, table=tables[name]) for name, node in network.items()}


def _structure(columns: dict[str, Ints], names: list[str], **options: Any) -> dict[str, tuple[str, ...]]:
    model = _library("pomegranate.bayesian_network").BayesianNetwork(pseudocount=TRACE, **options)
    rows = np.column_stack([np.unique(columns[name], return_inverse=True)[1] for name in names])
    # Its tree search divides by zero unless all columns have as many values, so a trace of each is added.
    traces = np.repeat(np.arange(rows.max() + 1 if options["algorithm"] == "chow-liu" else 0)[:, None], len(names), 1)
    weights = np.concatenate([np.ones(len(rows)), np.full(len(traces), TRACE)]).astype(np.float32)
    model.fit(_tensor(np.concatenate([rows, traces])), _tensor(weights))
    return {name: tuple(names[k] for k in own) for name, own in zip(names, model.structure, strict=True)}


def _best_parents(columns: dict[str, Ints], name: str, candidates: list[str]) -> tuple[str, ...]:
    parents: tuple[str, ...] = ()
    for first in range(0, len(candidates), NEW_CANDIDATES):
        names = [*parents, *candidates[first : first + NEW_CANDIDATES], name]
        barred = [*[tuple(range(len(names)))] * (len(names) - 1), ()]
        parents = _structure(columns, names, algorithm="exact", max_parents=MAX_PARENTS, exclude_parents=barred)[name]
    return parents


def _links(network: Network, survey: Survey, order: list[str], structure: str) -> dict[str, tuple[str, ...]]:
    """Among the columns that vary. Empty cells are drawn from the network."""
    factors = [*network_factors(network), *evidence_of(survey.cells)]
    columns = sample(factors, len(survey.cells), np.random.default_rng(0))
    names = [name for name in order if len(survey.seen(name)) > 1]
    links: dict[str, tuple[str, ...]] = {name: () for name in order if len(survey.seen(name))}
    if structure == "tree" and len(names) > 1:
        return links | _structure(columns, names, algorithm="chow-liu")
    return links | {name: _best_parents(columns, name, names[:place]) for place, name in enumerate(names)}


def learn_network(start: Network, survey: Survey, prior: float, structure: str = STRUCTURES[0]) -> Network:
    """`tree` gives each feature one parent (Chow and Liu); `search` gives it those earlier ones that BIC favours."""
    survey.require_houses()
    if structure != "keep" and len(survey.cells) < LEAST_HOUSES_FOR_LINKS:
        raise InputError(
            f"finding a structure takes at least {LEAST_HOUSES_FOR_LINKS} houses; add some, or keep the structure"
        )
    linked, order = start, sorted(start, key=lambda name: name != FOOTPRINT)
    has_gaps = any(len(survey.seen(name)) and EMPTY in survey.column(name) for name in NAMES)
    for _ in range(0 if structure == "keep" else FILLINGS if has_gaps else 1):
        linked = relinked(start, _links(fit_tables(linked, survey, prior), survey, order, structure))
    return fit_tables(linked, survey, prior, by_pomegranate)
