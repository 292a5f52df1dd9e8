"""A house in the Properties editor: its top-level choices, then a sub-panel for each component."""

from typing import Any, ClassVar

import bpy

from ...errors import InputError
from ...exterior.placement import finish_of
from ...house.assembly import GRAMMAR
from ...site.features import FEATURES
from ...site.model import House
from .. import compat, guide, library, records
from ..nodes import building
from ..words import CONTEXT, STEP_CONTEXT, label_of, say
from .menus import feature_menu_name

OPEN_AT_FIRST = ("matou_wall",)
LABEL_SHARE = 0.4
RULE_LABEL_SHARE = 0.62


def draw_is_editable(layout: Any, obj: Any) -> bool:
    """Says why not, if it is not."""
    try:
        records.read_house(obj.data)
    except InputError:
        layout.label(
            text="Made by a newer Huizhou" if records.is_newer(obj.data) else "Its parameters are damaged", icon="ERROR"
        )
        return False
    return True


def _labelled(layout: Any, label: str, share: float = LABEL_SHARE) -> Any:
    split = layout.split(factor=share, align=True)
    left = split.row()
    left.alignment = "RIGHT"
    left.label(text=label, text_ctxt=CONTEXT)
    return split.row(align=True)


def draw_feature(layout: Any, obj: Any, name: str) -> None:
    """A count can be dragged, and every choice opens as a ranked menu."""
    stored, feature, house = obj.data.huizhou_house, FEATURES[name], records.read_house(obj.data)
    if house.exterior is not None:  # it has none of the features
        return
    row = _labelled(layout, feature.label)
    if feature.is_count:
        row.prop(stored, name, text="")
        row.menu(feature_menu_name(name), text="", icon="DOWNARROW_HLT")
    else:
        row.menu(
            feature_menu_name(name),
            text=label_of(house.features[name]) if name in house.features else "Not chosen yet",
            text_ctxt=CONTEXT,
        )
    row.prop(stored, f"pin_{name}", text="", icon="PINNED" if name in house.pinned else "UNPINNED")


def _draw_rules(layout: Any, obj: Any, house: House, component: str) -> None:
    for rule in GRAMMAR.rules.values() if house.is_finished else ():
        if rule.component == component:
            stored = obj.data.huizhou_house
            row = _labelled(
                layout, stored.bl_rna.properties[rule.name].name, RULE_LABEL_SHARE if component else LABEL_SHARE
            )
            row.prop(stored, rule.name, text="")
            reset = row.row(align=True)
            reset.enabled = rule.name in house.overrides
            reset.operator("huizhou.reset_parameter", text="", icon="LOOP_BACK").parameter = rule.name


def _draw_component(layout: Any, obj: Any, house: House, component: str) -> None:
    for name, feature in FEATURES.items():
        if feature.component == component:
            draw_feature(layout, obj, name)
    _draw_rules(layout, obj, house, component)


def _draw_guide(layout: Any, obj: Any, house: House, component: str) -> None:
    step, box = obj.data.huizhou_house.guided_step, layout.box()
    box.label(text=f"{step} / {len(GRAMMAR.components)}   {say(GRAMMAR.components[component].label)}", translate=False)
    for name in guide.choices_at(component):
        draw_feature(box, obj, name)
    _draw_rules(box, obj, house, component)
    row = box.row(align=True)
    for action, text, icon in (
        ("BACK", "Back", "TRIA_LEFT"),
        ("NEXT", "Next", "TRIA_RIGHT"),
        ("FINISH", "Finish", "CHECKMARK"),
    ):
        row.operator(
            "huizhou.step_by_step", text=text, text_ctxt=STEP_CONTEXT if action == "BACK" else CONTEXT, icon=icon
        ).action = action


def section(layout: Any, key: str, label: str, *, is_open: bool = False) -> Any:
    header, body = layout.panel(f"huizhou_{key}", default_closed=not is_open)
    header.label(text=label, text_ctxt=CONTEXT)
    return body


def draw_see_inside(layout: Any, obj: Any) -> None:
    if (body := section(layout, "inside", "See Inside")) is not None:
        modifier = library.our_modifier(obj)
        for name in (
            (building.CONSTRUCTION, building.CUT_AWAY, building.VIEWPORT_DETAIL, building.RENDER_DETAIL)
            if modifier
            else ()
        ):
            _labelled(body, name).prop(*compat.modifier_input(modifier, name), text="")
        if records.is_house(obj):
            body.operator("huizhou.rebuild")


def draw_exterior(layout: Any, house: House) -> None:
    """What can be done to a learned exterior."""
    row, finish = layout.row(align=True), finish_of(house)
    row.operator("huizhou.set_exterior_finish", text="Plain Finish", depress=finish == "plain").finish = "plain"
    row.operator("huizhou.set_exterior_finish", text="New Huizhou", depress=finish == "huizhou").finish = "huizhou"
    column = layout.column(align=True)
    column.operator("huizhou.replace_with_exterior", text="Another Exterior", icon="FILE_REFRESH")
    column.operator("huizhou.start_completion", text="Edit Its Boxes", icon="CUBE").from_active = True
    column.operator("huizhou.remove_exterior", icon="LOOP_BACK")


def _draw_learned(layout: Any, obj: Any, house: House) -> None:
    if (body := section(layout, "exterior", "Learned Exterior", is_open=True)) is not None:
        stored = obj.data.huizhou_house
        for name in ("width", "depth", "seed"):
            _labelled(body, stored.bl_rna.properties[name].name).prop(stored, name, text="")
        _labelled(body, "").prop(stored, "locked")
        draw_exterior(body, house)
    draw_see_inside(layout, obj)


class HousePanel(bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_house", "Huizhou House"
    bl_space_type, bl_region_type, bl_context = "PROPERTIES", "WINDOW", "object"
    bl_options: ClassVar[set[str]] = {"HIDE_HEADER"}  # such panels come first, where a newcomer will see them

    @classmethod
    def poll(cls, context: Any) -> bool:
        return records.is_house(context.object)

    def draw(self, context: Any) -> None:
        obj, layout = context.object, self.layout
        if not draw_is_editable(layout, obj):
            return
        house, stored = records.read_house(obj.data), obj.data.huizhou_house
        if house.exterior is not None:
            _draw_learned(layout, obj, house)
            return
        if (component := guide.component_in_hand(obj.data)) is not None:
            _draw_guide(layout, obj, house, component)
            return
        if (body := section(layout, "house", self.bl_label, is_open=True)) is not None:
            if len(context.view_layer.objects.selected) > 1:
                body.label(text="Edits go to every selected house", icon="INFO")
            for name in ("matou_level", "floors", "host", "cost"):
                draw_feature(body, obj, name)
            _draw_rules(body, obj, house, "")
            for name in ("template", "footprint", "width", "depth", "family", "seed"):
                _labelled(body, stored.bl_rna.properties[name].name).prop(stored, name, text="")
            _labelled(body, "").prop(stored, "locked")
            row = body.row(align=True)
            row.operator("huizhou.randomise", icon="FILE_REFRESH")
            row.operator("huizhou.step_by_step", icon="TRIA_RIGHT").action = "START"
        if (body := section(layout, "presets", "Presets")) is not None:
            body.template_icon_view(context.window_manager, "huizhou_preset", show_labels=True, scale=7)
            body.operator("huizhou.apply_preset").preset = context.window_manager.huizhou_preset
        draw_see_inside(layout, obj)
        if (parts := section(layout, "components", "Components", is_open=True)) is not None:
            for name, entry in GRAMMAR.components.items():
                if (body := section(parts, name, entry.label, is_open=name in OPEN_AT_FIRST)) is not None:
                    _draw_component(body, obj, house, name)


CLASSES = (HousePanel,)
