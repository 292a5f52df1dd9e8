import bpy
import numpy as np
import pytest
from support import scene as look

import huizhou_addon
from huizhou_addon.blender.assets import drops, shelf, stand_ins
from huizhou_addon.blender.common.translation import catalogue
from huizhou_addon.blender.scene import archways
from huizhou_addon.house.presets import presets
from huizhou_addon.pailou.styles import archway_presets, named_graph


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(shelf, "folder", lambda: tmp_path / "徽州" / "asset_library")
    return shelf.folder()


def appended(folder, *names, link=False):
    with bpy.data.libraries.load(str(folder / stand_ins.BLEND_FILE), assets_only=True, link=link) as (stored, taken):
        taken.objects = list(names or stored.objects)
    return taken.objects


def test_every_preset_is_an_asset_with_a_picture_and_a_catalogue(folder):
    shelf.offer()
    assert not bpy.data.objects and not bpy.data.meshes
    catalogues = (folder / stand_ins.CATALOGUES_FILE).read_text(encoding="utf-8")
    assets = appended(folder, link=True)
    assert sorted(obj[stand_ins.PRESET] for obj in assets) == sorted([*presets(), *archway_presets()])
    assert len({obj.asset_data.catalog_id for obj in assets}) == 3
    for obj in assets:
        assert f"{obj.asset_data.catalog_id}:Huizhou/" in catalogues
        assert len(np.unique(obj.preview.image_pixels[:])) > 100
    assert {stand_ins.HELP, *(entry.catalogue for entry in stand_ins.entries())} <= set(catalogue())


def test_the_library_is_listed_once_written_once_and_leaves_with_the_add_on(folder):
    libraries, blend = bpy.context.preferences.filepaths.asset_libraries, folder / stand_ins.BLEND_FILE
    before = [each.name for each in libraries]
    shelf.offer().name = "Renamed"
    written = blend.stat().st_mtime_ns
    assert (shelf.offer().name, len(libraries), blend.stat().st_mtime_ns) == ("Renamed", len(before) + 1, written)
    blend.unlink()
    shelf.offer()
    assert blend.is_file()
    huizhou_addon.unregister()
    assert [each.name for each in libraries] == before


def test_a_folder_that_cannot_be_written_is_named(folder):
    folder.parent.touch()
    with pytest.raises(RuntimeError, match="asset library cannot be written"):
        bpy.ops.huizhou.browse_presets()


def test_a_dropped_asset_becomes_an_ordinary_building_in_its_place(scene, folder):
    shelf.offer()
    for obj, x in zip(appended(folder, "Cottage", "One Bay, One Roof"), (10, 40), strict=True):
        scene.collection.objects.link(obj)
        obj.location, obj.rotation_euler = (x, 5, 2), (0.2, 0, 0.5)
    house, archway = sorted(drops.build_dropped(bpy.context), key=lambda obj: obj.location.x)
    assert set(scene.objects) == {house, archway}
    assert (*house.location, *house.rotation_euler) == pytest.approx((10, 5, 2, 0, 0, 0.5))
    assert archways.read_graph(archway.data) == named_graph("2-1-1_ridge")
    house.data.huizhou_house.floors = 2
    (edited,) = look.site().houses
    assert (edited.width, edited.features["floors"]) == (presets()["a"].width, 2)
