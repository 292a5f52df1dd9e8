"""The Art Direction panel. It is closed at first, since a village looks right without it."""

from typing import ClassVar

import bpy
from bpy.types import Context, Object, UILayout

from ...geometry.assembly import Role
from ...site.palettes import COLOURS, OF_A_HOUSE, SETTINGS
from ..common import records
from ..common.translation import CONTEXT, say
from ..interface.widgets import Tab, labelled, section, wrapped_label
from ..materials.palette_nodes import property_name
from ..meshes.editions import old_materials
from ..scene.own_materials import own_slots, village_materials
from ..scene.own_parts import replacements
from ..scene.palettes import has_properties
from .choices import part_label, role_label
from .properties import own_values

LABEL_SHARE = 0.5


def _draw_village(context: Context, layout: UILayout) -> None:
    layout.operator_menu_enum("huizhou.set_palette", "preset", icon="PRESET")
    column = layout.column(align=True)
    for name, (label, _) in SETTINGS.items() if has_properties(context.scene) else ():
        row, path = labelled(column, label, LABEL_SHARE), f'["{property_name(name)}"]'
        row.prop(context.scene, path, text="", slider=name not in COLOURS)
        row.prop_decorator(context.scene, path)


def _draw_house(layout: UILayout, obj: Object) -> None:
    layout.operator_menu_enum("huizhou.set_palette", "preset", icon="PRESET").selected_only = True
    column, own = layout.column(align=True), own_values(obj.data)
    for name in OF_A_HOUSE:
        row = labelled(column, SETTINGS[name][0], LABEL_SHARE)
        row.prop(obj.data.huizhou_palette, name, text="")
        reset = row.row(align=True)
        reset.enabled = name in own
        reset.operator("huizhou.reset_house_palette", text="", icon="LOOP_BACK").setting = name


def _in_place(layout: UILayout, ours: str, theirs: str, icon: str) -> UILayout:
    row = layout.row(align=True)
    row.operator_context = "EXEC_DEFAULT"
    row.label(text=f"{ours}: {theirs}", icon=icon, translate=False)
    return row


def _draw_material(layout: UILayout, role: Role, name: str, *, of_house: bool) -> None:
    row = _in_place(layout, role_label(role), name, "HOME" if of_house else "MATERIAL")
    back = row.operator("huizhou.use_material", text="", icon="X")
    back.role, back.material, back.selected_only = role.name.lower(), "", of_house


def _draw_own_things(context: Context, layout: UILayout) -> None:
    layout.operator("huizhou.use_material", icon="MATERIAL")
    for role, material in village_materials().items():
        _draw_material(layout, role, material.name, of_house=False)
    for role, material in own_slots(context.object).items() if records.is_house(context.object) else ():
        _draw_material(layout, role, material.name, of_house=True)
    layout.operator("huizhou.use_part", icon="OBJECT_DATA")
    for name, source in replacements().items():
        row = _in_place(layout, part_label(name), source.name, "OBJECT_DATA")
        row.operator("huizhou.restore_part", text="", icon="X").part = name


def _draw_animation(context: Context, layout: UILayout) -> None:
    labelled(layout, "Light", LABEL_SHARE).prop(context.scene.huizhou, "light", text="")
    row = layout.row(align=True)
    row.operator("huizhou.keyframe_light", icon="KEY_HLT")
    row.operator("huizhou.clear_light_keys", text="", icon="X")
    row = layout.row(align=True)
    row.operator("huizhou.animate_construction", icon="PLAY")
    row.operator("huizhou.clear_construction", text="", icon="X")


class ArtDirection(Tab, bpy.types.Panel):
    bl_idname, bl_label, bl_translation_context = "HUIZHOU_PT_art", "Art Direction", CONTEXT
    bl_options: ClassVar[set[str]] = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        layout = self.layout
        if old_materials():
            wrapped_label(context, layout, say("The palette needs today's materials"), "INFO")
            layout.operator("huizhou.update_look", icon="FILE_REFRESH")
        else:
            _draw_village(context, layout)
            if records.is_house(context.object) and (body := section(layout, "own_colours", "This House's Colours")):
                _draw_house(body, context.object)
        if (body := section(layout, "own_things", "Your Own Materials and Parts")) is not None:
            _draw_own_things(context, body)
        if (body := section(layout, "animation", "Animation")) is not None:
            _draw_animation(context, body)


CLASSES = (ArtDirection,)
