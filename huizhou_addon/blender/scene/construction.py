"""Keyframes that build the village: its lanes, then each building from the middle outwards, then what stands round."""

import numpy as np
from bpy.types import Object, Scene

from ...errors import InputError
from ...ties import settled
from ..common import animation, compat, library
from ..meshes.frames import pose_of
from ..nodes.building import CONSTRUCTION
from . import sites

Span = tuple[float, float]  # shares of the whole time
BUILDINGS: Span = (0.05, 0.85)
LEAST_SHARE = 0.25  # that one building takes
GROUNDWORK: Span = (0.0, 0.2)
LAST: Span = (0.75, 1.0)
SETTING = {"Lanes": GROUNDWORK, "Platforms": GROUNDWORK, "Bridges": (0.1, 0.35), "Walls": (0.65, 0.9)}
THERE_ALREADY = ("Waters",)  # without it the ground would have a hole


def _can_be_keyed(obj: Object) -> bool:
    return library.is_local(obj) and library.our_modifier(obj) is not None


def _building_spans(buildings: list[Object]) -> dict[Object, Span]:
    places = np.array([pose_of(obj).translation[:2] for obj in buildings])
    away = np.hypot(*(places - places.mean(axis=0)).T).tolist()
    order = sorted(range(len(buildings)), key=lambda number: (settled(away[number]), buildings[number].name))
    first, last = BUILDINGS
    share = max(LEAST_SHARE, (last - first) * 2 / (len(buildings) + 1))
    starts = np.linspace(first, last - share, len(buildings)).tolist()
    return {buildings[number]: (start, start + share) for number, start in zip(order, starts, strict=True)}


def _setting_spans(scene: Scene) -> dict[Object, Span]:
    parts = {obj: library.tag_of(obj).removeprefix(sites.SETTING_TAG) for obj in sites.setting_objects(scene)}
    return {o: SETTING.get(part, LAST) for o, part in parts.items() if part not in THERE_ALREADY and _can_be_keyed(o)}


def _path(obj: Object) -> str:
    owner, path = compat.modifier_input(library.our_modifier(obj), CONSTRUCTION)
    return str(owner.path_from_id() + ("" if path.startswith("[") else ".") + path)


def _has_users_keys(obj: Object) -> bool:
    drivers = obj.animation_data.drivers if obj.animation_data else ()
    return any(curve.data_path == _path(obj) for curve in (*animation.curves_of(obj), *drivers))


def _key(obj: Object, first: float, last: float) -> None:
    modifier = library.our_modifier(obj)
    if obj.animation_data and (action := obj.animation_data.action) and action.users > 1:
        obj.animation_data.action = action.copy()  # a linked duplicate has its own time to be built
    for frame, built in ((first, 0.0), (last, 1.0)):
        compat.set_input(modifier, CONSTRUCTION, built)
        obj.keyframe_insert(_path(obj), frame=frame, group=animation.CONSTRUCTION_GROUP)
    for curve in animation.curves_of(obj):
        for point in curve.keyframe_points if animation.in_group(curve, animation.CONSTRUCTION_GROUP) else ():
            point.interpolation = "LINEAR"


def clear_construction(scene: Scene) -> int:
    """Returns how many objects had our keys. They are left whole."""
    keyed = [
        obj for obj in filter(library.is_local, scene.objects) if animation.has_group(obj, animation.CONSTRUCTION_GROUP)
    ]
    for obj in keyed:
        animation.remove_group(obj, animation.CONSTRUCTION_GROUP)
    for obj in filter(_can_be_keyed, keyed):
        compat.set_input(library.our_modifier(obj), CONSTRUCTION, 1.0)
    return len(keyed)


def animate_construction(scene: Scene) -> list[str]:
    """Over the scene's frames. Returns the objects that keep the user's own keys for it."""
    sites.update_layers(scene)
    buildings = list(filter(_can_be_keyed, (*sites.house_objects(scene), *sites.archway_objects(scene))))
    if not buildings:
        raise InputError("there is no building to animate")
    first, frames = scene.frame_start, scene.frame_end - scene.frame_start
    if frames < 1:
        raise InputError("the scene has only one frame; set its start and end in the timeline")
    clear_construction(scene)
    spans = _building_spans(buildings) | _setting_spans(scene)
    theirs = [obj for obj in spans if _has_users_keys(obj)]
    for obj, (start, end) in spans.items():
        if obj not in theirs:
            _key(obj, first + start * frames, first + end * frames)
    scene.frame_set(scene.frame_end)
    return [obj.name for obj in theirs]
