"""Corners, knocked ragged by all that has been carried round them."""

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...geometry.cuts import Faces

AT_CORNER_M = 0.011
SHORTEST_EDGE_M = 0.61
HIGHEST_FOOT_M = 3.03  # of an edge that is chipped
STATIONS = 7  # along each edge
ROUNDING_M, DEEPEST_M = 0.008, 0.11
MOST_OF_FACE = 0.45  # of its width
SEEDED_CORNERS = 16
_NEXT = np.array([1, 2, 3, 0])


def _arrises(faces: Faces, is_lime: Flags, corners: Floats) -> list[tuple[int, ...]]:
    """Upright edges at the corners: the face that each rises in and its side, the other face's, and its corner."""
    quads = np.flatnonzero(is_lime & (faces.sizes == 4))
    ids = faces.corners.take(faces.starts.take(quads)[:, None] + np.arange(4))
    x, y, z = (faces.vertices[:, axis].take(ids) for axis in range(3))
    rises = z[:, _NEXT] - z
    quad, side = np.nonzero((np.abs(rises) > SHORTEST_EDGE_M) & (np.minimum(z, z + rises) < HIGHEST_FOOT_M))
    across = np.abs(x[quad, side] - corners[:, :1]) + np.abs(y[quad, side] - corners[:, 1:])
    is_found = across.min(axis=0) < AT_CORNER_M
    is_found &= np.bincount(quad, is_found)[quad] == 1  # a face has room for one
    quad, side, corner = quad[is_found], side[is_found], across[:, is_found].argmin(axis=0)
    columns = (ids[quad, side], ids[quad, _NEXT[side]], rises[quad, side] > 0, quads[quad], side, corner)
    edges = {(a, b): rest for a, b, *rest in np.column_stack(columns).tolist()}
    return [(*own[1:3], *edges[b, a][1:]) for (a, b), own in edges.items() if own[0] and (b, a) in edges]


def _quads(left: Ints, right: Ints) -> Ints:
    """Between two lines of points that run the same way, one pair of lines to a row."""
    return np.stack([left[:, :-1], left[:, 1:], right[:, 1:], right[:, :-1]], axis=2).reshape(-1, 4)


def chipped(faces: Faces, is_lime: Flags, corners: Floats, age: float, seed: int) -> Faces:
    """Each face beside such an edge draws back from it unevenly, and a strip of facets closes the gap.

    Two walls overlap at a corner, so the chances go by the corner and the height, and both lose the same.
    """
    if not len(corners) or not (count := len(arrises := _arrises(faces, is_lime, corners))):
        return faces
    rising, rising_side, falling, falling_side, corner = np.array(arrises).T
    # From here on, a row for each face: those where the edge rises, and then the others, where it runs down.
    gone, side = np.concatenate([rising, falling]), np.concatenate([rising_side, falling_side])
    loops = faces.starts[gone] + (side + np.arange(4)[:, None]) % 4
    ids = faces.corners[loops]
    is_upper = faces.vertices[ids[0, :count], 2] > 0
    table = np.random.default_rng(seed).random((SEEDED_CORNERS, 2, 4, STATIONS))
    places, bites, *sides = table[corner % SEEDED_CORNERS, is_upper.astype(int)].transpose(1, 0, 2)
    shares, depths = np.zeros((2, 2 * count, STATIONS + 2, 1))
    rungs = (np.arange(STATIONS) + 0.1 + 0.8 * places) / STATIONS
    first, second = (ROUNDING_M + DEEPEST_M * age * bites**2 * (0.4 + 0.6 * each) for each in sides)
    shares[:, 1:-1, 0], shares[:, -1] = np.concatenate([rungs, 1 - rungs[:, ::-1]]), 1.0
    depths[:, 1:-1, 0] = np.concatenate([first, second[:, ::-1]])
    a, b, c, d = np.concatenate([faces.vertices[ids], faces.marks[loops]], axis=2)[:, :, None]
    near, far = a + (b - a) * shares, d + (c - d) * shares
    near += (far - near) * np.minimum(
        depths / np.linalg.norm((far - near)[..., :3], axis=2, keepdims=True), MOST_OF_FACE
    )

    points = np.stack([near, far])
    numbers = np.empty(points.shape[:3], int)
    numbers[..., 1:-1] = len(faces.vertices) + np.arange(4 * count * STATIONS).reshape(2, -1, STATIONS)
    numbers[..., 0], numbers[..., -1] = ids[[0, 3]], ids[[1, 2]]
    near_rows, far_rows = np.arange(numbers.size).reshape(numbers.shape)
    up, down = near_rows[:count], near_rows[count:, ::-1]
    quads = np.concatenate([_quads(near_rows, far_rows), _quads(down[:, 1:-1], up[:, 1:-1])])
    tips = np.column_stack([up[:, 0], down[:, 1], up[:, 1], up[:, -1], up[:, -2], down[:, -2]])
    rows = np.concatenate([quads.ravel(), tips.ravel()])

    origins = faces.origins[gone]
    made = Faces(
        np.concatenate([faces.vertices, points[:, :, 1:-1, :3].reshape(-1, 3)]),
        np.repeat([4, 3], [len(quads), 2 * count]),
        numbers.take(rows),
        points.reshape(-1, points.shape[3]).take(rows, axis=0)[:, 3:],
        np.concatenate([origins.repeat(STATIONS + 1), origins[:count].repeat(STATIONS - 1), origins[:count].repeat(2)]),
    )
    return faces.replaced(gone, made)
