"""An Assembly as separate solids that can be tested against one another."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import bpy  # noqa: F401  (mathutils comes with it)
import numpy as np
from mathutils.bvhtree import BVHTree

from huizhou_addon.geometry.assembly import Role, face_normals, rotation_matrices
from huizhou_addon.geometry.shapes import BOX
from huizhou_addon.kit.catalogue import part_mesh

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


def unsound_faces(assembly):
    mesh, placed = assembly.mesh, assembly.placements
    if not all(
        np.isfinite(values).all()
        for values in (mesh.vertices, mesh.uvs, mesh.stains, placed.positions, placed.rotations, placed.scales)
    ):
        yield "NaN"
    points = mesh.vertices[mesh.corners]
    normals = face_normals(points, mesh.face_sizes)
    # A closed solid's normals cancel, and one turned face spoils the sum; one wholly inside out has negative volume.
    leaks = np.linalg.norm([np.bincount(mesh.solids, axis) for axis in normals.T], axis=0)
    volumes = np.bincount(mesh.solids, (normals * points[mesh.face_starts]).sum(axis=1))
    for fault, solids in (
        ("degenerate face", mesh.solids[np.linalg.norm(normals, axis=1) < 2e-7]),
        ("flipped face", np.flatnonzero(leaks > 2e-3)),
        ("inside out", np.intersect1d(np.flatnonzero(volumes <= 0), mesh.solids)),
        ("mirrored or flat part", placed.solids[(placed.scales <= 1e-3).any(axis=1)]),
    ):
        for piece in {assembly.pieces[number] for number in assembly.solid_pieces[solids]}:
            yield f"{fault} in {piece.component} {piece.kind}"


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
    lows, highs = (
        np.array([bound(solid.points, axis=0) for solid in waiting]).reshape(-1, 3) for bound in (np.min, np.max)
    )
    is_adrift, pending = np.ones(len(waiting), bool), list(supports)
    while pending and is_adrift.any():
        held = pending.pop()
        near = (
            is_adrift
            & (lows < held.points.max(axis=0) + TOUCH_M).all(axis=1)
            & (highs > held.points.min(axis=0) - TOUCH_M).all(axis=1)
        )
        for index in np.flatnonzero(near):
            solid = waiting[index]
            if solid.tree.overlap(held.tree) or _near(solid.points, held.tree) or _near(held.points, solid.tree):
                is_adrift[index] = False
                pending.append(solid)
    return [waiting[index] for index in np.flatnonzero(is_adrift)]
