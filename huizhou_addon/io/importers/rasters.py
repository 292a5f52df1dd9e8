"""The image processing that tracing needs, in NumPy alone, since Blender has no other library for it."""

import numpy as np
import shapely

from ...arrays import Flags, Floats, Ints, Shapes


def smoothed(image: Floats, sigma: float) -> Floats:
    """A Gaussian blur over the first two axes."""
    reach = int(3 * sigma + 0.5)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    for _ in range(2):
        padded = np.pad(image, [(reach, reach)] + [(0, 0)] * (image.ndim - 1), mode="symmetric")
        total = np.zeros(image.shape, np.float32)
        for shift, weight in enumerate((weights / weights.sum()).tolist()):
            total += weight * padded[shift : shift + len(image)]
        image = total.swapaxes(0, 1)
    return image


def shrunk(image: Floats, factor: int) -> Floats:
    rows, columns = (size // factor for size in image.shape[:2])
    blocks = image[: rows * factor, : columns * factor].reshape(rows, factor, columns, factor, -1)
    return np.asarray(blocks.mean(axis=(1, 3), dtype=np.float32))


def steepness(image: Floats) -> Floats:
    """The size of the gradient, over all channels."""
    squares = sum((np.gradient(image, axis=axis) ** 2).mean(axis=2) for axis in (0, 1))
    return np.asarray(np.sqrt(squares))


def sampled(image: Floats, points: Floats) -> Floats:
    """Bilinear, at (x, y) where a pixel's corner is at whole numbers."""
    limits = np.array(image.shape[1::-1]) - 1
    places = np.clip(points - 0.5, 0, limits - 1e-6)
    (x, y), (u, v) = np.moveaxis(places.astype(int), -1, 0), np.moveaxis(places % 1, -1, 0)[..., None]
    low, high = (image[row, x] * (1 - u) + image[row, x + 1] * u for row in (y, y + 1))
    return np.asarray(low * (1 - v) + high * v)


def _roots(parents: Ints) -> Ints:
    while not np.array_equal(further := parents[parents], parents):
        parents = further
    return parents


def joined(count: int, first: Ints, second: Ints) -> Ints:
    """For each of `count` things, the number of its group, once these pairs are joined."""
    parents = np.arange(count, dtype=np.int32)
    while (apart := parents[first] != parents[second]).any():
        ones, others = parents[first[apart]], parents[second[apart]]
        np.minimum.at(parents, np.maximum(ones, others), np.minimum(ones, others))
        parents = _roots(parents)
    return np.asarray((np.cumsum(parents == np.arange(count), dtype=np.int32) - 1)[parents])


def labelled(mask: Flags) -> Ints:
    """Each connected patch gets a number from 1, and the rest 0. Runs along the rows are joined to those above."""
    starts = mask & ~np.pad(mask, ((0, 0), (1, 0)))[:, :-1]
    runs = np.cumsum(starts, dtype=np.int32).reshape(mask.shape) * mask
    meeting = mask[1:] & mask[:-1] & (starts[1:] | starts[:-1])
    return np.asarray(joined(runs.max(initial=0) + 1, runs[1:][meeting], runs[:-1][meeting])[runs])


def basins(heights: Floats, flat: float) -> Ints:
    """A watershed: pixels that run down to the same hollow share a number. Below `flat`, all is one level."""
    rows, columns = heights.shape
    padded = np.pad(heights, 1, constant_values=np.inf)
    steepest, step = np.zeros(heights.shape, np.float32), np.zeros(heights.shape, np.int32)
    for down, across in ((y, x) for y in (-1, 0, 1) for x in (-1, 0, 1) if x or y):
        beside = padded[1 + down : 1 + down + rows, 1 + across : 1 + across + columns]
        fall = (heights - beside) / abs(down + 1j * across)
        step[fall > steepest] = down * columns + across
        np.maximum(steepest, fall, out=steepest)
    step[heights < flat] = 0
    ends = _roots(np.arange(heights.size, dtype=np.int32) + step.ravel())
    return np.asarray(labelled(step == 0).ravel()[ends].reshape(heights.shape))


def neighbours(labels: Ints) -> tuple[Ints, Ints]:
    """Each pair of labels that touch, both ways round."""
    count = int(labels.max()) + 1
    sides = ((labels[1:], labels[:-1]), (labels[:, 1:], labels[:, :-1]))
    keys = np.unique(np.concatenate([a[a != b].astype(np.int64) * count + b[a != b] for a, b in sides]))
    first, second = np.divmod(keys, count)
    return np.append(first, second), np.append(second, first)


def _straight_runs(is_edge: Flags) -> Floats:
    """(n, 2, 2): the ends of each unbroken stretch along a row, as (column, row)."""
    change = np.diff(np.pad(is_edge, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    return np.stack([np.argwhere(change == sign)[:, ::-1] for sign in (1, -1)], axis=1).astype(float)


def patches(labels: Ints) -> tuple[Shapes, Ints]:
    """The outline of each labelled patch along its pixels' edges, and its label."""
    padded = np.pad(labels, 1)
    level = _straight_runs(padded[1:, 1:-1] != padded[:-1, 1:-1])
    upright = _straight_runs((padded[1:-1, 1:] != padded[1:-1, :-1]).T)[..., ::-1]
    if not len(level):
        return np.empty(0, object), np.empty(0, int)
    noded = shapely.node(shapely.multilinestrings(np.concatenate([level, upright])))
    faces = shapely.get_parts(shapely.polygonize([noded]))
    x, y = shapely.get_coordinates(shapely.point_on_surface(faces)).astype(int).T
    return faces[labels[y, x] > 0], labels[y, x][labels[y, x] > 0]
