"""Learned exteriors: learning, building, completing, and how well attributes come back from a building."""

import time

import numpy as np
from support.round_trip import faults, relative_errors, round_trip

from huizhou_addon.exterior.attributes import ATTRIBUTES
from huizhou_addon.exterior.building import Box
from huizhou_addon.exterior.completion import completions
from huizhou_addon.exterior.construction.assembly import build_exterior
from huizhou_addon.exterior.measurements import attributes_of
from huizhou_addon.exterior.stored_model import shipped_model
from huizhou_addon.exterior.structure_search import learn
from huizhou_addon.runs import finish
from tools.exterior_synthetic import synthetic_rows

from .measuring import apart, row, table, target, timed

SAMPLES = 100


def _learning_time():
    """With the import of PyTorch."""
    rows, _ = synthetic_rows(200)
    return timed(lambda _: learn(rows))[0]


def learning():
    targets, buildings, times = [], [], []
    for seed in range(SAMPLES):
        started = time.perf_counter()
        wanted, building = round_trip(seed)
        build_exterior(building)
        times.append(time.perf_counter() - started)
        targets.append(wanted)
        buildings.append(building)
    errors = 100 * relative_errors(np.array(targets), np.array([attributes_of(one) for one in buildings]))

    table("Measure", "Result", "Target", "")
    target("Learning from 200 buildings", apart(_learning_time), "s", most=30)
    target("One building, median", float(np.median(times)), "s", most=1)
    target(f"One building, slowest of {SAMPLES}", max(times), "s", most=1)
    target("Round trip, median of each building's mean error", np.median(np.nanmean(errors, axis=1)), "%", most=5)
    target("Buildings with a fault", sum(any(faults(one)) for one in buildings), "", most=0)
    boxes = (Box((0, 11), (0, 8), 6.2),)
    row(
        "Five completions",
        f"{timed(lambda seed: finish(completions(shipped_model(), boxes, (), seed)), 3)[0]:.1f} s",
        "",
        "",
    )

    table("Attribute", "Buildings that have it", "Median error, %", "90th percentile, %")
    for name, own in zip(ATTRIBUTES, errors.T, strict=True):
        row(name, int((~np.isnan(own)).sum()), *(f"{value:.1f}" for value in np.nanpercentile(own, (50, 90))))
