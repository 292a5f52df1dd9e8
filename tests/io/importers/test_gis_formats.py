import json
import math
import os
import random
import struct

import pytest
import shapely
from support.gis import GAUSS_KRUGER, GIS_WRITERS, ORIGIN, as_geopackage, as_kml, in_degrees, shapefile_parts, zipped
from support.plans import built, counted, load, sizes

from huizhou_addon import InputError, read_site, write_site
from huizhou_addon.io.common import archives
from huizhou_addon.io.common.reference_systems import system_of
from huizhou_addon.site.surveys import is_survey

HOUSE = shapely.box(0, 3, 10, 11)
RING = shapely.box(34, 3, 54, 23).difference(shapely.box(40, 9, 48, 17))
SURVEY = {
    "房屋": [(HOUSE, {"名称": "汪宅", "层数": "二层"}), (RING, {"名称": "杂货铺"})],
    "道路边线": [(shapely.LineString([(-10, y), (60, y)]), {}) for y in (-2, 2)],
    "DLTB": [
        (shapely.box(0, -30, 20, -10), {"DLBM": "1104"}),
        (shapely.box(-2, 2.5, 60, 30), {"DLBM": "0702"}),
        (shapely.box(0, 40, 60, 80), {"DLBM": "0101"}),
    ],
}


def loose(folder, parts):
    for name, content in parts.items():
        (folder / name).write_bytes(content)
    return folder / next(iter(parts))


@pytest.mark.parametrize("suffix", GIS_WRITERS)
def test_a_survey_of_several_layers_reads_the_same_in_every_format_and_goes_back_on_the_map(tmp_path, suffix):
    imported = load(tmp_path / "plan", GIS_WRITERS[suffix](SURVEY))
    write_site(imported.site, tmp_path / "out.geojson")
    site = read_site(tmp_path / "out.geojson")
    home, shop = site.houses
    assert (home.features, home.extra["名称"], shop.features) == ({"floors": 2}, "汪宅", {"frontage": "shop"})
    assert (built(site).area, len(shop.courts)) == (pytest.approx(80 + 336, abs=0.1), 1)
    assert ([road.width for road in site.roads], len(site.water), is_survey(site)) == ([4], 1, True)
    assert counted(imported.report.skipped, "land whose houses") == 1
    place = in_degrees(HOUSE).centroid.coords[0] if "km" in suffix else (ORIGIN[0] + 5, ORIGIN[1] + 7)
    assert site.frame.to_local(*place) == pytest.approx((home.x, home.y), abs=0.01)


@pytest.mark.parametrize(
    ("name", "encoding", "cpg"),
    [
        ("南湖", "gbk", None),
        ("小路", "gbk", None),  # these bytes are valid UTF-8 too
        ("南湖", "gbk", "UTF-8"),
        ("南湖", "gbk", "936"),
        ("汪宅", "utf-8", None),
        ("汪宅", "utf-8", "GBK"),
        ("南湖書院", "big5", "ANSI 950"),
        ("Étang du Château", "cp1252", None),
        ("Café", "cp1252", "88591"),
    ],
)
def test_a_loose_shapefiles_text_is_read_with_or_without_its_cpg(tmp_path, name, encoding, cpg):
    parts = shapefile_parts("lakes", [(HOUSE, {"NAME": name, "TYPE": "lake"})], encoding, None, in_degrees)
    del parts["lakes.shx"]
    parts |= {"LAKES.CPG": cpg.encode()} if cpg else {}
    (lake,) = load(loose(tmp_path, parts)).site.water
    assert (lake.extra["NAME"], shapely.Polygon(lake.outline).area) == (name, pytest.approx(80, abs=0.01))


def test_a_character_cut_by_its_column_and_a_deleted_row(tmp_path):
    parts = shapefile_parts("a", [(HOUSE, {"名称": "汪宅堂"}), (RING, {"名称": "胡宅"})])
    parts["a.dbf"] = parts["a.dbf"].replace("堂".encode("gbk"), b"\xcc ").replace(b" \xba\xfa", b"*\xba\xfa")
    assert [house.extra for house in load(loose(tmp_path, parts)).site.houses] == [{"名称": "汪宅"}]


def test_any_of_a_shapefiles_files_or_its_folder_may_be_given(tmp_path):
    path = loose(tmp_path, shapefile_parts("a", [(HOUSE, {})], prj=None, place=lambda geometry: geometry))
    assert sizes(load(path.with_suffix(".dbf")).site) == sizes(load(tmp_path).site) == [(8, 10)]
    assert sizes(load(path, scale=2).site) == [(16, 20)]
    path.with_suffix(".dbf").unlink()
    assert len(load(path).report.advice) == 2  # of the .dbf and of the units


def test_a_prj_in_feet_is_true_to_size_also_after_convert(tmp_path):
    prj = GAUSS_KRUGER.replace('"Meter",1.0', '"Foot_US",0.3048006096012192')
    site = load(loose(tmp_path, shapefile_parts("a", [(shapely.box(0, 0, 33, 30), {})], prj=prj))).site
    write_site(site, tmp_path / "out.geojson")
    assert sizes(site) == sizes(read_site(tmp_path / "out.geojson")) == [(9.1, 10.1)]


@pytest.mark.parametrize(
    ("name", "kind", "unit"),
    [
        ("urn:ogc:def:crs:EPSG::6539", "projected", 1200 / 3937),
        ("http://www.opengis.net/def/crs/EPSG/0/2222", "projected", 0.3048),
        ("urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::5703", "projected", 1200 / 3937),
        ("ESRI:102718", "projected", 1200 / 3937),
        ("EPSG:27291", "projected", 0.9143984146),
        ("urn:ogc:def:crs:EPSG:6.6:4548", "projected", 1),
        ("EPSG:4807", "geographic", 0.9),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", "geographic", 1),
        (
            'PROJCRS["a",BASEGEOGCRS["b",ANGLEUNIT["d",0.017]],AXIS["x",east,LENGTHUNIT["ft",0.3048]]]',
            "projected",
            0.3048,
        ),
        (f'COMPD_CS["a",{GAUSS_KRUGER},VERT_CS["b",UNIT["ft",0.3048]]]', "projected", 1),
        (GAUSS_KRUGER.replace("Gauss_Kruger", "Mercator_Auxiliary_Sphere"), "Web Mercator", 1),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_systems_unit_comes_from_its_code_or_its_text(name, kind, unit):
    system = system_of({"type": "name", "properties": {"name": name}})
    assert (system.kind, system.unit) == (kind, pytest.approx(unit, rel=1e-9))


def test_a_layer_in_another_system_is_left_out_and_named(tmp_path):
    zone = GAUSS_KRUGER.replace("117", "120")
    files = shapefile_parts("房屋", [(HOUSE, {})]) | shapefile_parts("水系", [(RING, {})], prj=zone)
    imported = load(tmp_path / "a.zip", zipped(files))
    assert (len(imported.site.houses), *imported.report.skipped.values()) == (1, ["水系"])


def test_a_zip_from_chinese_windows_with_names_that_climb_out_writes_nothing(tmp_path):
    files = {f"../{name}": raw for name, raw in shapefile_parts("QQQQ", [(RING, {})]).items()}
    raw = zipped(files | {"__MACOSX/._a.shp": b"junk"}).replace(b"QQQQ", "水系".encode("gbk"))
    (tmp_path / "in").mkdir()
    assert len(load(tmp_path / "in" / "a.zip", raw).site.water) == 1
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.zip", "in"]


def test_a_zip_is_limited_by_what_is_read_of_it(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILE_MB", 1)
    assert load(tmp_path / "a", zipped({"doc.kml": as_kml(SURVEY), "photo.jpg": bytes(2 * 10**6)})).site.houses
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        load(tmp_path / "a", zipped({"doc.kml": bytes(2 * 10**6)}))


def test_kml_as_arcgis_writes_it(tmp_path):
    ring = "\n".join(f"{x}, {y}, 0" for x, y in in_degrees(HOUSE).exterior.coords)
    table = "<table><tr><td>DLMC</td><td>农村宅基地</td></tr><tr><td>层数</td>\n<td>3</td></tr></table>"
    text = f"""<kml><Document xsi:schemaLocation="a"><NetworkLink><name>more</name></NetworkLink><Placemark>
        <description><![CDATA[{table}]]></description><MultiGeometry><Polygon><outerBoundaryIs><LinearRing>
        <coordinates>{ring}</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry>
        </Placemark></Document></kml>"""
    imported = load(tmp_path / "a.kml", text)
    assert (sizes(imported.site), imported.site.houses[0].features) == ([(8, 10)], {"floors": 3})
    assert counted(imported.report.skipped, "not followed") == 1


def test_a_geopackage_with_a_curved_outline_and_a_write_ahead_log(tmp_path):
    arc, side = struct.pack("<BII6d", 1, 8, 3, 0, 0, 10, 10, 20, 0), struct.pack(">BII4d", 0, 2, 2, 20, 0, 0, 0)
    surface = b"".join(struct.pack("<BII", 1, *pair) for pair in ((12, 1), (10, 1), (9, 2))) + arc + side
    raw = bytearray(as_geopackage({"月沼 水系": [(surface, {"depth": math.inf, "photo": b"\0"})]}))
    raw[18:20] = b"\2\2"
    site = load(tmp_path / "a.gpkg", bytes(raw)).site
    (pond,) = site.water
    assert shapely.Polygon(pond.outline).area == pytest.approx(50 * math.pi, rel=0.005)
    assert site.frame.to_file(*pond.outline[5])[1] > 0
    json.dumps(pond.extra, allow_nan=False)


LAKES = [(shapely.box(x, 30, x + 0.1, 30.1), {"NAME": "湖"}) for x in (90, 120)]
REFUSED = {
    "spans 30.1°, about 3341 km.*cut out": zipped(shapefile_parts("a", LAKES, prj=None, place=lambda shape: shape)),
    r"heights \(an ESRI ASCII grid\), not a plan": b"ncols 2\nnrows 1\nxllcorner 0\n1 2",
    r"heights \(CASS survey points\)": b"2\n1,,595000.1,3320000.2,301.2\n2,GCD,595010.1,3320000.2,301.4\n",
    "a GeoTIFF holds heights": b"II*\0\x08\0\0\0\x01\0\xaf\x87\x03\0",
    "TIFF cannot be read; save it as PNG": b"II*\0\x08\0\0\0",
    "GPX cannot be read; save it as KML": b"<gpx/>",
    "File Geodatabase cannot be read": zipped({"a.gdb/a1.gdbtable": b""}),
    "one at a time: a.dxf, b.dxf": zipped({"a.dxf": b"", "b.dxf": b""}),
    "no Shapefile, KML or GeoPackage: a.txt": zipped({"a.txt": b""}),
    "the zip is damaged": zipped({"doc.kml": as_kml(SURVEY)})[:-30],
    "the GeoPackage is damaged": as_geopackage(SURVEY)[:5000],
    r"the Shapefile's \.shp is damaged": shapefile_parts("a", LAKES)["a.shp"][:-9],
    "it is a table": b"name,wkt\na,POINT (1 2)\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_cannot_be_read_is_named_for_what_it_is(tmp_path, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path / "plan", REFUSED[message])


@pytest.mark.parametrize("name", ["a.shp", "a.dbf", "a.prj", "a.gpkg"])
def test_spoiled_bytes_give_a_site_or_one_clear_line(tmp_path, name):
    files = {name: as_geopackage(SURVEY)} if name == "a.gpkg" else shapefile_parts("a", SURVEY["房屋"])
    places, outcomes = [at for at, byte in enumerate(files[name]) if byte or name != "a.gpkg"], set()
    for seed in range(int(os.environ.get("MUTATIONS", "20"))):
        chance, raw = random.Random(seed), bytearray(files[name])
        for at in chance.sample(places, 1 + seed % 3):
            raw[at] = chance.randrange(256)
        try:
            write_site(load(loose(tmp_path, files | {name: raw})).site, tmp_path / "out.geojson")
        except InputError as error:
            assert "\n" not in str(error), seed
        else:
            outcomes.add(len(load(tmp_path / "out.geojson").site.houses))
    assert 2 in outcomes
