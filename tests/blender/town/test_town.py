from dataclasses import replace

import bpy
import numpy as np
import pytest
from support import scene as look
from support import towns
from support.towns import content

from huizhou_addon import House
from huizhou_addon.blender.common import library
from huizhou_addon.blender.materials.catalogue import material
from huizhou_addon.blender.scene import sites
from huizhou_addon.blender.scene.town_tree import city_collection
from huizhou_addon.blender.town import jobs
from huizhou_addon.io.native.town_files import document_of
from huizhou_addon.io.native.towns.document import serialised
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.town.productions import TownSettings

ops = bpy.ops.huizhou


@pytest.fixture(autouse=True)
def on_the_cpu(scene):
    scene.huizhou.backend = "cpu"


def fill(scene, density=0.3, **changes):
    look.add(towns.crossing(**changes))
    scene.huizhou_town.density = density
    ops.fill_town()


def load(text, tmp_path):
    (tmp_path / "in.xml").write_text(text, encoding="utf-8")
    ops.import_town(filepath=str(tmp_path / "in.xml"))


def exported(tmp_path, **options):
    ops.export_town(filepath=str(tmp_path / "out.xml"), **options)
    return (tmp_path / "out.xml").read_bytes()


def nodes(scene, level):
    return [c for c in scene.collection.children_recursive if c.huizhou_node.level == level]


def setting(scene):
    return {library.tag_of(obj).split()[1]: obj for obj in sites.setting_objects(scene)}


def test_one_button_gives_houses_a_setting_and_nested_collections(scene):
    fill(scene, houses=(House("汪宅", -14, 10.5, 7, 6),))
    drawn = bpy.data.objects["汪宅"]
    assert drawn.location[:2] == (-14, 10.5)
    assert all(house.is_finished for house in look.site().houses)
    assert {"Lanes", "Waters", "Bridges", "Trees"} <= set(setting(scene))
    trees = np.array([matrix[:2, 3] for _, matrix in look.evaluated(setting(scene)["Trees"])[1]])
    assert np.ptp(trees, axis=0).min() > 35
    zones = [zone for zone in city_collection(scene).children if zone.huizhou_node.level == "zone"]
    nested = [obj for zone in zones for block in zone.children for patch in block.children for obj in patch.objects]
    assert sorted(nested, key=lambda obj: obj.name) == look.houses()
    assert all(len(obj.users_collection) == 1 for obj in nested)

    before, meshes = {obj.name for obj in scene.objects}, len(bpy.data.meshes)
    drawn.data.materials[0] = mine = bpy.data.materials.new("Mine")
    drawn.data.huizhou_house.family = ""
    ops.fill_town(seed=1)
    ops.fill_town(seed=0)
    assert ({obj.name for obj in scene.objects}, len(bpy.data.meshes)) == (before, meshes)
    assert (bpy.data.objects["汪宅"], drawn.data.materials[0]) == (drawn, mine)
    scene.huizhou_town.has_setting = False
    assert not setting(scene)
    assert library.our_modifier(bpy.data.objects["street"]).show_render


def test_a_fill_that_is_dropped_leaves_nothing(scene):
    look.add(towns.crossing())
    before, run = look.snapshot(), jobs.fill(scene, 0, choose_backend("cpu"), TownSettings())
    while next(run).stage != "Building houses":
        pass
    next(run)
    run.close()
    assert look.snapshot() == before
    assert not [mesh for mesh in bpy.data.meshes if not mesh.users]


@pytest.mark.parametrize("source", ["paper", "border", "ours"])
def test_xml_to_scene_to_xml_keeps_everything_even_through_a_saved_file(source, tmp_path):
    own = towns.fill(towns.crossing(), town_style="jiangnan", density=0.3)
    text = {"paper": towns.document(), "border": towns.BORDER, "ours": serialised(document_of(own))}[source]
    load(text, tmp_path)
    assert all(house.is_finished for house in look.site().houses)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "town.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "town.blend"))
    assert content(exported(tmp_path, encoding="gb2312")) == content(text)


def test_import_site_builds_a_town_too(scene, tmp_path):
    (tmp_path / "in.xml").write_text(towns.document(), encoding="utf-8")
    ops.import_site(filepath=str(tmp_path / "in.xml"))
    assert content(exported(tmp_path)) == content(towns.document())
    ops.export_site(filepath=str(tmp_path / "site.geojson"))
    bpy.ops.wm.read_homefile(use_empty=True)
    ops.import_site(filepath=str(tmp_path / "site.geojson"))
    assert "Lanes" in setting(bpy.context.scene)
    assert city_collection(bpy.context.scene).name == "西塘"
    assert bpy.context.scene.huizhou_town.town_style == "jiangnan"


def test_the_tree_edits_the_model_and_the_xml_follows(scene, tmp_path):
    load(towns.document(), tmp_path)
    court = next(node for node in nodes(scene, "patch") if node.huizhou_node.key == "院落")
    assert court.huizhou_node.topology == "3"
    court.huizhou_node.topology = "2"
    assert court.huizhou_node.topology == "2"
    assert sorted(obj.data.huizhou_house.right_side_house for obj in court.objects) == [0, 0]
    before = look.snapshot()
    court.huizhou_node.topology = "6"  # 18.5 m is too deep for one house
    assert look.snapshot() == before
    scene.huizhou_town.city_name, scene.huizhou_town.city_style = "乌镇 <&>", "huizhou"
    assert {obj.data.huizhou_house.template for obj in look.houses()} == {"house"}
    assert city_collection(scene).name == "乌镇 <&>"
    text = exported(tmp_path).decode()
    assert all(kept in text for kept in ('Patch type="2"', "乌镇 &lt;&amp;&gt;", "earth.jpg", "<!-- 测绘 -->"))
    assert "rightsidehouse" not in text


def test_the_text_editor_reloads_only_a_valid_town_and_keeps_what_is_unchanged(scene):
    fill(scene)
    ops.show_town_xml()
    text, before, meshes = scene.huizhou_town.text, look.snapshot(), {obj.data for obj in look.houses()}
    good = text.as_string()
    ops.reload_town_xml()
    assert look.snapshot() == before
    text.from_string(good.replace("ForthWall", "FourthWall", 2))
    with pytest.raises(RuntimeError, match="it has no ForthWall"):
        ops.reload_town_xml()
    assert look.snapshot() == before
    assert "FourthWall" in scene.huizhou_town.faults
    text.from_string(good.replace('type="residential"', 'type="commercial"', 1))
    shops = sum(house.features["frontage"] == "shop" for house in look.site().houses)
    ops.reload_town_xml()
    assert sum(house.features["frontage"] == "shop" for house in look.site().houses) == shops + 1
    assert len({obj.data for obj in look.houses()} - meshes) == 1
    scene.huizhou_town.dtd = bpy.data.texts.new("mine.dtd")
    scene.huizhou_town.dtd.from_string("<!ELEMENT CITY:City EMPTY>")
    with pytest.raises(RuntimeError, match="not valid"):
        ops.reload_town_xml()


def test_a_house_gets_its_own_wall_back_when_its_neighbour_goes(scene, tmp_path):
    row = [towns.patch(6, 8, (7,), ("house",), west=8 * k, name=str(k)) for k in range(2)]
    load(towns.document(*row), tmp_path)
    (user,) = (obj for obj in look.houses() if obj.data.huizhou_house.shared_walls != "none")
    bpy.data.objects.remove(next(obj for obj in look.houses() if obj != user))
    ops.set_up_render()
    assert user.data.huizhou_house.shared_walls == "none"


def test_the_setting_is_the_same_at_another_unit_scale(scene, tmp_path):
    def lanes(scale):
        bpy.ops.wm.read_homefile(use_empty=True)
        bpy.context.scene.unit_settings.scale_length = scale
        load(towns.document(), tmp_path)
        return look.evaluated(setting(bpy.context.scene)["Lanes"])[0] * scale

    assert np.ptp(lanes(0.01), axis=0) == pytest.approx(np.ptp(lanes(1.0), axis=0), abs=0.01)
    assert content(exported(tmp_path)) == content(towns.document())


def test_on_terrain_houses_stand_level_above_it(scene):
    bpy.ops.mesh.primitive_plane_add(size=400, rotation=(0, -0.1, 0))
    fill(scene)
    for obj in look.houses():
        assert 0.2 < obj.location.z - 0.1 * obj.location.x < 1.5
        assert obj.rotation_euler[:2] == (0, 0)
    assert "Platforms" in setting(scene)


def test_light_and_camera_presets_show_in_the_picture(scene, tmp_path):
    fill(scene, density=0.15)
    look.houses()[0].data.huizhou_house.lanterns = "pair"
    scene.huizhou.camera = "waterfront"
    ops.set_up_render()
    assert scene.camera.location.z < 2
    is_hit, at, *_ = scene.ray_cast(bpy.context.evaluated_depsgraph_get(), (20, -20.5, 0), (0, 0, -1))
    assert (is_hit, round(at.z, 1)) == (True, -1.0)  # the ground is dug for the canal
    scene.huizhou.camera = "aerial"
    assert scene.camera.location.z > 5
    pictures = {}
    for light in ("mist", "dusk", "day"):
        scene.huizhou.light = light
        pictures[light] = look.render(tmp_path / f"{light}.png", (32, 20))
        (glow,) = (node for node in material("lantern").node_tree.nodes if node.type == "EMISSION")
        assert bool(glow.inputs["Strength"].default_value) == (light == "dusk")
    assert pictures["dusk"].mean() < pictures["day"].mean() < pictures["mist"].mean()
    scene.huizhou.light = "mist"
    for obj in scene.objects:
        obj.hide_render |= obj.name.startswith("Huizhou Mist")
    assert look.render(tmp_path / "clear.png", (32, 20)).mean() < pictures["mist"].mean() - 0.03


def test_a_view_that_the_site_cannot_give_is_refused(scene):
    look.add(replace(towns.crossing(water=()), houses=towns.small_town().houses[:1]))
    scene.huizhou.camera, scene.huizhou_town.has_setting = "waterfront", False
    with pytest.raises(RuntimeError, match="needs water"):
        ops.set_up_render()
    assert scene.camera is None
