"""Learned exteriors and their completion."""

from typing import Any

import bpy
from bpy.props import PointerProperty

from ..hooks import Hooks
from . import completing, marking, operators, panel, suggesting
from .properties import HuizhouDraft, HuizhouExteriors

CLASSES: tuple[Any, ...] = (
    HuizhouDraft,
    HuizhouExteriors,
    *operators.CLASSES,
    *completing.CLASSES,
    *marking.CLASSES,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_property(bpy.types.Object, "huizhou_draft", PointerProperty(type=HuizhouDraft))
    hooks.add_property(bpy.types.Scene, "huizhou_exteriors", PointerProperty(type=HuizhouExteriors))
    hooks.add_handler("depsgraph_update_post", suggesting.after_update)
    hooks.callback(suggesting.stop_watching)
