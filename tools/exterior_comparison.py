"""Held-out likelihood of five models on real houses, after Figure 12 of Fan and Wonka 2016.

    python -m tools.exterior_comparison FOLDER

The folder holds the Ames table (*.csv), a 3D BAG tile (*.json) and the CMP facades' annotations (*.tar.gz).
"""

import argparse
import csv
import io
import math
import tarfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from lxml import etree
from pomegranate.bayesian_network import BayesianNetwork

from huizhou_addon.arrays import Floats, Ints
from huizhou_addon.exterior.attributes import FACADE_MEASURES, indices, row_of
from huizhou_addon.exterior.estimator import PRIOR_COUNT, Hierarchy
from huizhou_addon.exterior.model import Model, log_likelihood
from huizhou_addon.exterior.pieces import Opening, Piece, facade_measures
from huizhou_addon.exterior.structure_search import MAX_CARDINALITY, STYLE_PATIENCE, Search, climb, variables_of
from huizhou_addon.exterior.variables import variable_of
from huizhou_addon.io.datasets.exterior_data import read_buildings

SPLITS, TRAINING_SHARE = 5, 0.8
WINDOW_HEIGHT_M = 1.7  # assumed of a facade's median window, since the photographs have no scale
MODELS = ("Ours", "No lateral edges", "No clusters", "No hidden variables", "Gaussian mixture")


def _without(rows: Floats, *columns: str) -> Floats:
    """Only the rows that have every other column."""
    rows = rows.copy()
    rows[:, indices(*columns)] = np.nan
    is_known = ~np.isnan(rows)
    return rows[(is_known == is_known.any(axis=0)).all(axis=1)]


def ames(path: Path) -> Floats:
    """Width and depth both come from one area, so one of them would be had for nothing."""
    return _without(read_buildings(path)[0], "depth")


def bag(path: Path) -> Floats:
    """The floor area ratio follows exactly from the coverage and the floors' shares."""
    return _without(read_buildings(path)[0], "floor_area_ratio", "flat_roof", "gable_roof", "hip_roof")


def _rectangles(annotation: Any, labels: tuple[str, ...], width: float, height: float) -> Floats:
    """Left, right, bottom and top, in pixels. The files' x runs down the picture, and their y across it."""
    found = [
        [
            *sorted(float(y.text) * width for y in own.iter("y")),
            *sorted((1 - float(x.text)) * height for x in own.iter("x")),
        ]
        for own in annotation.iter("object")
        if own.findtext("labelname").strip() in labels
    ]
    return np.array(found).reshape(-1, 4)


def _facade_row(wall: Floats, openings: Floats) -> Floats:
    """Each row of openings is a floor, and each floor a piece."""
    scale = WINDOW_HEIGHT_M / np.median(openings[:, 3] - openings[:, 2])
    wall, openings = wall * scale, openings * scale
    openings = openings[np.argsort(openings[:, 2:].mean(axis=1))]
    middles = openings[:, 2:].mean(axis=1)
    breaks = np.flatnonzero(np.diff(middles) > WINDOW_HEIGHT_M * 0.6) + 1
    levels = [wall[2], *(middles[breaks - 1] + middles[breaks]) / 2, wall[3]]
    pieces = [Piece("front", floor, 0.0, (wall[0], wall[1]), z) for floor, z in enumerate(pairwise(levels))]
    layouts = [
        tuple(sorted(Opening((x0 + x1) / 2, x1 - x0, z0, z1 - z0, "fixed") for x0, x1, z0, z1 in floor))
        for floor in np.split(openings, breaks)
    ]
    return row_of(
        {f"front_{name}": v for name, v in zip(FACADE_MEASURES, facade_measures(pieces, layouts), strict=True)}
    )


def cmp_facades(path: Path) -> Floats:
    with tarfile.open(path) as archive:
        files = {PurePosixPath(m.name).name: file.read() for m in archive if (file := archive.extractfile(m))}
    rows = []
    for size in csv.DictReader(io.StringIO(files["image_sizes.csv"].decode())):
        annotation, pixels = (
            etree.fromstring(files[f"{size['name']}.xml"]),
            (int(size["width_px"]), int(size["height_px"])),
        )
        openings = _rectangles(annotation, ("window", "door"), *pixels)
        middles = openings.reshape(-1, 2, 2).mean(axis=2)
        for wall in _rectangles(annotation, ("facade",), *pixels):
            if len(own := openings[((wall[::2] < middles) & (middles < wall[1::2])).all(axis=1)]) >= 2:
                rows.append(_facade_row(wall, own))
    return np.array(rows)


def _states(model: Model, rows: Floats) -> Ints:
    return np.column_stack([g.fits(rows).argmax(axis=1) for node in model.nodes.values() for g in node.variable.gates])


def _plain_network(search: Search, training: Floats, held: Floats) -> Floats:
    """Linear-Gaussian edges among the measures, and pomegranate's Chow-Liu tree among the gates and flags."""
    model = search.fitted(search.with_edges(search.without_clusters(1)))
    tables = [table[0] for node in model.nodes.values() for table in node.gates]
    known, asked, total = _states(model, training), _states(model, held), log_likelihood(model, held)
    for child, parents in enumerate(BayesianNetwork(algorithm="chow-liu").fit(known)._parents):
        for parent in parents:
            counts = np.full((len(tables[parent]), len(tables[child])), PRIOR_COUNT / len(tables[child]))
            np.add.at(counts, (known[:, parent], known[:, child]), 1)
            given = (counts / counts.sum(axis=1, keepdims=True))[asked[:, parent], asked[:, child]]
            total += np.log(given / tables[child][asked[:, child]])
    return total


def _mixture(training: Floats, seed: int) -> Model:
    """Full covariances over every measure at once, with as many components as give the least description length."""
    columns = tuple(column for variable in variables_of(training).values() for column in variable.columns)
    variable = variable_of(columns, training)
    size, search = len(variable.measures), Search(training, {"all": variable}, seed)
    each = 1 + size * (size + 3) / 2 + sum(len(gate.states) - 1 for gate in variable.gates)

    def brevity(whole: Hierarchy) -> float:
        return whole.log_likelihood - (len(whole.counts) * each - 1) / 2 * math.log(search.count)

    trials = (search.without_clusters(count).settled() for count in range(1, MAX_CARDINALITY + 1))
    return search.fitted(climb(trials, brevity, STYLE_PATIENCE))


def held_out(rows: Floats, split: int) -> list[float]:
    """The mean negative log likelihood of each of MODELS."""
    training, held = np.split(np.random.default_rng(split).permutation(rows), [round(TRAINING_SHARE * len(rows))])
    search, loss = Search(training, variables_of(training), split), partial(log_likelihood, rows=held)
    edgeless = search.best_styles(search.with_clusters)
    found = (
        loss(search.fitted(search.completed(edgeless))),
        loss(search.fitted(edgeless)),
        loss(search.fitted(search.with_edges(search.best_styles(Hierarchy.settled)))),
        _plain_network(search, training, held),
        loss(_mixture(training, split)),
    )
    return [-float(values.mean()) for values in found]


def _table(folder: Path) -> Iterator[str]:
    sets: tuple[tuple[str, str, Callable[[Path], Floats]], ...] = (
        ("Ames", "*.csv", ames),
        ("3D BAG", "*.json", bag),
        ("CMP", "*.tar.gz", cmp_facades),
    )
    if missing := [pattern for _, pattern, _ in sets if not any(folder.glob(pattern))]:
        raise SystemExit(f"{folder} has no {', '.join(missing)}")
    yield f"| Data | Rows | {' | '.join(MODELS)} |\n|{' --- |' * (len(MODELS) + 2)}"
    for name, pattern, read in sets:
        rows = read(min(folder.glob(pattern)))
        losses = np.array([held_out(rows, split) for split in range(SPLITS)])
        wins = np.bincount(losses.argmin(axis=1), minlength=len(MODELS))
        cells = [f"{own.mean():.2f} ± {own.std(ddof=1):.2f} ({won})" for own, won in zip(losses.T, wins, strict=True)]
        yield f"| {name} | {len(rows)} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    for line in _table(parser.parse_args().folder):
        print(line, flush=True)


if __name__ == "__main__":
    main()
