"""The search for the model's structure: how many styles, how many clusters of each attribute, which lateral edges."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from .attributes import ATTRIBUTES, IMPLIED, INDEX
from .estimator import Family, Fit, Hierarchy, first_fit
from .mixtures import mixture_shares, require_pomegranate
from .model import Model, inputs_of
from .variables import Variable, variable_of

T = TypeVar("T")
MIN_BUILDINGS = 20
MAX_CARDINALITY = 25
MAX_PARENTS = 3
STYLE_PATIENCE, CLUSTER_PATIENCE = 3, 2  # larger counts that may score worse before the search stops
STYLE_STARTS = 3
TRIAL_ROUNDS = 12
GATE_DISTANCE = 6.0  # in standard deviations, so that first clusters part "none" from "some" before all else
MOST_SEARCHED = 600  # rows


def climb(trials: Iterable[T], score: Callable[[T], float], patience: int) -> T:
    """The best of a series, which is left once it has stopped improving."""
    scored: list[tuple[float, T]] = []
    for trial in trials:
        scored.append((score(trial), trial))
        best = int(np.argmax([value for value, _ in scored]))
        if len(scored) - best > patience:
            break
    return scored[best][1]


def variables_of(rows: Floats) -> dict[str, Variable]:
    """One for each attribute of which anything is known."""
    known = {column for column, index in INDEX.items() if not np.isnan(rows[:, index]).all()} - set(IMPLIED)
    columns = {name: tuple(filter(known.__contains__, attribute.columns)) for name, attribute in ATTRIBUTES.items()}
    return {name: variable_of(own, rows) for name, own in columns.items() if own}


class Search:
    """Of many rows, a sample serves to find the structure. `fitted` then estimates it from them all."""

    def __init__(self, rows: Floats, variables: Mapping[str, Variable], seed: int) -> None:
        self._chance, self._rows = np.random.default_rng(seed), rows
        sample = self._chance.permutation(rows)[:MOST_SEARCHED]
        self.variables, self.count = variables, len(sample)
        self.evidence = {name: variable.evidence(sample) for name, variable in variables.items()}
        self.measured = [name for name, variable in variables.items() if len(variable.measures)]
        self._clusters: dict[tuple[str, int], Floats] = {}

    def family(self, name: str, parents: tuple[str, ...] = (), *, is_tied: bool = False) -> Family:
        inputs = inputs_of(parents, self.evidence, self.count)
        return Family(self.variables[name], parents, self.evidence[name], inputs, is_tied or name not in self.measured)

    def _first_clusters(self, name: str, count: int) -> Floats:
        """An attribute's own mixture, whatever the styles."""
        if (name, count) not in self._clusters:
            one_style = np.ones((self.count, 1))
            points = self.evidence[name].features.copy()
            points[:, len(self.variables[name].measures) :] *= GATE_DISTANCE
            shares = mixture_shares(points, count, self._chance)
            fit = first_fit(self.family(name), one_style, shares).settled(one_style, TRIAL_ROUNDS)
            self._clusters[name, count] = fit.expectations(one_style)[1]
        return self._clusters[name, count]

    def without_clusters(self, styles: int) -> Hierarchy:
        """Each attribute hangs from the style directly. The best of a few starts."""
        points = np.column_stack([evidence.features for evidence in self.evidence.values()])

        def start() -> Hierarchy:
            shares = mixture_shares(points, styles, self._chance)
            fits = {name: first_fit(self.family(name, is_tied=True), shares, shares) for name in self.variables}
            return Hierarchy(shares.sum(axis=0), fits).settled(TRIAL_ROUNDS)

        return max((start() for _ in range(STYLE_STARTS if styles > 1 else 1)), key=lambda whole: whole.score)

    def _best_clusters(self, whole: Hierarchy, name: str) -> Fit:
        now, others, styles = whole.fits[name], whole.apart_from(name), whole.styles
        family = self.family(name, now.family.parents)

        def trial(clusters: Floats) -> Fit:
            return first_fit(family, styles, clusters).settled(others, TRIAL_ROUNDS)

        trials = (trial(self._first_clusters(name, count)) for count in range(1, MAX_CARDINALITY + 1))
        grown = climb(trials, lambda fit: fit.score(others), CLUSTER_PATIENCE)
        kept = trial(styles) if now.family.is_tied else now
        return max(grown, kept, key=lambda fit: fit.score(others))

    def with_clusters(self, whole: Hierarchy) -> Hierarchy:
        for name in self.measured:
            whole = whole.with_fit(name, self._best_clusters(whole, name))
        return whole.settled(TRIAL_ROUNDS)

    def _edge_trials(self, whole: Hierarchy, child: str) -> dict[tuple[str, str], tuple[float, Fit]]:
        """The gain from each new parent. It may do the work of the clusters, so it is tried with few of them too."""
        now, others, styles, found = whole.fits[child], whole.apart_from(child), whole.styles, {}
        starts = [now.expectations(others)[1]]
        if not now.family.is_tied:
            starts.append(self._first_clusters(child, 2 if now.family.variable.gates else 1))
        for parent in self.measured if len(now.family.parents) < MAX_PARENTS else ():
            if parent not in now.family.parents and not _descends(whole, parent, child):
                family = self.family(child, (*now.family.parents, parent), is_tied=now.family.is_tied)
                fits = [first_fit(family, styles, start).settled(others, TRIAL_ROUNDS) for start in starts]
                best = max(fits, key=lambda fit: fit.score(others))
                found[parent, child] = best.score(others) - now.score(others), best
        return found

    def with_edges(self, whole: Hierarchy) -> Hierarchy:
        """Add the edge that gains most, until none gains."""
        trials = {edge: trial for child in self.measured for edge, trial in self._edge_trials(whole, child).items()}
        while trials:
            parent, child = max(trials, key=lambda edge: trials[edge][0])
            grown = whole.with_fit(child, trials.pop((parent, child))[1])
            if grown.score > whole.score and not _descends(whole, parent, child):
                whole = grown
                trials = {edge: trial for edge, trial in trials.items() if edge[1] != child}
                trials |= self._edge_trials(whole, child)
        return whole.settled()

    def best_styles(self, finish: Callable[[Hierarchy], Hierarchy]) -> Hierarchy:
        trials = (finish(self.without_clusters(count)) for count in range(1, MAX_CARDINALITY + 1))
        return climb(trials, lambda whole: whole.score, STYLE_PATIENCE).settled()

    def completed(self, whole: Hierarchy) -> Hierarchy:
        """Lateral edges, and then the clusters that are best with them."""
        return self.with_clusters(self.with_edges(whole))

    def fitted(self, whole: Hierarchy) -> Model:
        evidence = {name: variable.evidence(self._rows) for name, variable in self.variables.items()}

        def widened(name: str, fit: Fit) -> Fit:
            inputs = inputs_of(fit.family.parents, evidence, len(self._rows))
            return Fit(replace(fit.family, evidence=evidence[name], inputs=inputs), fit.statistics)

        return replace(whole, fits={name: widened(name, fit) for name, fit in whole.fits.items()}).settled().model


def _descends(whole: Hierarchy, name: str, ancestor: str) -> bool:
    return name == ancestor or any(_descends(whole, parent, ancestor) for parent in whole.fits[name].family.parents)


def constant_columns(rows: Floats) -> dict[str, float]:
    known = {column: rows[~np.isnan(rows[:, index]), index] for column, index in INDEX.items()}
    return {column: float(values[0]) for column, values in known.items() if len(values) and np.ptp(values) < 1e-9}


def check_rows(rows: Floats) -> None:
    """A constant such as "no garage" is a fact about a town. A constant measure has no spread to learn."""
    if len(rows) < MIN_BUILDINGS:
        raise InputError(f"there are {len(rows)} buildings, and learning needs {MIN_BUILDINGS}; add more")
    for column, value in constant_columns(rows).items():
        free = variable_of((column,), rows).centre
        if column not in IMPLIED and len(free) and not math.isclose(free[0], 0):
            raise InputError(
                f"{column} is {value:g} for every building that has it; leave it out, or add buildings that differ"
            )
    if not variables_of(rows):
        raise InputError("no attribute is known of any building")


def learn(rows: Floats, source: str = "", seed: int = 0) -> Model:
    """`rows` has a column for each of the 49 attributes."""
    check_rows(rows)
    require_pomegranate()
    search = Search(rows, variables_of(rows), seed)
    whole = search.completed(search.best_styles(search.with_clusters))
    return replace(search.fitted(whole), source=source, buildings=len(rows))
