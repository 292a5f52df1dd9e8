"""Keep the selected buildings fused, so that each has one outline. No saved file holds that."""

import math
import time
from dataclasses import dataclass, field
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Mesh, Object, Window

from ..common.hooks import Hooks
from ..scene import fusing

WAIT_S = 0.2
STILL_S = 0.8
# What was last asked for, and what came of it. With none, the file has yet to be looked through.
_settled: list[list[tuple[int, bool]]] = []


@dataclass
class Edits:
    """Fusing at each step of a drag would slow it, so that waits until the edits have stopped."""

    records: dict[int, str] = field(default_factory=dict)
    last: float = -math.inf
    before_last: float = -math.inf

    def are_running(self, records: dict[int, str], now: float) -> bool:
        if any(self.records.get(key, record) != record for key, record in records.items()):
            self.before_last, self.last = self.last, now
        self.records = records
        return max(now - self.last, self.last - self.before_last) < STILL_S


_edits = Edits()


def _shows_outlines(window: Window) -> bool:
    """A rendered view would start again at each click, and a playing one would fuse at each frame."""
    views = [area.spaces.active for area in window.screen.areas if area.type == "VIEW_3D"]
    if window.screen.is_animation_playing or any(view.shading.type == "RENDERED" for view in views):
        return False
    return any(view.overlay.show_overlays and view.overlay.show_outline_selected for view in views)


def _selected() -> list[Object]:
    windows = filter(_shows_outlines, bpy.context.window_manager.windows)
    return [obj for window in windows for obj in fusing.worth_fusing(window.view_layer)]


def _record(mesh: Mesh) -> str:
    group = "huizhou_house" if mesh.is_property_set("huizhou_house") else "huizhou_pailou"
    return str(getattr(mesh, group).record)


def _wanted() -> list[Object] | None:
    """None while they are being edited."""
    selected = _selected()
    records = {obj.session_uid: _record(obj.data) for obj in selected}
    return None if _edits.are_running(records, time.monotonic()) else selected


def _state(objects: list[Object]) -> list[tuple[int, bool]]:
    return [(obj.session_uid, fusing.is_fused(obj)) for obj in objects]


def _settle() -> float | None:
    if bpy.app.is_job_running("RENDER"):
        return WAIT_S
    wanted = _wanted()
    if _settled != [_state(wanted or [])]:
        fusing.fuse_only(wanted or [])
        _settled[:] = [_state(wanted or [])]
    return WAIT_S if wanted is None else None


def _notice() -> None:
    """At each redraw, when data may not be written. No handler hears of a change of shading."""
    if _settled != [_state(_wanted() or [])] and not bpy.app.timers.is_registered(_settle):
        bpy.app.timers.register(_settle)


@persistent
def _forget(*_: Any) -> None:
    _settled.clear()


@persistent
def _release(*_: Any) -> None:
    if bpy.app.timers.is_registered(_settle):
        bpy.app.timers.unregister(_settle)
    if hasattr(bpy.data, "objects"):  # while Blender disables an add-on, it may keep the open file from it
        fusing.fuse_only()
    _forget()


def register(hooks: Hooks) -> None:
    hooks.add_handler("save_pre", _release)
    if bpy.app.background:
        return
    for event in ("undo_post", "redo_post", "load_post"):
        hooks.add_handler(event, _forget)
    hooks.callback(_release)
    view = bpy.types.SpaceView3D
    hooks.callback(view.draw_handler_remove, view.draw_handler_add(_notice, (), "WINDOW", "POST_PIXEL"), "WINDOW")
