"""A house in the Properties editor: its top-level choices, then a sub-panel for each component."""

from functools import lru_cache
from typing import ClassVar

import bpy
from bpy.types import Context, Object, UILayout

from ...errors import InputError
from ...house.assembly import GRAMMAR, units_of
from ...house.brushwork import BRUSHWORK, CARVING, TEXT_NAMES, WORDS
from ...house.remarks import unshown
from ...kit.lettering import troubles
from ...site.features import FEATURES
from ...site.model import House
from ...site.outlines import has_sides
from ..common import records
from ..common.translation import CONTEXT, STEP_CONTEXT, say
from ..interface.brushwork import draw_remarks
from ..interface.building_rows import draw_exterior, draw_feature, draw_is_editable, draw_see_inside
from ..interface.widgets import LABEL_SHARE, labelled, section
from . import guide

OPEN_AT_FIRST = ("matou_wall",)
RULE_LABEL_SHARE = 0.62


def _draw_rules(layout: UILayout, obj: Object, house: House, component: str) -> None:
    for rule in GRAMMAR.rules.values() if house.is_finished else ():
        if rule.component == component:
            stored = obj.data.huizhou_house
            row = labelled(
                layout, stored.bl_rna.properties[rule.name].name, RULE_LABEL_SHARE if component else LABEL_SHARE
            )
            row.prop(stored, rule.name, text="")
            reset = row.row(align=True)
            reset.enabled = rule.name in house.overrides
            reset.operator("huizhou.reset_parameter", text="", icon="LOOP_BACK").parameter = rule.name


@lru_cache(maxsize=16)
def _unshown(record: str) -> list[str]:
    house = records.house_in(record)
    return unshown(house.overrides, units_of(house))


def _remarks(obj: Object, house: House) -> list[str]:
    if not house.is_finished or TEXT_NAMES.isdisjoint(house.overrides):
        return []
    words = "".join(str(house.overrides.get(rule.name, "")) for rule in WORDS)
    try:
        return [*troubles(words, str(house.overrides.get("font", ""))), *_unshown(obj.data.huizhou_house.record)]
    except (InputError, KeyError):  # a script's template or rule is missing, which the next edit will say
        return []


def _draw_component(layout: UILayout, obj: Object, house: House, component: str) -> None:
    for name, feature in FEATURES.items():
        if feature.component == component:
            draw_feature(layout, obj, name)
            if name == "door_side" and not has_sides(house):
                labelled(layout, "Door Edge").prop(obj.data.huizhou_house, "door_edge", text="")
    _draw_rules(layout, obj, house, component)
    if component in (CARVING, BRUSHWORK):
        draw_remarks(layout, _remarks(obj, house))


def _draw_guide(layout: UILayout, obj: Object, house: House, component: str) -> None:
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


def _draw_learned(layout: UILayout, obj: Object, house: House) -> None:
    if (body := section(layout, "exterior", "Learned Exterior", is_open=True)) is not None:
        stored = obj.data.huizhou_house
        for name in ("width", "depth", "seed"):
            labelled(body, stored.bl_rna.properties[name].name).prop(stored, name, text="")
        labelled(body, "").prop(stored, "locked")
        draw_exterior(body, house)
    draw_see_inside(layout, obj)


class HousePanel(bpy.types.Panel):
    bl_idname, bl_label = "HUIZHOU_PT_house", "Huizhou House"
    bl_space_type, bl_region_type, bl_context = "PROPERTIES", "WINDOW", "object"
    bl_options: ClassVar[set[str]] = {"HIDE_HEADER"}  # such panels come first, where a newcomer will see them

    @classmethod
    def poll(cls, context: Context) -> bool:
        return records.is_house(context.object)

    def draw(self, context: Context) -> None:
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
            for name in ("gable", "matou_level", "floors", "host", "cost"):
                draw_feature(body, obj, name)
            _draw_rules(body, obj, house, "")
            for name in ("template", "footprint", "width", "depth", "family", "seed"):
                labelled(body, stored.bl_rna.properties[name].name).prop(stored, name, text="")
            labelled(body, "").prop(stored, "locked")
            body.operator("huizhou.reshape_house", icon="MOD_SIMPLIFY")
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
