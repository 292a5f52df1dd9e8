"""A stand-in that is dropped into the scene gives its place to the real building.

Blender has stored the drop as a step of undo by then, and would not undo what a timer changes after it. So the
building is a second step, and undo and redo pass over the first.
"""

from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Context, Depsgraph, Object, Scene

from ...pailou.styles import archway_presets, named_graph
from ..common import library
from ..common.refusals import refusal_shown
from ..common.translation import say
from ..scene import additions, sites
from ..scene.discards import discard_objects
from .stand_ins import PRESET

WAIT_S = 0.1


def _stand_ins(scene: Scene) -> list[Object]:
    return [obj for obj in scene.objects if PRESET in obj]


def _built_for(scene: Scene, stand_in: Object) -> Object:
    """Upright, though Blender tilts what is dropped on a slope."""
    name, world = str(stand_in[PRESET]), stand_in.matrix_world
    place, heading = world.translation / library.units_per_metre(scene), world.to_euler().z
    discard_objects(scene, [stand_in])  # first, or its box would be taken for terrain
    if name in archway_presets():
        return additions.add_archway(scene, "Pailou", named_graph(name), place, heading)[0]
    return additions.add_house(scene, name, place, heading)


def build_dropped(context: Context) -> list[Object]:
    context.view_layer.update()
    built = [_built_for(context.scene, obj) for obj in _stand_ins(context.scene)]
    if built:
        sites.select_only(context, built)
    return built


def _in_window(operator: Any, **options: Any) -> None:
    with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
        if operator.poll():
            operator(**options)


def _build() -> float | None:
    """From a timer, since the drop moves its object after it has added it."""
    context = bpy.context
    is_busy = any(window.modal_operators for window in context.window_manager.windows)
    if is_busy or context.mode != "OBJECT" or bpy.app.is_job_running("RENDER"):
        return WAIT_S
    with refusal_shown():
        if build_dropped(context):
            _in_window(bpy.ops.ed.undo_push, message=say("Add Huizhou Building"))
    return None


def _undo_again() -> None:
    _in_window(bpy.ops.ed.undo)


def _redo_again() -> None:
    _in_window(bpy.ops.ed.redo)


def _is_waiting() -> bool:
    return any(map(bpy.app.timers.is_registered, (_build, _undo_again, _redo_again)))


def stop_waiting() -> None:
    for task in filter(bpy.app.timers.is_registered, (_build, _undo_again, _redo_again)):
        bpy.app.timers.unregister(task)


def _pass_over(task: Any) -> None:
    if not bpy.app.background and _stand_ins(bpy.context.scene):
        stop_waiting()
        bpy.app.timers.register(task)


@persistent
def _after_update(_: Scene, graph: Depsgraph) -> None:
    objects = (update.id.original for update in graph.updates if isinstance(update.id, bpy.types.Object))
    if not bpy.app.background and not _is_waiting() and any(PRESET in obj for obj in objects):
        bpy.app.timers.register(_build)


@persistent
def _after_undo(*_: Any) -> None:
    _pass_over(_undo_again)


@persistent
def _after_redo(*_: Any) -> None:
    _pass_over(_redo_again)


HANDLERS = (("depsgraph_update_post", _after_update), ("undo_post", _after_undo), ("redo_post", _after_redo))
