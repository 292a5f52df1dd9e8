import numpy as np
import pytest

from huizhou_addon.geometry.assembly import Role, face_normals
from huizhou_addon.geometry.builder import Builder
from huizhou_addon.geometry.cuts import cut_faces, with_faces


@pytest.mark.parametrize("skew", [0.01, 0.02, 0.2])
def test_a_round_timber_whose_end_all_but_lies_in_a_plane_stays_closed(skew):
    turns = np.arange(8) * np.pi / 4
    out = Builder()
    out.component("purlin")
    out.piece("purlin", (3, 0.2, 0.2))
    out.prism(Role.TIMBER, [(0.1 * skew * np.cos(t), 0.1 * np.cos(t), 0.1 * np.sin(t)) for t in turns], (3, 0, 0))
    mesh = out.finish().mesh
    cut = with_faces(mesh, cut_faces(mesh, np.ones(len(mesh.face_sizes), bool), (np.array([0.0, 1.5]),)))
    assert len(cut.face_sizes) > len(mesh.face_sizes)
    assert np.abs(face_normals(cut.vertices[cut.corners], cut.face_sizes).sum(axis=0)).max() < 1e-9
