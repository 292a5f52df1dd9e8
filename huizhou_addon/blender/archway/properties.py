"""`mesh.huizhou_pailou`: an archway's settings, and those of its active component, as views of its record."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty
from bpy.types import Mesh, PropertyGroup

from ...pailou.vocabulary import FINISHES, PARAMETERS, WHOLE, Parameter
from ..common.refusals import refusal_shown
from ..common.translation import CONTEXT, label_of
from ..interface.brushwork import shown_text, stored_value, subtype_of
from ..scene import archways

HIDDEN = {"HIDDEN"}
_OF_THE_WHOLE = ("finish", *WHOLE)


def _edit(mesh: Mesh, name: str, value: Any) -> None:
    graph = archways.read_graph(mesh)
    if name in _OF_THE_WHOLE:
        changes: dict[str, Any] = {name: WHOLE[name].parse(value) if name in WHOLE else value}
        graph = replace(graph, **changes)
    else:
        holder = graph.holder_of(name, archways.active_key(mesh))
        value = stored_value(name, value, graph.nodes[holder][name])
        # One hand writes all the boards.
        for key in (
            [k for k, node in graph.nodes.items() if node.kind == "inscribed_board"] if name == "font" else [holder]
        ):
            graph = graph.with_setting(key, name, value)
    archways.store(mesh, graph, bpy.context.scene)


class HuizhouPailou(bpy.types.PropertyGroup):
    format_version: IntProperty(options=HIDDEN)  # 0 on a mesh that is not an archway
    record: StringProperty(options=HIDDEN)  # the graph
    identity: StringProperty(options=HIDDEN)  # its id in a site file, and properties that we do not know
    collisions: StringProperty(options=HIDDEN)
    active: IntProperty(options=HIDDEN)

    def __setattr__(self, name: str, value: object) -> None:
        if name in PARAMETERS or name in _OF_THE_WHOLE:
            _edit(self.id_data, name, value)
        else:
            super().__setattr__(name, value)


def _accessors(name: str, default: Any, choices: tuple[str, ...] = ()) -> dict[str, Callable[..., Any]]:
    def get(stored: PropertyGroup) -> Any:
        try:
            graph = archways.read_graph(stored.id_data)
            value = (
                getattr(graph, name)
                if name in _OF_THE_WHOLE
                else graph.nodes[graph.holder_of(name, archways.active_key(stored.id_data))][name]
            )
        except ValueError:
            value = default
        return choices.index(value) if choices else shown_text(name, value) if isinstance(value, str) else value

    def set_(stored: PropertyGroup, value: Any) -> None:
        with refusal_shown():
            _edit(stored.id_data, name, choices[value] if choices else value)

    return {"get": get, "set": set_}


def _definition(parameter: Parameter) -> Any:
    common: dict[str, Any] = {
        "name": parameter.label,
        "description": parameter.help,
        "options": set(),
        "translation_context": CONTEXT,
    }
    common |= _accessors(parameter.name, parameter.default)
    if isinstance(parameter.default, str):
        return StringProperty(subtype=subtype_of(parameter.name), **common)
    if isinstance(parameter.default, bool):
        return BoolProperty(**common)
    make = IntProperty if isinstance(parameter.default, int) else FloatProperty
    return make(soft_min=parameter.limits[0], soft_max=parameter.limits[1], **common)


HuizhouPailou.__annotations__.update({name: _definition(parameter) for name, parameter in (PARAMETERS | WHOLE).items()})
HuizhouPailou.__annotations__["finish"] = EnumProperty(
    name="Made Of",
    description="Weathered stone, or painted timber with glazed tiles",
    items=[(finish, label_of(finish), "") for finish in FINISHES],
    translation_context=CONTEXT,
    **_accessors("finish", FINISHES[0], FINISHES),
)
