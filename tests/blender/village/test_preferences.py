import sys
from types import SimpleNamespace

import bpy

from huizhou_addon.blender.village.preferences import Preferences
from huizhou_addon.sampler import backends


def drawn():
    labels = []
    layout = SimpleNamespace(label=lambda text, **_: labels.append(text), operator=lambda *_, **__: None)
    Preferences.draw(SimpleNamespace(layout=layout), bpy.context)
    return " ".join(labels)


def test_drawing_the_preferences_leaves_the_card_alone_and_the_button_tries_it(monkeypatch):
    asked = []
    runtime = SimpleNamespace(getDevice=lambda: asked.append(True) or 1 / 0, getDeviceProperties=None)
    monkeypatch.setitem(sys.modules, "cupy", SimpleNamespace(cuda=SimpleNamespace(runtime=runtime)))
    backends.release()
    assert "has not been tried" in drawn()
    assert not asked
    assert bpy.ops.huizhou.try_gpu() == {"FINISHED"}
    assert asked
    assert "Not the GPU: no NVIDIA card answers" in drawn()
    backends.release()
