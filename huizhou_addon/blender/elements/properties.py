"""`scene.huizhou_element`: which element is selected, and its values as views of its edit."""

from typing import Any

import bpy
from bpy.props import FloatProperty, IntProperty, StringProperty
from bpy.types import PropertyGroup

from ...site.element_edits import HOUSE_FIELDS, SETTING_FIELDS, Field, fields_of
from ..common.refusals import refusal_shown
from ..common.translation import CONTEXT
from .subjects import picked

NUMBERS = {
    name: field for fields in (*HOUSE_FIELDS.values(), SETTING_FIELDS) for name, field in fields.items() if field.limits
}


class HuizhouElement(bpy.types.PropertyGroup):
    house: StringProperty(options={"HIDDEN"})  # an object's name; none for the setting
    key: StringProperty(options={"HIDDEN"})


def _definition(name: str, field: Field) -> Any:
    def get(state: PropertyGroup) -> Any:
        chosen = picked(state.id_data)
        return chosen[0].values(chosen[1]).get(name, 0) if chosen else 0

    def set_(state: PropertyGroup, value: float) -> None:
        with refusal_shown():
            if chosen := picked(state.id_data):
                subject, key = chosen
                subject.change(key, {name: fields_of(key).get(name, field).clamped(value)})

    common = {"name": field.label, "description": field.help, "translation_context": CONTEXT, "options": set()}
    if not field.unit:
        return IntProperty(get=get, set=set_, **common)
    return FloatProperty(get=get, set=set_, step=500 if field.unit == "°" else 5, precision=2, **common)


HuizhouElement.__annotations__.update({name: _definition(name, field) for name, field in NUMBERS.items()})
