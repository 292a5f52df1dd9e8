"""The add-on's preferences: which processor samples, and why."""

import math
from pathlib import Path

import bpy
from bpy.types import Context

from ...sampler import backends, storage
from ..common.hooks import Hooks
from ..common.translation import say
from ..interface.actions import Action, Operator

PACKAGE = __name__.rsplit(".", 3)[0]


class TryGpu(Action, Operator):
    """Check the graphics card against the CPU, and time both. Blender waits while the kernels compile"""

    bl_idname = "huizhou.try_gpu"
    bl_label = "Try the GPU"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        return True

    def perform(self, context: Context) -> None:
        backends.try_card(anew=True)


def _lines(verdict: backends.Verdict | None) -> list[str]:
    if verdict is None:
        return [say("The GPU has not been tried since Blender started")]
    if verdict.gpu is None:
        return [say(f"Not the GPU: {verdict.reason}")]
    width = verdict.break_even.get("anneal_layout", math.inf)
    return [
        say(f"Sampler: {verdict.gpu.label}"),
        say("The GPU gave the CPU's answer to a trial problem"),
        say(f"It is the faster for layouts that keep over {width:.0f} threads busy")
        if math.isfinite(width)
        else say("The CPU is the faster for layouts of every size"),
    ]


class Preferences(bpy.types.AddonPreferences):
    bl_idname = PACKAGE

    def draw(self, context: Context) -> None:
        verdict = backends.known_verdict()
        for line in _lines(verdict):
            self.layout.label(text=line, icon="ERROR" if verdict and verdict.fell_back else "INFO", translate=False)
        self.layout.operator(TryGpu.bl_idname, icon="SYSTEM")


CLASSES = (TryGpu, Preferences)


def register(hooks: Hooks) -> None:
    if PACKAGE.startswith("bl_ext."):
        storage.extension_folder = lambda: Path(bpy.utils.extension_path_user(PACKAGE))
        hooks.callback(setattr, storage, "extension_folder", None)
    hooks.callback(backends.release)
