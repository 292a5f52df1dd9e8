import pytest
from support.plans import Dxf, Osm, box, built, closed, collection, counted, feature, load, sizes

from huizhou_addon import InputError
from huizhou_addon.io.importers.classifier import Classifier, Clues
from huizhou_addon.io.importers.options import Options
from huizhou_addon.io.importers.report import Report
from huizhou_addon.io.importers.storeys import storeys_of_count
from huizhou_addon.io.importers.words import kind_of_title

MEANINGS = {
    "DLMC": {
        "house": "农村宅基地 城镇住宅用地",
        "shop": "商业服务业设施用地",
        "road": "农村道路 公路用地 城镇村道路用地",
        "water": "坑塘水面 沟渠 河流水面 养殖坑塘",
        "field": "水田 水浇地",
        "garden": "茶园",
        "forest": "竹林地",
        "skip": "田坎 铁路用地 水工建筑用地 交通服务场站用地 设施农用地 内陆滩涂 工业用地",
    },
    "DLBM": {
        "house": "0702 072 702",
        "road": "1006 104",
        "water": "1104A 114",
        "skip": "1001 0304",
        "unknown": "9999",
        "field": "0101 011",
        "garden": "0202",
        "forest": "0301 305",
    },
    "type": {
        "house": "书院 祠堂 temple residential 砖2",
        "shop": "商铺 沿街商铺 Shops",
        "water": "pond fishpond 水圳",
        "field": "rice_paddy",
        "garden": "房前菜地",
        "forest": "forest 水口林",
        "skip": "parking_lot 围墙 sports_field 园林 ForestPark tree",
        "unknown": "quarry wall 3 甲类",
    },
    "name": {
        "house": "南湖书院 林家 中山路12号 PondHouse",
        "road": "荷塘路 HouseLane",
        "water": "月沼 南湖",
        "unknown": "河西村 Smith",
        "": "h1 未命名多边形 UntitledPolygon",
    },
    "cover": {"skip": "wetland", "unknown": "tundra"},
    "landuse": {"field": "farmland", "garden": "allotments orchard", "forest": "forest", "skip": "grass"},
    "material": {"skip": "wood"},
    "owner": {"": "Forest"},
    "结构": {"house": "木"},
}


def square(x, **properties):
    return feature("Polygon", [closed(box(x, 0, 10, 8))], **properties)


def plan(tmp_path, *features, **options):
    return load(tmp_path / "plan.geojson", collection(*features, units="m"), **options)


@pytest.mark.parametrize("key", MEANINGS)
def test_what_a_polygon_is_by_one_attribute(key):
    wanted = {word: kind for kind, words in MEANINGS[key].items() for word in words.split()}
    rule = Classifier(Options(), Report()).rule
    assert {word: rule(Clues(attributes={key: word})).kind for word in wanted} == wanted


def test_a_files_name_counts_only_where_it_names_a_class():
    wanted = {"宏村建筑": "house", "gis_osm_water_a_free_1": "water", "road_edges": "road", "forest": "skip"}
    wanted |= dict.fromkeys(["moon_pond", "water_town", "street", "courtyard", "roads_and_houses"], "")
    assert {title: kind_of_title(title) for title in wanted} == wanted


def test_storeys_in_words():
    wanted = dict.fromkeys(["二层", "两层", "2层", "2F", "２", "two", "G+1", "砖混二层", "地下1层地上2层", "2.0"], 2)
    wanted |= {"平房": 1, "砖": 1, "十二层": 12, "0": None, "-1": None, "none": None, "多层": None}
    assert {text: storeys_of_count(text) for text in wanted} == wanted


def test_an_unknown_word_is_reported_with_the_option_that_settles_it(tmp_path):
    with pytest.raises(InputError, match=r'not known: old quarry, 甲类\. .*--layer "old quarry=house"'):
        plan(tmp_path, square(0, type="old quarry"), square(20, type="甲类"))
    imported = load(tmp_path / "plan.geojson", layers={"old quarry": "water", "unknown": "house"})
    assert (len(imported.site.houses), len(imported.site.water), imported.report.advice) == (1, 1, [])
    dxf = Dxf()
    dxf.line(box(0, 0, 10, 8), "Quarry")
    with pytest.raises(InputError, match="--layer Quarry=house"):
        load(tmp_path / "plan.dxf", dxf.text())


def test_a_choice_fits_any_attributes_value_and_one_that_fits_nothing_is_reported(tmp_path):
    squares = [
        square(0, DLMC="农村宅基地", state="拆除"),
        square(20, DLMC="水田", code=7.0),
        square(40, building="yes"),
    ]
    imported = plan(tmp_path, *squares, layers={"拆*": "skip", "7": "house", "旱地": "skip"})
    assert sorted(house.x for house in imported.site.houses) == pytest.approx([25, 45])
    assert imported.report.advice == ["nothing is on the layer '旱地', and no attribute has that value"]
    osm = Osm()
    osm.way(closed(box(0, 0, 10, 8)), building="garage")
    osm.way(closed(box(20, 0, 9, 9)), amenity="shelter")
    assert sizes(load(tmp_path / "a.osm", osm.text(), layers={"garage": "skip", "shelter": "house"}).site) == [(9, 9)]


def test_a_drawing_that_was_converted_to_geojson_reads_as_the_drawing(tmp_path):
    site = plan(
        tmp_path,
        feature("LineString", closed(box(0, 3, 20, 20)), Layer="JMD"),
        feature("LineString", closed(box(6, 9, 8, 8)), Layer="JMD"),
        feature("LineString", [(30, 3), (40, 3), (40, 11)], Layer="商铺"),
        feature("LineString", [(40, 11), (30, 11), (30, 3.1)], Layer="商铺"),
        feature("Point", [2, 5], Layer="ZJ", Text="砖2"),
        *(feature("LineString", [(-10, y), (50, y)], Layer="DLSS") for y in (-2, 2)),
    ).site
    assert [house.features for house in site.houses] == [{"floors": 2}, {"frontage": "shop"}]
    assert (built(site).area, [road.width for road in site.roads]) == (pytest.approx(416, abs=0.5), [4])


def test_named_lanes_side_by_side_stay_two_and_a_schools_grounds_are_no_house(tmp_path):
    lanes = (feature("LineString", [(0, y), (50, y)], layer="roads", name=f"{y}") for y in (-9, -15))
    grounds = feature("Polygon", [closed(box(-2, -2, 20, 14))], amenity="school")
    imported = plan(tmp_path, *lanes, grounds, square(0, building="yes"))
    assert (len(imported.site.roads), sizes(imported.site)) == (2, [(8, 10)])
    assert counted(imported.report.skipped, "not a building") == 1


def test_a_polylines_negative_width_is_no_width(tmp_path):
    dxf = Dxf()
    dxf.line(box(0, 0, 10, 8), const_width=-1)
    assert sizes(load(tmp_path / "a.dxf", dxf.text()).site) == [(8, 10)]
