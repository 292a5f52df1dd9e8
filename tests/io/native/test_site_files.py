import csv
import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

from huizhou_addon import InputError, read_site, write_site
from huizhou_addon.house.assembly import build_house
from huizhou_addon.house.presets import preset
from huizhou_addon.io.exporters.parts_list import parts_rows, write_parts
from huizhou_addon.style.recommender import completed

FIXTURES = Path(__file__).parents[2] / "fixtures"
SQUARE = [[0, 0], [8, 0], [8, 6], [0, 6], [0, 0]]


def feature(coordinates=(SQUARE,), geometry="Polygon", **properties):
    return {
        "type": "Feature",
        "properties": {"kind": "house", "id": "汪宅", **properties},
        "geometry": {"type": geometry, "coordinates": list(coordinates)},
    }


def document(*features, **members):
    return json.dumps(
        {"type": "FeatureCollection", **(members or {"units": "m"}), "features": features}, ensure_ascii=False
    )


@pytest.fixture
def path(tmp_path):
    return tmp_path / "site.geojson"


def test_format_1_opens_whole_and_is_written_back_the_same(path):
    site = read_site(FIXTURES / "format_1.geojson")
    hall, home, sketch = site.houses
    assert (hall.template, hall.locked, hall.features["matou_type"]) == ("hall", True, "beast")
    assert (home.id, home.width, home.depth, home.family, home.seed) == ("汪宅", 10, 12, "汪", 42)
    assert (home.pinned, home.overrides, home.extra) == (("host", "matou_level"), {"age": 0.9}, {"built": 1787})
    assert home.is_finished
    assert not sketch.features
    assert (site.roads[0].width, len(site.water[0].holes), len(site.boundaries)) == (2.5, 1, 1)
    assert site.archways[0].heading == pytest.approx(math.pi / 2)
    write_site(site, path)
    expected = json.loads((FIXTURES / "format_1.geojson").read_bytes()) | {"huizhou_format": 2}
    for entry in expected["features"]:  # a finished house now says that it has Matou walls
        entry["properties"] |= {"gable": "matou"} if "matou_level" in entry["properties"] else {}
    assert json.loads(path.read_bytes()) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_encodings_that_a_file_marks(path, encoding):
    path.write_bytes(document(feature()).encode(encoding))
    assert read_site(path).houses[0].id == "汪宅"


def test_values_as_an_attribute_table_writes_them(path):
    path.write_text(
        document(
            feature(
                [[SQUARE]],
                "MultiPolygon",
                kind="House",
                host=" Official",
                floors=2.0,
                cost=None,
                locked="TRUE",
                family=3.0,
                seed="7",
            )
        )
    )
    (house,) = read_site(path).houses
    assert (house.features, house.locked, house.family, house.seed) == ({"host": "official", "floors": 2}, True, 3, 7)


def test_a_preset_lies_beneath_a_houses_own_choices(path):
    path.write_text(document(feature(preset="f", floors=2)))
    (house,) = read_site(path).houses
    assert (house.features["floors"], house.features["gatehouse"]) == (2, "full")
    assert "gatehouse" in house.pinned


@pytest.mark.parametrize(
    ("members", "origin", "step", "metres"),
    [
        ({"units": "m"}, (500_000.0, 3_300_000.0), 10.0, (10, 10)),
        ({"name": "degrees"}, (118.0, 30.0), 1e-4, (9.6486, 11.0852)),
        (
            {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}},
            (13135699.9, 3503549.84),
            10.0,
            (8.6675, 8.6240),
        ),
        ({"crs": {"type": "name", "properties": {"name": "EPSG:32650"}}}, (596_000.0, 3_319_000.0), 10.0, (10, 10)),
    ],
)
def test_a_site_on_the_map_comes_near_the_origin_and_goes_back(path, members, origin, step, metres):
    ring = [[origin[0] + step * x, origin[1] + step * y] for x, y in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
    path.write_text(document(feature([ring]), **members))
    site = read_site(path)
    assert (site.houses[0].width, site.houses[0].depth) == pytest.approx(metres, abs=1e-3)
    assert math.hypot(site.houses[0].x, site.houses[0].y) < 10
    write_site(site, path)
    written = json.loads(path.read_bytes())
    assert {key: written[key] for key in members} == members
    assert written["features"][0]["geometry"]["coordinates"][0][2] == pytest.approx(ring[2], abs=step * 1e-5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ('{"features": [', "not valid JSON: .* line 1"),
        ("[1]", "not a GeoJSON FeatureCollection"),
        (document(3), "feature 1 is not a GeoJSON Feature"),
        (document(feature(), feature(kind=None)), "feature '汪宅' has no kind"),
        (document(feature([[[0, 0], [5, 5], [9, 9], [0, 0]]])), "house '汪宅': the outline has zero area"),
        (document(feature([[[0, 0], [8, 6], [8, 0], [0, 6], [0, 0]]])), "house '汪宅': the outline crosses itself"),
        (document(feature([[[0, 0], [math.nan, 0], [8, 6], [0, 0]]])), "house '汪宅': a coordinate is NaN"),
        (document(feature([[1, 2, 3]])), "each of its points must be a list"),
        (document(feature([0, 0], "Point")), "its geometry is Point; it must be one Polygon"),
        (document(feature(matou_level=9)), "matou_level is 9; it must be a whole number from 1 to 5"),
        (document(feature(host="king")), "one of commoner, scholar, merchant, official"),
        (document(feature(overrides={"roof_slope": 60})), "roof_slope is 60; it must be 20 to 30 °"),
        (document(feature(template="hall")), "width is 8 m; a hall must be 12 to 30 m"),
        (document(feature(pinned="host")), "must be a list of names"),
        (document(feature(SQUARE[:2], "LineString", kind="road", width=-1)), "road '汪宅': width is -1 m"),
        (document(feature(), units="ft"), "units is 'ft'"),
        (document(feature(), name="no units"), 'for metres, add "units": "m"'),
        (document(feature(), units="m", huizhou_format=4), "its format is 4"),
    ],
)
def test_bad_files_are_refused_in_one_line_that_names_the_file(path, text, message):
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message) as refusal:
        read_site(path)
    assert str(refusal.value).startswith(str(path))
    assert "\n" not in str(refusal.value)


def test_a_failed_write_leaves_the_old_file(path):
    path.write_text(before := document(feature()), encoding="utf-8")
    with pytest.raises(TypeError):
        write_site(replace(read_site(path), extra={"bad": object()}), path)
    assert path.read_text(encoding="utf-8") == before
    assert list(path.parent.iterdir()) == [path]


def test_the_parts_list_counts_and_keeps_names_as_text(tmp_path):
    assembly = build_house(completed(preset("d").house("d"))).assembly
    write_parts(parts_rows("=1+1, 汪", assembly), tmp_path / "parts.csv")
    rows = list(csv.DictReader((tmp_path / "parts.csv").read_text(encoding="utf-8-sig").splitlines()))
    totals = {name: sum(int(row["count"]) for row in rows if row["component"] == name) for name in assembly.components}
    assert list(rows[0])[:3] == ["building", "component", "count"]
    assert {row["building"] for row in rows} == {"'=1+1, 汪"}
    assert totals["door"] == 2
    assert totals["column"] == totals["column_base"] > 12
    # Two tiles to a row of 0.225 m and a course of 0.075 m, over about the footprint.
    assert totals["tile"] == pytest.approx(11 * 10 * 2 / (0.225 * 0.075), rel=0.25)
