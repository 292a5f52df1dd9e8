"""Chance that belongs to a place, so that an edit elsewhere changes nothing here."""

import zlib
from functools import lru_cache

import numpy as np

from ..arrays import Floats

PERIOD = 64  # cells, after which smooth noise repeats


def ramp(values: Floats, start: Floats | float, end: Floats | float) -> Floats:
    """0 at `start` and 1 at `end`, smoothly, and no further."""
    share = np.clip((values - start) / (end - start), 0.0, 1.0)
    return np.asarray(share * share * (3 - 2 * share))


def luck(places: Floats, seed: int, topic: str) -> Floats:
    """From 0 to 1, for each row of two whole numbers."""
    x, y = np.floor(places).astype(np.int64).astype(np.uint32).T
    bits = x * np.uint32(0x9E3779B1) + y * np.uint32(0x85EBCA77) + np.uint32(zlib.crc32(f"{topic} {seed}".encode()))
    for shift, factor in ((16, 0x7FEB352D), (15, 0x846CA68B)):
        bits = (bits ^ (bits >> np.uint32(shift))) * np.uint32(factor)
    return np.asarray((bits ^ (bits >> np.uint32(16))) / 2**32)


@lru_cache(maxsize=64)
def _table(seed: int, topic: str) -> Floats:
    return luck(np.mgrid[: PERIOD + 1, : PERIOD + 1].reshape(2, -1).T % PERIOD, seed, topic)


def blotches(points: Floats, size: float, seed: int, topic: str, octaves: int = 2) -> Floats:
    """Smooth, from 0 to 1, in patches of about `size` metres."""
    table, (x, y), total = _table(seed, topic), points.T / size, np.zeros(len(points))
    for octave in range(octaves):
        if octave:  # each is turned and halved, so that no two share a grid
            x, y = 1.6 * x - 1.2 * y + PERIOD / 3, 1.2 * x + 1.6 * y + PERIOD / 3
        row, column = np.floor(x), np.floor(y)
        u, v = (share * share * (3 - 2 * share) for share in (x - row, y - column))
        first = (row.astype(np.int64) & (PERIOD - 1)) * (PERIOD + 1) + (column.astype(np.int64) & (PERIOD - 1))
        a, b, c, d = (table[offset:].take(first) for offset in (0, 1, PERIOD + 1, PERIOD + 2))
        total += ((a + (b - a) * v) * (1 - u) + (c + (d - c) * v) * u) / 2**octave
    return np.asarray(total / (2 - 2 ** (1 - octaves)))


def lattice(centre: Floats, reach: float, spacing: float, seed: int, topic: str) -> Floats:
    """Places within `reach`, about `spacing` apart, and in no rows."""
    (left, front), (right, back) = (centre - reach) // spacing, (centre + reach) // spacing + 1
    cells = np.mgrid[left:right, front:back].reshape(2, -1).T
    shifts = np.column_stack([luck(cells, seed, f"{topic} {axis}") for axis in "xy"])
    places = (cells + 0.8 * shifts + np.outer(cells[:, 1] % 2, (0.5, 0.0))) * spacing
    return np.asarray(places[np.hypot(*(places - centre).T) < reach])
