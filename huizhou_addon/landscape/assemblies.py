"""The land as Assemblies, which are what every export is written from."""

import numpy as np

from ..geometry.assembly import UNSTAINED, Assembly, Mesh, Piece, Placements, Role
from ..kit.dyes import STEP_M, Dye
from .scenery import Scenery
from .skins import Skin
from .streams import RUN_M


def assembly_of(skin: Skin, name: str, *, is_bare: bool) -> Assembly:
    """One solid, of earth or of leaves. The skin's own colours are left behind."""
    count, none, one = len(skin.face_sizes), np.zeros((0, 3)), np.zeros(1, int)
    uvs = np.tile((0.0, STEP_M * Dye.EARTH), (len(skin.corners), 1)) if is_bare else skin.vertices[skin.corners, :2]
    roles, stains = np.full(count, Role.WARE if is_bare else Role.FOLIAGE), np.full((len(skin.corners), 2), UNSTAINED)
    mesh = Mesh(skin.vertices, skin.face_sizes, skin.corners, uvs, stains, roles, skin.smooth, np.zeros(count, int))
    length, width, height = np.ptp(skin.vertices, axis=0).tolist()
    piece = Piece(name, name, (length, width, height), 1, is_shell=False, age=0.0)
    return Assembly(mesh, Placements((), none, none, none, one[:0]), (piece,), (name,), one, one, one, np.zeros(1))


def land_parts(scenery: Scenery) -> list[tuple[str, Assembly]]:
    """By name: the graded ground as far as its streams run, its fields, and its water."""
    parts = [("Ground", assembly_of(scenery.ground(RUN_M), "ground", is_bare=True))]
    if len((fields := scenery.fields()).face_sizes):
        parts.append(("Fields", assembly_of(fields, "field", is_bare=False)))
    if (waters := scenery.waters()).pieces:
        parts.append(("Streams", waters))
    return parts
