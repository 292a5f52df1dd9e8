"""Add Landscape."""

from dataclasses import replace

from bpy.types import Context

from ..interface.actions import Action, Operator
from ..scene import sites
from ..scene.lands import store_landscape
from ..scene.towns import settle_town
from .properties import stored


class AddLandscape(Action, Operator):
    """Give the village its lanes, fields, woods and hills, shaped to the plan as it is now"""

    bl_idname, bl_label = "huizhou.add_landscape", "Add Landscape"

    def perform(self, context: Context) -> None:
        scene = context.scene
        sites.read_scene(scene).site.require_houses()
        store_landscape(scene, replace(stored(scene), basin=None))
        if scene.huizhou_town.has_setting:
            settle_town(scene)
        else:
            scene.huizhou_town.has_setting = True


CLASSES = (AddLandscape,)
