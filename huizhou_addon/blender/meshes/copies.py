"""Real copies of kit parts, for meshes that must stand without the modifier."""

from dataclasses import replace

import bmesh
import bpy
import numpy as np

from ...arrays import Floats, Ints
from ...geometry.assembly import Assembly, Mesh, Placements, rotation_matrices
from ...io.exporters.poses import Poses
from ...kit.catalogue import part_mesh

NO_PLACEMENTS = Placements((), np.zeros((0, 3)), np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0, int))


def copied(vertices: Floats, corners: Ints, face_sizes: Ints, matrices: Floats) -> tuple[Floats, Ints, Ints]:
    """The vertices and corners of one copy for each matrix, and the original's corner that each corner is."""
    points = vertices @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3]
    ends, forward = np.cumsum(face_sizes), np.arange(len(corners))
    backward = np.repeat(2 * ends - face_sizes - 1, face_sizes) - forward
    order = np.where(np.linalg.det(matrices)[:, None] < 0, backward, forward)  # a mirror would turn faces inward
    return (
        points.reshape(-1, 3),
        (corners[order] + len(vertices) * np.arange(len(matrices))[:, None]).ravel(),
        order.ravel(),
    )


def merged(meshes: list[Mesh]) -> Mesh:
    firsts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
    meshes = [replace(mesh, corners=mesh.corners + first) for mesh, first in zip(meshes, firsts, strict=False)]
    return Mesh(**{name: np.concatenate([getattr(mesh, name) for mesh in meshes]) for name in vars(meshes[0])})


def parts_as_faces(assembly: Assembly, chosen: Ints) -> Assembly:
    """Only these of its placements, of which there must be one."""
    placed, meshes = assembly.placements, []
    matrices = Poses(placed.positions, rotation_matrices(placed.rotations), placed.scales).matrices()
    names = np.array(placed.parts)[chosen]
    for name in np.unique(names).tolist():
        part, uses = part_mesh(name), chosen[names == name]
        points, corners, order = copied(part.vertices, part.corners, part.face_sizes, matrices[uses])
        sizes, roles, smooth = (np.tile(values, len(uses)) for values in (part.face_sizes, part.roles, part.smooth))
        solids = np.repeat(placed.solids[uses], len(part.face_sizes))
        meshes.append(Mesh(points, sizes, corners, part.uvs[order], part.stains[order], roles, smooth, solids))
    return replace(assembly, mesh=merged(meshes), placements=NO_PLACEMENTS)


def add_geometry(target: bpy.types.Mesh, other: bpy.types.Mesh) -> None:
    """With its attributes. Both must list their materials alike."""
    both = bmesh.new()
    both.from_mesh(target)
    both.from_mesh(other)
    both.to_mesh(target)
    both.free()


def keep_faces(mesh: bpy.types.Mesh, is_kept: Floats, *, keep_points: bool) -> None:
    """With `keep_points`, no vertex goes, and so none is renumbered."""
    edited = bmesh.new()
    edited.from_mesh(mesh)
    dropped = [face for face, keep in zip(edited.faces, is_kept, strict=True) if not keep]
    bmesh.ops.delete(edited, geom=dropped, context="FACES_ONLY")
    if not keep_points:
        bmesh.ops.delete(edited, geom=[vertex for vertex in edited.verts if not vertex.link_faces], context="VERTS")
    edited.to_mesh(mesh)
    edited.free()
