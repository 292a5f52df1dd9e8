"""In a window, the setting and the party walls follow an edit, once the user has paused."""

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ..common.refusals import REFUSALS
from ..scene import sites
from ..scene.towns import settle_town

PAUSE_S = 0.7
MOST_HOUSES = 400  # beyond this the wait after each edit would be seconds


def _follow() -> float | None:
    context = bpy.context
    if bpy.app.is_job_running("RENDER") or any(window.modal_operators for window in context.window_manager.windows):
        return PAUSE_S
    if context.mode == "OBJECT" and len(sites.house_objects(context.scene)) <= MOST_HOUSES:
        try:
            settle_town(context.scene, if_changed=True)
        except REFUSALS as error:
            context.scene.huizhou_town.faults = str(error)
    return None


def stop() -> None:
    if bpy.app.timers.is_registered(_follow):
        bpy.app.timers.unregister(_follow)


@persistent
def after_update(scene: Scene, graph: Depsgraph) -> None:
    state = scene.huizhou_town
    is_following = state.settled and state.follows_edits and not bpy.app.background and graph.mode == "VIEWPORT"
    if is_following and any(update.is_updated_geometry or update.is_updated_transform for update in graph.updates):
        stop()
        bpy.app.timers.register(_follow, first_interval=PAUSE_S)
