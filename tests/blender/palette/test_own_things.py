"""The user's own materials and parts."""

import bpy
import numpy as np
import pytest
from support import habits, looks
from support import scene as look

from huizhou_addon.blender.common import compat, library
from huizhou_addon.blender.materials.catalogue import material
from huizhou_addon.blender.meshes.kit import find_kit
from huizhou_addon.blender.meshes.skins import PLANT, ensure_nursery
from huizhou_addon.blender.nodes.plants import VIEWPORT_LEAVES, plants_group
from huizhou_addon.blender.scene.dressings import dressed_among
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.kit.catalogue import part_bounds

ops = bpy.ops.huizhou


def reopened(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return look.houses()


@pytest.mark.parametrize("way", ["mesh", "object", "copy"])
def test_a_material_in_the_tile_slot_reaches_that_houses_tiles(scene, tmp_path, way):
    first, second = habits.add("house"), habits.add("house")
    second.location.x, ours = 30, material("tile")
    mine = ours.copy() if way == "copy" else looks.flat_material("", (1, 0, 0))
    mine.name, first.material_slots[Role.TILE].link = "A Roof", "OBJECT" if way == "object" else "DATA"
    first.material_slots[Role.TILE].material = mine
    assert (looks.tile_materials(first), looks.tile_materials(second), material("tile")) == ({mine}, {ours}, ours)
    assert dressed_among(scene, [first, second]) == [True, False]
    if way == "mesh":
        looks.look_at(scene, (0, 0, 30), (0, 0, 0), 4)
        red, green, _ = looks.rendered(scene, (4, 4)).mean(axis=(0, 1))
        assert red > 5 * green
    first, second = reopened(tmp_path / "a.blend")
    first.data.huizhou_house.matou_level = 2
    assert [each.name for each in looks.tile_materials(first)] == ["A Roof"]
    look.select(first)
    ops.use_material(role="tile", material="", selected_only=True)
    assert looks.tile_materials(first) == {material("tile")}
    assert [kit.name for kit in bpy.data.collections if "Own" in kit.name] == []


def test_an_appended_house_brings_its_tiles_and_nothing_else(tmp_path):
    house = habits.add("house")
    house.data.materials[Role.TILE], count = bpy.data.materials.new("Mine"), habits.triangles(house)
    bpy.context.view_layer.update()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"), copy=True)
    parts = set(find_kit().objects)
    bpy.ops.wm.append(directory=str(tmp_path / "a.blend" / "Object"), filename=house.name)
    assert (len(bpy.context.scene.objects), set(find_kit().objects)) == (2, parts)
    for obj in look.houses():
        assert (looks.tile_materials(obj), habits.triangles(obj)) == ({obj.data.materials[Role.TILE]}, count)


def test_a_material_for_the_village_reaches_old_and_new_houses_and_holds_none(scene, tmp_path):
    first, second = habits.add("house"), habits.add("house")
    first.data.huizhou_palette.tile = "#C02010"
    second.data.materials[Role.TILE], _ = bpy.data.materials.new("Own"), bpy.data.materials.new("Village")
    ops.use_material(role="tile", material="Village")
    reopened(tmp_path / "a.blend")
    habits.add("house")

    def shown():
        return [each.name for obj in look.houses() for each in looks.tile_materials(obj)]

    assert shown() == ["Village", "Own", "Village"]
    assert dressed_among(bpy.context.scene, look.houses()) == [False, True, False]
    bpy.ops.ed.undo_push()
    ops.use_material("EXEC_DEFAULT", True, role="tile", material="")
    assert shown() == ["Huizhou Tile #C02010", "Own", "Huizhou Tile"]
    bpy.ops.ed.undo()
    assert shown() == ["Village", "Own", "Village"]
    ops.use_material(role="tile", material="Huizhou Stone")
    habits.edit(look.houses()[0])
    assert (shown()[0], len(look.houses()[0].data.materials)) == ("Huizhou Stone.001", len(Role))


def block(name):
    """Two metres wide and high and one deep, turned, and far from the origin."""
    bpy.ops.mesh.primitive_cube_add(size=1, location=(50, 7, 3), rotation=(0, 0, np.pi / 2))
    bpy.context.object.name, bpy.context.object.scale = name, (1, 2, 2)
    bpy.context.object.data.materials.append(bpy.data.materials.new(name))
    return bpy.context.object


def boxes(obj, name):
    """Of each copy of that block: its lowest and highest corner."""
    corners = np.array([(x, y, z, 1) for x in (-0.5, 0.5) for y in (-0.5, 0.5) for z in (-0.5, 0.5)])
    found = [m for _, m, materials in looks.placed(obj) if [each.name for each in materials if each] == [name]]
    return [habits.box((corners @ matrix.T)[:, :3]) for matrix in found]


@pytest.mark.parametrize("source", ["object", "collection"])
def test_a_part_is_replaced_in_its_own_box_and_put_back(tmp_path, source):
    house = habits.add("house")
    house.data.materials[Role.LANTERN] = bpy.data.materials.new("Paper")  # so that it has a kit of its own
    count, name = habits.triangles(house), "ring_pull"
    places = [matrix for part, matrix, _ in looks.placed(house) if name in part]
    bpy.data.collections.new("Mine").objects.link(block("Mine"))
    ops.use_part(part=name, fit="box", **{source: "Mine"})
    (house,) = reopened(tmp_path / "a.blend")
    habits.edit(house)
    wanted = [habits.box(np.array(part_bounds(name)) @ m[:3, :3].T + m[:3, 3]) for m in places]
    assert len(wanted) > 0
    np.testing.assert_allclose(boxes(house, "Mine"), wanted, atol=0.005)
    ops.restore_part(part=name)
    assert (boxes(house, "Mine"), habits.triangles(house)) == ([], count)
    ops.use_part(part=name, **{source: "Mine"})
    bpy.data.objects.remove(bpy.data.objects["Mine"])
    assert habits.triangles(house) == count


def test_a_far_plant_is_replaced_at_its_size_or_as_modelled(scene):
    woods = bpy.data.objects.new("Woods", bpy.data.meshes.new("Woods"))
    woods.data.from_pydata([(0, 0, 0)], [], [])
    woods.data.attributes.new(PLANT, "INT", "POINT").data[0].value = 2
    woods.data.attributes.new("huizhou_scale", "FLOAT_VECTOR", "POINT").data[0].vector = (1, 1, 1)
    scene.collection.objects.link(woods)
    compat.set_input(library.ensure_modifier(woods, plants_group(1.0)), VIEWPORT_LEAVES, True)
    fir = habits.box(np.array([each.co for each in library.find(ensure_nursery(1.0).objects, "fir").data.vertices]))
    block("Mine")
    ops.use_part(part="far_fir", object="Mine")
    ((low, high),) = boxes(woods, "Mine")
    np.testing.assert_allclose(high - low, np.array([2, 1, 2]) / 3 * np.linalg.norm(fir[1] - fir[0]), rtol=1e-3)
    assert -1 < low[2] <= 1e-3
    ops.use_part(part="far_fir", object="Mine", fit="none")
    np.testing.assert_allclose(boxes(woods, "Mine"), [[(-1, -0.5, -1), (1, 0.5, 1)]], atol=1e-4)


def test_what_cannot_be_a_part_is_refused():
    house = habits.add("house")
    bpy.data.collections.new("Empty")
    refusals = {"made by Huizhou": {"object": house.name}, "nothing to show": {"collection": "Empty"}}
    for cause, given in (refusals | {"called 'Gone'": {"object": "Gone"}, "choose an object": {}}).items():
        with pytest.raises(RuntimeError, match=cause):
            ops.use_part(part="lantern", **given)
