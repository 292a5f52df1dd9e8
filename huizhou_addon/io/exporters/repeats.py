"""Find the plinths, posts and beams of a building that differ only in where they stand."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from .bodies import Body, grouped
from .model import Group
from .poses import Poses

SAME_M = 1e-4
LEAST_TRIANGLES = 24  # a box costs little more than the node that would place it
LEAST_COPIES = 4


def repeats_as_parts(group: Group) -> Group:
    body = group.body
    if body is None:
        return group
    alike: dict[bytes, list[tuple[int, Floats]]] = {}
    is_heavy = np.bincount(body.solids, body.face_sizes - 2)[body.solids] >= LEAST_TRIANGLES
    corners = np.flatnonzero(is_heavy[body.corner_faces])
    faces, points = body.corner_faces[corners], body.vertices[body.corners[corners]]
    for solid, own in grouped(body.solids[faces]):
        shape = np.rint((points[own] - points[own[0]]) / SAME_M).astype(int)
        key = shape.tobytes() + body.finishes[faces[own]].tobytes()
        alike.setdefault(key, []).append((solid, points[own].mean(axis=0)))
    repeated = [copies for copies in alike.values() if len(copies) >= LEAST_COPIES]
    if not repeated:
        return group
    parts: list[Body] = []
    for copies in repeated:
        first = body.with_faces(np.flatnonzero(body.solids == copies[0][0]))
        parts += [replace(first, vertices=first.vertices - copies[0][1])] * len(copies)
    solids, centres = zip(*(copy for copies in repeated for copy in copies), strict=True)
    others = np.flatnonzero(~np.isin(body.solids, solids))
    poses = Poses(
        np.concatenate([group.poses.positions, centres]),
        np.concatenate([group.poses.rotations, np.tile(np.eye(3), (len(parts), 1, 1))]),
        np.concatenate([group.poses.scales, np.ones((len(parts), 3))]),
    )
    return Group(group.piece, body.with_faces(others) if len(others) else None, (*group.parts, *parts), poses)
