"""The outer walls of many houses as one table, with a row for each edge."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..ties import settled

MITRE_LIMIT = 2.0  # times the offset, at a sharp corner


def sides_of(edges: Floats) -> Ints:
    """The place in SIDES of each edge, given in its house's frame. One at 45° is of the front or the back."""
    dx, dy = edges.T
    return np.where(settled(np.abs(dx) - np.abs(dy)) >= 0, np.where(dx > 0, 0, 2), np.where(dy > 0, 1, 3))


@dataclass(frozen=True)
class Walls:
    """Sorted by house, and anticlockwise round each from its edge 0."""

    house: Ints
    starts: Floats
    side: Ints  # a place in SIDES

    @cached_property
    def firsts(self) -> Ints:
        """The row of each house's edge 0."""
        return np.flatnonzero(np.diff(self.house, prepend=-1))

    @cached_property
    def following(self) -> Ints:
        """The row of the next wall round the same house."""
        rows = np.arange(1, len(self.house) + 1)
        rows[np.flatnonzero(np.diff(self.house, append=-1))] = self.firsts
        return rows

    @cached_property
    def edges(self) -> Floats:
        return np.asarray(self.starts[self.following] - self.starts)

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.edges, axis=1))

    @cached_property
    def outward(self) -> Floats:
        return np.asarray(self.edges[:, ::-1] * (1, -1) / self.lengths[:, None])

    def points(self, fractions: Sequence[float], offset: float) -> Floats:
        """(wall, fraction, 2): points that stand `offset` outside each wall."""
        along = self.edges[:, None] * np.array(fractions)[:, None]
        return np.asarray((self.starts + self.outward * offset)[:, None] + along)

    def corners(self, offset: float) -> Floats:
        """Where each wall would start if all stood `offset` further out."""
        before = np.empty_like(self.outward)
        before[self.following] = self.outward
        both = before + self.outward
        size = np.linalg.norm(both, axis=1, keepdims=True).clip(1e-9)
        return np.asarray(self.starts + both / size * np.minimum(2 / size, MITRE_LIMIT) * offset)

    def any_of_house(self, flags: Flags) -> Flags:
        return np.bincount(self.house, flags) > 0
