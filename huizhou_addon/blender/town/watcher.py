"""In a window, a town and its setting follow an edit once the mouse is released, within the edit's own step of undo.

Blender has stored that step before we hear of the edit, and would not undo what a timer changes after it. So what
follows is stored as a second step, and undo and redo pass over the first.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ...runs import finish
from ...sampler.backends import choose_backend
from ...town.mending import mend_town, plan_has_changed
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..scene import mending, sites
from ..scene.setting import fingerprint
from ..scene.towns import settle_town

PAUSE_S = 0.3
WAIT_S = 0.1

State = tuple[str, str]  # the fingerprints of the plan that was last followed, and of the plan as it is


@dataclass
class _History:
    followed: set[State] = field(default_factory=set)
    resting: State | None = None  # undo or redo led here; to follow now would drop the steps ahead
    is_undoing: bool = True


_history = _History()


def _state(scene: Scene) -> State:
    return scene.huizhou_town.settled, fingerprint(scene)


def _in_window(operator: Any, **options: Any) -> bool:
    window = next(iter(bpy.context.window_manager.windows), None)
    with bpy.context.temp_override(**({"window": window} if window and not bpy.context.window else {})):
        return bool(operator.poll() and operator(**options))


def follow(scene: Scene) -> None:
    """Mend the town if its plan has changed, and bring the setting up to date."""
    state = _state(scene)
    if state[0] == state[1] or state == _history.resting:
        return
    if plan_has_changed(sites.with_guests(scene, sites.read_scene(scene).site)):
        seed, launcher = scene.huizhou.seed, choose_backend("cpu").launcher
        mended = finish(mending.mend_scene(scene, lambda site, rules: mend_town(site, seed, launcher, rules)))
        mending.tell(scene, mended)
    else:
        settle_town(scene)
    scene.huizhou_town.refusal, _history.resting = "", None
    _history.followed.add(state)
    _in_window(bpy.ops.ed.undo_push, message=say("Follow Edits"))


def _follow() -> float | None:
    context = bpy.context
    if bpy.app.is_job_running("RENDER") or any(window.modal_operators for window in context.window_manager.windows):
        return WAIT_S
    if context.mode == "OBJECT" and _is_following(context.scene):
        try:
            follow(context.scene)
        except REFUSALS as error:
            context.scene.huizhou_town.refusal = str(error)
        for area in (area for window in context.window_manager.windows for area in window.screen.areas):
            area.tag_redraw()
    return None


def pass_over() -> None:
    """Go on with an undo or a redo that has come to an edit without what followed from it."""
    with suppress(*REFUSALS):
        while bpy.context.mode == "OBJECT" and _is_following(bpy.context.scene):
            state = _state(bpy.context.scene)
            _history.resting = None if state in _history.followed else state
            if _history.resting or not _in_window(bpy.ops.ed.undo if _history.is_undoing else bpy.ops.ed.redo):
                return


def _is_following(scene: Scene) -> bool:
    return bool(scene.huizhou_town.settled and scene.huizhou_town.follows_edits)


def stop() -> None:
    for task in (_follow, pass_over):
        if bpy.app.timers.is_registered(task):
            bpy.app.timers.unregister(task)


@persistent
def _after_update(scene: Scene, graph: Depsgraph) -> None:
    if not bpy.app.background and graph.mode == "VIEWPORT" and _is_following(scene):
        is_edited = any(update.is_updated_geometry or update.is_updated_transform for update in graph.updates)
        if is_edited or graph.id_type_updated("COLLECTION"):
            if bpy.app.timers.is_registered(_follow):
                bpy.app.timers.unregister(_follow)
            bpy.app.timers.register(_follow, first_interval=PAUSE_S)


def _after_step(*, is_undoing: bool) -> None:
    """An undo cannot begin inside another, so the next waits for a timer."""
    _history.is_undoing = is_undoing
    if not bpy.app.background and not bpy.app.timers.is_registered(pass_over):
        bpy.app.timers.register(pass_over)


@persistent
def _after_undo(*_: Any) -> None:
    _after_step(is_undoing=True)


@persistent
def _after_redo(*_: Any) -> None:
    _after_step(is_undoing=False)


@persistent
def _after_load(*_: Any) -> None:
    _history.followed.clear()
    _history.resting = None


HANDLERS = (
    ("depsgraph_update_post", _after_update),
    ("undo_post", _after_undo),
    ("redo_post", _after_redo),
    ("load_post", _after_load),
)
