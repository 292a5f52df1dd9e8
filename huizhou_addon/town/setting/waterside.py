"""Plain stonework at the water: slab bridges (石板桥), and the steps where clothes are washed (水埠)."""

import math
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED

SLAB_M = (4.4, 0.6, 0.22)  # the longest, and its width and thickness
PIER_M, COURSE_M = 0.55, 0.3
BED_M = 0.5
RISER_M, TREAD_M, FLIGHT_M = 0.17, 0.32, 0.95
WASHING_STONE_M = 1.3


def add_slab_bridge(out: Builder, ends: Floats, width: float, deck: float, water: float) -> None:
    (x, y), (dx, dy), length = ends[0].tolist(), (ends[1] - ends[0]).tolist(), math.dist(*ends)
    joints = np.linspace(0, length, math.ceil(length / SLAB_M[0]) + 1).tolist()
    seams = np.linspace(-width / 2, width / 2, max(1, round(width / SLAB_M[1])) + 1).tolist()
    out.piece("slab bridge", (length, width, deck - water))
    with out.at(x, y, 0.0, math.atan2(dy, dx)):
        for span, (start, end) in enumerate(pairwise(joints)):
            for row, (right, left) in enumerate(pairwise(seams)):
                top = deck - 0.012 - 0.008 * ((span + 2 * row) % 3)
                out.box(Role.FLAGSTONE, (start, end - 0.015), (right, left - 0.015), (top - SLAB_M[2], top), DRESSED)
        for joint in joints:
            for course, top in enumerate(np.arange(deck - SLAB_M[2], water - BED_M, -COURSE_M).tolist()):
                half, proud = PIER_M / 2 + 0.02 * course, width / 2 + 0.06 + 0.05 * (course % 2)
                out.box(
                    Role.BLUESTONE,
                    (joint - half, joint + half),
                    (-proud, proud),
                    (top - COURSE_M + 0.012, top),
                    DRESSED,
                )


def add_washing_steps(out: Builder, bank: Floats, inward: Floats, top: float, water: float) -> None:
    """They go down along the bank, to a broad stone just out of the water."""
    count = max(1, round((top - water) / RISER_M) - 1)
    out.piece("washing steps", (count * TREAD_M + WASHING_STONE_M, FLIGHT_M, top - water))
    with out.at(float(bank[0]), float(bank[1]), 0.0, math.atan2(-inward[0], inward[1])):
        for step in range(count + 1):
            start, is_last = step * TREAD_M, step == count
            span, reach = (
                (start - 0.6 * (step == 0), start + (WASHING_STONE_M if is_last else TREAD_M)),
                FLIGHT_M + 0.3 * is_last,
            )
            out.box(
                Role.FLAGSTONE, span, (-0.2, reach), (water - BED_M, top - (top - water - 0.1) * step / count), DRESSED
            )
