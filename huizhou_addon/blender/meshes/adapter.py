"""Turn any Assembly into a Blender mesh. Kit parts become loose points, which the modifier replaces."""

import numpy as np
from bpy.types import Mesh

from ...arrays import Floats, Ints
from ...geometry.assembly import Assembly, Weather
from ..common import attributes
from .arrays import set_attribute, write_mesh
from .frames import anchor
from .kit import PART_NUMBERS


def is_aged(mesh: Mesh) -> bool:
    """An earlier release wrote every building true."""
    return attributes.WEATHER in mesh.attributes


def _weather_at(points: Floats, solids: Ints, weather: Weather) -> Floats:
    lines, (x, y, z) = weather.rain_lines.take(solids), points.T
    values = np.zeros((len(points), 3), np.float32)
    values[:, 0] = np.where(np.isfinite(lines), np.maximum(attributes.ROOFED + z - lines, 1.0), 0.0)
    values[:, 1] = weather.grounds.take(solids)
    if len(weather.corners):
        x, y, corners = x.astype(np.float32), y.astype(np.float32), weather.corners.astype(np.float32)
        values[:, 2] = 1 - np.sqrt(((x - corners[:, :1]) ** 2 + (y - corners[:, 1:]) ** 2).min(axis=0))
    return values


def write_assembly(target: Mesh, assembly: Assembly, units_per_metre: float, chance: float) -> None:
    """With its age, if it has one."""
    assembly = assembly.aged()
    mesh, placed = assembly.mesh, assembly.placements
    count = len(mesh.vertices)
    metres = np.concatenate([mesh.vertices, placed.positions])
    points = metres * units_per_metre
    write_mesh(target, mesh, points)
    anchor(target, points)
    set_attribute(target, attributes.STAIN, "FLOAT2", "CORNER", mesh.stains)

    solids = np.concatenate([mesh.vertex_solids, placed.solids])
    if assembly.weather is not None:
        weather = _weather_at(metres, solids, assembly.weather)
        set_attribute(target, attributes.WEATHER, "FLOAT_VECTOR", "POINT", weather)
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
