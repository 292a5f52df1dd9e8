"""Append, Link, library overrides, and Copy and Paste."""

from collections import Counter
from dataclasses import replace

import bpy
import numpy as np
import pytest
from support import habits, judge
from support import scene as look

from huizhou_addon import Area, Road, Site, read_site
from huizhou_addon.blender.common import library
from huizhou_addon.blender.scene import sites

ops = bpy.ops.huizhou


def leave(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path), copy=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    return path


def assert_one_of_each():
    kits = [kit for kit in bpy.data.collections if library.tag_of(kit).startswith("kit")]
    tags = Counter(map(library.tag_of, (*bpy.data.materials, *bpy.data.node_groups, *kits)))
    assert [tag for tag, count in tags.items() if tag and count > 1] == []
    assert set(bpy.data.objects) - set(bpy.context.scene.objects) == set(kits[0].objects)


def test_appending_twice_gives_two_and_nothing_else(tmp_path):
    habits.add("road")
    count = habits.triangles(habits.add("house"))
    path = leave(tmp_path / "a.blend")
    for folder, name in (("Object", "House 1"), ("Collection", "Houses"), ("Object", "road"), ("Collection", "Roads")):
        bpy.ops.wm.append(directory=str(path / folder), filename=name)
    assert len(bpy.context.scene.objects) == 4
    assert_one_of_each()
    assert [habits.triangles(obj) for obj in look.houses()] == [count, count]
    ops.export_site(filepath=str(tmp_path / "a.geojson"))
    assert len({house.id for house in read_site(tmp_path / "a.geojson").houses}) == 2


def test_what_the_first_release_saved_shares_the_kit_and_keeps_its_materials_until_the_look_is_updated():
    for kind in ("house", "road", "pond"):
        habits.add(kind)
    for name in ("汪宅", "lane", "canal"):
        bpy.ops.wm.append(directory=str(habits.RELEASED / "Object"), filename=name)
    assert len(bpy.context.scene.objects) == 6
    assert bpy.data.objects["汪宅"].data.materials[0] != bpy.data.objects["House 1"].data.materials[0]
    ops.update_look()
    assert_one_of_each()
    assert len(look.evaluated(bpy.data.objects["汪宅"])[1]) > 100


def test_a_script_that_loads_every_object_gets_no_kit_in_its_scene(scene, tmp_path):
    habits.add("house")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"), copy=True)
    with bpy.data.libraries.load(str(tmp_path / "a.blend")) as (there, here):
        here.objects = there.objects
    for obj in here.objects:
        scene.collection.objects.link(obj)
    assert len(look.site().houses) == len(scene.objects) == 2
    assert_one_of_each()


def test_pasting_keeps_a_material_that_the_user_changed_or_copied(scene):
    habits.add("house")
    bpy.ops.view3d.copybuffer()
    lime = bpy.data.materials["Huizhou Lime"]
    next(node for node in lime.node_tree.nodes if node.type == "BSDF_PRINCIPLED").inputs["Metallic"].default_value = 1
    spare = bpy.data.materials["Huizhou Tile"].copy()
    bpy.context.view_layer.update()
    count = len(bpy.data.materials)
    bpy.ops.view3d.pastebuffer()
    first, second = look.houses()
    assert (len(scene.objects), len(bpy.data.materials), len(bpy.data.node_groups)) == (2, count + 1, 1)
    assert first.data.materials[0] == lime != second.data.materials[0]
    assert first.data.materials[1] == second.data.materials[1] != spare


@pytest.mark.parametrize("way", ["object", "override", "collection"])
def test_a_linked_house_is_an_obstacle_that_layout_and_fill_leave_alone(way, tmp_path):
    obj = habits.add("house")
    obj.location.y = 8
    sites.houses.store(obj.data, replace(look.site().houses[0], filled=True), bpy.context.scene)
    path = leave(tmp_path / "a.blend")
    edge = Area("edge", ((-22, -3), (22, -3), (22, 20), (-22, 20)))
    look.add(Site(roads=(Road("lane", ((-30, 0), (30, 0))),), boundaries=(edge,)))
    habits.add("house").location = (3, 8, 0)
    folder, name = ("Collection", "Houses") if way == "collection" else ("Object", "House 1")
    bpy.ops.wm.link(directory=str(path / folder), filename=name)
    look.select(bpy.context.selected_objects[0])
    if way == "override":
        bpy.ops.object.make_override_library()
        for left in [obj for obj in bpy.context.scene.objects if obj.library]:  # Blender 4.2 shows both
            bpy.context.scene.collection.objects.unlink(left)
    guest = next(obj for obj in bpy.context.scene.objects if library.is_linked(obj) or obj.instance_collection)
    shown = habits.seen(guest)
    for operator in (ops.optimize_layout, ops.fill_town):
        operator()
        site = sites.site_for_export(bpy.context.scene)
        assert judge.faults(site) == {}
        assert [(house.x, house.y) for house in site.houses if house.locked] == [(0, 8)]
        assert len(look.houses()) == len(site.houses) - (way == "collection")
        assert np.array_equal(habits.seen(guest), shown)
    assert len(site.houses) > 2
