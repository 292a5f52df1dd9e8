import bpy
import pytest

import huizhou_addon
from huizhou_addon.blender.scene import lands
from huizhou_addon.landscape.relief import relief_of


@pytest.fixture(scope="session")
def materials_file(made_once):
    """The materials that a first house makes. Their nodes take a second to wire, and far less to read."""

    def write(folder):
        bpy.ops.wm.read_factory_settings(use_empty=True)
        huizhou_addon.register()
        bpy.ops.huizhou.add_house()
        bpy.data.libraries.write(str(folder / "materials.blend"), set(bpy.data.materials))
        huizhou_addon.unregister()

    return made_once("materials", write) / "materials.blend"


@pytest.fixture(autouse=True)
def scene(request, materials_file):
    """An empty scene with the add-on enabled. It has our materials already, unless the test is marked `bare_file`."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    if not request.node.get_closest_marker("bare_file"):
        with bpy.data.libraries.load(str(materials_file)) as (stored, taken):
            taken.materials = stored.materials
        bpy.data.batch_remove(list(bpy.data.libraries))
    huizhou_addon.register()
    yield bpy.context.scene
    huizhou_addon.unregister()


@pytest.fixture(autouse=True)
def small_landscape(request, monkeypatch):
    """Near, coarse and short, for the many tests that only happen to have one."""
    if not request.node.get_closest_marker("whole_landscape"):
        cuts = {"relief.SPOKES": 48, "heightfield.HORIZON_M": 200.0, "streams.RUN_M": 60.0, "paths.LENGTH_M": 30.0}
        cuts |= {"cover.FARMED_M": 70.0, "fields.FARMED_M": 70.0, "woods.RANKS_M": ((70.0, 12.0), (90.0, 30.0))}
        for name, value in cuts.items():
            monkeypatch.setattr(f"huizhou_addon.landscape.{name}", value)
    yield
    lands._last.clear()
    relief_of.cache_clear()


@pytest.fixture
def few_candidates(monkeypatch):
    """For a test of what Blender does with completions, rather than of how good they are."""
    monkeypatch.setattr("huizhou_addon.exterior.completion.TRIED", 2)
    monkeypatch.setattr("huizhou_addon.exterior.mass_model.RESTARTS", 1)
