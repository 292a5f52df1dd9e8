import os
from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import affinity
from support.plans import collection, counted, feature, load

from huizhou_addon import read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.site.outlines import corner_count, polygon_of
from huizhou_addon.site.plan import Plan
from huizhou_addon.site.rings import MAX_CORNERS
from huizhou_addon.site.rules import misplaced
from huizhou_addon.site.surveys import is_survey

L = shapely.box(0, 0, 20, 8).union(shapely.box(0, 0, 7, 18))
WHOLE = {
    "L": L,
    "court": shapely.box(0, 0, 40, 24).difference(shapely.box(7, 7, 10, 12)),
    "wedge": shapely.Polygon([(0, 0), (15, 0), (13, 9), (1, 4)]),
}
LARGE = {
    "terrace": shapely.box(0, 0, 84, 10),
    "cloister": shapely.box(0, 0, 70, 50).difference(shapely.box(11, 12, 58, 39)),
    "crooked": shapely.Polygon([(0, 0), (75, 3), (74, 15), (31, 13), (30.6, 44), (2, 41)]),
    "crescent": shapely.Point(0, 0).buffer(45).difference(shapely.Point(0, 14).buffer(40)),
}


def drawn(shape, **properties):
    return feature(shape.geom_type, shapely.geometry.mapping(shape)["coordinates"], **properties)


def converted(tmp_path, *features, **members):
    """The site as a file holds it, and the report."""
    imported = load(tmp_path / "plan.geojson", collection(*features, units="m", **members))
    write_site(imported.site, tmp_path / "site.geojson")
    return read_site(tmp_path / "site.geojson"), imported.report


def broken(site):
    return [rule for rule, houses in misplaced(Plan.of(site)).items() if houses.any()]


@pytest.mark.parametrize("told", [{"kind": "house"}, {"building": "yes"}])
@pytest.mark.parametrize("name", WHOLE)
def test_a_footprint_is_one_house_with_its_id_and_only_a_plan_is_a_survey(tmp_path, name, told):
    shape = affinity.rotate(WHOLE[name], 33)
    site, report = converted(tmp_path, drawn(shape, id="汪", **told))
    assert ([house.id for house in site.houses], report.repaired) == (["汪"], {})
    assert polygon_of(site.houses[0]).symmetric_difference(shape).area < 0.001
    assert is_survey(site) == ("building" in told)


@pytest.mark.parametrize("name", LARGE)
def test_one_too_large_is_covered_by_a_family_of_houses_wall_to_wall(tmp_path, name):
    shape = affinity.rotate(LARGE[name], 33)
    site, report = converted(tmp_path, drawn(shape, id="汪", building="yes"))
    outlines = [polygon_of(house) for house in site.houses]
    assert shapely.union_all(outlines).symmetric_difference(shape).area < 0.001 * shape.area
    assert max(max(house.width, house.depth) for house in site.houses) < 25
    assert ({house.family for house in site.houses}, broken(site), report.skipped) == ({"汪"}, [], {})
    assert counted(report.repaired, "wall to wall") == 1


@pytest.mark.parametrize("told", [{"kind": "house"}, {"building": "yes"}])
def test_too_many_corners_are_simplified_and_reported(tmp_path, told):
    tower = shapely.Point(0, 0).buffer(8, quad_segs=50)
    site, report = converted(tmp_path, drawn(tower, id="a", **told))
    assert corner_count(outline := polygon_of(site.houses[0])) <= MAX_CORNERS
    assert outline.symmetric_difference(tower).area < 0.01 * tower.area
    assert report.repaired == {f"an outline of more than {MAX_CORNERS} corners, simplified": ["a"]}


@pytest.mark.parametrize(("members", "count"), [({}, 2), ({"huizhou_format": 2}, 1)])
def test_rectangles_cuts_up_all_but_a_site_files_own_houses(tmp_path, capsys, members, count):
    (tmp_path / "a.json").write_text(collection(drawn(L, kind="house"), units="m", **members))
    assert main(["convert", str(tmp_path / "a.json"), "--rectangles", "-o", str(tmp_path / "b.json")]) == 0
    assert len(read_site(tmp_path / "b.json").houses) == count
    assert ("never cut" in capsys.readouterr().out) == (count == 1)


def rough_street(seed):
    """Two terraces whose corners were each measured apart, a lane that wanders between them, and a stream behind."""
    random = np.random.default_rng(seed)
    walls, error = np.cumsum(random.uniform(4, 9, 9)), random.choice([0.004, 0.012, 0.03, 0.15])
    plots = [
        shapely.transform(
            shapely.box(left, side * random.uniform(0.9, 2.5), right, side * 12),
            lambda points: np.vstack([moved := points[:4] + random.normal(0, error, (4, 2)), moved[:1]]),
        )
        for left, right in pairwise(walls)
        for side in (1, -1)
    ]
    lane = shapely.LineString(np.column_stack([np.linspace(-9, 70, 9), random.uniform(-1.2, 1.2, 9)]))
    return plots, lane, shapely.LineString([(0, 13), (70, 11.9)])


@pytest.mark.parametrize("seed", range(int(os.environ.get("MUTATIONS", "8"))))
def test_a_rough_survey_breaks_no_rule_and_stays_true(tmp_path, seed):
    plots, lane, stream = rough_street(seed)
    features = [drawn(lane, highway="tertiary"), drawn(stream, waterway="river")]
    site, _ = converted(tmp_path, *features, *(drawn(plot, building="yes") for plot in plots))
    assert broken(site) == []
    for plot, house in zip(plots, site.houses, strict=True):
        assert polygon_of(house).symmetric_difference(plot).area < 0.15 * plot.area
    roads = shapely.MultiLineString([road.points for road in site.roads])
    assert roads.length > 0.9 * lane.length
    assert lane.buffer(1).covers(roads)


def test_a_stated_width_is_kept(tmp_path):
    road = drawn(shapely.LineString([(0, -1), (30, -1)]), highway="path", width=4)
    site, _ = converted(tmp_path, road, drawn(L, building="yes"))
    assert ([road.width for road in site.roads], broken(site)) == ([4], ["on a road"])
