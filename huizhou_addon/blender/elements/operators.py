"""Operators on one element, for the tool's menus, the panel and scripts. With no `key`, they take the selected one."""

from typing import Any

from bpy.props import FloatProperty, StringProperty
from bpy.types import Context, Event

from ...errors import InputError
from ...house.elements.changes import new_key
from ...site.element_edits import DELETED, YARDS, about, next_key
from ...town.setting.kinds import sort_with
from ..common.translation import say
from ..interface.actions import Action, Operator, redraw
from .properties import NUMBERS
from .subjects import HouseSubject, SettingSubject, Subject, pick, picked, subject_of

UNSEEN = {"HIDDEN", "SKIP_SAVE"}
ON_WALLS = ("window", "door", "lantern")
IS_DELETED, NO_EDIT = "it is deleted; reset it to bring it back", "it has no edit"
USUAL_ANNEX_M = 3.0


class OnElement(Action):
    house: StringProperty(options=UNSEEN)  # an object's name; by default the active house
    key: StringProperty(options=UNSEEN)

    def subject(self, context: Context, key: str) -> Subject:
        return subject_of(context.scene, key, self.house or getattr(context.object, "name", ""))

    def chosen(self, context: Context) -> tuple[Subject, str]:
        if found := (self.subject(context, self.key), self.key) if self.key else picked(context.scene):
            return found
        raise InputError("select an element first")

    def change(self, context: Context, subject: Subject, key: str, values: dict[str, Any]) -> None:
        if cause := subject.change(key, values) or (subject.cause(key) if key in subject.edits else ""):
            self.report({"WARNING"}, say(about(key, cause)))
        pick(context.scene, subject.name, key)
        redraw(context)


class WithValues(OnElement):
    __annotations__ = {name: FloatProperty(options=UNSEEN) for name in NUMBERS} | {
        "kind": StringProperty(options=UNSEEN)
    }
    properties: Any

    def given(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("kind", *NUMBERS) if self.properties.is_property_set(name)}


class SelectElement(OnElement, Operator):
    """Select this element, and show its values"""

    bl_idname, bl_label, bl_options = "huizhou.select_element", "Select Element", {"UNDO"}

    def perform(self, context: Context) -> None:
        subject, key = self.chosen(context)
        if not subject.bounds(key):
            raise InputError(about(key, subject.cause(key) or IS_DELETED))
        pick(context.scene, subject.name, key)
        redraw(context)


class ChangeElement(WithValues, Operator):
    """Give this element another kind, place or size"""

    bl_idname, bl_label = "huizhou.change_element", "Change Element"

    def perform(self, context: Context) -> None:
        self.change(context, *self.chosen(context), self.given())


class AddElement(WithValues, Operator):
    """Add this here"""

    bl_idname, bl_label = "huizhou.add_element", "Add Element"

    what: StringProperty(options=UNSEEN)  # window, door, lantern, a yard or side house, or a kind in the setting
    wall: StringProperty(options=UNSEEN, default="front")

    def perform(self, context: Context) -> None:
        subject: Subject
        if self.what in YARDS:
            subject, key, usual = self.subject(context, self.what), self.what, {"size": USUAL_ANNEX_M}
        elif self.what in ON_WALLS and isinstance(subject := self.subject(context, ""), HouseSubject):
            key, usual = new_key(subject.house, self.wall, self.what), {}
        else:
            subject, usual = SettingSubject(context.scene), {"kind": self.what}
            key = next_key(sort_with(self.what), subject.edits)
        self.change(context, subject, key, usual | self.given())


class DeleteElement(OnElement, Operator):
    """Delete this element. Resetting its edit brings it back"""

    bl_idname, bl_label = "huizhou.delete_element", "Delete Element"

    def invoke(self, context: Context, event: Event) -> set[str]:
        return self.execute(context) if self.key or picked(context.scene) else {"PASS_THROUGH"}

    def perform(self, context: Context) -> None:
        self.change(context, *self.chosen(context), {DELETED: True})


class ResetElement(OnElement, Operator):
    """Take back the edit to this element. One that you added goes with it"""

    bl_idname, bl_label = "huizhou.reset_element", "Reset Element"

    def perform(self, context: Context) -> None:
        subject, key = self.chosen(context)
        if key not in subject.edits:
            raise InputError(about(key, NO_EDIT))
        subject.reset(key)
        redraw(context)


CLASSES = (SelectElement, ChangeElement, AddElement, DeleteElement, ResetElement)
