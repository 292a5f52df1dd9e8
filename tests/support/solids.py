"""An Assembly as separate solids that can be tested against one another."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import bpy  # noqa: F401  (mathutils comes with it)
import numpy as np
from mathutils.bvhtree import BVHTree

from huizhou_addon.geometry.assembly import Role, rotation_matrices
from huizhou_addon.geometry.shapes import BOX
from huizhou_addon.house.kit.catalogue import part_mesh

TOUCH_M = 0.025


@dataclass(eq=False)
class Solid:
    component: str
    kind: str
    piece: int
    role: Role | None  # None for a kit part
    points: np.ndarray
    faces: list

    @cached_property
    def tree(self):
        return BVHTree.FromPolygons(self.points.tolist(), self.faces)


def _faces(corners, sizes):
    return [face.tolist() for face in np.split(corners, np.cumsum(sizes)[:-1])]


@cache
def _stand_in(part):
    """Rafters as they are; the finely modelled parts as their bounds."""
    mesh = part_mesh(part)
    if part.startswith("rafters"):
        return mesh.vertices, _faces(mesh.corners, mesh.face_sizes)
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    return (BOX.vertices + 0.5) * (high - low) + low, _faces(BOX.corners, BOX.face_sizes)


def solids_of(assembly):
    mesh, placed, found = assembly.mesh, assembly.placements, []

    def add(solid, role, points, faces):
        number = assembly.solid_pieces[solid]
        found.append(
            Solid(assembly.pieces[number].component, assembly.pieces[number].kind, number, role, points, faces)
        )

    starts = np.flatnonzero(np.diff(mesh.solids, prepend=-1, append=-1))
    corner_starts = np.append(mesh.face_starts, len(mesh.corners))
    for first, last in pairwise(starts):
        used, corners = np.unique(mesh.corners[corner_starts[first] : corner_starts[last]], return_inverse=True)
        add(
            mesh.solids[first],
            Role(mesh.roles[first]),
            mesh.vertices[used],
            _faces(corners, mesh.face_sizes[first:last]),
        )
    rows = zip(
        placed.parts, placed.positions, rotation_matrices(placed.rotations), placed.scales, placed.solids, strict=True
    )
    for part, position, rotation, scale, solid in rows:
        points, faces = _stand_in(part)
        add(solid, None, (points * scale) @ rotation.T + position, faces)
    return found


def tree_of(solids):
    points, faces = [], []
    for solid in solids:
        faces += [[index + len(points) for index in face] for face in solid.faces]
        points += solid.points.tolist()
    return BVHTree.FromPolygons(points, faces)


def _near(points, tree):
    return any(tree.find_nearest(point, TOUCH_M)[0] is not None for point in points.tolist())


def floating(solids, supports):
    """Those that touch neither a support nor, through one another, anything that does."""
    waiting = list(solids)
    while waiting and supports:
        tree, points = tree_of(supports), np.concatenate([solid.points for solid in supports])

        def touches(solid, tree=tree, points=points):
            close = ((points > solid.points.min(axis=0) - TOUCH_M) & (points < solid.points.max(axis=0) + TOUCH_M)).all(
                axis=1
            )
            return solid.tree.overlap(tree) or _near(solid.points, tree) or _near(points[close], solid.tree)

        supports = [solid for solid in waiting if touches(solid)]
        waiting = [solid for solid in waiting if solid not in supports]
    return waiting
