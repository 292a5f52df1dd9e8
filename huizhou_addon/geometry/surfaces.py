"""A smooth surface through scattered heights: a thin plate in tension, solved from a coarse grid to a fine one."""

import numpy as np

from ..arrays import Flags, Floats, Ints

FIT = 400.0  # how much dearer it is to miss a height than to bend
COARSEST = 12  # nodes along the longer side
STEPS = (50, 400)  # of the solver, on a grid of 512 nodes a side and at most
SOLVED = 1e-16  # of the first residual's square
OVERSHOOT = 0.25  # of the range of the heights: how far the surface may leave it
RIM_CELLS = 3
RIM_STIFFNESS = 2.0


class _Plate:
    """Its energy is bending, stretching, and the misses at `places`, which are columns and rows."""

    def __init__(self, places: Floats, heights: Floats, shape: tuple[int, int], stiffness: float) -> None:
        self._shape, self._tension = shape, 1 / stiffness**2
        # All that fall by one node count as one.
        _, owner, counts = np.unique(np.rint(places) @ (1, shape[1]), return_inverse=True, return_counts=True)
        x, y, self._heights = (np.bincount(owner, values) / counts for values in (*places.T, heights))
        column, row = np.minimum(x.astype(int), shape[1] - 2), np.minimum(y.astype(int), shape[0] - 2)
        u, v = x - column, y - row
        self._nodes: Ints = row * shape[1] + column + np.array([0, 1, shape[1], shape[1] + 1])[:, None]
        self._shares = np.array([(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v])

    def _spread(self, values: Floats) -> Floats:
        size = self._shape[0] * self._shape[1]
        return FIT * np.bincount(self._nodes.ravel(), (self._shares * values).ravel(), size).reshape(self._shape)

    def _forces(self, z: Floats) -> Floats:
        forces = self._spread((z.ravel()[self._nodes] * self._shares).sum(axis=0))
        east, north = np.diff(z, axis=1), np.diff(z, axis=0)
        twist = 2 * np.diff(east, axis=0)
        for slope, total, twisted in ((north, forces, None), (east.T, forces.T, twist.T)):
            bend, pull = np.diff(slope, axis=0), self._tension * slope
            pull[1:] += bend
            pull[:-1] -= bend
            if twisted is not None:
                pull[:, 1:] += twisted
                pull[:, :-1] -= twisted
            total[1:] += pull
            total[:-1] -= pull
        return forces

    def relaxed(self, z: Floats, steps: int) -> Floats:
        """By conjugate gradients."""
        ease = 1 / (self._spread(self._shares.sum(axis=0)) / 2 + 20 + 4 * self._tension)
        residual = self._spread(self._heights) - self._forces(z)
        way = residual * ease
        size = first = float((residual * way).sum())
        for _ in range(steps):
            if size <= SOLVED * first:
                break
            forces = self._forces(way)
            length = size / float((way * forces).sum())
            z, residual = z + length * way, residual - length * forces
            eased = residual * ease
            size, before = float((residual * eased).sum()), size
            way = eased + size / before * way
        return z


def _doubled(z: Floats) -> Floats:
    """With a row between each two, on a cubic."""
    wide = np.concatenate([2 * z[:1] - z[1:2], z, 2 * z[-1:] - z[-2:-1]])
    doubled = np.repeat(z, 2, axis=0)[:-1]
    doubled[1::2] = (9 * (wide[1:-2] + wide[2:-1]) - wide[:-3] - wide[3:]) / 16
    return doubled


def _solved(places: Floats, heights: Floats, shape: tuple[int, int], stiffness: float) -> Floats:
    start = np.zeros(shape)
    if max(shape) > COARSEST:
        coarse = _solved(places / 2, heights, (shape[0] // 2 + 1, shape[1] // 2 + 1), stiffness / 2)
        start = _doubled(_doubled(coarse).T).T[: shape[0], : shape[1]].copy()
    steps = min(max(STEPS[0] * 512 // max(shape), STEPS[0]), STEPS[1])
    return _Plate(places, heights, shape, stiffness).relaxed(start, steps)


def surface_through(places: Floats, heights: Floats, shape: tuple[int, int], stiffness: float) -> Floats:
    """Heights for each row and column of a grid, of `places` given as column and row within it.

    A slope carries on for about `stiffness` cells past the last height that shows it.
    """
    middle, level = places.mean(axis=0), heights.mean()
    # Tension would flatten even a plane, so only what differs from one is solved for.
    tilt = np.linalg.lstsq(places - middle, heights - level, rcond=1e-3)[0]
    rest = _solved(places, heights - level - (places - middle) @ tilt, shape, stiffness)
    rows, columns = np.indices(shape)
    surface = rest + level + (columns - middle[0]) * tilt[0] + (rows - middle[1]) * tilt[1]
    slack = OVERSHOOT * np.ptp(heights)
    return np.asarray(surface.clip(heights.min() - slack, heights.max() + slack))


def grown(cells: Flags) -> Flags:
    """By one cell each way."""
    more = cells.copy()
    for view in (more, more.T):
        view[1:] |= view[:-1].copy()
        view[:-1] |= view[1:].copy()
    return more


def gaps_filled(heights: Floats) -> Floats:
    """With a surface in place of each NaN. There must be some number."""
    is_gap = np.isnan(heights)
    if not is_gap.any():
        return heights
    near = is_gap
    for _ in range(RIM_CELLS):
        near = grown(near)
    rows, columns = (np.flatnonzero(near.any(axis=axis)) for axis in (1, 0))
    window, filled = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1], heights.copy()
    part, rim = filled[window], (near & ~is_gap)[window]
    surface = surface_through(np.argwhere(rim)[:, ::-1].astype(float), part[rim], rim.shape, RIM_STIFFNESS)
    part[is_gap[window]] = surface[is_gap[window]]
    return filled
