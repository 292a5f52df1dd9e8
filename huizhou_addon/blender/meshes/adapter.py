"""Turn any Assembly into a Blender mesh. Kit parts become loose points, which the modifier replaces."""

import numpy as np
from bpy.types import Mesh

from ...geometry.assembly import Assembly
from ..common import attributes
from .arrays import set_attribute, write_mesh
from .frames import anchor
from .kit import PART_NUMBERS


def write_assembly(target: Mesh, assembly: Assembly, units_per_metre: float, chance: float) -> None:
    mesh, placed = assembly.mesh, assembly.placements
    count = len(mesh.vertices)
    points = np.concatenate([mesh.vertices, placed.positions]) * units_per_metre
    write_mesh(target, mesh, points)
    anchor(target, points)
    set_attribute(target, attributes.STAIN, "FLOAT2", "CORNER", mesh.stains)

    solids = np.concatenate([np.zeros(count, int), placed.solids])
    solids[mesh.corners] = np.repeat(mesh.solids, mesh.face_sizes)
    is_shell, ages = np.array([(piece.is_shell, piece.age) for piece in assembly.pieces])[assembly.solid_pieces].T
    stages = np.column_stack([assembly.solid_steps, assembly.solid_details, is_shell]).astype(np.float32)
    looks = np.column_stack([ages, np.full((len(ages), 2), (chance, 1 / units_per_metre))]).astype(np.float32)
    set_attribute(target, attributes.STAGE, "FLOAT_VECTOR", "POINT", stages.take(solids, axis=0))
    set_attribute(target, attributes.LOOK, "FLOAT_VECTOR", "POINT", looks.take(solids, axis=0))

    set_attribute(target, attributes.COAT, "FLOAT", "POINT", assembly.solid_coats.take(solids))

    parts = np.array([PART_NUMBERS[name] for name in placed.parts], np.int32)
    set_attribute(target, attributes.PART, "INT", "POINT", np.concatenate([np.zeros(count, np.int32), parts]))
    for name, values in ((attributes.ROTATION, placed.rotations), (attributes.SCALE, placed.scales * units_per_metre)):
        padded = np.zeros((len(solids), 3), np.float32)
        padded[count:] = values
        set_attribute(target, name, "FLOAT_VECTOR", "POINT", padded)
    target.update_tag()
