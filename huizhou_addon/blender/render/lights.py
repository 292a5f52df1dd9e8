"""The sun, the sky, mist, and lit lanterns."""

import math

import bpy
import numpy as np
from bpy.types import Object, Scene, World

from ...geometry.shapes import BOX
from ...town.presets import LIGHTS
from ..common import compat, library
from ..materials.catalogue import material, mist_material, sky_world
from ..materials.props import GLOW
from ..meshes.arrays import write_faces
from ..scene.ground import our_object
from .cameras import PRESET, direction

MIST_M = (5000.0, 46.0)  # its breadth and its height


def light_lanterns(strength: float) -> None:
    """Unlit, they are not sampled as lamps, and so cost nothing by day."""
    silk = material("lantern")
    for node in silk.node_tree.nodes:
        if node.get(library.TAG) == GLOW:
            node.inputs["Strength"].default_value = strength
    if compat.has_cycles():
        silk.cycles.emission_sampling = "FRONT" if strength else "NONE"


def fill_with_mist(obj: Object, centre: tuple[float, float, float], unit: float) -> None:
    breadth, height = MIST_M
    write_faces(
        obj.data,
        (BOX.vertices + np.array([0, 0, 0.4])) * (breadth, breadth, height) * unit,
        BOX.face_sizes,
        BOX.corners,
    )
    obj.data.materials.clear()
    obj.data.materials.append(mist_material(unit))
    obj.location, obj.display_type, obj.hide_select = centre, "BOUNDS", True


def clear_mist(obj: Object) -> None:
    if obj is not None:
        bpy.data.batch_remove([obj, obj.data])


MIST = "Huizhou Mist"
STARTUP_GREY = 0.0509  # the world of Blender's start-up file


def _is_blank(world: World) -> bool:
    nodes = world.node_tree.nodes if world is not None and world.node_tree else []
    colours = [node.inputs[0].default_value for node in nodes if node.type == "BACKGROUND"]
    return len(nodes) <= 2 and all(abs(channel - STARTUP_GREY) < 2e-3 for colour in colours for channel in colour[:3])


def add_light(scene: Scene, above: tuple[float, float, float], floor: float) -> list[str]:
    """Returns what of the user's was kept in place of ours."""
    kept, name = [], scene.huizhou.light
    light = LIGHTS[name]
    if any(obj.type == "LIGHT" and obj.data.type == "SUN" and not library.tag_of(obj) for obj in scene.objects):
        kept.append("sun")
    else:
        sun, is_new = our_object(scene, "Huizhou Sun", lambda name: bpy.data.lights.new(name, "SUN"))
        if is_new or sun.get(PRESET, "day") != name:
            sun.data.energy, sun.data.color, sun.data.angle = light.strength, light.colour, math.radians(light.softness)
            sun.rotation_euler = direction(*light.sun).to_track_quat("Z", "Y").to_euler()
            sun.location, sun[PRESET] = above, name
    if _is_blank(scene.world) or library.tag_of(scene.world):
        is_first, scene.world = not library.tag_of(scene.world), sky_world(name)
        if is_first and scene.view_settings.view_transform == "AgX" and scene.view_settings.look == "None":
            scene.view_settings.look = "AgX - High Contrast"
    else:
        kept.append("world")
    light_lanterns(light.lanterns)
    if name == "mist":
        mist, _ = our_object(scene, MIST, bpy.data.meshes.new)
        fill_with_mist(mist, (*above[:2], floor), library.units_per_metre(scene))
    else:
        clear_mist(library.find(scene.objects, MIST))
    return kept
