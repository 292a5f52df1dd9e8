"""The operators on a whole village."""

import json
import math
from dataclasses import replace
from pathlib import Path

import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view
from support import judge, sketches
from support import scene as look

from huizhou_addon import Area, House, Site, read_site
from huizhou_addon.blender.common import compat
from huizhou_addon.blender.village import jobs
from huizhou_addon.blender.village.overlay import BROKEN, marks_of
from huizhou_addon.blender.village.properties import layout_settings
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.sampler.settings import PRESETS

FIXTURES = Path(__file__).parents[2] / "fixtures"
ops = bpy.ops.huizhou


def test_optimize_layout_alone_finishes_a_sketch_and_says_what_ran(scene):
    sketched = look.add(sketches.row())
    assert not look.evaluated(sketched[0])[1]
    assert ops.optimize_layout() == {"FINISHED"}
    assert judge.faults(look.site()) == {}
    assert all(len(look.evaluated(obj)[1]) > 40 for obj in look.houses())
    assert "5 houses" in scene.huizhou.last_run
    assert "CPU" in scene.huizhou.last_run


def test_a_second_run_keeps_features_and_generate_features_keeps_pins_and_places():
    look.add(sketches.row())
    ops.optimize_layout()
    look.houses()[0].data.huizhou_house.host = "official"
    first = look.site().houses
    ops.optimize_layout(seed=5)
    assert [h.features["floors"] for h in look.site().houses] == [h.features["floors"] for h in first]
    placed = look.site().houses
    ops.generate_features(seed=9)
    after = look.site().houses
    assert [h.features for h in after] != [h.features for h in placed]
    assert [(h.x, h.y) for h in after] == [(h.x, h.y) for h in placed]
    assert {h.features["host"] for h in after if h.family == after[0].family} == {"official"}


def test_only_the_selection_moves_and_a_locked_house_stays():
    objects = look.add(sketches.row())
    objects[0].data.huizhou_house.locked = True
    look.select(objects[0], objects[4])
    before = look.site().houses
    ops.optimize_layout(selected_only=True)
    after = look.site().houses
    assert [(a.x, a.y) == (b.x, b.y) for a, b in zip(before, after, strict=True)] == [True] * 4 + [False]
    assert [house.is_finished for house in after] == [True, False, False, False, True]


def test_back_to_the_sketch_and_another_variation():
    look.add(sketch := sketches.row())
    ops.optimize_layout()
    first = look.site()
    ops.another_variation()
    assert [h.features for h in look.site().houses] != [h.features for h in first.houses]
    assert judge.faults(look.site()) == {}
    look.houses()[4].location.x = 33  # moved by hand, so this is now where it was drawn
    ops.back_to_sketch()
    assert judge.travel(sketch, look.site())[:4].max() < 1e-4
    assert look.site().houses[4].x == 33


def test_a_run_dropped_at_any_point_changes_nothing(scene, monkeypatch):
    monkeypatch.setattr(jobs, "SETTLE_S", 0.002)
    look.add(sketches.row(3))
    before, meshes, stages = look.snapshot(), len(bpy.data.meshes), set()
    for steps in range(1, 200):
        job = jobs.Job(scene, 0, choose_backend("cpu"), is_watched=True)
        seen = [progress for _, progress in zip(range(steps), jobs.optimise(job), strict=False)]
        job.journal.roll_back()
        assert look.snapshot() == before
        assert len(bpy.data.meshes) == meshes
        stages.add(seen[-1].stage)
        if len(seen) < steps:
            break
    assert stages == {"Placing houses", "Choosing features", "Building houses"}


def test_houses_that_cannot_fit_are_selected_and_marked(scene):
    stuck = (House("a", 0, 0, 8, 8, locked=True), House("b", 3, 0, 8, 8, locked=True), House("c", 30, 0, 8, 8))
    look.add(Site(stuck))
    assert ops.optimize_layout() == {"FINISHED"}
    assert {obj.name for obj in bpy.context.selected_objects} == {"a", "b"}
    assert "2 houses overlapping another house (a, b)" in scene.huizhou.last_problems
    points, colours = marks_of(scene)
    is_red = np.isclose(colours, BROKEN).all(axis=1)
    assert points[is_red, 0].max() < 8 < points[~is_red, 0].max()


def _cross_the_boundary():
    points = bpy.data.objects["edge"].data.splines[0].points
    points[0].co, points[1].co = points[1].co.copy(), points[0].co.copy()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda: bpy.data.batch_remove(look.houses()), "the scene has no houses"),
        (_cross_the_boundary, "boundary 'edge': the outline crosses itself"),
        (
            lambda: bpy.data.objects["lane"].data.splines[0].points.foreach_set("co", [math.nan] * 8),
            "road 'lane': a coordinate is NaN",
        ),
        (lambda: setattr(bpy.data.objects["edge"], "scale", (0, 1, 1)), "boundary 'edge': the outline has zero area"),
    ],
)
def test_a_bad_scene_gets_one_message_and_loses_nothing(spoil, message):
    look.add(replace(sketches.row(), boundaries=(Area("edge", sketches.rectangle(-40, -20, 40, 30)),)))
    spoil()
    before = look.snapshot()
    with pytest.raises(RuntimeError, match=message):
        ops.optimize_layout()
    assert look.snapshot() == before


def test_a_road_is_paved_and_follows_its_curve_and_width():
    look.add(sketches.row(1))
    road = bpy.data.objects["lane"]
    assert np.ptp(look.evaluated(road)[0], axis=0) == pytest.approx((80, 3, 0.3), abs=0.01)
    look.set_input(road, "Width (m)", 5.0)
    road.data.splines[0].points[1].co.x += 10
    assert np.ptp(look.evaluated(road)[0], axis=0) == pytest.approx((90, 5, 0.3), abs=0.01)
    assert (look.site().roads[0].width, look.site().roads[0].points[1]) == (5, (50, 0))


def test_import_then_export_loses_nothing(tmp_path):
    ops.import_site(filepath=str(FIXTURES / "format_1.geojson"))
    bpy.data.objects["汪宅"].name = "renamed"
    ops.export_site(filepath=str(tmp_path / "out.geojson"))

    def by_id(path):
        return {feature["properties"]["id"]: feature for feature in json.loads(path.read_bytes())["features"]}

    before, after = by_id(FIXTURES / "format_1.geojson"), by_id(tmp_path / "out.geojson")
    assert before.keys() == after.keys()
    for key, feature in before.items():
        assert feature["properties"].items() <= after[key]["properties"].items()
        assert np.array(after[key]["geometry"]["coordinates"]) == pytest.approx(
            np.array(feature["geometry"]["coordinates"]), abs=1e-4
        )
    assert read_site(tmp_path / "out.geojson").extra == {"name": "Format 1"}


def test_an_edited_archway_no_longer_claims_the_files_preset_or_width():
    ops.import_site(filepath=str(FIXTURES / "format_1.geojson"))
    read = look.site().archways[0]
    bpy.data.objects[read.id].data.huizhou_pailou.height = 9
    edited = look.site().archways[0]
    assert (read.width, read.extra["preset"]) == (8, "4-3-5")
    assert edited.width > 12
    assert "preset" not in edited.extra


def test_a_bad_file_adds_nothing(tmp_path):
    (tmp_path / "bad.geojson").write_text("{")
    with pytest.raises(RuntimeError, match="not valid JSON"):
        ops.import_site(filepath=str(tmp_path / "bad.geojson"))
    assert not bpy.data.objects


def test_layout_presets_set_the_weights_and_an_edit_makes_them_custom(scene):
    for name, settings in PRESETS.items():
        scene.huizhou_layout.preset = name
        assert (layout_settings(scene), scene.huizhou_layout.preset) == (settings, name)
    scene.huizhou_layout.resize_tolerance = 0.2
    assert scene.huizhou_layout.preset == "custom"
    look.add(Site((House("a", 0, 0, 10, 8),), boundaries=(Area("edge", sketches.rectangle(-4.5, -4.5, 4.5, 4.5)),)))
    ops.optimize_layout()
    assert 8 <= look.houses()[0].data.huizhou_house.width < 9


def test_a_survey_brings_its_preset_and_the_older_presets_keep_their_numbers(scene):
    items = scene.huizhou_layout.bl_rna.properties["preset"].enum_items
    assert [items[name].value for name in ("keep_my_sketch", "along_the_roads", "custom")] == [0, 2, 3]
    look.add(replace(sketches.courtyard_trap(), extra={"huizhou_survey": True}))
    assert scene.huizhou_layout.preset == "keep_the_survey"
    before = [tuple(obj.location) for obj in look.houses()]
    ops.optimize_layout()
    assert ([tuple(obj.location) for obj in look.houses()], scene.huizhou.last_problems) == (before, "")


def test_set_up_render_frames_the_village_once(scene, tmp_path):
    scene.huizhou_town.has_setting = False
    look.add(sketches.row())
    ops.optimize_layout()
    ops.set_up_render()
    before = look.snapshot()
    ops.set_up_render()
    assert look.snapshot() == before
    seen = np.array(
        [
            world_to_camera_view(scene, scene.camera, obj.matrix_world @ v.co)[:2]
            for obj in look.houses()
            for v in list(obj.data.vertices)[::20]
        ]
    )
    assert 0 < seen.min() < seen.max() < 1
    assert np.ptp(seen, axis=0).max() > 0.8
    picture = look.render(tmp_path / "village.png")
    assert scene.render.engine == "CYCLES"
    assert picture.min() < 0.2 < 0.7 < picture.max()


def add_slope():
    bpy.ops.mesh.primitive_plane_add(size=200, rotation=(0.1, 0, 0))
    return bpy.context.object


def test_set_up_render_leaves_what_the_user_has(scene):
    scene.huizhou_town.has_setting = False
    look.add_house()
    add_slope()
    bpy.ops.object.light_add(type="SUN")
    bpy.ops.object.camera_add(location=(1, 2, 3))
    scene.camera, scene.world, scene.cycles.samples = bpy.context.object, bpy.data.worlds.new("Mine"), 77
    next(node for node in compat.shader_tree(scene.world).nodes if node.type == "BACKGROUND").inputs[
        0
    ].default_value = (1, 0, 0, 1)
    before = look.snapshot()
    ops.set_up_render()
    assert before.items() <= look.snapshot().items()
    assert set(look.snapshot()) - set(before) == {"Huizhou Camera"}
    assert (scene.camera.location[:], scene.cycles.samples) == ((1, 2, 3), 77)


def test_houses_follow_the_terrain_as_they_move():
    add_slope()
    (obj,) = look.add(Site((House("a", 0, 1, 8, 8),), (sketches.LANE,)))
    obj.location.z = math.tan(0.1)
    ops.optimize_layout()
    assert abs(obj.location.y) > 5
    assert obj.location.z == pytest.approx(obj.location.y * math.tan(0.1), abs=1e-3)
