"""Plants in their places: which, where, how large, and of what colour."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.height_grid import HeightGrid
from .noise import luck
from .plant_models import PLANTS, plant_size

NUMBERS = {name: number for number, name in enumerate(PLANTS)}
CANOPY_CELL_M = 4.0
LOW_M = 1.6  # a lower plant hides nothing


@dataclass(frozen=True)
class Planting:
    plants: Ints  # places in PLANTS
    feet: Floats
    rotations: Floats  # Euler XYZ
    scales: Floats
    tints: Floats

    @property
    def sizes(self) -> Floats:
        """Radius and height."""
        return np.asarray(np.array([plant_size(name) for name in PLANTS])[self.plants] * self.scales[:, 1:])


def chances(places: Floats, topic: str) -> Floats:
    """Each plant's own, from where it stands."""
    return luck(places * 8, 0, topic)


def planted(name: str, places: Floats, heights: Floats, sizes: tuple[float, float], tints: Floats) -> Planting:
    """Each turned at random, and scaled by between the two `sizes`."""
    size, slimness, turn = (chances(places, topic) for topic in ("size", "slimness", "turn"))
    scales = (sizes[0] + (sizes[1] - sizes[0]) * size)[:, None] * (1 + np.outer(slimness - 0.5, (-0.2, -0.2, 0.25)))
    rotations, feet = np.outer(turn, (0.0, 0.0, math.tau)), np.column_stack([places, heights])
    return Planting(np.full(len(places), NUMBERS[name]), feet, rotations, scales, np.broadcast_to(tints, feet.shape))


def together(plantings: Iterable[Planting]) -> Planting:
    parts = list(plantings)
    return Planting(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Planting)))


def canopy_of(planting: Planting, centre: Floats, reach: float) -> HeightGrid:
    """How high the crowns stand above the ground."""
    cell = max(CANOPY_CELL_M, reach / 250)
    half = math.ceil(reach / cell)
    radii, heights = planting.sizes.T
    tops, cells = np.zeros((2 * half + 1,) * 2), np.rint((planting.feet[:, :2] - centre) / cell).astype(int) + half
    most = math.ceil(radii.max(initial=0.0) / cell)
    is_inside = (heights > LOW_M) & (np.abs(cells - half).max(axis=1) < half - most)
    radii, heights, cells = radii[is_inside], heights[is_inside], cells[is_inside]
    for shift in np.mgrid[-most : most + 1, -most : most + 1].reshape(2, -1).T:
        under = np.flatnonzero(radii + cell / 3 > cell * np.hypot(*shift))
        np.maximum.at(tops, tuple((cells[under] + shift).T[::-1]), heights[under])
    return HeightGrid(centre[0] - half * cell, centre[1] - half * cell, cell, tops)
