"""Learned exteriors and their completion."""

import bpy

from ..common.hooks import Hooks
from . import completion, marker, operators, panel, suggestions
from .properties import HuizhouDraft, HuizhouExteriors

CLASSES: tuple[type, ...] = (
    HuizhouDraft,
    HuizhouExteriors,
    *operators.CLASSES,
    *completion.CLASSES,
    *marker.CLASSES,
    *panel.CLASSES,
)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Object, "huizhou_draft", HuizhouDraft)
    hooks.add_pointer(bpy.types.Scene, "huizhou_exteriors", HuizhouExteriors)
    hooks.add_handler("depsgraph_update_post", suggestions.after_update)
    hooks.callback(suggestions.stop_watching)
