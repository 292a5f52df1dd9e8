"""Ponds and streams, inside banks of coursed stone. Outside the town, the landscape gives them banks of its own."""

import math
from itertools import pairwise

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.assembly import Assembly, Role
from ...geometry.builder import Builder
from ...geometry.polygons import convex_faces, polygons_of
from ..land import BANK_M, segments_of
from ..streams import mouths_of
from .surroundings import LANE_M, Surroundings, builder, drape

STONE_M = (0.8, 1.6)
KERB_M = 0.17  # the depth of the top course
COURSE_M = 0.27
BANK_AGE = 0.35  # any older, and stone so near the ground is all moss
LIP_M = 0.05
LEAST_KERB_M = 0.14  # above the water
UNDER_WATER_M = 0.15
DEEPEST_WEIR_M = 6.0
MOST_STONES = 4000  # on a longer shore, each is longer
QUAY_M = 5.0  # is built at a time


def _bank(out: Builder, around: Surroundings, start: Floats, end: Floats, scale: float) -> None:
    """The water is on the left."""
    length, chance = math.dist(start, end), around.chance(start.round(2))
    count = max(1, round(length / (scale * sum(STONE_M) / 2)))
    cuts = [-0.12, *((k + chance.uniform(-0.25, 0.25)) * length / count for k in range(1, count)), length + 0.12]
    middles = start + np.outer([(a + b) / 2 for a, b in pairwise(cuts)], (end - start) / length)
    with out.at(float(start[0]), float(start[1]), 0.0, math.atan2(*(end - start)[::-1])):
        for (low, high), middle, ground in zip(pairwise(cuts), middles, around.heights(middles).tolist(), strict=True):
            level = around.water_level(*middle)
            top = max(ground + LANE_M + 0.02, level + LEAST_KERB_M) + chance.uniform(0, 0.02)
            out.box(
                Role.FLAGSTONE,
                (low + 0.008, high - 0.008),
                (-BANK_M, LIP_M + chance.uniform(0, 0.03)),
                (top - KERB_M, top),
            )
            z, foot = top - KERB_M + 0.005, min(level, ground) - UNDER_WATER_M
            while z > foot:
                shift, face = (
                    chance.uniform(-0.3, 0.3) * (cuts[0] < low and high < cuts[-1]),
                    chance.uniform(-0.02, 0.03),
                )
                out.box(
                    Role.BLUESTONE,
                    (low + min(shift, 0), high + max(shift, 0)),
                    (0.04 - BANK_M, face),
                    (z - COURSE_M, z - 0.012),
                )
                z -= COURSE_M


def quays_of(around: Surroundings, reach: float = BANK_M) -> Floats:
    """(n, 2, 2), with the water on the left. A stream that goes on is not walled across."""
    water = around.ground.water
    edges = segments_of(water.simplify(0.02).segmentize(QUAY_M) if around.is_dug else water.simplify(0.02))
    if around.is_dug:
        middles = edges.mean(axis=1)
        is_kept = shapely.contains_xy(around.limits, *middles.T)
        for mouth in (mouth for body in polygons_of(water) for mouth in mouths_of(body, around.plot_tree)):
            is_kept &= np.hypot(*(middles - mouth.place).T) > 1.3 * mouth.width
        edges = edges[is_kept]
    return np.asarray(edges[around.wants(shapely.buffer(shapely.linestrings(edges), reach, quad_segs=1))])


def waters(around: Surroundings) -> Assembly:
    out = builder("water")
    out.age = BANK_AGE
    for reach, level in around.reaches:
        left, front, right, back = reach.bounds
        out.piece("surface", (right - left, back - front, 0.0))
        drape(out, Role.WATER, convex_faces(np.array([reach])), lambda points: np.zeros(len(points)), level)
        if not around.is_level:
            edges = segments_of(reach)[:, [0, 1, 1, 0]]
            zs = np.broadcast_to(level - np.array([DEEPEST_WEIR_M, DEEPEST_WEIR_M, 0.0, 0.0]), edges.shape[:2])
            out.faces(Role.BLUESTONE, np.dstack([edges, zs]).tolist())
    out.component("bank")
    if around.reaches:
        shore = around.ground.water
        out.piece("stone bank", (shore.length, BANK_M, KERB_M))
        for start, end in quays_of(around):
            _bank(out, around, start, end, max(1.0, shore.length / MOST_STONES))
    return out.finish()
