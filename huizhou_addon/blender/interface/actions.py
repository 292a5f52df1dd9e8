"""What our operators share: bad input becomes one message, and long work can be cancelled."""

import time
from typing import Any, ClassVar

import bpy
from bpy.types import Context, Event, Object

from ...runs import Run, finish
from ..common import records
from ..common.journal import Journal
from ..common.refusals import REFUSALS
from ..common.translation import say

SCENE_SEED = -1
TICK_S = 0.01
SLICE_S = 0.08
NAVIGATION = {
    "MIDDLEMOUSE",
    "WHEELUPMOUSE",
    "WHEELDOWNMOUSE",
    "TRACKPADPAN",
    "TRACKPADZOOM",
    "MOUSEROTATE",
    "NDOF_MOTION",
}
NAVIGATION |= {"HOME", "NUMPAD_PERIOD", "NUMPAD_PLUS", "NUMPAD_MINUS", *(f"NUMPAD_{digit}" for digit in range(10))}


class Action:
    """Mixed into an Operator, whose `perform` may raise."""

    bl_options: ClassVar[set[str]] = {"REGISTER", "UNDO"}
    report: Any

    @classmethod
    def poll(cls, context: Context) -> bool:
        if context.mode != "OBJECT":
            cls.poll_message_set(say("Switch to Object Mode first"))  # type: ignore[attr-defined]
        return bool(context.mode == "OBJECT")

    def perform(self, context: Context) -> None:
        raise NotImplementedError

    def refuse(self, error: Exception) -> set[str]:
        self.report({"ERROR"}, say(str(error)))
        return {"CANCELLED"}

    def execute(self, context: Context) -> set[str]:
        try:
            self.perform(context)
        except REFUSALS as error:
            return self.refuse(error)
        return {"FINISHED"}


class HouseAction(Action):
    @classmethod
    def poll(cls, context: Context) -> bool:
        return super().poll(context) and records.is_house(context.object)


def selected_houses(context: Context) -> list[Object]:
    return [obj for obj in context.view_layer.objects.selected if records.is_house(obj)]


def edited_houses(context: Context) -> list[Object]:
    """The active house and the selected ones, once for each mesh."""
    return list({obj.data: obj for obj in (*selected_houses(context), context.object)}.values())


def redraw(context: Context) -> None:
    for area in context.screen.areas if context.screen else ():
        area.tag_redraw()


class LongAction(Action):
    """From a script it runs to its end. From the window it runs in slices, and Esc takes it all back."""

    bl_options: ClassVar[set[str]] = {"UNDO"}

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[Any]:
        raise NotImplementedError

    def conclude(self, context: Context, result: Any) -> None:
        raise NotImplementedError

    def perform(self, context: Context) -> None:
        journal = Journal()
        try:
            result = finish(self.start(context, journal, is_watched=False))
        except BaseException:
            journal.roll_back()
            raise
        journal.keep()
        self.conclude(context, result)

    def invoke(self, context: Context, event: Event) -> set[str]:
        self._journal = Journal()
        try:
            self._run = self.start(context, self._journal, is_watched=True)
        except REFUSALS as error:
            return self.refuse(error)
        self._timer = context.window_manager.event_timer_add(TICK_S, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.type == "ESC":
            self.cancel(context)
            self.report({"INFO"}, say("Cancelled; nothing has changed"))
            return {"CANCELLED"}
        if event.type != "TIMER":
            return {"PASS_THROUGH"} if event.type in NAVIGATION else {"RUNNING_MODAL"}
        try:
            self._advance(context)
        except StopIteration as done:
            self._stop(context)
            self._journal.keep()
            self.conclude(context, done.value)
            return {"FINISHED"}
        except Exception as error:
            self.cancel(context)
            if isinstance(error, REFUSALS):
                return self.refuse(error)
            raise
        return {"RUNNING_MODAL"}

    def _advance(self, context: Context) -> None:
        deadline = time.perf_counter() + SLICE_S
        progress = next(self._run)
        while not progress.is_frame and time.perf_counter() < deadline:
            progress = next(self._run)
        manager = context.window_manager
        manager.huizhou_stage, manager.huizhou_progress = progress.stage, progress.fraction
        context.workspace.status_text_set(f"{say(progress.stage)}  {progress.fraction:.0%}    {say('Esc: cancel')}")
        redraw(context)

    def _stop(self, context: Context) -> None:
        self._run.close()
        context.window_manager.event_timer_remove(self._timer)
        context.window_manager.huizhou_stage = ""
        if context.workspace:
            context.workspace.status_text_set(None)
        redraw(context)

    def cancel(self, context: Context) -> None:
        self._stop(context)
        self._journal.roll_back()


Operator: Any = bpy.types.Operator
