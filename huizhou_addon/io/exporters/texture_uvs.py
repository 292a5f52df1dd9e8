"""From an Assembly's UVs, in metres, to those of the generated textures."""

from dataclasses import replace

import numpy as np

from ...arrays import Flags, Floats, Ints
from .bodies import UP, Body
from .finishes import FINISHES, Mapping
from .textures import BELOW_GROUND_M

SAME_M = 1e-5
STITCHING_PASSES = 10
UV_STEPS = 2**16  # to a texture, so that corners that meet are equal
_METRES = np.array([finish.metres for finish in FINISHES])
_MAPPINGS = np.array([finish.mapping for finish in FINISHES])


def _stitches(body: Body, is_free: Flags) -> tuple[Floats, Ints]:
    """Each face's island in the texture, after the shift that joins it to its neighbours and so saves vertices."""
    following, faces = body.next_corners, body.corner_faces
    ends = np.array([body.corners, body.corners[following]])
    edges = ends.min(axis=0) * len(body.vertices) + ends.max(axis=0)
    order = np.argsort(edges, kind="stable")
    shared = np.flatnonzero(edges[order[1:]] == edges[order[:-1]])
    own, other = order[np.concatenate([shared, shared + 1])], order[np.concatenate([shared + 1, shared])]
    gaps = body.uvs[own] - body.uvs[following[other]]
    fits = np.abs(body.uvs[following[own]] - body.uvs[other] - gaps).max(axis=1) < SAME_M
    fits &= is_free[faces[own]] & is_free[faces[other]]
    source, target, gaps = faces[own[fits]], faces[other[fits]], gaps[fits]
    islands, shifts = np.arange(len(is_free)), np.zeros((len(is_free), 2))
    for _ in range(STITCHING_PASSES):
        joining = np.flatnonzero(islands[source] < islands[target])
        joining = joining[np.argsort(-islands[source[joining]], kind="stable")]  # the last to be written stays
        shifts[target[joining]] = shifts[source[joining]] + gaps[joining]
        islands[target[joining]] = islands[source[joining]]
    return shifts, islands


def _upright(body: Body) -> Floats:
    normals = body.face_normals()
    level = np.cross(UP, normals)
    lengths = np.linalg.norm(level, axis=1, keepdims=True)
    level = np.where(lengths > SAME_M, level / np.maximum(lengths, SAME_M), (1.0, 0.0, 0.0))
    axes = np.stack([level, np.cross(normals, level)], axis=1)[body.corner_faces]
    return np.asarray(np.einsum("cij,cj->ci", axes, body.vertices[body.corners]) + np.array([0, BELOW_GROUND_M]))


def unwrapped(body: Body, seed: int) -> Body:
    """Another `seed` shows other patches of the textures."""
    faces, random, mappings = body.corner_faces, np.random.default_rng(seed), _MAPPINGS[body.finishes]
    is_scattered, is_upright = mappings == Mapping.SCATTERED, mappings == Mapping.UPRIGHT
    shifts, islands = _stitches(body, is_scattered)
    metres = np.where(is_upright[faces, None], _upright(body), body.uvs + shifts[faces])
    offsets = random.random((len(islands), 2))[islands] * is_scattered[:, None]
    offsets[is_upright, 0] = random.random()
    uvs = metres / _METRES[body.finishes[faces]] + offsets[faces]
    return replace(body, uvs=np.rint(uvs * UV_STEPS) / UV_STEPS)
