"""Set Up Render, Next View, and keyframes for the light."""

from bpy.types import Context

from ..common import compat
from ..common.translation import say
from ..interface.actions import Action, Operator
from . import light_keys, stage


def _look_through_camera(context: Context) -> None:
    view = context.space_data
    if view is not None and view.type == "VIEW_3D":
        view.region_3d.view_perspective = "CAMERA"


class SetUpRender(Action, Operator):
    """Switch to Cycles, and add ground, sky, sun and a framed camera where you have none of your own"""

    bl_idname, bl_label = "huizhou.set_up_render", "Set Up Render"

    def perform(self, context: Context) -> None:
        kept = stage.set_up_render(context.scene)
        self.report(
            {"INFO"}, say(f"Ready to render, with your own {', '.join(map(say, kept))}" if kept else "Ready to render")
        )
        if not compat.has_cycles():
            self.report({"WARNING"}, say("The Cycles add-on is off; enable it in Preferences for the full look"))
        _look_through_camera(context)


class NextView(Action, Operator):
    """Step to the next of the best few views of this kind. A camera that you have placed stays where it is"""

    bl_idname, bl_label = "huizhou.next_view", "Next View"

    def perform(self, context: Context) -> None:
        scene = context.scene
        count = stage.next_view(scene)
        self.report({"INFO"}, say(f"View {scene.huizhou.view_number} of {count}"))
        _look_through_camera(context)


class KeyframeLight(Action, Operator):
    """Keep the sun, sky, mist, lanterns and exposure as they are at this frame. Then go to another, and change them"""

    bl_idname, bl_label = "huizhou.keyframe_light", "Keyframe Light"

    def perform(self, context: Context) -> None:
        light_keys.key_light(context.scene)


class ClearLightKeys(Action, Operator):
    """Remove the light's keyframes, and go back to the light that is chosen"""

    bl_idname, bl_label = "huizhou.clear_light_keys", "Clear Light Keyframes"

    def perform(self, context: Context) -> None:
        light_keys.clear_light_keys(context.scene)
        stage.light_again(context.scene)


CLASSES = (SetUpRender, NextView, KeyframeLight, ClearLightKeys)
