import io
import math
from itertools import pairwise

import pytest
import shapely
from support.plans import Dxf, box, built, closed, counted, degrees, load, sizes

from huizhou_addon import InputError


@pytest.fixture
def path(tmp_path):
    return tmp_path / "survey.dxf"


def test_outlines_closed_nearly_closed_loose_and_hatched(path):
    dxf = Dxf()
    dxf.line(box(0, 0, 10, 8))
    dxf.line([*box(20, 0, 9, 7), (20, 0.2)], close=False)
    for start, end in pairwise(closed(box(40, 0, 8, 6))):
        dxf.space.add_line(start, (end[0] + 0.05, end[1] + 0.04), {"layer": "JMD"})
    dxf.line([(0, 8), (0, 13), (10, 13), (10, 8)], close=False)  # against its neighbour's wall
    dxf.space.add_hatch(dxfattribs={"layer": "JMD"}).paths.add_polyline_path(box(60, 0, 7, 4))
    dxf.line([(0, 30), (30, 30), (30, 50)], close=False)
    imported = load(path, dxf.text())
    assert sizes(imported.site) == [(4, 7), (5, 10), (6, 8), (7, 9), (8, 10)]
    assert (counted(imported.report.repaired, "not closed"), counted(imported.report.repaired, "loose")) == (1, 2)
    assert counted(imported.report.skipped, "encloses nothing") == 1


def test_arcs_bend_and_a_mirrored_entity_lands_where_it_is_seen(path):
    dxf = Dxf()
    dxf.line([(0, 0, 0), (20, 0, 1)], "月沼 水系")
    dxf.space.add_arc((0, 0), 40, 0, 90, dxfattribs={"layer": "Road centre line"})
    dxf.line(box(50, 0, 10, 8), extrusion=(0, 0, -1))
    site = load(path, dxf.text()).site
    assert shapely.Polygon(site.water[0].outline).area == pytest.approx(50 * math.pi, rel=0.01)
    assert shapely.LineString(site.roads[0].points).length == pytest.approx(20 * math.pi, rel=0.002)
    assert site.houses[0].x == pytest.approx(-55)


def test_blocks_are_nested_turned_scaled_and_repeated(path):
    dxf = Dxf()
    unit = dxf.document.blocks.new("unit", base_point=(1, 1))
    unit.add_lwpolyline(box(1, 1, 5, 4), close=True)
    unit.add_text("砖3", height=0.5, dxfattribs={"insert": (3, 3)})
    dxf.document.blocks.new("pair").add_blockref("unit", (10, 0), {"xscale": 2, "yscale": 2})
    dxf.space.add_blockref("pair", (100, 0), {"rotation": 90, "layer": "Buildings"})
    dxf.space.add_blockref("unit", (0, 0), {"layer": "Buildings"}).grid((2, 3), (10, 10))
    dxf.space.add_blockref("unit", (0, 50), {"layer": "Trees"})
    site = load(path, dxf.text()).site
    assert sizes(site) == [(4, 5)] * 6 + [(8, 10)]
    assert (site.houses[0].x, site.houses[0].y) == pytest.approx((96, 15))
    assert {house.features["floors"] for house in site.houses} == {3}


def test_labels_give_storeys_and_yards(path):
    dxf = Dxf()
    for number, text in enumerate(["砖", "砖2", "混 3", "砼６", "2F", "\\U+78162", "17", "祠堂", "院"]):
        dxf.line(box(12 * number, 0, 10, 8))
        dxf.label(text, 12 * number + 4, 4)
    dxf.line(box(0, 20, 20, 20))
    dxf.line(box(6, 26, 8, 8))
    dxf.space.add_mtext("{\\fSimSun;天井}", {"insert": (10, 30)})
    site = load(path, dxf.text()).site
    assert [house.features.get("floors") for house in site.houses[:8]] == [1, 2, 3, 3, 2, 2, None, None]
    assert site.houses[7].extra["label"] == "祠堂"
    assert built(site).area == pytest.approx(8 * 80 + 400 - 64)


def test_a_hatched_house_keeps_its_label_and_a_bare_inner_outline_is_its_well(path):
    dxf = Dxf()
    dxf.line(box(0, 0, 10, 8))
    dxf.space.add_hatch(dxfattribs={"layer": "JMD"}).paths.add_polyline_path(box(0, 0, 10, 8))
    dxf.line(box(0.3, 0.3, 9.4, 7.4))
    dxf.label("砖2", 4, 4)
    for outline in (box(20, 0, 20, 20), box(26, 6, 8, 8), box(-9, -9, 99, 60), box(4e6, 0, 9, 9)):
        dxf.line(outline)
    site = load(path, dxf.text()).site
    assert site.houses[0].features == {"floors": 2}
    assert built(site).area == pytest.approx(80 + 400 - 64)


def test_layers_are_guessed_and_can_be_chosen(path):
    dxf = Dxf()
    for number, layer in enumerate(["A-BLDG", "OldHouse", "房屋注记", "X7", "hidden house"]):
        dxf.line(box(12 * number, 0, 10, 4 + number), layer)
    dxf.document.layers.add("hidden house").off()
    dxf.line(box(12, 20, 9, 9)).set_xdata("SOUTH", [(1000, "144301")])
    dxf.line(box(-9, -9, 99, 60), "用地红线")
    imported = load(path, dxf.text())
    assert (sizes(imported.site), len(imported.site.boundaries)) == ([(4, 10), (5, 10)], 1)
    assert imported.report.skipped["on a layer whose name does not say what it holds"] == ["X7"]
    chosen = load(path, layers={"a-*": "skip", "X7": "house", "hidden house": "house", "Y": "road"})
    assert sizes(chosen.site) == [(5, 10), (7, 10), (8, 10)]
    assert "nothing is on the layer 'Y', and no attribute has that value" in chosen.report.notes


def test_a_road_drawn_by_its_edges_gets_a_centre_line_and_its_width(path):
    dxf = Dxf()
    dxf.line([(0, -2), (100, -2)], "DLSS", False)
    dxf.line([(0, 2), (48.5, 2), (48.5, 60)], "DLSS", False)
    dxf.line([(100, 2), (51.5, 2), (51.5, 60)], "DLSS", False)
    dxf.line(box(0, -40, 80, 5), "DLSS")
    roads = load(path, dxf.text()).site.roads
    axes = shapely.MultiLineString([[(0, 0), (100, 0)], [(50, 0), (50, 60)], [(0, -37.5), (80, -37.5)]])
    assert sorted(round(road.width) for road in roads) == [3, 4, 4, 5]
    assert shapely.MultiLineString([road.points for road in roads]).hausdorff_distance(axes) < 1


@pytest.mark.parametrize(
    ("header", "per_metre", "note"),
    [(4, 1, "says mm, but the sizes fit m"), (6, 1000, "says m, but the sizes fit mm"), (0, 1, "gives no units")],
)
def test_wrong_units_are_noticed_and_can_be_overridden(path, header, per_metre, note):
    dxf = Dxf(header)
    dxf.line([(x * per_metre, y * per_metre) for x, y in box(39_500_000, 3_319_000, 10, 8)])
    imported = load(path, dxf.text())
    assert sizes(imported.site) == [(8, 10)]
    assert note in imported.lines()[1]
    house = imported.site.houses[0]
    assert imported.site.frame.to_file(house.x, house.y) == pytest.approx((39_500_005, 3_319_004), abs=1e-4)
    assert sizes(load(path, scale=0.5 / per_metre).site) == [(4, 5)]


def test_a_right_header_is_believed_and_degrees_are_recognised(path):
    feet, map_export = Dxf(2), Dxf(0)
    feet.line(box(0, 0, 30, 20))
    map_export.line(degrees(box(0, 0, 10, 8)))
    assert sizes(load(path, feet.text()).site) == [(6.1, 9.1)]
    assert sizes(load(path, units="m").site) == [(20, 30)]
    assert sizes(load(path, map_export.text()).site) == [(8, 10)]


def test_a_machine_part_is_not_scaled_into_a_village(path):
    dxf = Dxf(4)
    dxf.space.add_circle((0, 0), 10)
    with pytest.raises(InputError, match=r"nothing in it can be used: skipped 1: too small.*the header says mm"):
        load(path, dxf.text())


@pytest.mark.parametrize(
    ("version", "page", "encoding", "is_reported"),
    [
        ("R2000", "ANSI_936", "gbk", False),
        ("R2000", "ANSI_936", "utf-8", True),
        ("R2000", "ANSI_1252", "gbk", True),
        ("R2007", "ANSI_936", "utf-8", True),
        ("R2007", "ANSI_1252", "gbk", True),
        ("R2000", "ANSI_950", "big5", False),
    ],
)
def test_the_text_decides_the_code_page(path, version, page, encoding, is_reported):
    dxf = Dxf(version=version)
    dxf.line(box(0, 0, 10, 8), "房屋")
    dxf.label("混2", 4, 4)
    imported = load(path, dxf.text().replace("ANSI_1252", page).replace("\n", "\r\n").encode(encoding))
    assert (imported.site.houses[0].features, imported.site.houses[0].extra) == ({"floors": 2}, {"layer": "房屋"})
    assert any("code page" in note for note in imported.report.notes) == is_reported
    assert load(path, encoding="latin-1").site.houses[0].features == {}


def test_binary_and_headless_files_are_read_and_a_cut_one_refused(path):
    dxf, file = Dxf(), io.BytesIO()
    dxf.line(box(0, 0, 10, 8))
    dxf.document.write(file, "bin")
    text = dxf.text()
    entities = text[text.index("  0\nSECTION\n  2\nENTITIES") : text.index("  0\nSECTION\n  2\nOBJECTS")]
    assert sizes(load(path, file.getvalue()).site) == sizes(load(path, entities + "  0\nEOF\n").site) == [(8, 10)]
    assert sizes(load(path, text.replace("\n", " \n")).site) == [(8, 10)]
    corners = "".join(f"10\n{x}\n20\n{y}\n" for x, y in box(0, 0, 10, 8))
    scripted = f"0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\n房屋\n90\n4\n70\n1\n{corners}0\nENDSEC\n0\nEOF\n"
    assert load(path, scripted).site.houses[0].extra == {"layer": "房屋"}
    with pytest.raises(InputError, match="breaks off"):
        load(path, text[: text.index("AcDbPolyline")])
