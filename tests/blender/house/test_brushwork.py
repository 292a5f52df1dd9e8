import bpy
import pytest
from PIL import Image

from huizhou_addon import InputError, read_picture
from huizhou_addon.blender.common import records
from huizhou_addon.blender.house import panel
from huizhou_addon.blender.scene import archways
from huizhou_addon.kit.glyphs import BRUSH_FONT
from huizhou_addon.kit.phrases import NAME_BOARDS


def test_words_a_font_and_a_picture_are_set_and_the_picture_outlives_its_file(tmp_path):
    Image.radial_gradient("L").save(sketch := tmp_path / "sketch.png")
    (font := tmp_path / "own.ttf").symlink_to(BRUSH_FONT)
    bpy.ops.huizhou.add_house()
    obj, picture = bpy.context.object, read_picture(sketch)
    stored = obj.data.huizhou_house
    bpy.ops.huizhou.apply_preset(preset="h")
    assert stored.name_board in NAME_BOARDS
    before = len(obj.data.vertices)
    stored.name_board, stored.font, stored.door_relief = "汪宅", font, str(sketch)
    stored.door_relief = stored.door_relief
    assert (stored.door_relief, stored.overrides["door_relief"]) == ("89 × 89", picture)
    with pytest.raises(InputError, match="cannot be read"):
        stored.wall_painting = str(tmp_path / "gone.png")
    sketch.unlink()
    bpy.ops.huizhou.apply_preset(preset="h")
    assert stored.name_board == "汪宅" and len(obj.data.vertices) > before + 16000
    assert panel._remarks(obj, records.read_house(obj.data)) == []
    font.unlink()
    assert "own.ttf' is missing" in panel._remarks(obj, records.read_house(obj.data))[0]


def test_an_archway_takes_one_font_for_all_its_boards_and_a_picture(tmp_path):
    Image.radial_gradient("L").save(sketch := tmp_path / "sketch.png")
    bpy.ops.huizhou.add_pailou()
    mesh = bpy.context.object.data
    before = len(mesh.vertices)
    mesh.huizhou_pailou.font, mesh.huizhou_pailou.picture = str(BRUSH_FONT), str(sketch)
    boards = [node for node in archways.read_graph(mesh).nodes.values() if node.kind == "inscribed_board"]
    assert [node["font"] for node in boards] == [str(BRUSH_FONT)] * 2
    assert len(mesh.vertices) > before + 15000
