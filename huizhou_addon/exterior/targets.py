"""Attributes to build to: drawn from a model, and made to agree with one another."""

from collections.abc import Callable, Iterator

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..site.model import MAX_SIDE_M
from .attributes import ANNEXES, COLUMNS, IMPLIED, INDEX, LIMITS, indices, part
from .draws import by_weight, weighted_draws
from .model import Model
from .stored_model import shipped_model

DRAWS = 250
SPREAD = 0.7  # the paper builds only the likelier samples
FLOOR_HEIGHTS_M = np.array([(2.7, 4.2), (5.4, 7.8), (8.1, 11.4)])  # of the eaves, for one to three floors
LEAST_SIDE_M = 4.0
LEAST_COVERAGE = 0.5
LEAST_UPPER_M2 = 15.0
MOST_WINDOW_RATIO = 0.6
LEAST_ANNEXES_M = {"garage": (2.9, 4.8), "front_porch": (1.8, 1.3), "back_porch": (1.8, 1.3)}
DEEPEST_PORCH_M = 4.0
MOST_ANNEX_SHARE = 0.55  # of the ground floor
Test = Callable[[Floats], Flags]


def _floors(rows: Floats) -> Floats:
    return 1 + (part(rows, "floor_shares")[:, 1:] > 0).sum(axis=1)


def _annex_faults(rows: Floats) -> Floats:
    plot, faults = part(rows, "size")[:, :2], np.zeros(len(rows))
    places = {name: part(rows, name)[:, :2] * plot for name in ANNEXES}
    sizes = {name: part(rows, name)[:, 2:4] for name in ANNEXES}
    has = {name: part(rows, name).any(axis=1) for name in ANNEXES}
    for name in ANNEXES:
        outside = np.abs(places[name] - plot / 2) + sizes[name] / 2 - plot / 2
        faults += has[name] * ((outside > 0.6) | (sizes[name] < LEAST_ANNEXES_M[name])).any(axis=1)
    for porch in ANNEXES[1:]:
        depth = (sizes[porch] + sizes["garage"]) / 2 - np.abs(places[porch] - places["garage"])
        faults += has[porch] * has["garage"] * (depth > 0.4).all(axis=1)
        faults += sizes[porch][:, 1] > DEEPEST_PORCH_M
    taken = sum(size.prod(axis=1) for size in sizes.values()) / plot.prod(axis=1)
    left = plot[:, 1] - sizes["front_porch"][:, 1] - sizes["back_porch"][:, 1]
    return faults + (taken > MOST_ANNEX_SHARE * rows[:, INDEX["coverage"]]) + (left < LEAST_SIDE_M) * (taken > 0)


def _faults(rows: Floats) -> Floats:
    """How many things in each row no building could have."""
    (width, depth, height), (_, second, third) = part(rows, "size").T, part(rows, "floor_shares").T
    low, high = FLOOR_HEIGHTS_M[_floors(rows) - 1].T
    first, ground = 1 - second - third, width * depth * rows[:, INDEX["coverage"]]
    slight = [(share != 0) & (share * ground < LEAST_UPPER_M2 * first) for share in (second, third)]
    others = [height < low, height > high, second > first + 0.02, third > second + 0.02, *slight]
    return _annex_faults(rows) + np.sum([np.minimum(width, depth) < LEAST_SIDE_M, *others], axis=0)


def settled(row: Floats, known: Floats) -> Floats:
    """The nearest attributes that are within their limits and consistent. The sizes that were `known` stay."""
    row = np.clip(row, *np.array([LIMITS[column] for column in COLUMNS]).T)
    size, shares = indices("width", "depth", "height"), indices("floor_1_share", "floor_2_share", "floor_3_share")
    row[size[:2]] = np.where(np.isnan(known[size[:2]]), row[size[:2]].clip(LEAST_SIDE_M, MAX_SIDE_M), known[size[:2]])
    (width, depth), coverage = row[size[:2]], max(row[INDEX["coverage"]], LEAST_COVERAGE)
    second, third = row[shares[1:]]
    upper = np.minimum.accumulate(np.array([1.0, second, third]) / [1.0, *[max(1 - second - third, 0.2)] * 2])
    upper[1:] *= upper[1:] * width * depth * coverage >= min(LEAST_UPPER_M2, width * depth * coverage / 2)
    if np.isnan(known[size[2]]):
        row[size[2]] = np.clip(row[size[2]], *FLOOR_HEIGHTS_M[np.count_nonzero(upper) - 1])
    row[shares] = upper / upper.sum()
    least_complexity = 2 * (width + depth) / np.sqrt(width * depth * coverage)
    complexity = least_complexity if coverage == 1 else max(row[INDEX["complexity"]], least_complexity)
    row[indices("coverage", "complexity", "floor_area_ratio")] = coverage, complexity, coverage * upper.sum()
    ratios = indices(*(column for column in COLUMNS if column.endswith("window_ratio")))
    row[ratios] = np.minimum(row[ratios], MOST_WINDOW_RATIO)
    for name, least in LEAST_ANNEXES_M.items():
        own = indices(f"{name}_width", f"{name}_depth")
        row[own] = np.maximum(row[own], least) if part(row, name).any() else 0.0
    if not upper[1]:
        row[indices(*(column for column in COLUMNS if column.endswith("alignment")))] = 0.0
    return row


def _turns_by_kind(rows: Floats, is_sound: Flags) -> Ints:
    """A sound row takes the turn of an unsound one with the same annexes, or houses with annexes would grow rare."""
    kinds = sum(part(rows, name).any(axis=1) << number for number, name in enumerate(ANNEXES))
    turns = np.arange(len(rows))
    for kind in np.unique(kinds):
        sound = (kinds == kind) & is_sound
        turns[sound] = np.flatnonzero(kinds == kind)[: sound.sum()]
    return turns


def _ranked(model: Model, known: Floats, suits: Test, chance: np.random.Generator, draws: int) -> Floats:
    """Sound rows first, and among them by chance in proportion to their weight."""
    rows, weights = weighted_draws(model, np.tile(known, (draws, 1)), chance, SPREAD)
    rows = rows[by_weight(weights, chance)]
    is_whole = ~np.isnan(np.delete(rows, indices(*IMPLIED), axis=1)).any(axis=1)
    faults = np.where(is_whole, _faults(np.nan_to_num(rows, nan=1.0)) + 2 * ~suits(rows), 0)
    turns = _turns_by_kind(rows, faults == 0) if np.isnan(known).all() else np.arange(len(rows))
    return rows[np.lexsort((turns, faults))]


def _anything(rows: Floats) -> Flags:
    return np.ones(len(rows), bool)


def drawn_targets(
    model: Model, known: Floats, seed: int, suits: Test = _anything, draws: int = DRAWS
) -> Iterator[Floats]:
    """What a model has not learned comes from the shipped one, given the rest."""
    chance = np.random.default_rng(seed)
    for row in _ranked(model, known, suits, chance, draws):
        if np.isnan(np.delete(row, indices(*IMPLIED))).any():
            row = _ranked(shipped_model(), row, suits, chance, draws)[0]
        yield settled(np.nan_to_num(row), known)
