"""File > Export, read back by Blender's own importers."""

from dataclasses import replace
from xml.etree import ElementTree

import bpy
import numpy as np
import pytest
from support import models, sketches
from support import scene as seen

from huizhou_addon import Area, House, Site
from huizhou_addon.blender.common import library
from huizhou_addon.blender.files import scene_items
from huizhou_addon.blender.files.export_operators import ENTRIES, SUFFIXES
from huizhou_addon.blender.files.services import lend_usd
from huizhou_addon.blender.nodes.building import CONSTRUCTION, CUT_AWAY
from huizhou_addon.blender.scene import houses
from huizhou_addon.geometry.assembly import Detail
from huizhou_addon.io.exporters.model_files import write_model

IMPORTERS = {".glb": "import_scene.gltf", ".fbx": "import_scene.fbx", ".obj": "wm.obj_import"}


def shown_triangles():
    found, known = [], {}
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        if instance.object.type == "MESH":
            mesh = instance.object.data
            if mesh.as_pointer() not in known:
                points, corners = np.empty(len(mesh.vertices) * 3), np.empty(len(mesh.loop_triangles) * 3, np.int32)
                mesh.vertices.foreach_get("co", points)
                mesh.loop_triangles.foreach_get("vertices", corners)
                known[mesh.as_pointer()] = points.reshape(-1, 3)[corners.reshape(-1, 3)]
            found.append(models.moved(known[mesh.as_pointer()], instance.matrix_world))
    return np.concatenate(found)


def imported(path):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    module, name = IMPORTERS.get(path.suffix, "wm.usd_import").split(".")
    getattr(getattr(bpy.ops, module), name)(filepath=str(path))
    return shown_triangles()


@pytest.mark.parametrize("suffix", [".glb", ".fbx", ".obj", ".usda", ".usd", ".usdz"])
def test_blender_reads_back_each_triangle_texture_and_property(tmp_path, suffix):
    lend_usd()
    write_model(models.model(), tmp_path / f"徽 州{suffix}")
    models.assert_same(imported(tmp_path / f"徽 州{suffix}"), models.expected())
    assert all(len(mesh.uv_layers) == 1 and all(mesh.materials) for mesh in bpy.data.meshes)
    for name, (least, most) in {"lime_wash_fresh": (0.7, 0.9), "tile": (0.15, 0.35)}.items():
        (image,) = [node.image for node in bpy.data.materials[name].node_tree.nodes if node.type == "TEX_IMAGE"]
        pixels = np.empty(len(image.pixels), np.float32)
        image.pixels.foreach_get(pixels)
        assert least < pixels[::4].mean() < most
    if suffix != ".obj":
        assert [(obj["id"], obj["floors"]) for obj in bpy.data.objects if "floors" in obj] == [(models.PRINTED_NAME, 2)]
        assert {"wall", "tile"} < {obj.get("component") for obj in bpy.data.objects}


@pytest.mark.parametrize("metres_per_unit", [1.0, 0.01])
def test_the_export_is_what_the_scene_shows(scene, tmp_path, metres_per_unit):
    scene.unit_settings.scale_length = metres_per_unit
    pond = Area("pond", ((0, -30), (20, -30), (8, -20), (0, -10)))
    seen.add(
        Site(
            (House("sketched", 30, 9, 5, 5),),
            (sketches.LANE, replace(sketches.LANE, id="bare")),
            (pond,),
            (replace(pond, id="edge"),),
        )
    )
    bpy.ops.huizhou.add_pailou(code="2-1-1_ridge")
    on_a_hill, half_built, hidden = (seen.add_house("a") for _ in range(3))
    on_a_hill.location, on_a_hill.scale = np.array([9, 14, 6]) / metres_per_unit, (-1, 1.2, 1)
    seen.set_input(half_built, CONSTRUCTION, 0.8)
    seen.set_input(half_built, CUT_AWAY, True)
    hidden.hide_set(True)
    bpy.data.objects["bare"].modifiers[0].show_viewport = False
    for vertex in on_a_hill.data.vertices:
        vertex.co.z *= 1.3
    setting = bpy.data.objects.new("Walls", bpy.data.meshes.new("Walls"))
    setting[library.TAG] = "setting Walls"
    scene.collection.objects.link(setting)
    houses.write_building(setting.data, models.samples(), scene, 0.0)
    houses.attach([setting])
    bpy.context.view_layer.update()
    name = on_a_hill.name
    before, wanted = seen.snapshot(), shown_triangles() * metres_per_unit
    assert bpy.ops.huizhou.export_site(filepath=str(tmp_path / "a.glb")) == {"FINISHED"}
    assert seen.snapshot() == before
    models.assert_same(imported(tmp_path / "a.glb"), wanted)
    assert {f"{name} roof", f"{name} tile", "Walls wall", "lane road"} < set(bpy.data.objects.keys())


def test_selection_detail_and_a_word_about_the_users_modifiers(tmp_path, capfd):
    first, second = seen.add_house("a"), seen.add_house("a")
    first.modifiers.new("mine", "ARRAY")
    bpy.ops.huizhou.export_site(filepath=str(tmp_path / "both.glb"), detail="massing")
    assert f"without your own modifiers: {first.name}\n" in capfd.readouterr().out
    seen.select(second)
    bpy.ops.huizhou.export_site(filepath=str(tmp_path / "one.glb"), detail="massing", selected_only=True)
    seen.select()
    for name, message in (("none.glb", "nothing to export"), ("a.stl", "must end in")):
        with pytest.raises(RuntimeError, match=message):
            bpy.ops.huizhou.export_site(filepath=str(tmp_path / name), selected_only=True)
    assert 0 < len(imported(tmp_path / "both.glb")) == 2 * len(imported(tmp_path / "one.glb")) < 10_000


def test_the_plan_shows_the_sketch_once_the_houses_have_left_it(tmp_path):
    def words():
        bpy.ops.huizhou.export_site(filepath=str(tmp_path / "a.svg"))
        return {element.text for element in ElementTree.parse(tmp_path / "a.svg").iter()}

    seen.add(sketches.row(2))
    assert {"Plan", "2 houses, 2 against a rule"} < words()
    bpy.ops.huizhou.optimize_layout()
    assert {"Sketch", "Result", "2 houses, 2 against a rule", "2 houses"} < words()


def test_the_menu_offers_every_format():
    assert {suffix for entries in ENTRIES for suffixes in entries.values() for suffix in suffixes} == set(SUFFIXES)


def test_a_building_that_is_as_its_parameters_give_it_keeps_its_pieces_and_their_sizes(scene):
    scene.unit_settings.scale_length = 0.01
    objects = [seen.add_house("a")]
    bpy.ops.huizhou.add_pailou(code="2-1-1_ridge")
    for item in scene_items.items_of([*objects, bpy.context.object], scene, Detail.MASSING):
        assert all(max(group.piece.size) > 0 for group in item.pieces())
