"""Find the transformation that carried points from one place to another."""

import numpy as np

from ..arrays import Floats

SAMPLE = 256  # points, of a mesh that may have a million
TRIALS, TRIAL_POINTS = 24, 5
MOST = 0.75  # the share of points that must agree before the rest count as moved by hand
PRECISION = 1e-4  # of the points' spread
SINGLE_PRECISION = 5e-7  # of their distance from the origin


def transformed(points: Floats, matrix: Floats) -> Floats:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def _least_squares(before: Floats, after: Floats) -> Floats:
    """What flat points leave open stays as it was."""
    start, end, matrix = before.mean(axis=0), after.mean(axis=0), np.eye(4)
    matrix[:3, :3] += np.linalg.lstsq(before - start, after - end - (before - start), rcond=PRECISION)[0].T
    matrix[:3, 3] = end - matrix[:3, :3] @ start
    return matrix


def _without_rounding(matrix: Floats, before: Floats, after: Floats, slack: float) -> Floats:
    """A turn that is all but rigid is made so, or a size would creep with each rebuild."""
    left, _, right = np.linalg.svd(matrix[:3, :3])
    for linear in (np.eye(3), left @ right):
        rigid = np.eye(4)
        rigid[:3, :3], rigid[:3, 3] = linear, after.mean(axis=0) - linear @ before.mean(axis=0)
        if np.abs(transformed(before, rigid) - after).max() <= slack:
            return rigid
    return matrix


def fitted_matrix(before: Floats, after: Floats) -> tuple[Floats, float]:
    """The 4×4 matrix that the most points agree on, and their share. With little agreement, it is the identity."""
    if np.array_equal(before, after):
        return np.eye(4), 1.0
    random = np.random.default_rng(0)
    chosen = random.permutation(len(before))[:SAMPLE]
    before, after = before[chosen].astype(float), after[chosen].astype(float)
    if not np.isfinite(before + after).all():
        return np.eye(4), 0.0
    slack = PRECISION * np.ptp(after, axis=0).max() + SINGLE_PRECISION * np.abs(after).max()
    best = np.abs(before - after).max(axis=1) <= slack
    for trial in range(TRIALS):
        if best.mean() >= MOST:
            break
        some = random.permutation(len(before))[: TRIAL_POINTS if trial else None]
        agrees = np.abs(transformed(before, _least_squares(before[some], after[some])) - after).max(axis=1) <= slack
        best = agrees if agrees.sum() > best.sum() else best
    before, after, share = before[best], after[best], float(best.mean())
    if share < 1 - MOST:
        return np.eye(4), share
    matrix = _without_rounding(_least_squares(before, after), before, after, slack)
    return matrix if abs(np.linalg.det(matrix)) > PRECISION**3 else np.eye(4), share
