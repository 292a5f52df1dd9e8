"""The light and the view of Set Up Render, as properties of `scene.huizhou`."""

from typing import Any

from bpy.props import EnumProperty

from ...errors import InputError
from ...town.presets import CAMERAS, LIGHTS
from ..common.translation import show_refusal
from .cameras import is_set_up
from .stage import set_up_render


def _stage_again(settings: Any, _: Any) -> None:
    """Once a render is set up, a new choice shows at once."""
    try:
        if is_set_up(settings.id_data):
            set_up_render(settings.id_data)
    except InputError as error:
        show_refusal(str(error))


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
