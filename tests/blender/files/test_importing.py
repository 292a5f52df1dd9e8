import ast
import json
import sys

import bpy
import pytest
import shapely
from support import scene as look
from support.gis import shapefile_parts, zipped
from support.interface import PACKAGE, _texts
from support.plans import HONGCUN, WRITERS, Dxf, box, hamlet, picture, sizes

from huizhou_addon import read_site
from huizhou_addon.blender.common.translation import catalogue, in_chinese
from huizhou_addon.blender.files.import_operators import REPORT_TEXT
from huizhou_addon.io.importers.report import Report
from huizhou_addon.site.surveys import is_survey

ops = bpy.ops.huizhou


@pytest.mark.parametrize("suffix", [*WRITERS, "png"])
def test_each_format_becomes_a_sketch_and_leaves_nothing_else(tmp_path, monkeypatch, scene, suffix):
    scene.unit_settings.scale_length = 0.01
    drawn, path = hamlet(count=5), tmp_path / f"村.{suffix}"
    path.write_bytes(picture(drawn, pixel_m=0.25) if suffix == "png" else WRITERS[suffix](drawn).encode())
    monkeypatch.setitem(sys.modules, "PIL", None)  # as in Blender
    images = set(bpy.data.images)
    assert ops.import_site(filepath=str(path), scale={"svg": 1, "png": 0.25}.get(suffix, 0)) == {"FINISHED"}
    site = look.site()
    assert sum(house.width * house.depth for house in site.houses) == pytest.approx(
        sum(house.width * house.depth for house in drawn.houses), rel=0.03
    )
    assert len(scene.objects) == 5 + len(site.roads) + 1
    assert (len(bpy.data.curves), set(bpy.data.images)) == (len(site.roads) + 1, images)


def test_an_imported_map_is_exported_to_the_same_place(tmp_path):
    drawn = hamlet(count=3)
    (tmp_path / "map.osm").write_text(WRITERS["osm"](drawn))
    ops.import_site(filepath=str(tmp_path / "map.osm"))
    ops.export_site(filepath=str(tmp_path / "out.geojson"))
    site = read_site(tmp_path / "out.geojson")
    for before, after in zip(drawn.houses, site.houses, strict=True):
        assert HONGCUN.to_local(*site.frame.to_file(after.x, after.y)) == pytest.approx((before.x, before.y), abs=0.005)
    assert "attribution" in json.loads((tmp_path / "out.geojson").read_bytes())


def test_overrides_reach_the_reader_and_the_report_is_kept(tmp_path):
    dxf = Dxf()
    dxf.line(box(0, 0, 30, 20), "A")
    dxf.line(box(40, 0, 30, 30), "B")
    (tmp_path / "a.dxf").write_text(dxf.text())
    ops.import_site(filepath=str(tmp_path / "a.dxf"), units="ft", layers="a = House；B=skip")
    assert sizes(look.site()) == [(6.1, 9.1)]
    assert "Skipped 1: on a layer of other things [B]" in bpy.data.texts[REPORT_TEXT].as_string()


def test_a_zip_of_layers_comes_in_whole_or_in_rectangles(tmp_path):
    wings = shapely.box(0, 0, 20, 8).union(shapely.box(0, 0, 7, 18))
    (tmp_path / "村.zip").write_bytes(zipped(shapefile_parts("甲", [(wings, {"类型": "乙"})])))
    ops.import_site(filepath=str(tmp_path / "村.zip"), layers="乙=house")
    assert [len(house.outline) for house in look.site().houses] == [6]
    assert is_survey(look.site())
    ops.import_site(filepath=str(tmp_path / "村.zip"), layers="unknown=house", rectangles=True)
    assert sum(house.outline is None for house in look.site().houses) == 2


def test_the_report_speaks_chinese():
    calls = [node for path in PACKAGE.glob("io/importers/*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    said = [
        call
        for call in calls
        if isinstance(call, ast.Call) and getattr(call.func, "attr", "") in ("skip", "repair", "note", "advise")
    ]
    reasons = {text for call in said for text in _texts(call.args[0])}
    assert len(reasons) > 40
    assert sorted(reasons - set(catalogue())) == []
    report = Report(skipped={"a point": ["n7"]})
    assert in_chinese(report.details()[0]) == "跳过 1 项：点要素 [n7]"
