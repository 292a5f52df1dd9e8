import math
import os

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import affinity
from support import judge
from support.plans import box, built, closed, collection, counted, feature, load, sizes

from huizhou_addon import generate_features, optimize_layout
from huizhou_addon.io.importers.rectangles import house_boxes_of, outlines

L = [(0, 0), (20, 0), (20, 8), (7, 8), (7, 18), (0, 18)]
U = [(0, 0), (22, 0), (22, 18), (16, 18), (16, 8), (6, 8), (6, 18), (0, 18)]
FOOTPRINTS = {
    "L": (shapely.Polygon(L), 2),
    "U": (shapely.Polygon(U), 3),
    "courtyard": (shapely.Polygon(box(0, 0, 24, 24), [box(7, 7, 10, 10)]), 4),
    "terrace": (shapely.box(0, 0, 84, 10), 7),
    "hall": (shapely.box(0, 0, 72, 28), 12),
}


def polygon(shape, **properties):
    return feature("Polygon", shapely.geometry.mapping(shape)["coordinates"], **properties)


@pytest.mark.parametrize("told", [{"kind": "house"}, {"building": "yes"}])
@pytest.mark.parametrize("name", FOOTPRINTS)
def test_in_rectangles_a_footprint_is_the_adjoining_houses_of_one_family(tmp_path, name, told):
    shape, count = FOOTPRINTS[name]
    shape = affinity.rotate(shape, 33)
    imported = load(
        tmp_path / "a.geojson", collection(polygon(shape, id="汪", floors=2, **told), units="m"), rectangles=True
    )
    houses = imported.site.houses
    assert len(houses) == count
    assert built(imported.site).area == pytest.approx(shape.area)
    assert shape.buffer(0.001).covers(built(imported.site))
    assert sum(house.width * house.depth for house in houses) == pytest.approx(shape.area)
    assert {(house.family, house.features["floors"]) for house in houses} == {("汪", 2)}
    assert {house.family for house in generate_features(imported.site).houses} == {"汪"}
    assert counted(imported.report.repaired, "split") == 1


def test_a_wing_at_an_angle_keeps_its_own():
    wing = affinity.rotate(shapely.box(18, 0, 36, 7), 25, (18, 0))
    boxes = house_boxes_of(shapely.box(0, 0, 20, 9).union(wing))
    assert [round(math.degrees(box.heading)) % 90 for box in boxes] == [0, 25]
    assert shapely.distance(*outlines(boxes)) < 0.05


def test_a_small_notch_does_not_split_a_house():
    (house,) = house_boxes_of(shapely.box(0, 0, 10, 8).difference(shapely.box(0, 0, 1.5, 1.5)))
    assert sorted(house[2:4]) == pytest.approx([8, 10])


def test_every_house_of_a_great_block_has_a_way_out(tmp_path):
    site = load(tmp_path / "a.geojson", collection(polygon(shapely.box(0, 0, 90, 80)), units="m"), rectangles=True).site
    assert max(max(size) for size in sizes(site)) < 15
    assert judge.faults(site) == {}


def test_a_crooked_terrace_on_a_narrow_street_comes_in_without_overlap_and_stays_put(tmp_path):
    random = np.random.default_rng(0)
    fronts, backs = (np.arange(13) * 7 + random.uniform(-0.8, 0.8, 13) for _ in range(2))
    plots = [
        shapely.Polygon([(fronts[k], 1.6 * y), (fronts[k + 1], 1.6 * y), (backs[k + 1], 12 * y), (backs[k], 12 * y)])
        for k in range(12)
        for y in (1, -1)
    ]
    street = feature("LineString", [(0, 0), (84, 0)], highway="secondary")
    site = load(tmp_path / "a.geojson", collection(street, *map(polygon, plots), units="m")).site
    assert site.roads[0].width == pytest.approx(2.9)
    assert judge.faults(site) == {}
    assert built(site).area > 0.9 * shapely.area(plots).sum()
    assert all(math.cos(house.heading) * house.y > 0 for house in site.houses)  # each fronts the street
    assert judge.travel(site, optimize_layout(site)).max() < 0.01


def test_copies_rooms_and_plots_are_not_houses(tmp_path):
    rings = [box(0, 0, 10, 8), box(0, 0, 10, 8)[::-1], box(1, 1, 3, 3), box(20, 0, 9, 9), box(-9, -9, 60, 40)]
    imported = load(tmp_path / "a.geojson", collection(*(feature("Polygon", [closed(r)]) for r in rings), units="m"))
    assert sizes(imported.site) == [(8, 10), (9, 9)]
    assert (counted(imported.report.skipped, "copy"), counted(imported.report.skipped, "plot")) == (2, 1)


@settings(max_examples=int(os.environ.get("MUTATIONS", "60")))
@given(
    st.lists(st.tuples(*[st.floats(0, 30)] * 2, *[st.floats(0.5, 40)] * 2, st.floats(0, 90)), min_size=1, max_size=4)
)
def test_houses_keep_to_any_footprint(blocks):
    shape = shapely.union_all([affinity.rotate(shapely.box(x, y, x + w, y + d), a) for x, y, w, d, a in blocks])
    for part in shapely.get_parts(shape):
        boxes = house_boxes_of(part)
        covered = shapely.union_all(outlines(boxes), grid_size=1e-6)
        assert all(1.99 <= side <= 25 for box in boxes for side in box[2:4])
        assert covered.difference(part, grid_size=1e-6).area <= 0.3 * covered.area
        assert shapely.area(outlines(boxes)).sum() <= 1.05 * covered.area
        assert covered.area >= 0.5 * part.buffer(-3).area
