"""How the model sees an attribute: a few discrete gates, and the measures that they leave free.

A house without a garage has six exact zeros. Given a density, they would make a spike as tall as the model liked.
So a gate says which exact values a row has, and only the other values are measures, with a density.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ..arrays import Flags, Floats, Ints
from .attributes import ATTRIBUTE_OF, indices

EXACT = 0.002  # nearer than this to an exact value is that value


@dataclass(frozen=True)
class Gate:
    columns: Ints
    states: Floats  # a row of values for each; NaN in the state that leaves the columns free

    @property
    def is_fixed(self) -> Flags:
        return ~np.isnan(self.states[:, 0])

    def fits(self, rows: Floats) -> Flags:
        """The states that each row may be in."""
        values = rows[:, None, self.columns]
        fixed = ((np.abs(values - self.states) < EXACT) | np.isnan(values)).all(axis=2) & self.is_fixed
        is_free = ~fixed.any(axis=1) | np.isnan(values).all(axis=(1, 2))
        return fixed | (is_free[:, None] & ~self.is_fixed)


@dataclass(frozen=True)
class Evidence:
    """What some rows say about one variable."""

    values: Floats  # standardised, and zero where there is no measure
    is_measured: Flags
    patterns: Flags  # the distinct rows of `is_measured`
    pattern_of: Ints
    fits: tuple[Floats, ...]  # for each gate
    features: Floats  # what the variable tells its children

    @cached_property
    def usual(self) -> tuple[int, Ints]:
        """The commonest pattern that has a measure, and the rows that have measures in some other."""
        has_any = self.is_measured.any(axis=1)
        pattern = int(np.bincount(self.pattern_of, has_any).argmax())
        return pattern, np.flatnonzero(has_any & (self.pattern_of != pattern))


@dataclass(frozen=True)
class Variable:
    columns: tuple[str, ...]
    centre: Floats  # of each measure
    spread: Floats  # zero for one that was never seen

    @cached_property
    def measures(self) -> Ints:
        return indices(*(column for column in self.columns if not ATTRIBUTE_OF[column].is_flags))

    @cached_property
    def gates(self) -> tuple[Gate, ...]:
        gates = []
        for attribute in dict.fromkeys(ATTRIBUTE_OF[column] for column in self.columns):
            own = indices(*(column for column in self.columns if column in attribute.columns))
            if attribute.is_flags:
                gates.append(Gate(own, np.array(list(product((0.0, 1.0), repeat=len(own))))))
            elif attribute.is_optional:
                gates.append(Gate(own, np.outer([0.0, np.nan], np.ones(len(own)))))
            elif attribute.exact:
                gates += [Gate(np.array([column]), np.array([*attribute.exact, np.nan])[:, None]) for column in own]
        return tuple(gates)

    @property
    def feature_count(self) -> int:
        return len(self.measures) + sum(int(gate.is_fixed.sum()) for gate in self.gates)

    def free_values(self, rows: Floats) -> Floats:
        """The measures, with NaN for the exact and the unknown."""
        free = rows.copy()
        for gate in self.gates:
            free[np.ix_(gate.fits(rows)[:, gate.is_fixed].any(axis=1), gate.columns)] = np.nan
        return free[:, self.measures]

    def evidence(self, rows: Floats) -> Evidence:
        values = (self.free_values(rows) - self.centre) / np.where(self.spread > 0, self.spread, np.nan)
        is_measured, fits = ~np.isnan(values), [gate.fits(rows) for gate in self.gates]
        values = np.nan_to_num(values)
        _, firsts, pattern_of = np.unique(
            is_measured @ (1 << np.arange(len(self.measures))), return_index=True, return_inverse=True
        )
        certain = [
            fit[:, gate.is_fixed] & (fit.sum(axis=1, keepdims=True) == 1)
            for gate, fit in zip(self.gates, fits, strict=True)
        ]
        return Evidence(
            values,
            is_measured,
            is_measured[firsts],
            pattern_of,
            tuple(fit.astype(float) for fit in fits),
            np.column_stack([values, *certain]),
        )


def variable_of(columns: tuple[str, ...], rows: Floats) -> Variable:
    """Standardised to these rows."""
    free = Variable(columns, np.zeros(0), np.zeros(0)).free_values(rows)
    seen = [values[~np.isnan(values)] for values in free.T]
    centre = np.array([values.mean() if len(values) else 0.0 for values in seen])
    spread = np.array([max(values.std(), 0.02 * values.mean(), EXACT) if len(values) else 0.0 for values in seen])
    return Variable(columns, centre, spread)
