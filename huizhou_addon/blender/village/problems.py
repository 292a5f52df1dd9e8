"""Warnings as buttons that select their houses."""

from bpy.props import IntProperty
from bpy.types import Context, UILayout

from ...errors import InputError
from ..common.translation import say
from ..interface.actions import Action, Operator
from ..interface.viewport import frame_objects
from ..interface.widgets import section, wrapped_label, wrapped_lines
from ..scene import problems, sites

SHOWN_AT_FIRST = 1


class SelectProblem(Action, Operator):
    """Select the houses that this warning is about, and look at them"""

    bl_idname, bl_label, bl_options = "huizhou.select_problem", "Select These Houses", {"UNDO", "INTERNAL"}

    number: IntProperty(min=0, options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        posted = problems.posted(context.scene)
        names = set(posted[self.number][1] if self.number < len(posted) else ())
        if not (objects := [obj for obj in context.scene.objects if obj.name_full in names]):
            raise InputError("those houses have been deleted or renamed")
        sites.select_only(context, objects)
        frame_objects(context, objects)


def _draw_problem(context: Context, layout: UILayout, number: int, text: str, *, has_houses: bool) -> None:
    if not has_houses:
        wrapped_label(context, layout, say(text), "ERROR")
        return
    column = layout.box().column(align=True)
    column.scale_y = 0.85
    for place, line in enumerate(wrapped_lines(context, say(text))):
        row = column.row()
        row.alignment = "LEFT"
        icon = "BLANK1" if place else "ERROR"
        row.operator(SelectProblem.bl_idname, text=line, icon=icon, emboss=False, translate=False).number = number


def draw_problems(context: Context, layout: UILayout) -> None:
    for number, (text, names) in enumerate(problems.posted(context.scene)):
        if number == SHOWN_AT_FIRST and (layout := section(layout, "problems", "More Warnings", icon="ERROR")) is None:
            return
        _draw_problem(context, layout, number, text, has_houses=bool(names))
