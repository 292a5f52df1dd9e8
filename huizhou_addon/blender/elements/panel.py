"""The sidebar's Elements: the tool's button, the selected element's values, and every edit with its reset."""

from typing import ClassVar

import bpy
from bpy.types import Context, UILayout

from ...errors import InputError
from ...site.element_edits import DELETED, fields_of
from ..common.translation import CONTEXT, say
from ..interface.widgets import Tab, labelled, section, wrapped_label
from .menus import KindMenu
from .names import label_for, name_of
from .overlay import is_tool_on
from .subjects import SettingSubject, Subject, editable_house, picked


def _draw_selected(context: Context, layout: UILayout, subject: Subject, key: str) -> None:
    values, row = subject.values(key), layout.row(align=True)
    row.label(text=name_of(key, values.get("kind")), translate=False)
    reset = row.row(align=True)
    reset.enabled = key in subject.edits
    reset.operator("huizhou.reset_element", text="", icon="LOOP_BACK")
    row.operator("huizhou.delete_element", text="", icon="X")
    column = layout.column(align=True)
    for name, value in values.items():
        row = labelled(column, fields_of(key)[name].label)
        if name == "kind":
            row.menu(KindMenu.bl_idname, text=say(label_for(str(value))), translate=False)
        else:
            row.prop(context.scene.huizhou_element, name, text="")


def _draw_edits(context: Context, layout: UILayout, subject: Subject) -> None:
    """The latest first."""
    column = layout.column(align=True)
    for key, edit in reversed(list(subject.edits.items())):
        cause, row = subject.cause(key), column.row(align=True)
        icon = "ERROR" if cause else "TRASH" if DELETED in edit or not subject.bounds(key) else "GREASEPENCIL"
        text = name_of(key, edit.get("kind"))
        for button in (
            row.operator("huizhou.select_element", text=text, icon=icon, translate=False),
            row.operator("huizhou.reset_element", text="", icon="LOOP_BACK"),
        ):
            button.house, button.key = subject.name, key
        if cause:
            wrapped_label(context, column, say(cause), "BLANK1")


class Elements(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_elements", "Elements", "HUIZHOU_PT_selected"
    bl_translation_context = CONTEXT
    bl_options: ClassVar[set[str]] = {"HIDE_HEADER"}

    def draw(self, context: Context) -> None:
        layout, scene, is_on = self.layout, context.scene, is_tool_on(context)
        layout.operator("huizhou.edit_elements", icon="RESTRICT_SELECT_OFF", depress=is_on)
        if chosen := picked(scene):
            _draw_selected(context, layout, *chosen)
        house, setting = editable_house(scene, context.object), SettingSubject(scene)
        try:
            if house and house.edits and (body := section(layout, "house_edits", "Edits to This House", is_open=True)):
                _draw_edits(context, body, house)
            if setting.edits and (body := section(layout, "setting_edits", "Edits to the Setting")):
                _draw_edits(context, body, setting)
        except InputError as error:
            wrapped_label(context, layout, say(str(error)), "ERROR")


CLASSES = (Elements,)
