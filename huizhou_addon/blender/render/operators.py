"""Set Up Render."""

from bpy.types import Context

from ..common import compat
from ..common.translation import say
from ..interface.actions import Action, Operator
from ..scene.towns import settle_town
from . import stage


class SetUpRender(Action, Operator):
    """Switch to Cycles, and add ground, sky, sun and a framed camera where you have none of your own"""

    bl_idname, bl_label = "huizhou.set_up_render", "Set Up Render"

    def perform(self, context: Context) -> None:
        settle_town(context.scene, if_changed=True)
        kept = stage.set_up_render(context.scene)
        self.report(
            {"INFO"}, say(f"Ready to render, with your own {', '.join(map(say, kept))}" if kept else "Ready to render")
        )
        if not compat.has_cycles():
            self.report({"WARNING"}, say("The Cycles add-on is off; enable it in Preferences for the full look"))
        view = context.space_data
        if view is not None and view.type == "VIEW_3D":
            view.region_3d.view_perspective = "CAMERA"


CLASSES = (SetUpRender,)
