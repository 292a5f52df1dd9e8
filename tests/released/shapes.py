"""Fingerprints of meshes: a few numbers that rounding does not move, and that a millimetre does."""

import bpy
import numpy as np

TOLERANCE = 0.002
# Radians per metre along each axis. No two are in a simple ratio, so no symmetry of a building cancels a change.
WAVES = np.array([(2.31, 3.79, 5.23), (-4.57, 1.93, 2.87), (3.41, -5.11, 1.69)])
LETTERS = ("Huizhou Ink", "Huizhou Metal")


def _column(items, name, width=1, dtype=np.float32):
    values = np.empty(len(items) * width, dtype)
    items.foreach_get(name, values)
    return values.reshape(-1, width).astype(float if dtype is np.float32 else int)


def _waves(points, phases):
    """A sum, so the order of the points does not matter."""
    return np.sin(points @ WAVES.T + phases).sum(axis=0).round(4).tolist()


def _phase(name):
    return sum(name.encode()) % 97


def _faces(mesh, points, left_out):
    names = [material.name if material else "" for material in mesh.materials] or [""]
    slots, sizes = (_column(mesh.polygons, name, dtype=np.int32).ravel() for name in ("material_index", "loop_total"))
    kept = ~np.isin(names, left_out)[slots]
    corners = _column(mesh.loops, "vertex_index", dtype=np.int32).ravel()[np.repeat(kept, sizes)]
    phases = np.repeat(np.array([_phase(name) for name in names])[slots[kept]], sizes[kept])
    return [int(kept.sum()), *_waves(points[corners], phases[:, None])]


def _placements(mesh, points):
    if "huizhou_part" not in mesh.attributes:
        return []
    parts = _column(mesh.attributes["huizhou_part"].data, "value", dtype=np.int32)
    scales, turns = (_column(mesh.attributes[name].data, "vector", 3) for name in ("huizhou_scale", "huizhou_rotation"))
    phases = parts + scales @ WAVES + np.sin(turns) @ WAVES + np.cos(turns) @ WAVES.T
    is_placed = parts.ravel() > 0
    return [int(is_placed.sum()), *_waves(points[is_placed], phases[is_placed])]


def fingerprint(mesh, left_out=()):
    """The count of faces and three sums over their corners and materials; then the same for its placed kit parts."""
    points = _column(mesh.vertices, "co", 3)
    return [*_faces(mesh, points, left_out), *_placements(mesh, points)]


def is_same(first, second):
    return len(first) == len(second) and np.allclose(first, second, rtol=0, atol=TOLERANCE)


def kit_meshes():
    return {obj["huizhou"]: obj.data for obj in bpy.data.collections["Huizhou Kit"].objects}


def shape_of(entry):
    """Of `house a`, `archway tangyue` or `kit seal`, as the operators build it in the present scene."""
    kind, name = entry.split()
    if kind == "kit":
        if "Huizhou Kit" not in bpy.data.collections:
            shape_of("house a")
        return fingerprint(kit_meshes()[name])
    if kind == "house":
        bpy.ops.huizhou.add_house(preset=name)
    else:
        bpy.ops.huizhou.add_pailou(code=name)
    obj = bpy.context.object
    # Letters are set in Blender's own font, which changes with its version.
    shape = fingerprint(obj.data, LETTERS if kind == "archway" else ())
    # A house's name is its seed, so each must be the scene's first.
    bpy.data.batch_remove([obj, obj.data])
    return shape
