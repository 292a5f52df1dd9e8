"""Meter the light in our camera's view, with rays and not with a render, and set the film's exposure by it."""

from functools import partial

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Vector
from mathutils.bvhtree import BVHTree

from ...arrays import Floats, Ints
from ...geometry.transformations import transformed
from ...town.presets import LIGHTS
from ...town.views import meter
from ..common import library
from ..materials.changing_sky import is_changing
from ..meshes.arrays import column
from ..scene.sites import archway_objects, house_objects, setting_objects
from ..scene.terrain import Terrain
from .cycles_settings import offer, own_again
from .lights import WELL_LIGHT, lamps_of, luminance

REACH_M = 24.0  # what is further off counts as in the open
LEAST_FACE_M2, LEAST_FACE_SR = 0.04, 2e-4  # outright, and as the eye sees it
IN_A_HALL = 0.55  # of what the meter says, or the timber round the well would burn out
WEATHERING = 0.72  # of a material's colour in the viewport


def _is_near(obj: Object, eye: Floats, reach: float) -> bool:
    corners = transformed(np.array(obj.bound_box), np.array(obj.matrix_world))
    return bool(np.linalg.norm(eye - eye.clip(corners.min(axis=0), corners.max(axis=0))) < reach)


def _triangles(obj: Object, eye: Floats, unit: float) -> tuple[Floats, Floats]:
    """The corners of those that are near and large enough to matter, in metres from the eye; and each one's albedo."""
    mesh = obj.data
    points = (transformed(column(mesh.vertices, "co", np.float32, 3), np.array(obj.matrix_world)) - eye) / unit
    triangles: Ints = column(mesh.loop_triangles, "vertices", np.int32, 3)
    near = np.flatnonzero((np.linalg.norm(points, axis=1) < REACH_M)[triangles].any(axis=1))
    corners = points[triangles[near]]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2
    kept = areas > LEAST_FACE_M2 + LEAST_FACE_SR * (corners[:, 0] ** 2).sum(axis=1)
    slots = np.zeros(len(mesh.polygons), np.int32)
    if "material_index" in mesh.attributes:
        slots = column(mesh.attributes["material_index"].data, "value", np.int32)
    colours = [luminance(each.diffuse_color) if each else 0.5 for each in mesh.materials] or [0.5]
    faces = column(mesh.loop_triangle_polygons, "value", np.int32)[near[kept]]
    return corners[kept], WEATHERING * np.take(colours, slots[faces], mode="clip")


def _cast(tree: BVHTree, albedos: Floats, origins: Floats, ways: Floats) -> tuple[Floats, Floats, Floats]:
    hits = map(tree.ray_cast, origins.tolist(), ways.tolist())
    rows = [(np.inf, 0, 0, 1, 0) if at is None else (far, *normal, face) for at, normal, face, far in hits]
    found = np.reshape(rows, (-1, 5))
    return found[:, 0], found[:, 1:4], albedos[found[:, 4].astype(int)]


def _surroundings(scene: Scene, eye: Floats, unit: float) -> meter.Cast:
    graph = bpy.context.evaluated_depsgraph_get()
    built = (*house_objects(scene), *archway_objects(scene), *setting_objects(scene))
    shown = (obj.evaluated_get(graph) for obj in built if not obj.hide_render and obj.mode == "OBJECT")
    parts = [_triangles(obj, eye, unit) for obj in shown if _is_near(obj, eye, REACH_M * unit)]
    # The land is one wide triangle, a little under the camera's feet.
    floor = min(Terrain(scene).height(*(eye[:2] / unit).tolist()) - eye[2] / unit, -1.0) - 0.5
    land = np.array([[(-2 * REACH_M, -REACH_M, floor), (2 * REACH_M, -REACH_M, floor), (0, 2 * REACH_M, floor)]])
    corners, albedos = map(np.concatenate, zip(*parts, (land, np.array([meter.LAND_ALBEDO])), strict=True))
    # Blender reads tuples fastest, and Python's collector leaves them alone.
    points, faces = (
        list(zip(*rows.T.tolist(), strict=True))
        for rows in (corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))
    )
    return partial(_cast, BVHTree.FromPolygons(points, faces, all_triangles=True), albedos)


def _ways(scene: Scene, camera: Object) -> Floats:
    top_right, _, bottom_left, _ = np.array(camera.data.view_frame(scene=scene))
    shares = np.column_stack([meter.film_points(), np.zeros(len(meter.film_points()))])
    ways = (bottom_left + shares * (top_right - bottom_left)) @ np.array(camera.matrix_world.to_3x3().normalized()).T
    return np.asarray(ways / np.linalg.norm(ways, axis=1, keepdims=True))


def meter_exposure(scene: Scene) -> None:
    """For the scene's camera, under our sky. A film exposure that the user has set stays."""
    camera, unit, light = scene.camera, library.units_per_metre(scene), LIGHTS[scene.huizhou.light]
    if is_changing(scene.world):
        own_again(scene, "film_exposure")
    if camera.type != "CAMERA" or camera.data.type != "PERSP" or not offer(scene, "film_exposure", 1.0):
        return
    eye = Vector(camera.matrix_world.translation)
    lighting = meter.Lighting(light.sky, lamps_of(scene, eye))
    cast = _surroundings(scene, np.array(eye), unit)
    exposure = meter.exposure(cast, lighting, np.zeros(3), _ways(scene, camera), light.adaptation)
    is_in_hall = library.find(scene.objects, WELL_LIGHT) is not None
    offer(scene, "film_exposure", max(1.0, round(exposure * IN_A_HALL, 2)) if is_in_hall else exposure)
