"""Keep houses right through what Blender's own tools do to them."""

from collections.abc import Iterable
from typing import Any

import bpy
import numpy as np
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Object, Scene
from mathutils import Matrix

from ...house.edits import fitted
from ..common import library, records
from ..common.animation import has_own_animation
from ..common.refusals import refusal_shown, show_refusal
from ..meshes import frames
from ..scene import curves, houses

SCALE_TOLERANCE = 1e-4


def _is_transforming() -> bool:
    windows = bpy.context.window_manager.windows
    return any(
        operator.bl_idname.startswith("TRANSFORM_OT") for window in windows for operator in window.modal_operators
    )


def _world_scale(obj: Object) -> list[float]:
    return [axis.length for axis in obj.matrix_world.to_3x3().col]


def _shows_as_before(obj: Object) -> bool:
    return bool(np.allclose(_world_scale(obj), obj.huizhou.world_scale, rtol=SCALE_TOLERANCE))


def _is_resized(obj: Object) -> bool:
    """An animated scale is an effect, and a parent's scale sets the size of its children.

    A scale that a parent left behind, when it was cleared or applied, has resized nothing.
    """
    is_scaled = any(abs(abs(factor) - 1) > SCALE_TOLERANCE for factor in obj.scale)
    is_own = is_scaled and not has_own_animation(obj) and not obj.children
    return is_own and not houses.is_fixed(obj) and not _shows_as_before(obj)


def _resize(obj: Object, scene: Scene) -> None:
    """About the object's origin, which the user may have put anywhere."""
    house, frame = records.read_house(obj.data, obj.name), frames.frame_of(obj.data)
    scaled = np.abs(obj.scale)[:, None] * frame[:3]
    x, y, _ = (np.linalg.norm(scaled[:, :3], axis=0) / np.linalg.norm(frame[:3, :3], axis=0)).tolist()
    houses.store(obj.data, fitted(house, round(house.width * x, 4), round(house.depth * y, 4)), scene)
    frames.put_in_frame(obj.data, np.array(Matrix.Translation(scaled[:, 3] - frame[:3, 3])))


def absorb_scale(objects: list[Object], scene: Scene) -> None:
    """A scaled house is rebuilt at its new size, so that its doors and tiles keep theirs. A mirror stays."""
    resized = set()
    for obj in objects:
        if obj.data not in resized:
            resized.add(obj.data)
            _resize(obj, scene)
        obj.scale = [-1.0 if factor < 0 else 1.0 for factor in obj.scale]


def _note_scales(objects: Iterable[Object]) -> None:
    for obj in objects:
        if not _shows_as_before(obj) and not library.is_linked(obj) and not _is_resized(obj):
            obj.huizhou.world_scale = _world_scale(obj)


@persistent
def _after_update(scene: Scene, graph: Depsgraph) -> None:
    changed = [update.id.original for update in graph.updates if isinstance(update.id, bpy.types.Object)]
    ours = [
        obj for obj in changed if records.is_house(obj) and not obj.data.is_editmode and not records.is_newer(obj.data)
    ]
    for road in (obj for obj in changed if curves.kind_of(obj) == "road" and not library.is_linked(obj)):
        if abs(road.data.huizhou_line.width - curves.road_width(road)) > SCALE_TOLERANCE and road.data.users == 1:
            road.data.huizhou_line.width = curves.road_width(road)
    _note_scales(ours)
    with refusal_shown():
        for obj in ours:
            if obj.data.huizhou_house.is_stale:
                houses.rebuild_mesh(obj.data, scene)
        if (scaled := [obj for obj in ours if _is_resized(obj)]) and not _is_transforming():
            absorb_scale(scaled, scene)


@persistent
def _after_load(*_: Any) -> None:
    _note_scales(obj for obj in bpy.data.objects if records.is_house(obj))
    newer = next((mesh for mesh in bpy.data.meshes if records.is_newer(mesh)), None)
    if newer is not None:
        show_refusal(f"house {newer.name!r}: {records.NEWER_FILE}")


HANDLERS = (("depsgraph_update_post", _after_update), ("load_post", _after_load))
