import pytest
import shapely
from support.plans import Dxf, Osm, box, closed, collection, counted, feature, load

from huizhou_addon.io.exporters.plan_drawing import draw_plan


def areas(site):
    return {
        name: [round(shapely.Polygon(area.outline, area.holes).area, -1) for area in getattr(site, name)]
        for name in ("fields", "forests", "gardens")
    }


def test_a_map_s_land_is_kept_as_far_as_a_render_shows_it(tmp_path):
    osm = Osm()
    osm.way(closed(box(0, 0, 10, 10)), building="yes")
    osm.way(closed(box(400, 0, 100, 50)), landuse="farmland")
    osm.way(closed(box(11, 0, 10, 20)), leisure="garden")
    osm.way(closed(box(50, 0, 10, 20)), leisure="pitch")
    osm.relation([(osm.way(closed(box(10, 100, 9000, 10))), "outer")], natural="wood")
    imported = load(tmp_path / "map.osm", osm.text())
    assert areas(imported.site) == {"fields": [5000], "forests": [pytest.approx(25_000, abs=20)], "gardens": [200]}
    assert counted(imported.report.repaired, "cut off") == 1
    assert {"plan-gardens", "key-garden"} <= {layer.name for layer in draw_plan(imported.site).layers}


def test_a_drawing_s_layers_give_land_but_its_symbols_do_not(tmp_path):
    dxf = Dxf()
    dxf.line(box(0, 0, 10, 10))
    for _ in range(2):
        dxf.line(box(20, 0, 30, 20), "水田")
    dxf.line(box(25, 5, 1, 1), "水田")
    dxf.line([(30, 5), (30, 7)], "水田", close=False)
    dxf.line(box(20, 0, 9, 9), "林地注记")
    dxf.line([(0, 30), (40, 30), (40, 60)], "X7", close=False)
    dxf.line([(0, 30), (0, 60), (40, 60)], "X7", close=False)
    site = load(tmp_path / "plan.dxf", dxf.text(), layers={"X7": "forest"}).site
    assert (len(site.houses), areas(site)) == (1, {"fields": [600], "forests": [1200], "gardens": []})


def test_a_site_file_s_forest_may_be_in_several_parts(tmp_path):
    house = feature("Polygon", [closed(box(0, 0, 10, 10))], kind="house")
    wood = feature("MultiPolygon", [[closed(box(x, 0, 10, 20))] for x in (20, 40)], kind="Forest", id="w")
    site = load(tmp_path / "site.geojson", collection(house, wood, units="m")).site
    assert ([area.id for area in site.forests], site.others) == (["w.1", "w.2"], ())
