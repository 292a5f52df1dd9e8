"""The light and the view of Set Up Render, as properties of `scene.huizhou`."""

from bpy.props import EnumProperty
from bpy.types import Context, PropertyGroup

from ...town.presets import CAMERAS, LIGHTS
from ..common.refusals import refusal_shown
from .cameras import is_set_up
from .stage import set_up_render


def _stage_again(settings: PropertyGroup, _: Context) -> None:
    """Once a render is set up, a new choice shows at once."""
    with refusal_shown():
        if is_set_up(settings.id_data):
            set_up_render(settings.id_data)


LIGHT = EnumProperty(
    name="Light",
    description="Sun, sky and lanterns of Set Up Render",
    items=[(name, light.label, light.help) for name, light in LIGHTS.items()],
    update=_stage_again,
    options=set(),
)
VIEW = EnumProperty(
    name="View",
    description="Where Set Up Render puts its camera",
    items=[(name, *words) for name, words in CAMERAS.items()],
    update=_stage_again,
    options=set(),
)
