"""`mesh.huizhou_house`: each parameter of a house as a property. All are views of its one stored record."""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty
from bpy.types import Mesh, PropertyGroup

from ...errors import InputError
from ...house.assembly import GRAMMAR
from ...house.edits import USUAL_AREAS_M2, edited, footprint_of, with_pin
from ...house.parameters import Rule
from ...site.features import FEATURES, MAX_SEED, Feature
from ...site.model import MAX_SIDE_M, MIN_SIDE_M, House, naming
from ...site.outlines import door_edge_of, own_rings
from ...site.reshaping import on_rings
from ...site.rings import MAX_CORNERS, UNIT_SQUARE, Ring, as_ring
from ..common import records
from ..common.refusals import refusal_shown, show_refusal
from ..common.translation import CONTEXT, label_of
from ..interface.brushwork import shown_text, stored_value, subtype_of
from ..scene import houses
from ..scene.reshaping import reshape

_BLANK = House("", 0, 0, 10, 10)
SHAPE = ("outline", "courts")
OWN = ("seed", "door_edge")  # of one house, and so not passed on to the selected ones
_editable: set[str] = set(SHAPE)


def _house(stored: PropertyGroup) -> House:
    try:
        return records.read_house(stored.id_data) if stored.format_version else _BLANK
    except InputError:
        return _BLANK


def stretch_note(before: House, after: House) -> str:
    """What to say if a type of building has made a drawn outline another size."""
    if before.outline is None or (before.width, before.depth) == (after.width, after.depth):
        return ""
    size = f"{after.width:.1f} m × {after.depth:.1f} m"
    return f"house {after.id!r}: its outline was stretched to {size} to suit its type"


def _with_shape(house: House, name: str, value: Any) -> House:
    """An outline of None is the rectangle round it."""
    outline, *courts = own_rings(house)
    with naming(f"house {house.id!r}"):
        if name == "outline":
            outline = np.array(UNIT_SQUARE) * (house.width, house.depth) if value is None else np.array(as_ring(value))
        elif isinstance(value, Iterable | None):
            courts = [np.array(as_ring(court)) for court in (() if value is None else value)]
        else:
            raise InputError("courts must be a list of outlines")
        return on_rings(house, [outline, *courts])


def _edit(mesh: Mesh, name: str, value: object) -> None:
    if not mesh.huizhou_house.format_version:
        raise InputError(f"mesh {mesh.name!r} is not a house")
    users = houses.users_of(mesh)
    house = records.read_house(mesh, users[0].name if users else mesh.name)
    if name in SHAPE:
        reshape(mesh, _with_shape(house, name, value), bpy.context.scene)
        return
    value, is_pin = stored_value(name, value, house.overrides.get(name)), name.startswith("pin_")
    changed = with_pin(house, name[4:], bool(value)) if is_pin else edited(house, name, value)
    houses.store(mesh, changed, bpy.context.scene)
    houses.attach(users)
    if name == "template" and (note := stretch_note(house, changed)):
        show_refusal(note)


def _edit_from_panel(stored: PropertyGroup, name: str, value: object) -> None:
    """An edit of the active house goes to every selected one. A refusal cannot be raised here, so it is shown."""
    context, mesh = bpy.context, stored.id_data
    meshes = [mesh]
    if context.object is not None and context.object.data == mesh and name not in OWN:
        meshes += [obj.data for obj in context.view_layer.objects.selected if records.is_house(obj)]
    with refusal_shown():
        for each in dict.fromkeys(meshes):
            _edit(each, name, value)


class HuizhouHouse(bpy.types.PropertyGroup):
    format_version: IntProperty(options={"HIDDEN"})  # 0 on a mesh that is not a house
    record: StringProperty(options={"HIDDEN"})
    derived: StringProperty(options={"HIDDEN"})  # what the rules gave at the last rebuild, for the panel
    units_per_metre: FloatProperty(default=1.0, options={"HIDDEN"})  # at the last rebuild
    is_stale: BoolProperty(options={"HIDDEN"})  # edited in Edit Mode, and not yet rebuilt
    guided_step: IntProperty(options={"HIDDEN"})  # 1 + the component in hand in step-by-step mode

    def __setattr__(self, name: str, value: object) -> None:
        # A script's assignment comes here, where a refusal can be raised. Blender's own would clamp in silence.
        if name in _editable:
            _edit(self.id_data, name, value)
        else:
            super().__setattr__(name, value)

    @property
    def outline(self) -> Ring:
        """In metres in the house's own frame, anticlockwise."""
        return as_ring(own_rings(_house(self))[0])

    @property
    def courts(self) -> tuple[Ring, ...]:
        return tuple(map(as_ring, own_rings(_house(self))[1:]))

    @property
    def pinned(self) -> tuple[str, ...]:
        return _house(self).pinned

    @property
    def overrides(self) -> dict[str, float | str]:
        return dict(_house(self).overrides)


def _declare(name: str, make: Any, read: Callable[[Any], Any], choices: Sequence[str] = (), **settings: Any) -> None:
    def get(stored: PropertyGroup) -> Any:
        value = read(stored)
        return (choices.index(value) if value in choices else 0) if choices else value

    def set_(stored: PropertyGroup, value: Any) -> None:
        _edit_from_panel(stored, name, choices[value] if choices else value)

    if choices:
        settings["items"] = [(choice, label_of(choice, name), "", number) for number, choice in enumerate(choices)]
    setattr(
        HuizhouHouse,
        name,
        make(get=get, set=set_, options=set(), translation_context=CONTEXT, name=settings.pop("label"), **settings),
    )
    _editable.add(name)


def _declare_feature(feature: Feature) -> None:
    def read(stored: PropertyGroup) -> Any:
        return _house(stored).features.get(feature.name, feature.default)

    words = {"label": feature.label, "description": feature.help}
    if feature.is_count:
        _declare(feature.name, IntProperty, read, soft_min=feature.values[0], soft_max=feature.values[-1], **words)
    else:
        _declare(feature.name, EnumProperty, read, [str(value) for value in feature.values], **words)
    pin_help = "Keep this value when features are generated"
    _declare(
        f"pin_{feature.name}",
        BoolProperty,
        lambda s: feature.name in _house(s).pinned,
        label="Pin",
        description=pin_help,
    )


_parsed = lru_cache(maxsize=64)(json.loads)


def rule_label(rule: Rule) -> str:
    return f"{rule.label} ({rule.unit})" if rule.unit and not rule.choices else rule.label


def _declare_rule(rule: Rule) -> None:
    def read(stored: PropertyGroup) -> Any:
        derived = _parsed(stored.derived or "{}").get(rule.name, "" if rule.as_text else rule.limits[0])
        return _house(stored).overrides.get(rule.name, derived)

    words = {"label": rule_label(rule), "description": rule.help}
    if rule.as_text:
        _declare(
            rule.name, StringProperty, lambda s: shown_text(rule.name, read(s)), subtype=subtype_of(rule.name), **words
        )
    elif rule.choices:
        _declare(rule.name, EnumProperty, read, rule.choices, **words)
    else:
        subtype = "FACTOR" if rule.limits == (0, 1) else "NONE"
        limits: dict[str, Any] = {"soft_min": rule.limits[0], "soft_max": rule.limits[1]}
        _declare(rule.name, FloatProperty, read, precision=2, step=2, subtype=subtype, **limits, **words)


def declare_grammar() -> None:
    """Again whenever a script changes the grammar."""
    for rule in GRAMMAR.rules.values():
        _declare_rule(rule)
    _declare(
        "template",
        EnumProperty,
        lambda s: _house(s).template,
        list(GRAMMAR.templates),
        label="Type",
        description="Kind of building",
    )


def declare_properties() -> None:
    for feature in FEATURES.values():
        _declare_feature(feature)
    size: dict[str, Any] = {"soft_min": MIN_SIDE_M, "soft_max": MAX_SIDE_M, "precision": 2, "step": 10}
    _declare(
        "width", FloatProperty, lambda s: _house(s).width, label="Width (m)", description="Length of the front", **size
    )
    _declare(
        "depth", FloatProperty, lambda s: _house(s).depth, label="Depth (m)", description="From front to back", **size
    )
    _declare("footprint", EnumProperty, lambda s: footprint_of(_house(s)), list(USUAL_AREAS_M2), label="Footprint",
             description="Size class; choosing another resizes the house")  # fmt: skip
    _declare("door_edge", IntProperty, lambda s: door_edge_of(_house(s)), label="Door Edge", min=0, max=MAX_CORNERS - 1,
             description="Number of the wall that holds the entrance; Reshape shows the numbers")  # fmt: skip
    _declare("locked", BoolProperty, lambda s: _house(s).locked, label="Lock Position",
             description="Optimize Layout will not move this house")  # fmt: skip
    _declare("seed", IntProperty, lambda s: _house(s).variation, label="Seed", min=0, max=MAX_SEED,
             description="Varies heights, window places and weathering")  # fmt: skip
    _declare("family", StringProperty, lambda s: records.object_name(_house(s).family or ""), label="Family",
             description="Houses of one family share a host. A name that you type is kept")  # fmt: skip
    declare_grammar()
