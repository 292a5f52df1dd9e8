"""The picture: ground, light and camera."""

from ..common.hooks import Hooks
from ..scene.properties import HuizhouScene
from . import operators, panel, properties

CLASSES: tuple[type, ...] = (
    *operators.CLASSES,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_property(HuizhouScene, "light", properties.LIGHT)
    hooks.add_property(HuizhouScene, "camera", properties.VIEW)
    hooks.add_property(HuizhouScene, "view_number", properties.VIEW_NUMBER)
