"""A style: a discrete Bayesian network over the features, read from JSON."""

import itertools
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..resources import asset_path
from ..site.features import FEATURES, Value

FORMAT_KEY, FORMAT_VERSION = "huizhou_style", 2
MAX_PARENTS = 3  # with the node itself, as many variables as a factor of the sampler holds
FOOTPRINT = "footprint"  # observed from a house's size, never sampled
FOOTPRINT_LIMITS_M2 = (60.0, 130.0)
VALUES: dict[str, tuple[Value, ...]] = {
    **{name: feature.values for name, feature in FEATURES.items()},
    FOOTPRINT: ("small", "medium", "large"),
}


@dataclass(frozen=True)
class Node:
    name: str
    parents: tuple[str, ...]
    table: Floats  # one axis for each parent, then the node's own

    @property
    def scope(self) -> tuple[str, ...]:
        return (*self.parents, self.name)


Network = dict[str, Node]


def shape_of(scope: Sequence[str]) -> tuple[int, ...]:
    return tuple(len(VALUES[name]) for name in scope)


def footprint_classes(areas: Floats | float) -> Ints:
    return np.asarray(np.searchsorted(FOOTPRINT_LIMITS_M2, areas))


def _cases(parents: Sequence[str]) -> list[str]:
    return [" ".join(map(str, case)) for case in itertools.product(*(VALUES[parent] for parent in parents))]


def _weights(name: str, case: str, row: Any) -> list[float]:
    is_row = isinstance(row, list) and len(row) == len(VALUES[name])
    if not (is_row and all(type(weight) in (int, float) and 0 <= weight < 1e100 for weight in row) and any(row)):
        raise InputError(f"node {name} needs {len(VALUES[name])} weights for {case!r}, none negative and not all zero")
    return [float(weight) for weight in row]


def _node(name: str, entry: Any) -> Node:
    if name not in VALUES:
        raise InputError(f"there is no feature {name!r}")
    parents, values, rows = (
        entry.get(key) if isinstance(entry, dict) else None for key in ("parents", "values", "weights")
    )
    if not (isinstance(parents, list) and isinstance(values, list) and isinstance(rows, dict)):
        raise InputError(f"node {name} needs its parents, values and weights")
    parents, values = [str(parent) for parent in parents], [str(value).removesuffix(".0") for value in values]
    for parent in sorted(set(parents) - set(VALUES)):
        raise InputError(f"there is no feature {parent!r}")
    if len(set(parents)) < len(parents) or len(parents) > MAX_PARENTS:
        raise InputError(f"node {name} may have at most {MAX_PARENTS} parents, each once")
    if sorted(values) != sorted(map(str, VALUES[name])):
        raise InputError(f"node {name} must list the values {', '.join(map(str, VALUES[name]))}")
    weights = np.array([_weights(name, case, rows.get(case)) for case in _cases(parents)])
    weights = weights[:, [values.index(str(value)) for value in VALUES[name]]]
    return Node(
        name, tuple(parents), (weights / weights.sum(axis=1, keepdims=True)).reshape(shape_of((*parents, name)))
    )


def parents_first(nodes: Network) -> Network:
    """Otherwise in the order given."""
    network: Network = {}
    while waiting := [name for name in nodes if name not in network]:
        ready = next((name for name in waiting if set(nodes[name].parents) <= set(network)), None)
        if ready is None:
            raise InputError(f"the parents of these nodes go round in a circle: {', '.join(waiting)}")
        network[ready] = nodes[ready]
    return network


def parse_network(document: Any) -> Network:
    version = document.get(FORMAT_KEY) if isinstance(document, dict) else None
    if type(version) is int and version > FORMAT_VERSION:
        raise InputError("this style was made by a newer Huizhou; update the add-on to use it")
    if version not in range(1, FORMAT_VERSION + 1) or not isinstance(document.get("nodes"), dict):
        raise InputError("it is not a style; Learn Style makes one from a survey")
    network = {name: _node(name, entry) for name, entry in document["nodes"].items()}
    if version == 1:  # it has no gables, and takes the shipped ones
        network.setdefault("gable", default_network()["gable"])
    if missing := set(VALUES) - set(network):
        raise InputError(f"the style lacks {', '.join(sorted(missing))}")
    return parents_first(network)


def style_document(network: Network, name: str, source: str) -> dict[str, Any]:
    """`source` says in a sentence where the tables came from."""
    nodes = {}
    for node in network.values():
        rows = [[float(f"{chance:.5g}") for chance in row] for row in node.table.reshape(-1, node.table.shape[-1])]
        weights = dict(zip(_cases(node.parents), rows, strict=True))
        nodes[node.name] = {"parents": list(node.parents), "values": list(VALUES[node.name]), "weights": weights}
    return {FORMAT_KEY: FORMAT_VERSION, "name": name, "source": source, "nodes": nodes}


@cache
def default_style() -> dict[str, Any]:
    return json.loads(asset_path("styles", "huizhou.json").read_text(encoding="utf-8"))


@cache
def default_network() -> Network:
    return parse_network(default_style())
