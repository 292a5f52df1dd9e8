"""Grade the user's terrain for what stands on it, through a modifier."""

import math

import bpy
import numpy as np
import shapely
from bpy.types import Object, Scene

from ...arrays import Floats
from ...geometry.height_grid import HeightGrid
from ...geometry.transformations import transformed
from ...landscape.grading import CUT_M, graded
from ...landscape.noise import ramp
from ...landscape.rasters import points_of
from ...landscape.skins import quads_of
from ...landscape.works import Works
from ...town.setting.reaches import reaches_of
from ..common import compat, library
from ..meshes.arrays import set_attribute, write_faces
from ..nodes.grading import DIVISIONS, GUIDE, PULL, grading_group
from . import sites
from .guides import GRID, RIM, grading_of, gradings, guide_of, ungraded
from .lands import landscape_of, works_fingerprint
from .scenery_objects import STAMP
from .terrain import Terrain

FINEST_M, MOST_CELLS = 0.8, 240
MARGIN_M = CUT_M + 6.0
UNDER_M = 0.04  # below the graded heights, so that no crease shows through a lane
BED_M = 0.5  # below the water


def _extent(obj: Object, unit: float) -> Floats:
    corners = transformed(np.array(obj.bound_box), np.array(obj.matrix_world))[:, :2] / unit
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _natural(terrain: Terrain, works: Works, unit: float) -> HeightGrid:
    """At every other point of the guide, since each is a ray."""
    extents = np.concatenate([_extent(obj, unit) for obj in terrain.objects])
    wanted = np.reshape(works.everything.bounds, (2, 2)) + np.array([(-MARGIN_M,), (MARGIN_M,)])
    low, high = wanted.clip(extents.min(axis=0) + 0.01, extents.max(axis=0) - 0.01)
    cell = 2 * max(FINEST_M, float((high - low).max()) / MOST_CELLS)
    shape = np.maximum((high - low) // cell + 1, 2).astype(int)[::-1]
    return HeightGrid(
        low[0],
        low[1],
        cell,
        terrain.sounded(points_of(HeightGrid(low[0], low[1], cell, np.zeros(shape)))).reshape(shape),
    )


def _write_guide(guide: Object, works: Works, natural: HeightGrid, unit: float) -> float:
    """Returns how far apart its points are."""
    shape, cell = 2 * np.array(natural.heights.shape) - 1, natural.cell / 2
    points = points_of(HeightGrid(natural.x, natural.y, cell, np.zeros(shape)))
    rim = graded(works, natural.at, points, 1.5 * cell)
    dug = rim - UNDER_M
    for reach, level in reaches_of(
        works.ground.water, HeightGrid(natural.x, natural.y, cell, rim.reshape(shape)).at, is_dug=True
    ):
        dug[shapely.contains_xy(reach.buffer(0.05), *points.T)] = level - BED_M
    is_worked = shapely.contains_xy(works.everything.buffer(2 * cell, quad_segs=1), *points.T)
    pull = np.maximum(is_worked, ramp(np.abs(rim - natural.at(points)), 0.0, 2 * UNDER_M))
    quads = quads_of(np.arange(len(points)).reshape(shape))
    write_faces(guide.data, np.column_stack([points, dug]) * unit, np.full(len(quads), 4), quads.ravel())
    set_attribute(guide.data, PULL, "FLOAT", "POINT", pull)
    set_attribute(guide.data, RIM, "FLOAT", "POINT", rim)
    guide[GRID] = [natural.x, natural.y, cell, float(shape[1])]
    return cell


def _attach(obj: Object, guide: Object, divisions: int) -> None:
    modifier = grading_of(obj)
    if modifier is None:
        modifier = obj.modifiers.new("Huizhou Grading", "NODES")
        modifier.node_group = grading_group()
    compat.set_block_input(modifier, GUIDE, guide)
    compat.set_input(modifier, DIVISIONS, divisions)


def grade_terrain(scene: Scene) -> None:
    """With the landscape off, or on a mesh that is no longer the terrain, the modifier is taken away."""
    terrain, unit, guide = Terrain(scene), library.units_per_metre(scene), guide_of(scene)
    is_wanted = landscape_of(scene) is not None and bool(sites.house_objects(scene))
    own = [obj.original for obj in terrain.objects if is_wanted and library.is_local(obj.original)]
    for modifier in [
        modifier for modifier in gradings(scene) if modifier.id_data not in own and library.is_local(modifier.id_data)
    ]:
        modifier.id_data.modifiers.remove(modifier)
    if not own:
        return
    site = sites.read_scene(scene).site
    stamp = f"{works_fingerprint(site)} {terrain.fingerprint()} {unit}"
    if guide is not None and guide.get(STAMP) == stamp and all(map(grading_of, own)):
        return
    with ungraded(scene):
        terrain, works = Terrain(scene), Works(site)
        natural = _natural(terrain, works, unit)
        sides = {
            obj.original: math.sqrt(np.ptp(_extent(obj, unit), axis=0).prod() / max(len(obj.data.polygons), 1))
            for obj in terrain.objects
        }
    if guide is None:
        guide = bpy.data.objects.new("Huizhou Grading", bpy.data.meshes.new("Huizhou Grading"))
        guide[library.TAG] = "grading guide"
    cell, guide[STAMP] = _write_guide(guide, works, natural, unit), stamp
    for obj in own:
        _attach(obj, guide, int(np.clip(round(math.log2(max(sides[obj], cell) / cell)), 0, 9)))
