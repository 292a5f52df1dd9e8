"""Keep houses right through what Blender's own tools do to them."""

from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Object, Scene

from ...house.edits import fitted
from ..common import records
from ..common.refusals import refusal_shown, show_refusal
from ..scene import curves, houses

SCALE_TOLERANCE = 1e-4


def _is_transforming() -> bool:
    windows = bpy.context.window_manager.windows
    return any(
        operator.bl_idname.startswith("TRANSFORM_OT") for window in windows for operator in window.modal_operators
    )


def _is_resized(obj: Object) -> bool:
    """An animated scale is an effect, and a parent's scale sets the size of its children."""
    is_scaled = any(abs(abs(factor) - 1) > SCALE_TOLERANCE for factor in obj.scale)
    return is_scaled and obj.animation_data is None and obj.library is None and not obj.children


def absorb_scale(objects: list[Object], scene: Scene) -> None:
    """A scaled house is rebuilt at its new size, so that its doors and tiles keep theirs. A mirror stays."""
    resized = set()
    for obj in objects:
        if obj.data not in resized:
            resized.add(obj.data)
            house = records.read_house(obj.data, obj.name)
            width, depth = (
                round(size * abs(factor), 4)
                for size, factor in zip((house.width, house.depth), obj.scale, strict=False)
            )
            houses.store(obj.data, fitted(house, width, depth), scene)
        obj.scale = [-1.0 if factor < 0 else 1.0 for factor in obj.scale]


@persistent
def _after_update(scene: Scene, graph: Depsgraph) -> None:
    changed = [update.id.original for update in graph.updates if isinstance(update.id, bpy.types.Object)]
    ours = [
        obj for obj in changed if records.is_house(obj) and not obj.data.is_editmode and not records.is_newer(obj.data)
    ]
    for road in (obj for obj in changed if curves.kind_of(obj) == "road" and obj.data.library is None):
        if abs(road.data.huizhou_line.width - curves.road_width(road)) > SCALE_TOLERANCE and road.data.users == 1:
            road.data.huizhou_line.width = curves.road_width(road)
    with refusal_shown():
        for obj in ours:
            if obj.data.huizhou_house.is_stale:
                houses.rebuild_mesh(obj.data, scene)
        if (scaled := [obj for obj in ours if _is_resized(obj)]) and not _is_transforming():
            absorb_scale(scaled, scene)


@persistent
def _after_load(*_: Any) -> None:
    newer = next((mesh for mesh in bpy.data.meshes if records.is_newer(mesh)), None)
    if newer is not None:
        show_refusal(f"house {newer.name!r}: {records.NEWER_FILE}")


HANDLERS = (("depsgraph_update_post", _after_update), ("load_post", _after_load))
