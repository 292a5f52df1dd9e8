import bpy
import pytest

import huizhou_addon


@pytest.fixture(autouse=True, scope="module")
def add_on():
    """Enabled, in an empty scene."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    huizhou_addon.register()
    yield
    huizhou_addon.unregister()
