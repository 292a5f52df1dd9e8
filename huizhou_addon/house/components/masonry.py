"""Lime-washed brickwork with real openings, and where the rain stains it."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ...geometry.assembly import UNSTAINED, Role, Vector
from ...geometry.builder import Builder
from ..openings import outline
from ..scheme import Opening, Rake, Step, Wall

INDOOR_EXPOSURE = 0.08
SHELTER_M = 0.5  # the stain under one coping blends into the next over this distance
CLOSEST_CUTS_M = 0.01
THINNEST_STRIP_M = 2e-4
MITRED = math.radians(82)  # at a sharper corner, a square end would come through the next wall


def skyline_of(wall: Wall) -> tuple[list[float], list[float]]:
    """The wall's top as the weather sees it: unbroken, so that the stains show no seam."""
    if wall.gable:
        return [x for x, _ in wall.gable], [z for _, z in wall.gable]
    if wall.rake:
        return [0.0, wall.length], [wall.shoulder + rise for rise in wall.rake]
    if wall.under_roof:
        tops = [(x, step.top) for step in wall.steps for x in step[:2]]
        rakes = [rake[:2] for stretch in wall.under_roof for rake in stretch]
        tops = sorted(tops + [rake for rake in rakes if all(abs(rake[0] - x) > SHELTER_M for x, _ in tops)])
        return [x for x, _ in tops], [z for _, z in tops]
    if not wall.steps:
        return [0.0], [wall.shoulder]
    knots = [(wall.steps[0].low, wall.steps[0].top)]
    for left, right in pairwise(wall.steps):
        higher = max(left, right, key=lambda step: step.top)
        blend = min(SHELTER_M, (higher.high - higher.low) / 3)
        at = (left.high - blend, left.high) if higher is left else (left.high, left.high + blend)
        knots += [(at[0], left.top), (at[1], right.top)]
    return [x for x, _ in knots], [z for _, z in knots]


def _shelter(wall: Wall) -> tuple[list[float], list[float]]:
    """Where a lower wall goes on from an end, the stains come down to meet its own."""
    knots, heights = skyline_of(wall)
    blend = min(SHELTER_M, wall.length / 3)
    for end, at, inner in zip(wall.ends, (0.0, wall.length), (blend, wall.length - blend), strict=True):
        if end.top is not None and end.top < np.interp(at, knots, heights):
            kept = [(x, z) for x, z in zip(knots, heights, strict=True) if (x - inner) * (at - inner) < 0]
            line = sorted([*kept, (inner, float(np.interp(inner, knots, heights))), (at, end.top)])
            knots, heights = [x for x, _ in line], [z for _, z in line]
    return knots, heights


def _shaped(wall: Wall, thickness: float, corners: Floats, foot: float) -> Floats:
    """The top follows a slanting eave, and an end is cut along the wall round a sharp corner."""
    xs, ys, zs = corners.T.copy()
    if wall.rake:
        zs += np.interp(xs, (0.0, wall.length), wall.rake) * (zs > wall.shoulder - CLOSEST_CUTS_M)
    for end, at, sign in zip(wall.ends, (0.0, wall.length), (1, -1), strict=True):
        if foot > 0 if end.cut else end.angle < MITRED:
            whole = thickness / math.tan(end.angle) + CLOSEST_CUTS_M  # so that its end is not in that wall's face
            span = end.cut or min(2 * whole, wall.length / 2)
            slant = min(whole, span - CLOSEST_CUTS_M)
            xs += sign * slant * (ys / thickness) * (1 - sign * (corners[:, 0] - at) / span).clip(0, 1)
    return np.column_stack([xs, ys, zs])


def _between(edge: Sequence[tuple[float, float, float]], x: float) -> tuple[float, float]:
    index = min(max(bisect_right(edge, (x,)), 1), len(edge) - 1)
    (x0, low0, high0), (x1, low1, high1) = edge[index - 1], edge[index]
    share = (x - x0) / (x1 - x0)
    return low0 + (low1 - low0) * share, high0 + (high1 - high0) * share


def lay_masonry(
    out: Builder, wall: Wall, thickness: float, foot: float, tops: Sequence[Step], openings: Sequence[Opening] = ()
) -> None:
    """One closed solid in the wall's frame, cut into upright strips wherever its outline changes."""
    knots, heights = _shelter(wall)
    # A hole is a little smaller than its frame, which then has no gap round it.
    holes = [(outline(opening, opening.frame / 2), opening.kind == "window") for opening in openings]
    cuts = {x for step in tops for x in step[:2]} | {x for edge, _ in holes for x, _, _ in edge}
    cuts |= {x for x in knots if tops[0].low < x < tops[-1].high and all(abs(x - cut) > CLOSEST_CUTS_M for cut in cuts)}
    faces: list[list[Vector]] = []
    sills: list[float] = []

    def add_ledge(x0: float, z0: float, x1: float, z1: float) -> None:
        """A face across the thickness. The solid is on its right, seen from outside."""
        if abs(x1 - x0) + abs(z1 - z0) > 1e-3:
            faces.append([(x0, 0, z0), (x1, 0, z1), (x1, thickness, z1), (x0, thickness, z0)])
            sills.append(np.nan)

    for x0, x1 in pairwise(sorted(cuts)):
        if x1 - x0 < THINNEST_STRIP_M:
            continue
        middle = (x0 + x1) / 2
        top = next(step.top for step in tops if step.high > middle)
        gaps = sorted(
            (*_between(edge, x0), *_between(edge, x1), drips)
            for edge, drips in holes
            if edge[0][0] < middle < edge[-1][0]
        )
        low0 = low1 = foot  # up the strip: solid from `low` to `high`, then a hole as far as `next`
        for high0, next0, high1, next1, drips in (*gaps, (top, top, top, top, False)):
            corners = [(x0, low0), (x1, low1), (x1, high1), (x0, high0)]
            faces += [[(x, 0, z) for x, z in corners], [(x, thickness, z) for x, z in reversed(corners)]]
            sills += [high0 if drips else np.nan, np.nan]
            add_ledge(x0, high0, x1, high1)
            add_ledge(x1, low1, x0, low0)
            low0, low1 = next0, next1
    for edge, _ in holes:
        add_ledge(edge[0][0], edge[0][2], edge[0][0], edge[0][1])
        add_ledge(edge[-1][0], edge[-1][1], edge[-1][0], edge[-1][2])
    levels = [foot, *(step.top for step in tops), foot]
    for x, (before, after) in zip((*(step.low for step in tops), tops[-1].high), pairwise(levels), strict=True):
        add_ledge(x, before, x, after)

    corners_of_faces = np.array(faces).reshape(-1, 3)
    if wall.rake or any(end.cut or end.angle < MITRED for end in wall.ends):
        corners_of_faces = _shaped(wall, thickness, corners_of_faces, foot)
        faces = corners_of_faces.reshape(-1, 4, 3).tolist()
    xs, ys, zs = corners_of_faces.T
    # Indoors the rain does not reach.
    exposure = np.where((ys > 0) & (foot < wall.shoulder), INDOOR_EXPOSURE, 1.0)
    below_sill = np.nan_to_num(np.repeat(sills, 4) - zs, nan=UNSTAINED)
    out.faces(Role.LIME, faces, np.column_stack([(np.interp(xs, knots, heights) - zs) * exposure, below_sill]))


def lay_rake(out: Builder, wall: Wall, thickness: float, stretch: Sequence[Rake]) -> None:
    """山尖: one closed solid, from the wall's shoulder up to the roof."""
    rings: list[list[Vector]] = [
        [(x, 0, wall.shoulder), (x, 0, outer), (x, thickness, inner), (x, thickness, wall.shoulder)]
        for x, outer, inner in stretch
    ]
    faces = [[a[k - 1], b[k - 1], b[k], a[k]] for a, b in pairwise(rings) for k in range(4)]
    faces += [rings[0], rings[-1][::-1]]
    xs, ys, zs = np.array(faces).reshape(-1, 3).T
    below = np.maximum(np.interp(xs, *_shelter(wall)) - zs, 0.0) * np.where(ys > 0, INDOOR_EXPOSURE, 1.0)
    out.faces(Role.LIME, faces, np.column_stack([below, np.full(len(below), UNSTAINED)]))
