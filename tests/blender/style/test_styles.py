import sys
from dataclasses import replace
from types import SimpleNamespace

import bpy
import numpy as np
import pytest
from support import scene as seen
from support import sketches, surveys

from huizhou_addon import read_site
from huizhou_addon.blender.common.translation import in_chinese, label_of
from huizhou_addon.blender.interface.building_rows import feature_menu_name
from huizhou_addon.blender.scene.style import chosen_style, network_of_scene
from huizhou_addon.io.datasets.survey_words import column_named, place_of
from huizhou_addon.site.features import FEATURES
from huizhou_addon.style.choice import network_of
from huizhou_addon.style.recommender import completed


@pytest.fixture(autouse=True)
def without_pytorch(monkeypatch):
    for module in ("torch", "pomegranate", "pomegranate.distributions"):
        monkeypatch.setitem(sys.modules, module, None)


def shapes():
    return [house.features["door_shape"] for house in seen.site().houses]


def recommended(name):
    texts = []
    layout = SimpleNamespace(operator=lambda _, text, **more: texts.append(text) or SimpleNamespace())
    getattr(bpy.types, feature_menu_name(name)).draw(SimpleNamespace(layout=layout), bpy.context)
    return texts[0].split()[0]


def test_a_style_from_a_table_guides_the_sampler_and_the_recommender_until_another_is_chosen(scene, tmp_path):
    seen.add(sketches.row(3))
    bpy.ops.huizhou.learn_style(filepath=str(surveys.beasts(tmp_path / "宏村.csv")), prior=0.1)
    assert scene.huizhou_style.chosen == "宏村"
    bpy.ops.huizhou.optimize_layout()
    seen.add_house("")
    bpy.ops.huizhou.randomise()
    assert (shapes(), recommended("door_shape")) == (["round"] * 4, "Round")
    scene.huizhou_style.chosen = "Huizhou"
    assert (chosen_style(scene), recommended("door_shape")) == (None, "Square")
    assert seen.add_house("").data.huizhou_house.door_shape == "square"


def test_a_chosen_style_outlasts_an_import_and_guides_each_step(scene, tmp_path):
    bpy.ops.huizhou.learn_style(filepath=str(surveys.beasts(tmp_path / "s.csv")), prior=0.1)
    bpy.ops.huizhou.load_example_town()
    assert scene.huizhou_style.chosen == "s"
    house = seen.add_house("").data.huizhou_house
    bpy.ops.huizhou.step_by_step(action="START")
    bpy.ops.huizhou.step_by_step(action="NEXT")
    assert house.door_shape == "round"


def test_styles_live_in_the_blend_and_travel_in_site_and_style_files(scene, tmp_path):
    table = surveys.beasts(tmp_path / "s.csv")
    seen.add(sketches.row(1))
    for name, prior in (("first", 1), ("second", 9)):
        bpy.ops.huizhou.learn_style(filepath=str(table), style_name=name, prior=prior)
    bpy.ops.huizhou.save_style(filepath=str(tmp_path / "second.json"))
    second = chosen_style(scene)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    table.unlink()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert chosen_style(bpy.context.scene) == second
    bpy.context.scene.huizhou_style.chosen = "first"
    bpy.ops.huizhou.export_site(filepath=str(tmp_path / "a.geojson"))
    assert network_of(read_site(tmp_path / "a.geojson"))["door_shape"].table[:, 2].min() > 0.95

    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.huizhou.import_site(filepath=str(tmp_path / "a.geojson"))
    assert bpy.context.scene.huizhou_style.chosen == "first"
    bpy.ops.huizhou.open_style(filepath=str(tmp_path / "second.json"))
    with pytest.raises(RuntimeError, match="not a style"):
        bpy.ops.huizhou.open_style(filepath=str(tmp_path / "a.geojson"))
    assert (chosen_style(bpy.context.scene), bpy.context.scene.huizhou_style.known.keys()) == (
        second,
        ["first", "second"],
    )


def test_a_style_from_the_selected_houses_says_that_it_is_no_survey(scene):
    site = sketches.row(7)
    houses = [replace(house, width=4.0, depth=4.0, features={"door_shape": "arched"}) for house in site.houses[:5]]
    objects = seen.add(replace(site, houses=(*map(completed, houses), *site.houses[5:])))
    seen.select(*objects[1:])
    with pytest.raises(RuntimeError, match=r"too few houses with features \(4\)"):
        bpy.ops.huizhou.learn_style()
    seen.select(*objects)
    bpy.ops.huizhou.learn_style()
    assert chosen_style(scene)["source"].startswith("Learned from 5 houses of a scene, which are no survey")
    assert np.all(network_of_scene(scene)["door_shape"].table.argmax(axis=1) == 1)


def test_a_sheet_may_use_the_panels_own_words():
    for name, feature in FEATURES.items():
        assert column_named(feature.label) == column_named(in_chinese(feature.label)) == name
        for place, label in enumerate(label_of(value, name) for value in feature.values):
            assert place_of(name, label) == place_of(name, in_chinese(label)) == place
