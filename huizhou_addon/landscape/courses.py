"""Ways that find themselves across the land, a step at a time, as feet and water do."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..ties import settled

STEP_M = 5.0
CHOICES = np.array([0.0, -0.25, 0.25, -0.5, 0.5, -1.0, 1.0])  # of the sharpest turn
# Of the places that a walker looks at, and of which walker each belongs to.
Cost = Callable[[Floats, Floats], Floats]


def _unit(headings: Floats) -> Floats:
    return np.stack([np.cos(headings), np.sin(headings)], axis=-1)


def traced(starts: Floats, ways: Floats, cost: Cost, length: float, *, turn: float, sight: float) -> Floats:
    """(walker, step, 2). Each turns by up to `turn` a step, to where the place `sight` metres ahead costs least."""
    headings, places, walkers = np.arctan2(ways[:, 1], ways[:, 0]), [starts], np.arange(len(starts))
    for _ in range(round(length / STEP_M)):
        ahead = places[-1][:, None] + sight * _unit(headings[:, None] + 2.5 * turn * CHOICES)
        costs = cost(ahead.reshape(-1, 2), np.repeat(walkers, len(CHOICES))).reshape(len(starts), -1)
        headings = headings + turn * CHOICES[settled(costs + np.abs(CHOICES)).argmin(axis=1)]
        places.append(places[-1] + STEP_M * _unit(headings))
    return np.stack(places, axis=1)


def until(is_stopped: Floats) -> int:
    """How many steps come before the first that is stopped."""
    return int(np.append(is_stopped, True).argmax())


def lefts(line: Floats) -> Floats:
    """At each point, the way to its left."""
    x, y = np.gradient(line, axis=0).T
    return np.asarray(np.column_stack([-y, x]) / np.hypot(x, y).clip(1e-9)[:, None])


def sides(line: Floats, widths: Floats) -> Floats:
    """(point, 2, 2): its right edge and its left."""
    return np.asarray(line[:, None] + lefts(line)[:, None] * np.outer(widths / 2, (-1, 1))[..., None])
