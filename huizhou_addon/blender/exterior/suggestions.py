"""Suggest completions of the draft, show one, and suggest again whenever the draft has changed."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Context, Object, Scene
from mathutils import Matrix

from ...errors import InputError
from ...exterior.building import Exterior
from ...exterior.completion import completions
from ...exterior.marks import elements_of
from ...exterior.placement import exterior_from_json, exterior_to_json, with_exterior
from ...runs import Run, finish
from ...site.model import House
from ..common import library, records
from ..scene import houses
from . import drafts
from .properties import model_of

PAUSE_S = 0.3  # after an edit, before work begins
STEP_S = 0.02


def question(scene: Scene, draft: Object) -> str:
    """A digest of all that the suggestions depend on."""
    unit = library.units_per_metre(scene)
    try:
        given = drafts.boxes_in(draft, unit), [mark[1:] for mark in drafts.marks_in(draft, unit)]
    except InputError as error:
        return str(error)
    text = repr((given, scene.huizhou_exteriors.model, draft.huizhou_draft.seed))
    return str(zlib.crc32(text.encode(errors="replace")))


def suggestions_for(scene: Scene, draft: Object, seed: int) -> Run[list[Exterior]]:
    """The run holds nothing of Blender's, so that an undo cannot harm it."""
    unit = library.units_per_metre(scene)
    boxes = drafts.boxes_in(draft, unit)
    marks = elements_of(drafts.marks_in(draft, unit), boxes)
    return completions(model_of(scene), boxes, marks, seed)


def stored_suggestions(draft: Object) -> list[Any]:
    return list(json.loads(draft.huizhou_draft.suggestions or "[]"))


def show(scene: Scene, draft: Object, number: int) -> None:
    """Counting from 0."""
    exterior = exterior_from_json(stored_suggestions(draft)[number])
    obj = next(filter(records.is_house, drafts.parts_of(draft, "SUGGESTION")), None)
    house = House(houses.fresh_name(), 0, 0, 10, 10) if obj is None else records.read_house(obj.data, obj.name)
    house = with_exterior(house, replace(exterior, finish=scene.huizhou_exteriors.finish))
    if obj is None:
        obj = houses.new_house(scene, house)
        adopt(draft, obj)
    else:
        houses.change(obj, house, scene)
    shift = Matrix.Translation([*(value * library.units_per_metre(scene) for value in exterior.centre), 0.0])
    obj.matrix_parent_inverse = draft.matrix_world.inverted_safe() @ drafts.frame_of(draft)
    obj.matrix_basis, draft.huizhou_draft.chosen = shift, number


def adopt(draft: Object, house: Any) -> None:
    """It cannot be clicked, so that clicks reach the boxes."""
    house.parent, house.huizhou_draft.role, house.hide_select = draft, "SUGGESTION", True
    house.matrix_parent_inverse, house.matrix_basis = Matrix.Identity(4), Matrix.Identity(4)


def offer(scene: Scene, draft: Object, found: Sequence[Exterior]) -> None:
    stored = draft.huizhou_draft
    stored.asked, stored.problem = question(scene, draft), ""
    stored.suggestions = json.dumps([exterior_to_json(exterior) for exterior in found])
    show(scene, draft, 0)


def _changed_draft(scene: Scene) -> Object:
    """The draft, once it has had suggestions and they no longer answer it."""
    draft = drafts.draft_of(scene) if scene.huizhou_exteriors.is_live else None
    if draft is None or draft.library is not None or not draft.huizhou_draft.asked:
        return None
    return draft if question(scene, draft) != draft.huizhou_draft.asked else None


def _give_up(scene: Scene, draft: Object, error: InputError) -> None:
    """The last suggestion stays on show."""
    draft.huizhou_draft.asked, draft.huizhou_draft.problem = question(scene, draft), str(error)


@dataclass
class _Work:
    asked: str = ""
    run: Run[list[Exterior]] | None = None
    fraction: float = 0.0


_work = _Work()


def progress() -> float | None:
    """Of the suggestions that an edit has called for. None if there are none to make."""
    return None if _work.run is None else _work.fraction


def _step() -> float | None:
    """One candidate at a time, so that the window stays alive. It begins again if the draft changes meanwhile."""
    scene, windows = bpy.context.scene, bpy.context.window_manager.windows
    draft = _changed_draft(scene)
    running = [operator.bl_idname for window in windows for operator in window.modal_operators]
    if draft is not None and any(
        name.startswith(("TRANSFORM_OT", "HUIZHOU_OT", "VIEW3D_OT", "OBJECT_OT")) for name in running
    ):
        return PAUSE_S
    try:
        if draft is None or bpy.context.mode != "OBJECT":
            _work.run = None
            return None
        if _work.run is None or _work.asked != question(scene, draft):
            _work.asked, _work.run = question(scene, draft), suggestions_for(scene, draft, draft.huizhou_draft.seed)
        try:
            _work.fraction = next(_work.run).fraction
        except StopIteration as done:
            offer(scene, draft, done.value)
    except InputError as error:
        _give_up(scene, draft, error)
    finally:
        for area in (area for window in windows for area in window.screen.areas):
            area.tag_redraw()
    return STEP_S


@persistent
def after_update(scene: Scene, _: Context) -> None:
    if scene.huizhou_exteriors.draft is None or bpy.app.timers.is_registered(_step):
        return
    if not bpy.app.background:
        bpy.app.timers.register(_step, first_interval=PAUSE_S)
    elif (draft := _changed_draft(scene)) is not None:  # no timers run without a window
        try:
            offer(scene, draft, finish(suggestions_for(scene, draft, draft.huizhou_draft.seed)))
        except InputError as error:
            _give_up(scene, draft, error)


def stop_watching() -> None:
    _work.run = None
    if bpy.app.timers.is_registered(_step):
        bpy.app.timers.unregister(_step)
