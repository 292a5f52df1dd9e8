"""Set Up Render: add what a picture lacks, and leave alone whatever the user has."""

import math
from collections.abc import Callable
from typing import Any

import bpy
import numpy as np
import shapely
from mathutils import Vector

from ..arrays import Floats
from ..site.plan import Ground
from . import library
from .ground import HORIZON_M, write_ground
from .materials.catalogue import sky_world
from .scenes import archway_objects, read_scene
from .terrain import Terrain

COLLECTION = "Scenery"
VIEW_BEARING = math.radians(-58)  # from the houses to the camera, anticlockwise from +X
SUN_BEARING, SUN_ELEVATION = math.radians(-112), math.radians(36)
SUN_STRENGTH, SUN_COLOUR = 4.6, (1.0, 0.94, 0.85)
CLOSE_M = 8.0  # gaps up to twice this between houses are trodden, not fields
KIT_MARGIN_M = 0.5
LENS_MM = 35.0
FRAME_FILL = 0.97
FOREGROUND_SHARE = 0.3  # of the spare room below a wide village; the rest goes to hills and sky
MAX_TILT = math.radians(8)  # more would push the outer houses past the margin
SAMPLES = 128
# Blender's start-up file, which is not the user's work.
STARTUP_CAMERA = (7.3589, -6.9258, 4.9583)
STARTUP_GREY = 0.0509
STARTUP_SAMPLES = 4096


def _direction(bearing: float, elevation: float) -> Any:
    return Vector(
        (math.cos(bearing) * math.cos(elevation), math.sin(bearing) * math.cos(elevation), math.sin(elevation))
    )


def _our_object(scene: Any, name: str, make_data: Callable[[str], Any]) -> tuple[Any, bool]:
    """The object, and whether it is new."""
    obj = library.find(scene.objects, name)
    if obj is not None:
        return obj, False
    obj = bpy.data.objects.new(name, make_data(name))
    obj[library.TAG] = name
    library.scene_collection(scene, COLLECTION).objects.link(obj)
    return obj, True


def _is_blank(world: Any) -> bool:
    nodes = world.node_tree.nodes if world is not None and world.node_tree else []
    colours = [node.inputs[0].default_value for node in nodes if node.type == "BACKGROUND"]
    return len(nodes) <= 2 and all(abs(channel - STARTUP_GREY) < 2e-3 for colour in colours for channel in colour[:3])


def frame_camera(camera: Any, scene: Any, points: Floats, bearing: float, elevation: float) -> None:
    """Stand as close as still shows every point. Points are in Blender's units."""
    rotation = _direction(bearing, elevation).to_track_quat("Z", "Y")
    axes, render = np.array(rotation.to_matrix()), scene.render
    size = np.array([render.resolution_x * render.pixel_aspect_x, render.resolution_y * render.pixel_aspect_y])
    spread = FRAME_FILL * camera.data.sensor_width / (2 * camera.data.lens) * size / size.max()
    seen = points @ axes
    # Each pair of the frustum's planes is slid in until it touches.
    low = (seen[:, :2] - seen[:, 2:] * spread).min(axis=0)
    high = (seen[:, :2] + seen[:, 2:] * spread).max(axis=0)
    camera.location = axes @ np.append((low + high) / 2, ((high - low) / (2 * spread)).max())
    offsets = (points - np.array(camera.location)) @ axes
    spare = math.atan(spread[1]) + float(np.arctan2(offsets[:, 1], -offsets[:, 2]).min())
    tilt = min((1 - FOREGROUND_SHARE) * spare, MAX_TILT)
    camera.rotation_euler = _direction(bearing, elevation - tilt).to_track_quat("Z", "Y").to_euler()


def _add_camera(scene: Any, points: Floats, unit: float) -> bool:
    """Returns whether the scene renders through it."""
    camera, is_new = _our_object(scene, "Huizhou Camera", bpy.data.cameras.new)
    if is_new:
        camera.data.lens, camera.data.display_size = LENS_MM, 3 * unit
        camera.data.clip_start, camera.data.clip_end = 0.2 * unit, 4 * HORIZON_M * unit
    # Once the user has moved our camera, it is theirs.
    if is_new or (Vector(camera["huizhou_framed_at"]) - camera.location).length < 1e-3 * unit:
        span = float(np.ptp(points[:, :2], axis=0).max()) / unit
        frame_camera(camera, scene, points, VIEW_BEARING, math.radians(np.interp(span, (15, 150, 600), (9, 12, 24))))
        camera["huizhou_framed_at"] = camera.location[:]
    if scene.camera is None or (scene.camera.location - Vector(STARTUP_CAMERA)).length < 1e-3:
        scene.camera = camera
    return bool(scene.camera == camera)


def _bounds(obj: Any, unit: float) -> Floats:
    """The corners of a building's box in the world, with room for the kit parts that stand on its points."""
    corners = np.array(obj.bound_box)
    corners = corners + np.sign(corners - corners.mean(axis=0)) * KIT_MARGIN_M * unit
    corners[:, 2] = corners[:, 2].clip(0)
    matrix = np.array(obj.matrix_world)
    return corners @ matrix[:3, :3].T + matrix[:3, 3]


def set_up_render(scene: Any) -> list[str]:
    """Returns what of the user's was kept in place of ours."""
    reading = read_scene(scene)
    buildings = [*reading.objects, *archway_objects(scene)]
    if not buildings:
        reading.site.require_houses()
    unit, kept, graph = library.units_per_metre(scene), [], bpy.context.evaluated_depsgraph_get()
    boxes = np.array([_bounds(obj.evaluated_get(graph), unit) for obj in buildings])
    points, corners = boxes.reshape(-1, 3), boxes[..., :2] / unit
    feet, tops = np.array([obj.matrix_world.translation.z for obj in buildings]), points[:, 2]

    if Terrain(scene):
        kept.append("terrain")
    else:
        shapes = np.array(
            [*shapely.convex_hull(shapely.multipoints(corners)), *shapely.get_parts(Ground(reading.site).water)],
            dtype=object,
        )
        shapes = np.append(shapes, shapely.buffer(shapely.union_all(shapely.buffer(shapes, CLOSE_M)), -CLOSE_M))
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        ground, _ = _our_object(scene, "Huizhou Ground", bpy.data.meshes.new)
        write_ground(ground.data, shapes, (low + high) / 2, (high - low) / 2, unit)
        ground.location, ground.hide_select = (*((low + high) / 2 * unit), min(feet.min(), 0.0)), True

    if any(obj.type == "LIGHT" and obj.data.type == "SUN" and not library.tag_of(obj) for obj in scene.objects):
        kept.append("sun")
    else:
        sun, is_new = _our_object(scene, "Huizhou Sun", lambda name: bpy.data.lights.new(name, "SUN"))
        if is_new:
            sun.data.energy, sun.data.color, sun.data.angle = SUN_STRENGTH, SUN_COLOUR, math.radians(1.2)
            sun.rotation_euler = _direction(SUN_BEARING, SUN_ELEVATION).to_track_quat("Z", "Y").to_euler()
            sun.location = (*points[:, :2].mean(axis=0), tops.max() + 20 * unit)

    if _is_blank(scene.world):
        scene.world = sky_world()
        if scene.view_settings.view_transform == "AgX" and scene.view_settings.look == "None":
            scene.view_settings.look = "AgX - Medium High Contrast"
    elif not library.tag_of(scene.world):
        kept.append("world")
    if not _add_camera(scene, points, unit):
        kept.append("camera")
    scene.render.engine = "CYCLES"
    if scene.cycles.samples == STARTUP_SAMPLES:
        scene.cycles.samples = SAMPLES
    return kept
