"""Apply, Set Origin, parenting and mirroring."""

import bpy
import numpy as np
import pytest
from support import habits, judge, sketches
from support import scene as look

from huizhou_addon import read_site
from huizhou_addon.blender.scene import anchors

ops, tools = bpy.ops.huizhou, bpy.ops.object
TOOLS = {
    "rotation": lambda: tools.transform_apply(location=False, rotation=True, scale=False),
    "origin": lambda: tools.origin_set(type="ORIGIN_GEOMETRY", center="BOUNDS"),
    "deltas": lambda: tools.transforms_to_deltas(mode="ALL"),
    "scale": lambda: tools.transform_apply(location=False, rotation=False, scale=True),
    "cursor": lambda: tools.origin_set(type="ORIGIN_CURSOR"),
    "all": lambda: tools.transform_apply(),
}


def posed(obj, scale=(1, 1, 1)):
    obj.location, obj.rotation_euler.z, obj.scale = (12, -7, 2), 0.7, scale
    look.select(obj)
    return obj


def test_a_building_stays_as_it_shows_through_each_tool_and_an_edit():
    scales = {"house": (-1, 1, 1), "sketch": (1.2, 1, 1), "exterior": (1, 1, 1), "archway": (1.5, -1.5, 1.5)}
    for kind, scale in scales.items():
        assert_stays(kind, scale)


def assert_stays(kind, scale):
    obj = posed(habits.add(kind), scale)
    shown, plan = habits.seen(obj), habits.plan()
    for name in ("all", "origin") if kind != "house" else TOOLS:
        TOOLS[name]()
        origin = obj.matrix_world.copy()
        assert np.allclose(habits.seen(obj), shown, atol=2e-3), (kind, name)
        habits.edit(obj)
        assert np.allclose(habits.seen(obj), shown, atol=2e-3), (kind, name)
        assert np.allclose(habits.plan(), plan, atol=2e-3), (kind, name)
        assert obj.matrix_world == origin


@pytest.mark.parametrize("kind", ["road", "pond"])
def test_a_line_keeps_its_width_and_level(kind):
    obj = posed(habits.add(kind), (-2, 2, 2))
    shown, plan = habits.box(habits.seen(obj)), habits.plan()
    for name in ("origin", "scale", "all", "cursor"):
        TOOLS[name]()
        assert np.allclose(habits.box(habits.seen(obj)), shown, atol=0.35), name  # paving does not thicken
        assert np.allclose(habits.plan(), plan, atol=2e-3), (kind, name)


def test_a_layout_and_its_exports_follow_houses_whose_origins_are_anywhere(tmp_path):
    objects = look.add(sketches.row(3))
    objects[0].scale.x = -1
    for obj, name in zip(objects, ("deltas", "all", "origin"), strict=True):
        obj.rotation_euler.z += 0.3
        look.select(obj)
        TOOLS[name]()
    ops.optimize_layout()
    ops.export_site(filepath=str(tmp_path / "a.geojson"))
    site = read_site(tmp_path / "a.geojson")
    assert judge.faults(site) == {}
    for obj, house in zip(objects, look.site().houses, strict=True):
        low, high = habits.box(habits.seen(obj))
        assert (*(low + high)[:2] / 2, low[2]) == pytest.approx((house.x, house.y, 0), abs=0.8)
    look.select(objects[1])
    ops.export_site(filepath=str(tmp_path / "a.obj"), detail="massing", selected_only=True)
    lines = (tmp_path / "a.obj").read_text().splitlines()
    x, z, y = np.array([line.split()[1:] for line in lines if line.startswith("v ")], float).T
    assert np.allclose(habits.box(np.column_stack([x, -y, z])), habits.box(habits.seen(objects[1])), atol=0.8)


def test_scaling_resizes_a_house_about_the_origin_that_it_was_given():
    obj = posed(habits.add("sketch"))
    TOOLS["all"]()
    obj.scale = (1.5, 1.5, 1)
    (house,) = look.site().houses
    assert (house.x, house.y, house.width, house.depth, house.heading) == pytest.approx((18, -10.5, 15, 13.5, 0.7))
    assert obj.scale[:] == (1, 1, 1)


@pytest.mark.parametrize("tool", ["clear", "apply"])
def test_a_house_keeps_the_size_that_its_parent_gave_it(tool):
    obj = habits.add("sketch")
    tools.empty_add()
    parent = obj.parent = posed(bpy.context.object, (2, 2, 2))
    shown = habits.seen(obj)
    look.select(obj if tool == "clear" else parent)
    tools.parent_clear(type="CLEAR_KEEP_TRANSFORM") if tool == "clear" else tools.transform_apply()
    habits.edit(obj)
    assert np.allclose(habits.seen(obj), shown, atol=2e-3)


def test_a_road_is_not_carried_off_by_the_house_that_it_is_parented_to():
    house = look.add(sketches.row(3))[0]
    look.select(bpy.data.objects["lane"], house)
    tools.parent_set()
    before = look.site()
    ops.optimize_layout()
    assert look.site().houses[0].y != pytest.approx(before.houses[0].y, abs=0.01)
    assert np.allclose(look.site().roads[0].points, before.roads[0].points, atol=1e-3)


def test_modelling_by_hand_does_not_move_a_house():
    obj = posed(habits.add("house"))
    TOOLS["all"]()
    plan = habits.plan()
    for vertex in obj.data.vertices[:300]:
        vertex.co.z += 3
    assert np.allclose(habits.plan(), plan, atol=1e-3)
    tools.mode_set(mode="EDIT")
    assert np.allclose(habits.plan(), plan, atol=1e-3)


def test_buildings_of_the_first_release_stay_too_even_if_they_were_applied_there(monkeypatch, tmp_path):
    monkeypatch.setattr(anchors, "MOST_COMPARED", 0)
    bpy.ops.wm.open_mainfile(filepath=str(habits.RELEASED))
    plan, old = habits.plan(), [bpy.data.objects[name] for name in ("汪宅", "Pailou")]
    look.select(*old, bpy.data.objects["Newer House"], bpy.data.objects["canal"])
    TOOLS["all"]()
    for obj in old:
        for name in ("huizhou_rest", "huizhou_built", "huizhou_shift"):
            obj.data.attributes.remove(obj.data.attributes[name])
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    for name in ("汪宅", "Pailou", "Newer House"):
        habits.edit(bpy.data.objects[name])
    assert np.allclose(habits.plan(), plan, atol=2e-3)
    home = next(house for house in look.site().houses if house.id == "汪宅")
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.link(directory=str(tmp_path / "a.blend" / "Object"), filename="汪宅")
    assert habits.plan()[:2] == pytest.approx((home.x, home.y), abs=2e-3)
    tools.make_local(type="ALL")
    habits.edit(look.houses()[0])
    assert habits.box(habits.seen(look.houses()[0])).mean(axis=0)[:2] == pytest.approx((home.x, home.y), abs=0.8)
