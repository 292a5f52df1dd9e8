import bpy
import pytest

import huizhou_addon


@pytest.fixture(autouse=True)
def scene():
    """An empty scene with the add-on enabled."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    huizhou_addon.register()
    yield bpy.context.scene
    huizhou_addon.unregister()
