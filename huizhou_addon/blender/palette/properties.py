"""`mesh.huizhou_palette`: the colours that a house shows. Setting one makes it the house's own."""

from collections.abc import Iterable
from typing import Any

import bpy
from bpy.props import FloatProperty, FloatVectorProperty
from bpy.types import Mesh, PropertyGroup, Scene

from ...errors import InputError
from ...site.palettes import COLOURS, OF_A_HOUSE, SETTINGS, Values, own_colours, with_palette
from ..common import records
from ..common.refusals import refusal_shown
from ..common.translation import CONTEXT
from ..meshes.editions import NEEDS_UPDATE, old_materials
from ..scene import houses
from ..scene.palettes import as_property, as_setting, scene_palette, show_palette


def require_todays_look() -> None:
    if old_materials():
        raise InputError(NEEDS_UPDATE)


def own_values(mesh: Mesh) -> Values:
    try:
        return own_colours(records.read_house(mesh)) if records.version_of(mesh, "huizhou_house") else {}
    except InputError:
        return {}


def colour_houses(scene: Scene, meshes: Iterable[Mesh], preset: str | None = None, **values: Any) -> None:
    require_todays_look()
    for mesh in dict.fromkeys(meshes):
        if not records.version_of(mesh, "huizhou_house"):
            raise InputError(f"mesh {mesh.name!r} is not a house")
        houses.store(mesh, with_palette(records.read_house(mesh), preset, **values), scene)
    show_palette(scene)


def _set_from_panel(group: PropertyGroup, name: str, value: Any) -> None:
    """An edit of the active house goes to every selected one."""
    context, meshes = bpy.context, [group.id_data]
    if context.object is not None and context.object.data == group.id_data:
        meshes += [obj.data for obj in context.view_layer.objects.selected if records.is_house(obj)]
    with refusal_shown():
        colour_houses(context.scene, meshes, **{name: as_setting(name, value)})  # type: ignore[arg-type]


def _view(name: str) -> Any:
    def get(group: PropertyGroup) -> Any:
        village = getattr(scene_palette(bpy.context.scene), name)
        return as_property(name, own_values(group.id_data).get(name, village))

    shared: dict[str, Any] = {"name": SETTINGS[name][0], "description": SETTINGS[name][1], "max": 1.0, "get": get}
    shared |= {"set": lambda group, value: _set_from_panel(group, name, value), "translation_context": CONTEXT}
    if name in COLOURS:
        return FloatVectorProperty(subtype="COLOR", min=0.0, options=set(), **shared)
    return FloatProperty(subtype="FACTOR", min=-1.0, options=set(), **shared)


class HuizhouHousePalette(bpy.types.PropertyGroup):
    def __setattr__(self, name: str, value: Any) -> None:
        # A script's assignment comes here, where a refusal can be raised. It may give "#C9A66B", or None.
        if name not in OF_A_HOUSE:
            super().__setattr__(name, value)
            return
        is_light = (
            name in COLOURS
            and isinstance(value, Iterable)
            and not isinstance(value, str)
            and len(tuple(value)) in (3, 4)
        )
        colour_houses(bpy.context.scene, [self.id_data], **{name: as_setting(name, value) if is_light else value})  # type: ignore[arg-type]


HuizhouHousePalette.__annotations__ = {name: _view(name) for name in OF_A_HOUSE}
