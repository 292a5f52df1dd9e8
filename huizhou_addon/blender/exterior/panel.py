"""Learned Exteriors, in the sidebar."""

from typing import ClassVar

import bpy
from bpy.types import Context, Object, UILayout

from ...errors import InputError
from ..common import records
from ..common.translation import CONTEXT, say
from ..interface.building_rows import draw_exterior
from ..interface.widgets import Tab, labelled, wrapped_label
from . import drafts, suggestions
from .properties import KIND_ITEMS


def _draw_part(layout: UILayout, obj: Object) -> None:
    """The settings of the active box, mark or photograph."""
    stored = obj.huizhou_draft
    if stored.role in ("BOX", "MARK", "PHOTOGRAPH"):
        column = layout.box().column(align=True)
        column.label(text=obj.name, translate=False)
    if stored.role == "BOX":
        for name in ("kind", "roof", *(("ridge",) if stored.roof in ("gable", "shed") else ())):
            labelled(column, stored.bl_rna.properties[name].name, 0.5).prop(stored, name, text="")
        if stored.roof in ("gable", "hip"):
            column.prop(stored, "pitch")
        column.prop(obj, "dimensions")
    elif stored.role == "MARK":
        labelled(column, "Marked As").prop(stored, "style", text="")
    elif stored.role == "PHOTOGRAPH":
        column.prop(obj, "empty_display_size")
        column.prop(obj, "color", index=3, text="Photograph's Opacity", slider=True)


def _draw_completion(context: Context, layout: UILayout, draft: Object) -> None:
    stored, manager = draft.huizhou_draft, context.window_manager
    row = layout.row(align=True)
    for kind, label, _ in KIND_ITEMS:
        row.operator("huizhou.add_draft_box", text=f"+ {say(label)}", translate=False).kind = kind
    column = layout.column(align=True)
    column.operator("huizhou.add_photograph", icon="IMAGE_REFERENCE")
    column.operator_menu_enum("huizhou.mark_element", "style", icon="MOD_LATTICE")
    if context.object is not None and context.object.parent == draft:
        _draw_part(layout, context.object)
    row = layout.row()
    row.scale_y = 1.4
    if (fraction := manager.huizhou_progress if manager.huizhou_stage else suggestions.progress()) is not None:
        row.progress(factor=fraction, text=say("Completing the building"), translate=False)
    else:
        row.operator("huizhou.suggest_completions", icon="LIGHT")
    row = layout.row(align=True)
    for number in range(1, len(suggestions.stored_suggestions(draft)) + 1):
        is_shown = number == stored.chosen + 1
        row.operator("huizhou.choose_completion", text=str(number), translate=False, depress=is_shown).number = number
    if stored.problem:
        wrapped_label(context, layout, say(stored.problem), "ERROR")
    layout.prop(context.scene.huizhou_exteriors, "is_live")
    layout.operator("huizhou.finish_completion", icon="CHECKMARK")


class Exteriors(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_translation_context = "HUIZHOU_PT_exteriors", "Learned Exteriors", CONTEXT
    bl_parent_id = "HUIZHOU_PT_more_ways"
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, context.scene.huizhou_exteriors
        labelled(layout, "Learned Model").prop(settings, "model", text="", placeholder=say("Shipped model"))
        if not settings.model:
            wrapped_label(context, layout, say("Learned from synthetic houses, not from a survey"), "INFO")
        layout.prop(settings, "finish", expand=True)
        if (draft := drafts.draft_of(context.scene)) is not None:
            _draw_completion(context, layout, draft)
            return
        column = layout.column(align=True)
        column.operator("huizhou.add_exterior", icon="ADD")
        column.operator("huizhou.replace_with_exterior", icon="HOME")
        column.operator("huizhou.start_completion", icon="CUBE")


class ActiveExterior(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "HUIZHOU_PT_active_exterior", "Learned Exterior", "HUIZHOU_PT_selected"

    @classmethod
    def poll(cls, context: Context) -> bool:
        try:
            return records.is_house(context.object) and records.read_house(context.object.data).exterior is not None
        except InputError:
            return False

    def draw(self, context: Context) -> None:
        draw_exterior(self.layout, records.read_house(context.object.data))


CLASSES = (Exteriors, ActiveExterior)
