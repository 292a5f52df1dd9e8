"""Keyframes for all that a light sets: the sun, the sky, the mist, the lanterns and the exposure."""

import math
from collections.abc import Iterator

import bpy
from bpy.types import ID, Scene

from ...errors import InputError
from ..common import animation, compat, library
from ..materials.catalogue import sky_world
from ..materials.changing_sky import changing_world, is_changing, share_name, shares_of
from ..materials.skies import TURN, turn_sky
from .cameras import PRESET, is_set_up
from .lights import SUN, WELL_LIGHT, glow_sockets

GROUP = "Huizhou Light"


def _channels(scene: Scene) -> Iterator[tuple[ID, str]]:
    """A sun or a world of the user's is theirs to animate."""
    if (sun := library.find(scene.objects, SUN)) is not None:
        yield sun, "rotation_euler"
        yield from ((sun.data, name) for name in ("energy", "color", "angle"))
    if (lamp := library.find(scene.objects, WELL_LIGHT)) is not None:
        yield lamp.data, "energy"
    sockets = [socket for _, socket in glow_sockets()]
    if is_changing(scene.world):
        yield from ((scene.world, f'["{name}"]') for name in shares_of(scene.huizhou.light))
        sockets += [node.inputs["Angle"] for node in scene.world.node_tree.nodes if node.get(library.TAG) == TURN]
    yield from ((socket.id_data, socket.path_from_id("default_value")) for socket in sockets)
    if compat.has_cycles():
        yield scene, "cycles.film_exposure"


def has_keyed_mist(scene: Scene) -> bool:
    curves = animation.curves_of(scene.world) if is_changing(scene.world) else []
    misty = (curve for curve in curves if curve.data_path == f'["{share_name("mist")}"]')
    return any(point.co.y > 0 for curve in misty for point in curve.keyframe_points)


def key_light(scene: Scene) -> None:
    """As it is now, at the current frame."""
    if not is_set_up(scene):
        raise InputError("there is no light of ours yet; press Set Up Render first")
    if library.tag_of(scene.world).endswith(" 1"):
        raise InputError("this file has the sky of an earlier Huizhou, which cannot change; press Update Look first")
    if library.tag_of(scene.world) and not is_changing(scene.world):
        scene.world = changing_world(scene.huizhou.light)
    if is_changing(scene.world) and (sun := library.find(scene.objects, SUN)) is not None:
        # From the sun's own angle, so that between two keys both go the same way round.
        turn_sky(scene.world, sun.rotation_euler.z - math.copysign(math.pi / 2, math.sin(sun.rotation_euler.x)))
    for block, path in _channels(scene):
        block.keyframe_insert(path, frame=scene.frame_current, group=GROUP)


def clear_light_keys(scene: Scene) -> None:
    blocks = [block for block in dict(_channels(scene)) if animation.has_group(block, GROUP)]
    if not blocks:
        raise InputError("the light has no keyframes of ours")
    for block in blocks:
        animation.remove_group(block, GROUP)
    if (sun := library.find(scene.objects, SUN)) is not None:
        sun[PRESET] = ""  # its keys have left it under no one light
    if is_changing(changing := scene.world):
        scene.world = sky_world(scene.huizhou.light)
        if not changing.users:
            bpy.data.worlds.remove(changing)
