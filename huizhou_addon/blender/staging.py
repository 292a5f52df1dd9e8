"""Set Up Render: add what a picture lacks, and leave alone whatever the user has."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import bpy
import numpy as np
import shapely
from mathutils import Vector

from ..arrays import Floats
from ..site.model import Site
from ..site.plan import Ground
from ..town import viewpoints
from ..town.land import BANK_M, plot_shapes
from ..town.presets import LIGHTS
from ..town.setting.surroundings import WATER_M, Surroundings
from . import library, lighting
from .ground import HORIZON_M, write_ground
from .materials.catalogue import sky_world
from .scenes import archway_objects, read_scene, setting_objects
from .terrain import Terrain

COLLECTION = "Scenery"
VIEW_BEARING = math.radians(-58)  # from the houses to the camera, anticlockwise from +X
PRESET = "huizhou_preset"  # on our sun and camera: the one that they were last set to
GROUND, CAMERA, MIST = "Huizhou Ground", "Huizhou Camera", "Huizhou Mist"
CLOSE_M = 8.0  # gaps up to twice this between houses are trodden, not fields
KIT_MARGIN_M = 0.5
LENS_MM = 35.0
FRAME_FILL = 0.97
FOREGROUND_SHARE = 0.3  # of the spare room below a wide village; the rest goes to hills and sky
MAX_TILT = math.radians(8)  # more would push the outer houses past the margin
OVER_TREES = 24.0  # degrees: from here a town shows above its groves
SAMPLES = 128
# Blender's start-up file, which is not the user's work.
STARTUP_CAMERA = (7.3589, -6.9258, 4.9583)
STARTUP_GREY = 0.0509
STARTUP_SAMPLES = 4096


class LevelView(NamedTuple):
    find: Callable[[Site, float], viewpoints.Viewpoint]
    eye: float
    lens: float
    rise: float  # of the picture above the horizon, as a share of its height
    exposure: float


# A lane is in shade, and a camera would open up for it.
LEVEL_VIEWS = {
    "lane": LevelView(viewpoints.lane, 1.6, 22.0, 0.1, 2.0),
    "waterfront": LevelView(viewpoints.waterfront, 1.3, 24.0, 0.05, 1.0),
}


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


def _stand_camera(camera: Any, scene: Any, site: Site, view: viewpoints.Viewpoint, preset: str) -> None:
    """Level, and shifted up, so that walls stay upright."""
    level, unit, render = LEVEL_VIEWS[preset], library.units_per_metre(scene), scene.render
    camera.data.lens, camera.data.shift_y = level.lens, level.rise * min(render.resolution_y / render.resolution_x, 1)
    terrain = Terrain(scene)
    foot = terrain.height(view.x, view.y)
    if terrain and preset == "waterfront":
        foot = max(foot, Surroundings(site, terrain.heights, {}).water_level(view.x, view.y) - WATER_M)
    camera.location = Vector((view.x, view.y, foot + level.eye)) * unit
    camera.rotation_euler = (math.pi / 2, 0.0, view.bearing - math.pi / 2)


def _add_camera(scene: Any, site: Site, points: Floats, unit: float) -> bool:
    """Returns whether the scene renders through it."""
    preset = scene.huizhou.camera
    view = LEVEL_VIEWS[preset].find(site, LIGHTS["day"].sun[0]) if preset in LEVEL_VIEWS else None
    camera, is_new = _our_object(scene, CAMERA, bpy.data.cameras.new)
    if is_new:
        camera.data.display_size = 3 * unit
        camera.data.clip_start, camera.data.clip_end = 0.2 * unit, 4 * HORIZON_M * unit
    is_chosen = is_new or camera.get(PRESET, "aerial") != preset
    # Once the user has moved our camera, it is theirs until they choose another view.
    if is_chosen or (Vector(camera.get("huizhou_framed_at", camera.location)) - camera.location).length < 1e-3 * unit:
        if view is not None:
            _stand_camera(camera, scene, site, view, preset)
        else:
            if is_chosen:
                camera.data.lens, camera.data.shift_y = LENS_MM, 0.0
            span = float(np.ptp(points[:, :2], axis=0).max()) / unit
            elevation = float(np.interp(span, (15, 150, 600), (9, 12, 24)))
            elevation = OVER_TREES if setting_objects(scene) else elevation
            frame_camera(camera, scene, points, VIEW_BEARING, math.radians(elevation))
        if is_chosen and (view is not None or not is_new):
            scene.cycles.film_exposure = 1.0 if view is None else LEVEL_VIEWS[preset].exposure
        camera["huizhou_framed_at"], camera[PRESET] = camera.location[:], preset
    if scene.camera is None or (scene.camera.location - Vector(STARTUP_CAMERA)).length < 1e-3:
        scene.camera = camera
    return bool(scene.camera == camera)


def _add_light(scene: Any, above: tuple[float, float, float], floor: float) -> list[str]:
    """Returns what of the user's was kept in place of ours."""
    kept, name = [], scene.huizhou.light
    light = LIGHTS[name]
    if any(obj.type == "LIGHT" and obj.data.type == "SUN" and not library.tag_of(obj) for obj in scene.objects):
        kept.append("sun")
    else:
        sun, is_new = _our_object(scene, "Huizhou Sun", lambda name: bpy.data.lights.new(name, "SUN"))
        if is_new or sun.get(PRESET, "day") != name:
            sun.data.energy, sun.data.color, sun.data.angle = light.strength, light.colour, math.radians(light.softness)
            sun.rotation_euler = _direction(*light.sun).to_track_quat("Z", "Y").to_euler()
            sun.location, sun[PRESET] = above, name
    if _is_blank(scene.world) or library.tag_of(scene.world):
        is_first, scene.world = not library.tag_of(scene.world), sky_world(name)
        if is_first and scene.view_settings.view_transform == "AgX" and scene.view_settings.look == "None":
            scene.view_settings.look = "AgX - High Contrast"
    else:
        kept.append("world")
    lighting.light_lanterns(light.lanterns)
    if name == "mist":
        mist, _ = _our_object(scene, MIST, bpy.data.meshes.new)
        lighting.fill_with_mist(mist, (*above[:2], floor), library.units_per_metre(scene))
    else:
        lighting.clear_mist(library.find(scene.objects, MIST))
    return kept


def is_set_up(scene: Any) -> bool:
    return library.find(scene.objects, CAMERA) is not None


def _bounds(obj: Any, unit: float) -> Floats:
    """The corners of a building's box in the world, with room for the kit parts that stand on its points."""
    corners = np.array(obj.bound_box)
    corners = corners + np.sign(corners - corners.mean(axis=0)) * KIT_MARGIN_M * unit
    corners[:, 2] = corners[:, 2].clip(0)
    matrix = np.array(obj.matrix_world)
    return corners @ matrix[:3, :3].T + matrix[:3, 3]


def _lay_ground(scene: Any, site: Site, floor: float) -> None:
    unit, ground = library.units_per_metre(scene), Ground(site)
    built = np.array([*plot_shapes(site.houses), *ground.archway_passages], dtype=object)
    shapes = np.array([*built, *shapely.get_parts(ground.water.intersection(_reach_of(built)))], dtype=object)
    shapes = np.append(shapes, shapely.buffer(shapely.union_all(shapely.buffer(shapes, CLOSE_M)), -CLOSE_M))
    low, high = shapely.total_bounds(built).reshape(2, 2)
    hole = ground.water.buffer(BANK_M / 2) if setting_objects(scene) else shapely.Polygon()
    obj, _ = _our_object(scene, GROUND, bpy.data.meshes.new)
    write_ground(obj.data, shapes, hole, (low + high) / 2, (high - low) / 2, unit)
    obj.location, obj.hide_select = (*((low + high) / 2 * unit), floor), True


def _reach_of(shapes: Any) -> Any:
    return shapely.GeometryCollection(list(shapes)).convex_hull.buffer(CLOSE_M)


def refresh_ground(scene: Any, site: Site) -> None:
    """After the plan has changed, if Set Up Render has laid any."""
    if (obj := library.find(scene.objects, GROUND)) is not None:
        _lay_ground(scene, site, obj.location.z)


def set_up_render(scene: Any) -> list[str]:
    """Returns what of the user's was kept in place of ours."""
    reading = read_scene(scene)
    buildings = [*reading.objects, *archway_objects(scene)]
    if not buildings:
        reading.site.require_houses()
    unit, graph = library.units_per_metre(scene), bpy.context.evaluated_depsgraph_get()
    points = np.concatenate([_bounds(obj.evaluated_get(graph), unit) for obj in buildings])
    floor = min(0.0, *(obj.matrix_world.translation.z for obj in buildings))
    # First, since a view that the site cannot give is refused.
    is_our_camera = _add_camera(scene, reading.site, points, unit)
    kept = ["terrain"] if Terrain(scene) else []
    if not kept:
        _lay_ground(scene, reading.site, floor)
    x, y = points[:, :2].mean(axis=0)
    kept += _add_light(scene, (x, y, points[:, 2].max() + 20 * unit), floor)
    kept += [] if is_our_camera else ["camera"]
    scene.render.engine = "CYCLES"
    if scene.cycles.samples == STARTUP_SAMPLES:
        scene.cycles.samples = SAMPLES
    return kept
