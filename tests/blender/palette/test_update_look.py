"""A file of the first release keeps its look until Update Look is pressed."""

import bpy
import pytest
from released.sample import ARCHWAY, EDITED, select
from support import habits, looks

from huizhou_addon import InputError
from huizhou_addon.blender.common import compat, library
from huizhou_addon.blender.materials.palette_nodes import READS
from huizhou_addon.blender.meshes.adapter import is_aged
from huizhou_addon.blender.meshes.editions import has_old_look
from huizhou_addon.blender.meshes.kit import find_kit
from huizhou_addon.blender.nodes.building import RENDER_DETAIL
from huizhou_addon.blender.scene import curves
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.kit.catalogue import PARTS, part_mesh

ops = bpy.ops.huizhou
pytestmark = pytest.mark.bare_file


def test_the_palette_asks_for_it_and_own_materials_do_not(capfd):
    bpy.ops.wm.open_mainfile(filepath=str(habits.RELEASED))
    house, scene = select(EDITED), bpy.context.scene
    with pytest.raises(RuntimeError, match="press Update Look"):
        ops.set_palette(preset="red_tile")
    with pytest.raises(InputError, match="press Update Look"):
        house.data.huizhou_palette.lime = "#C9A66B"
    scene["huizhou_moss"] = 1.0
    scene.update_tag()
    house.data.materials[Role.TILE] = mine = bpy.data.materials.new("Mine")
    assert looks.tile_materials(house) == {mine}
    assert "press Update Look" in capfd.readouterr().out
    assert has_old_look()


def test_it_renews_all_of_ours_in_one_step_and_keeps_what_is_the_users():
    bpy.ops.wm.open_mainfile(filepath=str(habits.RELEASED))
    house = select(EDITED)
    house.data.materials[Role.TILE] = bpy.data.materials.new("Mine")
    house.data.materials[Role.LIME] = house.data.materials[Role.LIME].copy()
    house.data.materials[Role.LIME].name = "Copied"
    bpy.context.scene.world = bpy.data.worlds.new("Huizhou Dusk")
    bpy.context.scene.world[library.TAG] = "sky dusk 1"
    compat.set_input(library.our_modifier(house), RENDER_DETAIL, 1)
    bpy.context.view_layer.update()
    bpy.ops.ed.undo_push()
    ops.update_look("EXEC_DEFAULT", True)
    assert not has_old_look()
    assert all(READS in each for each in bpy.data.materials if library.tag_of(each))
    assert all(is_aged(bpy.data.objects[name].data) for name in (EDITED, "Lanes"))
    parts = {library.tag_of(obj): len(obj.data.polygons) for obj in find_kit().objects}
    assert parts == {name: len(part_mesh(name).face_sizes) for name in PARTS}
    assert [each.name for each in (house.data.materials[Role.LIME], *looks.tile_materials(house))] == ["Copied", "Mine"]
    assert [library.tag_of(world) for world in bpy.data.worlds if library.tag_of(world)] == ["sky dusk 2"]
    assert compat.get_input(library.our_modifier(house), RENDER_DETAIL) == 1
    assert (curves.road_width(bpy.data.objects["lane"]), len(looks.placed(select(ARCHWAY))) > 50) == (2.4, True)
    assert not [
        block.name for block in (*bpy.data.materials, *bpy.data.node_groups) if block.name[-3:] in ("old", "001")
    ]
    ops.set_palette(preset="red_tile")
    bpy.ops.ed.undo()
    assert has_old_look()
    assert not is_aged(bpy.data.objects[EDITED].data)
