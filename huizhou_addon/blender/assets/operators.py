"""Open the Asset Browser at our library."""

from functools import partial
from typing import Any

import bpy
from bpy.types import Context

from ..interface.actions import Action, Operator
from ..interface.editors import editor_below, when_ready
from . import shelf


def _show_library(name: str, area: Any) -> bool:
    if (settings := area.spaces.active.params) is None:  # until its first redraw
        return False
    settings.asset_library_reference = name
    if bpy.ops.asset.library_refresh.poll():
        bpy.ops.asset.library_refresh()
    return True


class BrowsePresets(Action, Operator):
    """Show the houses, halls and archways in an Asset Browser, to drag into the scene"""

    bl_idname, bl_label, bl_options = "huizhou.browse_presets", "Browse Presets", set()

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.screen is not None

    def perform(self, context: Context) -> None:
        name = shelf.offer().name
        if (browser := editor_below(context, "ASSETS", 0.35)) is not None:
            when_ready(browser, partial(_show_library, name))


CLASSES = (BrowsePresets,)
