import json

import pytest
import shapely
from support import judge
from support.plans import HONGCUN, Osm, box, built, closed, counted, degrees, load, sizes

from huizhou_addon import InputError, write_site


@pytest.fixture
def path(tmp_path):
    return tmp_path / "map.osm"


def test_buildings_storeys_roads_and_water(path):
    osm = Osm()
    osm.way(closed(box(0, 0, 10, 8)), building="house", building__levels="2", name="承志堂")
    osm.way(closed(box(20, 0, 6, 6)), building="roof")
    osm.way(closed(box(40, 0, 6, 6)), building="no")
    for y, tags in enumerate([{"highway": "primary"}, {"highway": "steps"}, {"highway": "path", "width": "10'"}]):
        osm.way([(0, 30 + 20 * y), (50, 30 + 20 * y)], **tags)
    osm.way([(0, -9), (50, -9)], highway="primary", tunnel="yes")
    osm.way([(0, -20), (50, -20)], waterway="stream")
    site = load(path, osm.text("GB2312").encode("gbk")).site
    (house,) = site.houses
    assert (house.id, house.features, house.extra["name"]) == ("w1", {"floors": 2}, "承志堂")
    assert [road.width for road in site.roads] == pytest.approx([8, 1.5, 3.048])
    assert shapely.Polygon(site.water[0].outline).area == pytest.approx(100, abs=0.1)
    write_site(site, path.with_suffix(".geojson"))
    written = json.loads(path.with_suffix(".geojson").read_bytes())
    corners = [HONGCUN.to_local(*point) for point in written["features"][-1]["geometry"]["coordinates"][0]]
    assert shapely.Polygon(corners).bounds == pytest.approx((0, 0, 10, 8), abs=1e-3)
    assert "OpenStreetMap" in written["attribution"]


def test_a_multipolygon_in_several_ways_keeps_its_courtyard(path):
    osm = Osm()
    halves = [osm.way([(0, 0), (24, 0), (24, 24)], building="yes"), osm.way([(0, 0), (0, 24), (24, 24)])]
    osm.relation([(osm.way(closed(box(7, 7, 10, 10))), "inner"), *((way, "outer") for way in halves)], building="yes")
    osm.relation([(999, "outer")], building="yes")
    imported = load(path, osm.text())
    assert built(imported.site).area == pytest.approx(24 * 24 - 100, abs=0.1)
    assert [(house.id, len(house.courts)) for house in imported.site.houses] == [("r4", 1)]
    assert counted(imported.report.skipped, "relation whose ways are missing") == 1


def test_missing_nodes_are_not_bridged_by_a_road_nor_made_up_for_a_house(path):
    osm = Osm()
    osm.way([(0, 0), None, (10, 0), (10, 8), (0, 8), (0, 0)], building="yes")
    osm.way([(20, 0), None, (30, 8), (20, 8), (20, 0)], building="yes")
    osm.way([(0, -9), (10, -9), None, (30, -9), (40, -9)], highway="service")
    imported = load(path, osm.text())
    assert sizes(imported.site) == [(8, 10)]
    assert [shapely.LineString(road.points).length for road in imported.site.roads] == pytest.approx([10, 10], abs=0.01)
    assert (counted(imported.report.repaired, "missing"), counted(imported.report.skipped, "missing")) == (2, 1)


def test_roads_and_rivers_give_way_to_buildings_and_stop_near_them(path):
    osm = Osm()
    osm.way(closed(box(0, -4, 10, 8)), building="yes")
    osm.way([(-90_000, 0), (40, 0)], highway="footway")
    osm.way([(0, 8), (50, 8)], waterway="river")
    site = load(path, osm.text()).site
    assert sorted(round(shapely.LineString(road.points).length) for road in site.roads) == [30, 150]
    assert judge.faults(site) == {}


def test_overpass_may_put_the_places_on_the_ways_and_answer_in_json(path):
    places = [{"lat": lat, "lon": lon} for lon, lat in degrees(closed(box(0, 0, 10, 8)))]
    stops = "".join(f'<nd lat="{place["lat"]}" lon="{place["lon"]}"/>' for place in places)
    way = f'<way id="1">{stops}<tag k="building" v="yes"/></way>'
    deleted = way.replace('id="1"', 'id="2" action="delete"')
    answer = {"elements": [{"type": "way", "id": 1, "geometry": places, "tags": {"building": "yes"}}]}
    imported = load(path, f"<osm>{deleted}{way}</osm>")
    assert (sizes(imported.site), imported.report.skipped) == ([(8, 10)], {})
    assert load(path, json.dumps(answer)).site == imported.site


def test_an_entity_cannot_read_another_file(path):
    path.with_name("other").write_text("private")
    with pytest.raises(InputError, match="not well-formed XML") as refusal:
        load(path, f'<!DOCTYPE osm [<!ENTITY e SYSTEM "{path.with_name("other")}">]><osm><note>&e;</note></osm>')
    assert "private" not in str(refusal.value)
