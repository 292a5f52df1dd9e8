"""One site with all that the third formats added. Its .blend has had its geometry taken out, to keep it small."""

import json

import bpy
import pytest

from huizhou_addon import palette_of, read_site, write_site
from huizhou_addon.blender.scene import sites
from huizhou_addon.io.native.graph_files import read_graph, write_graph
from released import FIXTURES


def assert_whole(site):
    (house,), landscape = site.houses, site.landscape
    assert (landscape.kind, landscape.relief, landscape.seed, landscape.season) == ("valley", 60, 7, "autumn")
    assert landscape.survey.heights[2].tolist() == [205, 206.25, 207]
    assert landscape.basin is not None
    assert [len(areas) for areas in (site.fields, site.forests, site.gardens)] == [1, 1, 1]
    assert (house.edits["back.window+1"]["kind"], house.overrides["name_board"]) == ("lattice", "紫氣東來")
    assert site.setting_edits["tree+1"]["kind"] == "camphor"
    assert (palette_of(site, house).lime, palette_of(site, house).moss) == ("#F0E0C0", pytest.approx(0.2))


@pytest.mark.parametrize("name", ["format_3.geojson", "town_format_3.xml"])
def test_a_site_opens_whole(name):
    assert_whole(read_site(FIXTURES / name))


@pytest.mark.parametrize(
    ("name", "read", "write"),
    [("format_3.geojson", read_site, write_site), ("pailou_format_2.json", read_graph, write_graph)],
)
def test_a_file_is_written_back_the_same(name, read, write, tmp_path):
    write(read(FIXTURES / name), tmp_path / name)
    assert json.loads((tmp_path / name).read_bytes()) == json.loads((FIXTURES / name).read_bytes())


def test_a_blend_opens_whole_and_its_house_is_built_again():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "format_3.blend"))
    assert_whole(sites.site_for_export(bpy.context.scene))
    (obj,) = sites.house_objects(bpy.context.scene)
    obj.data.huizhou_house.age = 0.4
    assert len(obj.data.polygons) > 1000
