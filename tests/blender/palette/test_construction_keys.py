"""The village being built. It plays in a file that is opened without the add-on."""

from dataclasses import replace

import bpy
import pytest
from support import habits, looks
from support import scene as look

import huizhou_addon
from huizhou_addon import Road, Site
from huizhou_addon.blender.common import animation, compat, library
from huizhou_addon.blender.nodes.building import CONSTRUCTION, VIEWPORT_DETAIL
from huizhou_addon.blender.scene.dressings import dressed_among
from huizhou_addon.blender.scene.towns import make_town, settle_town
from huizhou_addon.house.presets import preset
from huizhou_addon.style.recommender import completed

ops = bpy.ops.huizhou


def test_the_village_is_built_from_its_middle_and_the_keys_come_off_again(scene, tmp_path):
    house = replace(completed(preset("a").house("a")), width=6.0, depth=6.0, y=6.0)
    houses = tuple(replace(house, id=name, x=x) for name, x in (("west", -8), ("middle", 0), ("east", 9)))
    west, middle, east = look.add(Site(houses, (Road("road", ((-14, 0), (14, 0))),)))
    make_town(scene)
    settle_town(scene)
    for obj in (west, middle, east):
        look.set_input(obj, VIEWPORT_DETAIL, 2)  # as it is while one is being built
    east.keyframe_insert("location", frame=1)
    scene.frame_end = 101
    for _ in range(2):
        ops.animate_construction()
    assert dressed_among(scene, [west, middle, east]) == [False, False, True]
    names, scene = ("Lanes", "middle", "west", "east"), looks.without_the_add_on(tmp_path / "a.blend")

    def built(frame):
        scene.frame_set(frame)
        return [habits.triangles(bpy.data.objects[name]) for name in names]

    whole = built(101)
    lanes, *shares = (count / most for count, most in zip(built(40), whole, strict=True))
    assert (built(1), lanes, shares[2]) == ([0] * 4, 1, 0)
    assert 1 > shares[0] > shares[1] > 0
    huizhou_addon.register()
    ops.clear_construction()
    assert built(1) == whole
    assert [obj.name for obj in scene.objects if obj.animation_data] == ["east"]
    assert {curve.data_path for curve in animation.curves_of(bpy.data.objects["east"])} == {"location"}
    assert len(bpy.data.actions) == 1


def test_the_users_own_keys_for_construction_stay(scene):
    modifier = library.our_modifier(house := habits.add("house"))
    compat.set_input(modifier, CONSTRUCTION, 0.5)
    owner, path = compat.modifier_input(modifier, CONSTRUCTION)
    owner.keyframe_insert(path, frame=7)
    ops.animate_construction()
    assert [point.co[:] for curve in animation.curves_of(house) for point in curve.keyframe_points] == [(7, 0.5)]
    with pytest.raises(RuntimeError, match="not animated"):
        ops.clear_construction()
