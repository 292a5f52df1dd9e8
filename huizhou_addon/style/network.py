"""A style: a discrete Bayesian network over the features, read from JSON."""

import itertools
import json
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..resources import asset_path
from ..site.features import FEATURES, Value

FORMAT_VERSION = 1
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


Network = dict[str, Node]


def footprint_classes(areas: Floats | float) -> Ints:
    return np.asarray(np.searchsorted(FOOTPRINT_LIMITS_M2, areas))


def parse_network(document: dict[str, Any]) -> Network:
    if document.get("huizhou_style") != FORMAT_VERSION:
        raise InputError(f"not a style of format {FORMAT_VERSION}")
    network: Network = {}
    for name, entry in document["nodes"].items():
        parents = tuple(entry["parents"])
        if not set(parents) <= set(network):
            raise InputError(f"node {name} must come after its parents")
        if sorted(entry["values"]) != sorted(VALUES[name]):
            raise InputError(f"node {name} must list the values {', '.join(map(str, VALUES[name]))}")
        columns = [entry["values"].index(value) for value in VALUES[name]]
        cases = [" ".join(map(str, case)) for case in itertools.product(*(VALUES[parent] for parent in parents))]
        weights = np.array([entry["weights"][case] for case in cases], float)[:, columns]
        if (weights < 0).any() or not (weights.sum(axis=1) > 0).all():
            raise InputError(f"node {name} has a negative weight or an empty row")
        shape = [len(VALUES[variable]) for variable in (*parents, name)]
        network[name] = Node(name, parents, (weights / weights.sum(axis=1, keepdims=True)).reshape(shape))
    if missing := set(VALUES) - set(network):
        raise InputError(f"the style lacks {', '.join(sorted(missing))}")
    return network


@cache
def default_network() -> Network:
    return parse_network(json.loads(asset_path("styles", "huizhou.json").read_text(encoding="utf-8")))
