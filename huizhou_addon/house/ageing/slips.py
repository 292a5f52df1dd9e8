"""Rows of tiles that waver, and the few tiles that have slipped."""

from dataclasses import replace

import numpy as np

from ...geometry.assembly import Placements, rotation_matrices
from ...kit.tiles import ROW_M, SLIP_M, SLIPS
from .parts import Parts

WAVER_M, SKEW = 0.022, 0.012  # of a patch: to one side, and in radians
RIPPLES = np.array([(0.9, 1.3, 3.1), (2.3, 1.7, 4.3)]).T  # radians to a metre, for each of the two
SLIPS_PER_M2 = 0.16


def wavering(placed: Placements, parts: Parts, age: float, seed: int) -> Placements:
    """By its place, so that a patch and the eave under it go together."""
    phases = np.array([seed % 44, seed % 377])
    aside, turn = (np.sin(placed.positions @ RIPPLES + phases) * (age * (parts.is_patch | parts.is_eave))[:, None]).T
    positions, rotations, heading = placed.positions.copy(), placed.rotations.copy(), placed.rotations[:, 2]
    positions[:, :2] += (WAVER_M * aside * np.array([np.cos(heading), np.sin(heading)])).T
    rotations[:, 2] += SKEW * turn
    return replace(placed, positions=positions, rotations=rotations)


def with_slips(placed: Placements, parts: Parts, age: float, seed: int) -> Placements:
    """Each lies on a row of a patch, well inside it, and counts as part of it."""
    patches = np.flatnonzero(parts.is_patch)
    width, length = 2 * parts.boxes[patches, 1, :2].T
    luck, across, along, sort = np.random.default_rng(seed).random((len(patches), 4)).T
    has_slip = (luck < SLIPS_PER_M2 * age * age * width * length) & (width > 2 * ROW_M) & (length > 1.5 * SLIP_M)
    rows = patches[has_slip]
    spots = np.column_stack(
        [np.floor(across * (width / ROW_M - 1.5)) * ROW_M, along * (length - 1.5 * SLIP_M), 0 * luck]
    )
    offsets = (rotation_matrices(placed.rotations[rows]) @ (spots[has_slip] * placed.scales[rows])[..., None])[..., 0]
    return Placements(
        placed.parts + tuple(SLIPS[int(each * len(SLIPS))] for each in sort[has_slip].tolist()),
        np.concatenate([placed.positions, placed.positions[rows] + offsets]),
        *(np.concatenate([values, values[rows]]) for values in (placed.rotations, placed.scales, placed.solids)),
    )
