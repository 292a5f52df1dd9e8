"""A learned model as JSON."""

import json
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..resources import asset_path
from .attributes import ATTRIBUTES
from .model import Model, Node
from .variables import Variable

STAMP, VERSION = "huizhou_exterior_model", 1
DIGITS = 7


def check_stamp(document: Any, stamp: str, version: int) -> None:
    if not isinstance(document, dict) or not isinstance(document.get(stamp), int | float):
        raise InputError(f"it lacks the member {stamp!r}, so it is some other kind of data")
    if document[stamp] > version:
        raise InputError("a newer Huizhou wrote it; update the add-on to use it")


def _listed(values: Floats) -> Any:
    return np.array([float(f"{value:.{DIGITS}g}") for value in values.ravel()]).reshape(values.shape).tolist()


def model_to_json(model: Model) -> dict[str, Any]:
    return {
        STAMP: VERSION,
        "source": model.source,
        "synthetic": model.is_synthetic,
        "buildings": model.buildings,
        "styles": _listed(model.styles),
        "attributes": {
            name: {
                "columns": list(node.variable.columns),
                "parents": list(node.parents),
                "centre": _listed(node.variable.centre),
                "spread": _listed(node.variable.spread),
                "clusters": _listed(node.clusters),
                "gates": [_listed(table) for table in node.gates],
                "weights": _listed(node.weights),
                "covariances": _listed(node.covariances),
            }
            for name, node in model.nodes.items()
        },
    }


def _array(values: Any, *shape: int) -> Floats:
    array = np.array(values, float).reshape(shape)
    if not (np.abs(array) < 1e6).all():
        raise ValueError("a number is not finite")
    return array


def _chances(values: Any, *shape: int, least: float = 1e-300) -> Floats:
    table = _array(values, *shape)
    if not table.size or (table < least).any() or not np.allclose(table.sum(axis=-1), 1, atol=1e-3):
        raise ValueError("chances do not add up to one")
    return table


def _variable(name: str, stored: Any) -> Variable:
    columns, attribute = tuple(stored["columns"]), ATTRIBUTES[name]
    if not columns or columns != tuple(column for column in attribute.columns if column in columns):
        raise ValueError(f"the columns of {name}")
    size = 0 if attribute.is_flags else len(columns)
    return Variable(columns, _array(stored["centre"], size), _array(stored["spread"], size))


def _node(variable: Variable, stored: Any, variables: dict[str, Variable], styles: int) -> Node:
    clusters, size = _chances(stored["clusters"], styles, -1, least=0.0), len(variable.measures)
    count, inputs = clusters.shape[1], 1 + sum(variables[parent].feature_count for parent in stored["parents"])
    gates = [_chances(t, count, len(gate.states)) for t, gate in zip(stored["gates"], variable.gates, strict=True)]
    covariances = _array(stored["covariances"], count, size, size)
    np.linalg.cholesky(covariances)
    weights = _array(stored["weights"], count, inputs, size)
    return Node(variable, tuple(stored["parents"]), clusters, tuple(gates), weights, covariances)


def model_from_json(document: Any) -> Model:
    check_stamp(document, STAMP, VERSION)
    try:
        styles, stored = _chances(document["styles"], -1), document["attributes"]
        variables = {name: _variable(name, own) for name, own in stored.items()}
        nodes = {name: _node(variable, stored[name], variables, len(styles)) for name, variable in variables.items()}
        model = Model(styles, nodes, str(document["source"]), int(document["buildings"]), bool(document["synthetic"]))
        model.order()[0]  # there is a node, and no loop
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise InputError(f"the model is damaged ({error}); learn it again") from None
    return model


@cache
def shipped_model() -> Model:
    return model_from_json(json.loads(asset_path("exteriors", "synthetic.json").read_text(encoding="utf-8")))
