"""Join, Convert to Mesh, Apply Modifier and Make Plain Mesh."""

import json

import bpy
import numpy as np
import pytest
from support import habits, judge
from support import scene as look

from huizhou_addon import InputError
from huizhou_addon.blender.scene import sites
from huizhou_addon.blender.scene.terrain import Terrain

ops, tools = bpy.ops.huizhou, bpy.ops.object


def other_than(obj, kind):
    if kind == "copy":
        look.select(obj)
        tools.duplicate()
    elif kind == "cube":
        bpy.ops.mesh.primitive_cube_add()
    else:
        habits.add(kind)
    other = bpy.context.object
    other.location.x, other.rotation_euler.z = 20, 1.0
    return other


def spread(points):
    return [*points.mean(axis=0), *points.std(axis=0)]


@pytest.mark.parametrize("kind", ["copy", "archway"])
def test_a_joined_house_shows_both_halves_and_refuses_to_lose_one(kind, capsys):
    obj = habits.add("house")
    other = other_than(obj, kind)
    shown = np.concatenate([habits.seen(obj), habits.seen(other)])
    look.select(other, obj)
    tools.join()
    assert "joined to other geometry" in capsys.readouterr().out
    with pytest.raises(InputError, match="joined to other geometry"):
        obj.data.huizhou_house.floors = 3
    with pytest.raises(RuntimeError, match="joined to other geometry"):
        ops.rebuild()
    assert spread(habits.seen(obj)) == pytest.approx(spread(shown), abs=1e-4)
    count = habits.triangles(obj)
    tools.convert(target="MESH")
    assert (habits.triangles(obj), look.evaluated(obj)[1]) == (count, [])


@pytest.mark.parametrize("kind", ["archway", "cube"])
def test_separating_gives_each_half_its_own_parameters_back(kind):
    obj = habits.add("sketch")
    count, other = len(obj.data.vertices), other_than(obj, kind)
    shown, plan = habits.seen(other), sorted(habits.plan())
    look.select(other, obj)
    tools.join()
    for items in (obj.data.polygons, obj.data.edges):
        items.foreach_set("select", np.zeros(len(items), bool))
    obj.data.vertices.foreach_set("select", np.arange(len(obj.data.vertices)) >= count)
    tools.mode_set(mode="EDIT")
    bpy.ops.mesh.separate()
    tools.mode_set(mode="OBJECT")
    (other,) = set(bpy.context.scene.objects) - {obj}
    for each in (obj,) if kind == "cube" else (obj, other):
        habits.edit(each)
    assert sorted(habits.plan()) == pytest.approx(plan, abs=1e-3)
    assert spread(habits.seen(other)) == pytest.approx(spread(shown), abs=1e-3)


def test_a_layout_goes_round_both_halves_of_a_joined_house():
    obj = habits.add("house")
    look.select(other_than(obj, "copy"), obj)
    tools.join()
    shown = habits.seen(obj)
    habits.add("sketch").location = (21, 1, 0)
    ops.optimize_layout()
    site = sites.site_for_export(bpy.context.scene)
    assert (len(site.houses), judge.faults(site)) == (3, {})
    assert np.array_equal(habits.seen(obj), shown)


def test_a_building_joined_to_a_plain_mesh_keeps_its_tiles_and_the_mesh_its_material():
    obj = habits.add("archway")
    count, cube = habits.triangles(obj), other_than(obj, "cube")
    cube.data.materials.append(mine := bpy.data.materials.new("Mine"))
    look.select(obj, cube)
    tools.join()
    assert habits.triangles(cube) == count + 12
    ops.make_plain_mesh(detail="exterior")
    assert habits.triangles(cube) == count + 12
    assert sum(cube.data.materials[face.material_index] == mine for face in cube.data.polygons) == 6


def test_joining_a_pond_to_a_road_says_what_became_of_it(capsys):
    look.select(habits.add("pond"), habits.add("road"))
    tools.join()
    assert "'pond' has taken the kind and width of 'road'" in capsys.readouterr().out


def test_converting_keeps_the_tiles_and_the_next_edit_builds_it_again():
    assert_keeps_tiles("house", lambda: tools.convert(target="MESH"))
    assert_keeps_tiles("archway", lambda: tools.modifier_apply(modifier="Huizhou"))


def assert_keeps_tiles(kind, tool):
    obj = habits.add(kind)
    obj.location.x = 9
    tools.transform_apply()
    count, shown = habits.triangles(obj), habits.seen(obj)
    tool()
    assert (habits.triangles(obj), len(obj.modifiers)) == (count, 0)
    assert np.allclose(habits.box(habits.seen(obj)), habits.box(shown), atol=0.6)
    habits.edit(obj)
    assert np.allclose(habits.seen(obj), shown, atol=1e-3)


def assert_becomes_plain(kind, scene):
    obj = habits.add(kind)
    obj.location, obj.rotation_euler.z, obj.scale.x = (5, 6, 1), 0.4, -1
    tools.transform_apply(location=False)
    if obj.type == "MESH":
        look.set_input(obj, "Viewport Detail", 2)
    count, shown = habits.triangles(obj), habits.box(habits.seen(obj))
    ops.make_plain_mesh()
    assert (obj.type, len(obj.modifiers), habits.triangles(obj)) == ("MESH", 0, count)
    assert np.allclose(habits.box(habits.seen(obj)), shown, atol=1.2)
    assert not [name for name in obj.data.attributes.keys() if "huizhou" in name]  # noqa: SIM118
    assert not [key for block in (obj, obj.data, *obj.data.materials) for key in block.keys() if "huizhou" in key]  # noqa: SIM118
    assert sites.is_empty(scene)
    assert not Terrain(scene)
    assert np.ptp([corner.vector[:] for corner in obj.data.uv_layers.active.uv[:500]]) > 0.1
    assert all(image.packed_file and image.size[0] >= 128 for image in bpy.data.images)


def test_a_plain_mesh_has_every_part_and_nothing_of_ours(scene):
    scene.unit_settings.scale_length = 0.5
    for kind in ("house", "sketch", "archway", "road", "pond"):
        assert_becomes_plain(kind, scene)


def test_blenders_own_exporters_carry_a_plain_mesh(tmp_path):
    obj = habits.add("archway")
    ops.make_plain_mesh(detail="massing")
    nodes = [node for material in obj.data.materials for node in material.node_tree.nodes]
    count, images = habits.triangles(obj), len({node.image for node in nodes if node.type == "TEX_IMAGE"})
    bpy.ops.export_scene.gltf(filepath=str(tmp_path / "a.glb"))
    bpy.ops.export_scene.fbx(filepath=str(tmp_path / "a.fbx"), path_mode="COPY", embed_textures=True)
    content = (tmp_path / "a.glb").read_bytes()
    model = json.loads(content[20 : 20 + int.from_bytes(content[12:16], "little")])
    (primitives,) = (mesh["primitives"] for mesh in model["meshes"])
    assert sum(model["accessors"][each["indices"]]["count"] for each in primitives) == 3 * count
    assert all("TEXCOORD_0" in each["attributes"] for each in primitives)
    assert len(model["images"]) == (tmp_path / "a.fbx").read_bytes().count(b"\x89PNG") == images > 0
