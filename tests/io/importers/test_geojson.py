import json
import math
from pathlib import Path

import pytest
from support.plans import box, closed, collection, degrees, feature, load, sizes

from huizhou_addon import InputError, PlanWarning, read_site, write_site

FIXTURE = Path(__file__).parents[2] / "fixtures" / "format_1.geojson"
HOUSE = closed(box(0, 0, 10, 8))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.geojson"


def rewritten(value, key=str, text=str, number=lambda value: value, name=""):
    """As another program might save it. Names that are the user's own stay."""
    if isinstance(value, dict):
        own = ("name", "built", "surface")
        return {
            k if k in own else key(k): v if k in own else rewritten(v, key, text, number, k) for k, v in value.items()
        }
    if isinstance(value, list):
        return [rewritten(item, key, text, number) for item in value]
    return value if name in ("id", "family") else text(value) if isinstance(value, str) else number(value)


SAVED_AS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "GBK": lambda text: text.encode("gbk"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "numbers as strings": lambda text: json.dumps(rewritten(json.loads(text), number=str)),
    "upper case": lambda text: json.dumps(rewritten(json.loads(text), str.upper, str.upper)),
    "title case": lambda text: json.dumps(rewritten(json.loads(text), str.title, str.title, str)),
    "lower case": lambda text: json.dumps(rewritten(json.loads(text), text=str.lower)),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_site_file_reads_the_same_however_it_was_saved(path, way):
    assert load(path, SAVED_AS[way](FIXTURE.read_text(encoding="utf-8"))).site == read_site(FIXTURE)


def test_an_archways_graph_reads_the_same_in_capitals_and_strings(path):
    graph = json.loads(FIXTURE.with_name("pailou_format_1.json").read_bytes())
    loud = json.loads(json.dumps(rewritten(graph, str.upper, str.upper, str)).replace('"ID": 2,', '"ID": "2",'))
    site = load(path, collection(feature("Point", [0, 0], kind="pailou", graph=loud), units="m")).site
    assert site.archways[0].graph == graph


def test_western_text_is_not_mistaken_for_gbk(path):
    raw = collection(feature("Polygon", [HOUSE], kind="house", id="Château"), units="m").encode("cp1252")
    with pytest.raises(InputError, match=r"line 1 is not UTF-8 text.* give its encoding"):
        load(path, raw)
    assert load(path, encoding="cp1252").site.houses[0].id == "Château"


def test_what_is_not_ours_travels_unchanged(path):
    inner = {"Kind": "A", "Count": "7"}
    features = [
        feature("Polygon", [HOUSE], kind="house", id="a", Owner=inner, exterior=inner),
        feature("Polygon", [HOUSE], kind="yard", Paving=inner),
        feature("Point", [1, 2, 3], kind="Well", Depth="3"),
    ]
    imported = load(path, collection(*features, units="m", Town=inner))
    write_site(imported.site, path)
    written = json.loads(path.read_bytes())
    assert [item["properties"] for item in written["features"]] == [item["properties"] for item in features]
    assert written["Town"] == inner
    assert not imported.report.is_worth_telling


def test_tags_tell_the_kind_and_the_rest_is_counted(path):
    imported = load(
        path,
        collection(
            feature(
                "Polygon", [[(*point, 240.0) for point in degrees(HOUSE)]], Building="yes", levels="5", seed="rice"
            ),
            feature("LineString", degrees(closed(box(20, 0, 6, 7))), tags={"building": "house"}),
            feature("MultiLineString", [degrees([(0, -9), (30, -9)]), degrees([(0, 30), (9, 30)])], highway="primary"),
            feature("LineString", degrees([(-9, 0), (-9, 30)]), highway="footway", width="2,5 m"),
            feature(
                "Polygon", [degrees(closed(box(40, 0, 20, 20))), degrees(closed(box(45, 5, 4, 4)))], natural="water"
            ),
            feature("Polygon", [degrees(closed(box(0, 40, 12, 12)))], landuse="grass"),
            feature("Polygon", [degrees(closed(box(20, 40, 12, 12)))], amenity="parking"),
            feature("Point", degrees([(0, 0)])[0], highway="crossing"),
            feature("Polygon", [[[math.nan, 0], [1, 1], [0, 1]]], building="yes"),
            {"type": "Feature", "properties": None, "geometry": None},
        ),
    )
    site = imported.site
    assert sizes(site) == [(6, 7), (8, 10)]
    assert (site.houses[0].features, site.houses[0].pinned) == ({"floors": 3}, ("floors",))
    assert [road.width for road in site.roads] == [8, 8, 2.5]
    assert len(site.water[0].holes) == 1
    assert imported.lines()[-1] == "Taken: houses 2, roads 3, water 1, other 0. Repaired: 1. Skipped: 5."
    write_site(site, path)
    assert read_site(path).houses[0].extra["source_seed"] == "rice"


@pytest.mark.parametrize(
    "document",
    [
        {"type": "Polygon", "coordinates": [degrees(HOUSE)]},
        {"type": "MultiPolygon", "coordinates": [[degrees(HOUSE[:-1])]]},
        {"type": "GeometryCollection", "geometries": [{"type": "Polygon", "coordinates": [degrees(HOUSE)]}]},
        feature("Polygon", [degrees(HOUSE)], stroke="#F00"),
        [feature("Polygon", [degrees(HOUSE)], kind="building")],
    ],
)
def test_bare_geometries_and_lone_features(path, document):
    assert sizes(load(path, json.dumps(document)).site) == [(8, 10)]


def test_buildings_among_roads_of_our_own_kind_are_houses(path):
    road, gate = feature("LineString", [(0, -5), (9, -5)], kind="road"), feature("Point", [0, 0], kind="lane_gate")
    site = load(path, collection(road, gate, feature("Polygon", [HOUSE], kind="Building"), units="m")).site
    assert (sizes(site), len(site.roads), site.others) == ([(8, 10)], 1, (gate,))


def test_an_unknown_kind_is_carried_beside_our_own_and_reported_without_them(path):
    quarry, pond = feature("Polygon", [HOUSE], kind="quarry"), feature("Polygon", [HOUSE], kind="water")
    (carried,) = load(path, collection(quarry, pond, units="m")).site.others
    assert carried["properties"] == {"kind": "quarry"}
    with pytest.raises(InputError, match="--layer quarry=house"):
        load(path, collection(quarry, units="m"))


def test_our_own_multi_geometries_are_taken_part_by_part(path):
    roads = feature("MultiLineString", [[(0, -5), (9, -5)], [(0, 15), (9, 15)]], kind="road", id="r", width=2)
    assert [(road.id, road.width) for road in load(path, collection(roads, units="m")).site.roads] == [
        ("r.1", 2),
        ("r.2", 2),
    ]


@pytest.mark.parametrize(
    ("code", "origin", "metres"),
    [
        (2154, (269_267.0, 6_745_336.0), (1, 1)),
        (4549, (495_000.0, 3_319_000.0), (1, 1)),
        (2263, (980_000.0, 200_000.0), (0.3048, 0.3048)),
        (3857, (0.0, 8_399_737.89), (0.50126, 0.50042)),  # at 60° north
        (3395, (0.0, 8_362_698.55), (0.50126, 0.50126)),
    ],
)
def test_a_projected_plan_is_true_to_size_and_goes_back_on_the_map(path, code, origin, metres):
    ring = [[origin[0] + x / metres[0], origin[1] + y / metres[1]] for x, y in HOUSE]
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    site = load(path, collection(feature("Polygon", [ring], building="yes"), crs=crs)).site
    assert (site.houses[0].width, site.houses[0].depth) == pytest.approx((10, 8), abs=2e-3)
    write_site(site, path)
    written = json.loads(path.read_bytes())
    assert written["crs"] == crs
    assert written["features"][0]["geometry"]["coordinates"][0][2] == pytest.approx(ring[2], abs=1e-4)


def test_units_can_be_given_for_a_file_that_names_none(path):
    text = collection(feature("Polygon", [closed(box(0, 0, 10_000, 8000))]))
    with pytest.raises(InputError, match="for metres"):
        load(path, text)
    assert sizes(load(path, units="mm").site) == [(8, 10)]


def test_a_script_is_warned_of_what_was_skipped(path):
    path.write_text(collection(feature("Polygon", [HOUSE], building="yes"), feature("Point", [0, 0]), units="m"))
    with pytest.warns(PlanWarning, match=r"Skipped 1: a point \[#2\]"):
        read_site(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (collection(feature("Polygon", [closed(box(100, 0, 3, 3))])), "span 3, and .* at most 0.5°"),
        (collection(feature("Polygon", [[point[::-1] for point in degrees(HOUSE)]])), "the latitude comes first"),
        (collection(feature("Point", [118, 30])), "nothing in it can be used: skipped 1: a point"),
        (collection(feature("Polygon", [HOUSE], kind="house", exterior="a"), units="m"), "must be a JSON object"),
        ('{"type": "Topology", "objects": {}}', "TopoJSON cannot be read"),
    ],
)
def test_refusals_name_the_cause(path, text, message):
    with pytest.raises(InputError, match=message):
        load(path, text)
