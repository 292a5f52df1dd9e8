import math
from dataclasses import replace
from pathlib import Path

import bpy
import pytest
from support import judge
from support import scene as look

from huizhou_addon import House, InputError, Site, read_site
from huizhou_addon.blender.common import records
from huizhou_addon.blender.exterior import drafts
from huizhou_addon.blender.exterior import suggestions as shown
from huizhou_addon.blender.scene import sites
from huizhou_addon.exterior.building import Box
from huizhou_addon.exterior.placement import exterior_from_json, exterior_of

ops = bpy.ops.huizhou


def has_glass(obj):
    slots = {obj.data.materials[face.material_index].name for face in obj.data.polygons}
    return "Huizhou Glass" in slots


def suggestions(scene):
    return [exterior_from_json(one) for one in shown.stored_suggestions(drafts.draft_of(scene))]


def test_an_exterior_takes_a_houses_place_and_gives_it_back(scene, tmp_path):
    scene.cursor.location = (20, 5, 0)
    ops.add_house()
    obj, before = bpy.context.object, sites.read_scene(scene).site.houses[0]
    scene.huizhou_exteriors.finish = "huizhou"
    ops.replace_with_exterior()
    (house,) = sites.read_scene(scene).site.houses
    assert replace(house, exterior=None) == before
    assert exterior_of(house).finish == "huizhou"
    assert has_glass(obj)

    ops.set_exterior_finish(finish="plain")
    assert exterior_of(records.read_house(obj.data)) == replace(exterior_of(house), finish="plain")
    ops.replace_with_exterior()
    another = exterior_of(records.read_house(obj.data))
    assert (another.finish, another.elements != exterior_of(house).elements) == ("plain", True)
    ops.export_site(filepath=str(tmp_path / "site.geojson"))
    assert exterior_of(read_site(tmp_path / "site.geojson").houses[0]) == another

    ops.remove_exterior()
    assert records.read_house(obj.data).exterior is None
    assert not has_glass(obj)


def test_laying_out_a_village_keeps_its_exteriors(scene):
    ops.add_exterior(seed=4)
    obj = bpy.context.object
    before = records.read_house(obj.data).exterior
    ops.add_house()
    ops.optimize_layout()
    assert records.read_house(obj.data).exterior == before
    assert has_glass(obj)


def test_a_missing_model_is_reported_and_adds_nothing(scene):
    scene.huizhou_exteriors.model = "nowhere.json"
    with pytest.raises(RuntimeError, match=r"nowhere\.json: cannot be read"):
        ops.add_exterior()
    assert not scene.objects


def test_a_completion_follows_its_boxes_from_start_to_finish(scene, few_candidates, tmp_path):
    scene.unit_settings.scale_length = 0.01
    ops.start_completion()
    draft = drafts.draft_of(scene)
    draft.location, draft.rotation_euler.z = (3000, 0, 0), math.radians(30)
    ops.mark_element(style="sash", side="front", rectangle=(-4.1, -2.95, 0.9, 2.3))
    ops.suggest_completions()
    for one in suggestions(scene):
        window = one.elements[0]
        assert (one.boxes[0].x, one.boxes[0].y, one.boxes[0].height) == ((-5.5, 5.5), (-4, 4), 6.2)
        assert (*window.span, window.y, window.sill, window.height) == pytest.approx((-4.1, -2.95, -4, 0.9, 1.4))

    ops.add_draft_box(kind="garage")
    garage = bpy.context.object
    bpy.context.view_layer.update()
    assert {one.boxes[1].y for one in suggestions(scene)} == {(-4, 2.6)}
    garage.location.y += 150
    bpy.context.view_layer.update()
    assert {one.boxes[1].y for one in suggestions(scene)} == {(-2.5, 4)}  # its back was within 10 cm of the house's

    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "draft.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "draft.blend"))
    scene = bpy.context.scene
    bpy.data.objects.remove(scene.objects["Garage"])
    bpy.context.view_layer.update()
    assert not any(box.y == (-2.5, 4) and box.kind == "garage" for one in suggestions(scene) for box in one.boxes)

    ops.choose_completion(number=2)
    chosen = suggestions(scene)[1]
    ops.finish_completion()
    (house,) = sites.read_scene(scene).site.houses
    assert [obj.name for obj in scene.objects] == [house.id]
    (u, v), cos, sin = chosen.centre, math.cos(math.radians(30)), 0.5
    assert (house.x, house.y) == pytest.approx((30 + u * cos - v * sin, u * sin + v * cos), abs=1e-3)
    assert exterior_of(house).size == pytest.approx(chosen.size)


def test_a_draft_that_cannot_be_built_says_why_and_keeps_the_last_house(scene):
    ops.add_exterior(seed=1)
    obj = bpy.context.object
    before = records.read_house(obj.data)
    ops.start_completion(from_active=True)
    bpy.context.view_layer.update()
    draft = drafts.draft_of(scene)
    assert len(drafts.parts_of(draft, "BOX")) == len(exterior_of(before).boxes)
    bpy.context.object.rotation_euler.z = 0.4
    bpy.context.view_layer.update()
    assert "it is turned" in draft.huizhou_draft.problem
    assert records.read_house(obj.data) == before
    with pytest.raises(RuntimeError, match="finish that one first"):
        ops.start_completion()


def test_a_photograph_stands_against_its_side_and_bad_marks_are_refused(scene, tmp_path):
    image = bpy.data.images.new("photograph", 20, 40)
    image.save(filepath=str(tmp_path / "side.png"))
    (tmp_path / "words.png").write_text("no picture")
    ops.start_completion()
    for _ in range(2):
        ops.add_photograph(filepath=str(tmp_path / "side.png"), side="right")
    (photograph,) = drafts.parts_of(drafts.draft_of(scene), "PHOTOGRAPH")
    assert (*photograph.location, photograph.empty_display_size) == (6.5, 0, 0, 16)
    count = len(scene.objects)
    with pytest.raises(RuntimeError, match="cannot read it as a picture"):
        ops.add_photograph(filepath=str(tmp_path / "words.png"))
    with pytest.raises(RuntimeError, match="does not lie wholly on one wall"):
        ops.mark_element(rectangle=(5, 6, 1, 2))
    assert len(scene.objects) == count


def test_a_draft_of_the_first_format_opens_and_a_newer_one_is_refused():
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parents[2] / "fixtures" / "draft_format_1.blend"))
    draft = drafts.draft_of(bpy.context.scene)
    assert drafts.boxes_in(draft, 1.0)[1] == Box((5.5, 11.9), (-4, 2.6), 3.1, "garage", "gable", 20, "y")
    assert [mark[1:] for mark in drafts.marks_in(draft, 1.0)] == [("bay", "left", (-1, 1), (1, 2.5))]
    draft.huizhou_draft.format_version += 1
    with pytest.raises(RuntimeError, match="newer Huizhou"):
        ops.suggest_completions()


def test_an_exterior_faces_where_the_door_was_on_the_same_plot():
    obj = look.add_house("d")
    obj.data.huizhou_house.door_side = "left"
    before = look.site()
    ops.replace_with_exterior()
    after = look.site()
    assert judge.polygons(after)[0].hausdorff_distance(judge.polygons(before)[0]) < 1e-4
    assert (
        judge.before_wall(after.houses[0], "front", 0.5).distance(judge.before_wall(before.houses[0], "left", 0.5))
        < 1e-4
    )


def test_a_damaged_exterior_stops_an_import_before_anything_is_added():
    with pytest.raises(InputError, match="damaged"):
        look.add(Site((House("a", 0, 0, 9, 9), House("b", 20, 0, 9, 9, exterior={"huizhou_exterior": 1}))))
    assert not bpy.data.objects
