"""The light and the view of Set Up Render, as properties of `scene.huizhou`."""

from bpy.props import EnumProperty, IntProperty
from bpy.types import Context, PropertyGroup

from ...town.presets import CAMERAS, LIGHTS
from ..common.refusals import refusal_shown
from . import stage
from .cameras import is_set_up


def _light_again(settings: PropertyGroup, _: Context) -> None:
    """Once a render is set up, a new choice shows at once."""
    with refusal_shown():
        if is_set_up(settings.id_data):
            stage.light_again(settings.id_data)


def _view_again(settings: PropertyGroup, _: Context) -> None:
    settings.view_number = 1
    with refusal_shown():
        if is_set_up(settings.id_data):
            stage.view_again(settings.id_data)


LIGHT = EnumProperty(
    name="Light",
    description="Sun, sky and lanterns of Set Up Render",
    items=[(name, light.label, light.help) for name, light in LIGHTS.items()],
    update=_light_again,
    options=set(),
)
VIEW = EnumProperty(
    name="View",
    description="Where Set Up Render puts its camera",
    items=[(name, *words) for name, words in CAMERAS.items()],
    update=_view_again,
    options=set(),
)
VIEW_NUMBER = IntProperty(default=1, min=1, options={"HIDDEN"})  # among the best few, from the best
