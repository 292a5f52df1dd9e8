"""The ground as an Assembly, which is what every export is written from."""

import numpy as np

from ..geometry.assembly import UNSTAINED, Assembly, Mesh, Piece, Placements, Role
from .skins import Skin


def assembly_of(skin: Skin, name: str, role: Role) -> Assembly:
    """One solid. Its colours are left behind."""
    count, none, one = len(skin.face_sizes), np.zeros((0, 3)), np.zeros(1, int)
    stains, (length, width, height) = np.full((len(skin.corners), 2), UNSTAINED), np.ptp(skin.vertices, axis=0).tolist()
    uvs = skin.vertices[skin.corners, :2]
    mesh = Mesh(
        skin.vertices,
        skin.face_sizes,
        skin.corners,
        uvs,
        stains,
        np.full(count, role),
        skin.smooth,
        np.zeros(count, int),
    )
    piece = Piece("ground", name, (length, width, height), 1, is_shell=False, age=0.0)
    return Assembly(mesh, Placements((), none, none, none, one[:0]), (piece,), ("ground",), one, one, one, np.zeros(1))
