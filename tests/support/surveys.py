"""Synthetic surveys, drawn from networks that the tests know."""

import csv
from dataclasses import replace

import numpy as np

from huizhou_addon.style.network import VALUES, Node, default_network
from huizhou_addon.style.survey import EMPTY, NAMES, Survey


def planted():
    """The shipped links, with other tables for a node that has parents and children, and for its child."""
    network, random = dict(default_network()), np.random.default_rng(1)
    for name in ("host", "cost", "wall_type", "frame_type", "door_shape", "door_side"):
        shape = network[name].table.shape
        network[name] = replace(network[name], table=random.dirichlet([2.0] * shape[-1], shape[:-1]))
    return network


def with_a_new_link():
    """Lanterns go with the shape of the door, which the shipped style does not know."""
    return planted() | {"lanterns": Node("lanterns", ("door_shape",), np.array([[0.9, 0.1], [0.1, 0.9], [0.5, 0.5]]))}


def drawn(network, count, empty=0.0, seed=0):
    """Parent by parent, without the project's inference."""
    random, columns = np.random.default_rng(seed), {}
    for name, node in network.items():
        rows = node.table[tuple(columns[parent] for parent in node.parents)]
        columns[name] = (rows.cumsum(axis=-1)[..., :-1] < random.random((count, 1))).sum(axis=1)
    cells = np.column_stack([columns[name] for name in NAMES])
    return Survey(np.where(random.random(cells.shape) < empty, EMPTY, cells))


def save(survey, path):
    rows = [["" if k == EMPTY else VALUES[name][k] for name, k in zip(NAMES, row, strict=True)] for row in survey.cells]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([NAMES, *rows])
    return path


def beasts(path, count=30):
    """A village of round doors and beast heads, which the shipped style hardly has."""
    rows = [f"{k},{VALUES['host'][k % 4]},beast,round" for k in range(count)]
    path.write_text("\n".join(["id,host,matou_type,door_shape", *rows]))
    return path
