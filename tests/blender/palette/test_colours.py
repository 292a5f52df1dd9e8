"""The palette in Blender: what Cycles and the solid viewport show of it, and what files keep."""

import math
from dataclasses import replace

import bpy
import numpy as np
import pytest
from support import looks
from support import scene as look

import huizhou_addon
from huizhou_addon import InputError, Site, palette_of, read_site, with_palette, write_site
from huizhou_addon.blender.materials.catalogue import material
from huizhou_addon.blender.scene import houses
from huizhou_addon.blender.scene.palettes import scene_palette
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.house.presets import preset
from huizhou_addon.site.palettes import PRESETS, SETTINGS, USUAL
from huizhou_addon.style.recommender import completed

ops = bpy.ops.huizhou
APART = 20.0


def pair():
    house = completed(preset("a").house("a"))
    house = replace(house, width=6.0, depth=6.0, features={**house.features, "floors": 1})
    return Site((house, replace(house, id="b", x=APART)))


def roofs(scene):
    """The mean light of each house from above."""
    found = []
    for x in (0, APART):
        looks.look_at(scene, (x, 0, 30), (0, 0, 0), 4)
        found.append(looks.rendered(scene, (4, 4)).mean(axis=(0, 1)))
    return found


def test_a_saved_file_renders_its_keyed_palette_and_a_houses_own_without_the_add_on(scene, tmp_path, monkeypatch):
    _, second = look.add(pair())
    monkeypatch.setattr(houses, "write_building", None)  # nothing is built again
    second.data.huizhou_palette.tile = "#1020C0"
    for frame, name in ((1, "huizhou"), (9, "red_tile")):
        ops.set_palette(preset=name)
        scene.keyframe_insert('["huizhou_tile"]', frame=frame)
    scene.frame_set(1)
    assert np.ptp(material("tile").diffuse_color[:3]) < 0.01
    scene.frame_set(9)
    (red, *_, blue, _), own = material("tile").diffuse_color, second.data.materials[Role.TILE].diffuse_color
    assert (red > 3 * blue, own[2] > 3 * own[0]) == (True, True)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    huizhou_addon.unregister()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    scene = bpy.context.scene
    scene.frame_set(1)
    grey, _ = roofs(scene)
    scene.frame_set(9)
    red, blue = roofs(scene)
    assert (grey[0] < 1.4 * grey[2], red[0] > 2.5 * red[2], blue[2] > 2.5 * blue[0]) == (True, True, True)


def test_the_usual_palette_changes_no_pixel_and_each_amount_marks_a_wall(scene):
    look.add(replace(pair(), houses=pair().houses[:1]))
    looks.look_at(scene, (30, 0, 1.3), (math.pi / 2, 0, math.pi / 2), 5)

    def wall(**values):
        for name in SETTINGS:
            scene.pop(f"huizhou_{name}", None)
        for name, value in values.items():
            scene[f"huizhou_{name}"] = value
        scene.update_tag()
        return looks.rendered(scene, (8, 4))

    bpy.context.view_layer.update()
    usual = looks.rendered(scene, (8, 4))
    assert "huizhou_lime" in scene
    huizhou_addon.unregister()
    np.testing.assert_array_equal(wall(), usual)
    assert wall(weathering=-1.0).mean() > 1.05 * usual.mean() > 1.05 * 1.02 * wall(damp=1.0).mean()
    mossy = wall(moss=1.0).mean(axis=(0, 1)) / usual.mean(axis=(0, 1))
    assert mossy[1] > mossy[2] * 1.002


def test_a_site_brings_its_colours_and_takes_them_out_again(scene, tmp_path):
    first, second = pair().houses
    site = with_palette(Site((first, with_palette(second, lime="#C9A66B", moss=1))), "ink_wash")
    write_site(site, tmp_path / "a.geojson")
    ops.import_site(filepath=str(tmp_path / "a.geojson"))
    assert scene_palette(scene) == palette_of(site)
    assert bpy.data.objects["b"].data.huizhou_palette.moss == 1
    scene["huizhou_damp"] = 0.5
    bpy.data.objects["b"].data.huizhou_house.matou_level = 2
    ops.export_site(filepath=str(tmp_path / "b.geojson"))
    read = read_site(tmp_path / "b.geojson")
    assert [palette_of(read, h) for h in read.houses] == [replace(palette_of(site, h), damp=0.5) for h in site.houses]
    look.select(bpy.data.objects["b"])
    ops.make_plain_mesh(detail="massing")
    (wall,) = (each for each in bpy.data.objects["b"].data.materials if "Lime" in each.name)
    assert wall.diffuse_color[0] > 2 * wall.diffuse_color[2]


def test_dragging_a_colour_leaves_nothing_behind_and_a_duplicate_keeps_its_own(scene):
    first, _ = look.add(pair())
    bpy.context.view_layer.update()
    counts = [len(each) for each in (bpy.data.materials, bpy.data.objects, bpy.data.collections)]
    look.select(first)
    first.data.huizhou_palette.tile = (0.5, 0.1, 0.1)
    bpy.ops.object.duplicate()
    twin, red = bpy.context.object, first.data.materials[Role.TILE]
    for step in range(3):
        twin.data.huizhou_palette.tile = (0.1, 0.1, 0.3 + step / 10)
        assert looks.tile_materials(twin) == {twin.data.materials[Role.TILE]} != looks.tile_materials(first) == {red}
    assert (red.diffuse_color[0] > 0.2, len(bpy.data.materials)) == (True, counts[0] + 2)
    look.select(first, twin)
    ops.reset_house_palette()
    assert looks.tile_materials(twin) == {material("tile")}
    assert [len(bpy.data.materials), len(bpy.data.objects) - 1, len(bpy.data.collections)] == counts


def test_undo_and_bad_values(scene):
    first, _ = look.add(pair())
    look.select(first)
    bpy.ops.ed.undo_push()
    ops.set_palette("EXEC_DEFAULT", True, preset="red_tile")
    ops.set_palette("EXEC_DEFAULT", True, preset="ink_wash", selected_only=True)
    with pytest.raises(InputError, match="lime is 'white'"):
        first.data.huizhou_palette.lime = "white"
    bpy.ops.ed.undo()
    assert scene_palette(bpy.context.scene) == PRESETS["red_tile"][2]
    assert looks.tile_materials(bpy.data.objects["a"]) == {material("tile")}
    bpy.ops.ed.undo()
    bpy.context.view_layer.update()
    assert np.ptp(material("tile").diffuse_color[:3]) < 0.01
    bpy.context.scene["huizhou_lime"], bpy.context.scene["huizhou_moss"] = "white", [1, 2]
    assert scene_palette(bpy.context.scene) == USUAL
