"""The sun, the sky, the light in a sky well, and lit lanterns."""

import math
from collections.abc import Sequence

import bpy
import numpy as np
from bpy.types import Material, NodeSocket, Object, Scene, World
from mathutils import Vector

from ...town.presets import LIGHTS, Light
from ...town.views.meter import Lamp
from ...town.views.prospect import View
from ...town.views.sunlight import BEST_TURN
from ..common import compat, library
from ..materials.catalogue import material, role_tags, sky_world
from ..materials.changing_sky import is_changing, show_light
from ..materials.props import GLOW
from ..materials.skies import turn_sky
from ..scene.scenery_objects import our_object
from .cameras import PRESET, direction

SUN, WELL_LIGHT = "Huizhou Sun", "Huizhou Sky Well Light"
AIMED_AT = "huizhou_aimed_at"  # on our sun: its turn as we left it
IS_ENCLOSED = "huizhou_enclosed"  # likewise: whether it stands high, for a view between walls
LOOK = "AgX - Medium High Contrast"
STARTUP_GREY = 0.0509  # the world of Blender's start-up file
WELL_LIGHT_M = 1.6  # across
WELL_LIGHT_W = 100.0  # under a sky of radiance 1
WELL_LIGHT_DIP = math.radians(25)


def luminance(colour: Sequence[float]) -> float:
    return 0.2126 * colour[0] + 0.7152 * colour[1] + 0.0722 * colour[2]


def glow_sockets() -> list[tuple[Material, NodeSocket]]:
    """Of our lanterns, and of the copies that houses have in their own colours."""
    ours = material("lantern")
    papers = [each for each in bpy.data.materials if role_tags([each]) == role_tags([ours]) and library.is_local(each)]
    nodes = ((paper, node) for paper in papers for node in paper.node_tree.nodes)
    return [(paper, node.inputs["Strength"]) for paper, node in nodes if node.get(library.TAG) == GLOW]


def light_lanterns(strength: float) -> None:
    """Unlit, they are not sampled as lamps, and so cost nothing by day."""
    # Any write, even of the same value, would have every house evaluated again.
    for paper, socket in glow_sockets():
        sampling = "FRONT" if strength or paper.node_tree.animation_data else "NONE"
        if socket.default_value != strength:
            socket.default_value = strength
        if compat.has_cycles() and paper.cycles.emission_sampling != sampling:
            paper.cycles.emission_sampling = sampling


def _is_blank(world: World) -> bool:
    nodes = world.node_tree.nodes if world is not None and world.node_tree else []
    colours = [node.inputs[0].default_value for node in nodes if node.type == "BACKGROUND"]
    return len(nodes) <= 2 and all(abs(channel - STARTUP_GREY) < 2e-3 for colour in colours for channel in colour[:3])


def _suns(scene: Scene) -> list[Object]:
    return [obj for obj in scene.objects if obj.type == "LIGHT" and obj.data.type == "SUN"]


def _bearing_of(obj: Object) -> float:
    """Of the side that a lamp's light comes from, or that is behind a camera."""
    x, y, _ = obj.matrix_basis.col[2].xyz
    return math.atan2(y, x)


def aim_sun(scene: Scene, bearing: float) -> None:
    sun = library.find(scene.objects, SUN)
    elevation = LIGHTS[scene.huizhou.light].sun_elevation(is_enclosed=bool(sun.get(IS_ENCLOSED)))
    sun.rotation_euler = direction(bearing, math.radians(elevation)).to_track_quat("Z", "Y").to_euler()
    sun[AIMED_AT] = sun.rotation_euler[:]


def _add_sun(scene: Scene, light: Light, above: Vector, view: View | None) -> None:
    """It follows the view until the user turns it. A sun of the first release stays until the light changes."""
    sun, is_new = our_object(scene, SUN, lambda name: bpy.data.lights.new(name, "SUN"))
    is_chosen = is_new or sun.get(PRESET, "day") != scene.huizhou.light
    is_chosen |= view is None and is_changing(scene.world)  # its keys may have left it under another light
    if is_chosen:
        sun.data.energy, sun.data.color, sun.data.angle = light.strength, light.colour, math.radians(light.softness)
        sun.location, sun[PRESET] = above, scene.huizhou.light
    is_ours = is_new or (AIMED_AT in sun and np.allclose(list(sun[AIMED_AT]), sun.rotation_euler, atol=1e-4))
    if view is not None and is_ours:
        sun[IS_ENCLOSED] = view.is_enclosed
        aim_sun(scene, view.sun_bearing)
    elif is_chosen:
        aim_sun(scene, _bearing_of(scene.camera) + BEST_TURN if is_new else _bearing_of(sun))


def _add_sky(scene: Scene) -> None:
    """One that is already for this light stays, with whatever the user has done to it."""
    is_first = not library.tag_of(scene.world)
    if is_changing(scene.world):
        show_light(scene.world, scene.huizhou.light)
    elif library.tag_of(scene.world).split()[1:2] != [scene.huizhou.light]:
        scene.world = sky_world(scene.huizhou.light)
    if is_first and scene.view_settings.view_transform == "AgX" and scene.view_settings.look == "None":
        scene.view_settings.look = LOOK
    if library.is_local(scene.world):
        turn_sky(scene.world, _bearing_of(_suns(scene)[0]))


def _light_the_well(scene: Scene, light: Light, view: View | None) -> None:
    """Few paths find the sky through a well, so a lamp stands for the daylight that falls into the hall."""
    unit, lamp = library.units_per_metre(scene), library.find(scene.objects, WELL_LIGHT)
    if view is not None and view.well is not None:
        lamp, _ = our_object(scene, WELL_LIGHT, lambda name: bpy.data.lights.new(name, "AREA"))
        lamp.location, lamp.data.size, lamp.visible_camera = Vector(view.well) * unit, WELL_LIGHT_M * unit, False
        lamp.rotation_euler = direction(view.bearing + math.pi, WELL_LIGHT_DIP).to_track_quat("Z", "Y").to_euler()
    elif view is not None and lamp is not None:
        library.remove_objects([lamp])
        return
    if lamp is not None and (view is not None or lamp.get(PRESET) != scene.huizhou.light):
        lamp.data.energy, lamp[PRESET] = WELL_LIGHT_W * light.sky * unit**2, scene.huizhou.light


def add_light(scene: Scene, above: Vector, view: View | None) -> list[str]:
    """For a new `view`, or for the one that there is. Returns what of the user's was kept in place of ours."""
    kept, light = [], LIGHTS[scene.huizhou.light]
    if any(not library.tag_of(sun) for sun in _suns(scene)):
        kept.append("sun")
    else:
        _add_sun(scene, light, above, view)
    if _is_blank(scene.world) or library.tag_of(scene.world):
        _add_sky(scene)
    else:
        kept.append("world")
    _light_the_well(scene, light, view)
    light_lanterns(light.lanterns)
    return kept


def lamps_of(scene: Scene, eye: Vector) -> tuple[Lamp, ...]:
    """The suns and the sky well's light, in metres from the eye."""
    unit, lamps = library.units_per_metre(scene), []
    for obj in (*_suns(scene), library.find(scene.objects, WELL_LIGHT)):
        if obj is not None and not obj.hide_render:
            shines, strength = (
                -np.array(obj.matrix_world.col[2].xyz.normalized()),
                obj.data.energy * luminance(obj.data.color),
            )
            if obj.data.type == "SUN":
                lamps.append(Lamp(shines, strength))
            else:
                lamps.append(
                    Lamp(shines, strength / (math.pi * unit**2), np.array(obj.matrix_world.translation - eye) / unit)
                )
    return tuple(lamps)
