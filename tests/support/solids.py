"""An Assembly as separate solids that can be tested against one another."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import bpy  # noqa: F401  (mathutils comes with it)
import numpy as np
import shapely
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

    @cached_property
    def reach(self):
        return self.points.min(axis=0) - 2 * TOUCH_M, self.points.max(axis=0) + 2 * TOUCH_M


def _faces(corners, sizes):
    listed = corners.tolist()
    return [listed[start:end] for start, end in pairwise([0, *np.cumsum(sizes).tolist()])]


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
    # A coat of paint, such as lettering, has one side: its many faces all look the same way.
    areas, counts = np.bincount(mesh.solids, np.linalg.norm(normals, axis=1)), np.bincount(mesh.solids)
    is_paint = (counts > 1) & (leaks > 0.99 * areas)
    leaks[is_paint], volumes[is_paint] = 0.0, 1.0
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


def _near(solid, other):
    """Whether a corner of one lies on the other."""
    low, high = other.reach
    points = solid.points[((low < solid.points) & (solid.points < high)).all(axis=1)]
    return any(other.tree.find_nearest(point, TOUCH_M)[0] is not None for point in points.tolist())


def _neighbours(solids, count):
    """For each solid, those among the first `count` whose boxes come within touch of its own."""
    points = np.concatenate([solid.points for solid in solids])
    starts = np.cumsum([0] + [len(solid.points) for solid in solids[:-1]])
    lows, highs = np.minimum.reduceat(points, starts) - TOUCH_M / 2, np.maximum.reduceat(points, starts) + TOUCH_M / 2
    fronts = shapely.box(*lows[:, ::2].T, *highs[:, ::2].T)
    own, other = shapely.STRtree(fronts[:count]).query(fronts)
    is_near = (lows[own, 1] < highs[other, 1]) & (lows[other, 1] < highs[own, 1])
    found = [[] for _ in solids]
    for index, neighbour in zip(own[is_near].tolist(), other[is_near].tolist(), strict=True):
        found[index].append(neighbour)
    return found


def _crosses(solid, other):
    return solid.tree.overlap(other.tree)


def _touches(solid, other):
    return _crosses(solid, other) or _near(solid, other) or _near(other, solid)


def floating(solids, supports):
    """Those that touch neither a support nor, through one another, anything that does."""
    every, adrift = [*solids, *supports], set(range(len(solids)))
    neighbours = _neighbours(every, len(solids)) if solids else []
    for holds in (_crosses, _touches):  # the cheap test settles most
        pending = [index for index in range(len(every)) if index not in adrift]
        while pending and adrift:
            held = pending.pop()
            reached = [index for index in adrift.intersection(neighbours[held]) if holds(every[index], every[held])]
            adrift.difference_update(reached)
            pending += reached
    return [every[index] for index in sorted(adrift)]
