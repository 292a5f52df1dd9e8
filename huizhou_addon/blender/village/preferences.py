"""The add-on's preferences: which processor samples, and why."""

import bpy
from bpy.types import Context

from ...errors import BackendError
from ...sampler.backends import choose_backend
from ..common.translation import say


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __name__.rsplit(".", 3)[0]

    def draw(self, context: Context) -> None:
        try:
            backend = choose_backend("auto")
        except BackendError as error:
            self.layout.label(text=say(str(error)), icon="ERROR", translate=False)
            return
        self.layout.label(text=say(f"Sampler: {backend.launcher.label}"), icon="SYSTEM", translate=False)
        why = f"Not the GPU: {backend.reason}" if backend.reason else "The GPU gave the CPU's answer to a trial problem"
        self.layout.label(text=say(why), icon="ERROR" if backend.fell_back else "INFO", translate=False)


CLASSES = (Preferences,)
