"""Cutting faces along planes, and kit parts that follow a shift."""

from collections import Counter

import numpy as np
import pytest

from huizhou_addon.geometry.assembly import Placements, Role, face_normals, rotation_matrices
from huizhou_addon.geometry.bend import shifted_parts
from huizhou_addon.geometry.cuts import ON_PLANE_M, cut_faces, with_faces
from huizhou_addon.geometry.shapes import BOX, GABLET, LOG
from huizhou_addon.kit.primitives import new_part

PLANES = (np.array([-1.0, 0.0, 0.7]), np.array([-0.5, 1.0]), np.array([0.0]))


def solids(seed):
    """One has its faces on planes."""
    out, chance = new_part(), np.random.default_rng(seed)
    out.box(Role.LIME, (-1, 2), (-0.5, 1), (0, 1))
    for shape in (BOX, LOG, GABLET):
        out.stamp(shape, Role.LIME, *(tuple(chance.uniform(*span, 3)) for span in ((-1, 1), (0.2, 4), (-3, 3))))
    return out.finish().mesh


def areas_and_uv_middles(mesh):
    """Of each solid; the second is weighed by area, over triangles."""
    second = np.concatenate(
        [start + np.arange(1, size - 1) for start, size in zip(mesh.face_starts, mesh.face_sizes, strict=True)]
    )
    loops = np.column_stack([np.repeat(mesh.face_starts, mesh.face_sizes - 2), second, second + 1])
    areas = np.linalg.norm(face_normals(mesh.vertices[mesh.corners[loops.ravel()]], np.full(len(loops), 3)), axis=1)
    owners = np.repeat(mesh.solids, mesh.face_sizes - 2)
    return np.array([np.bincount(owners, areas * each) for each in (1, *mesh.uvs[loops].mean(axis=1).T)])


@pytest.mark.parametrize("seed", range(12))
def test_cut_solids_are_the_same_closed_solids_with_no_face_across_a_plane(seed):
    whole = solids(seed)
    mesh = with_faces(whole, faces := cut_faces(whole, np.ones(len(whole.roles), bool), PLANES))
    assert len(faces.sizes) > len(set(faces.origins.tolist())) > 0
    assert areas_and_uv_middles(mesh) == pytest.approx(areas_and_uv_middles(whole))
    rings = [ring.tolist() for ring in np.split(mesh.corners, mesh.face_starts[1:])]
    edges = Counter((ring[k - 1], ring[k]) for ring in rings for k in range(len(ring)))
    assert all(count == edges[b, a] == 1 for (a, b), count in edges.items())
    for axis, planes in enumerate(PLANES):
        low, high = (
            each.reduceat(mesh.vertices[mesh.corners, axis], mesh.face_starts)[:, None]
            for each in (np.minimum, np.maximum)
        )
        assert not ((low < planes - ON_PLANE_M) & (planes + ON_PLANE_M < high)).any()


def test_faces_that_are_not_chosen_stay_whole():
    whole = solids(0)
    mesh = with_faces(whole, cut_faces(whole, np.zeros(len(whole.roles), bool), PLANES))
    assert np.array_equal(mesh.corners, whole.corners)


@pytest.mark.parametrize("turn", [0.0, 0.01])
def test_parts_in_any_pose_follow_a_slight_turn(turn):
    rotations = np.array([(0.3, 0.2, 2.0), (0.4, np.pi / 2, 1.0), (0.0, -np.pi / 2, 0.0), (0.0, 0.0, 0.0)])
    placed = Placements(("a",) * 4, np.eye(4)[:, :3] * 3, rotations, np.full((4, 3), 1.5), np.arange(4))
    boxes = np.array([[(1, 0, 0.5), (1, 0.02, 0.5)], [(0, 1, 0), (0.4, 1, 0.1)]] * 2, float)
    (matrix,) = rotation_matrices(np.array([(turn, -turn, turn / 2)]))
    moved = shifted_parts(placed, boxes, lambda points: points @ matrix.T - points)
    assert moved.positions == pytest.approx(placed.positions @ matrix.T)
    assert rotation_matrices(moved.rotations) == pytest.approx(matrix @ rotation_matrices(rotations), abs=1e-6)
    assert moved.scales == pytest.approx(placed.scales)
