import math
from dataclasses import replace

import pytest
import shapely
from shapely import affinity

from huizhou_addon import House, InputError, Site, write_site
from huizhou_addon.house.edits import edited
from huizhou_addon.io.native.site_reader import read_site
from huizhou_addon.site import outlines
from huizhou_addon.site.plots import turned

L = ((0, 0), (14, 0), (14, 6), (6, 6), (6, 12), (0, 12))
SHAPES = {
    "L": shapely.Polygon(L),
    "Z": shapely.Polygon([(0, 0), (10, 0), (10, 6), (18, 6), (18, 12), (8, 12), (8, 6), (0, 6)]),
    "trapezoid": shapely.Polygon([(0, 0), (12, 0), (10, 9), (2, 9)]),
    "triangle": shapely.Polygon([(0, 0), (12, 0), (3, 9)]),
    "ring": shapely.box(0, 0, 20, 18).difference(shapely.box(7, 6, 13, 12)),
}


def house_on(polygon, **fields):
    return outlines.house_on("a", polygon.exterior.coords[:-1], [c.coords[:-1] for c in polygon.interiors], **fields)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("degrees", [0, 37, 180])
def test_a_polygon_is_one_house_and_comes_back_from_a_site_file(name, degrees, tmp_path):
    drawn = affinity.translate(affinity.rotate(SHAPES[name], degrees), 300, -40)
    house = house_on(drawn, features={"door_side": "left"})
    write_site(Site((house,)), tmp_path / "a.geojson")
    (read,) = read_site(tmp_path / "a.geojson").houses
    for each in (house, read, turned(house, "right")):
        assert outlines.polygon_of(each).symmetric_difference(drawn).area < 1e-3
        assert outlines.polygon_of(each).exterior.is_ccw
    assert math.remainder(read.heading - house.heading, math.tau) == pytest.approx(0, abs=1e-5)
    assert (outlines.door_edge_of(read), read.extra) == (outlines.door_edge_of(house), {})
    assert outlines.area_of(house) == pytest.approx(drawn.area)


def test_width_and_depth_scale_an_outline_of_any_size():
    house = House("a", 7, 6, 14, 12, outline=L)
    assert outlines.polygon_of(house).symmetric_difference(SHAPES["L"]).area < 1e-5
    assert outlines.polygon_of(replace(house, width=28)).bounds == pytest.approx((-7, 0, 21, 12))
    assert House("a", 0, 0, 9, 9, outline=[[0, 0], [3, 0], [3, 2], [0, 2]]) == House("a", 0, 0, 9, 9)


def test_a_rectangle_with_spare_corners_is_a_rectangle_and_a_notched_one_is_not():
    assert outlines.house_on("a", ((0, 0), (4, 0.004), (10, 0), (10, 8), (0, 8))).outline is None
    assert len(outlines.house_on("a", ((0, 0), (10, 0), (10, 7.8), (9.8, 8), (0, 8))).outline) == 5


def test_the_door_stays_on_its_edge_when_the_ring_runs_clockwise_or_repeats_a_corner():
    house = House("a", 7, 6, 14, 12, outline=(L[0], L[0], *L[:0:-1]), door_edge=3)
    corners = outlines.site_rings(house)[0].round(4).tolist()
    assert [corners[house.door_edge], corners[house.door_edge + 1]] == [[6, 6], [6, 12]]


def test_the_door_s_edge_and_side_follow_each_other():
    house = edited(House("a", 0, 0, 14, 12, outline=L), "door_edge", 2)
    assert (house.door_edge, house.features["door_side"]) == (2, "back")
    assert outlines.door_edge_of(edited(house, "door_side", "left")) == 5


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"outline": ((0, 0), (9, 9), (9, 0), (0, 9))}, "crosses itself"),
        ({"outline": L, "door_edge": 6}, "from 0 to 5"),
        ({"door_edge": 1}, "give door_side"),
        ({"outline": "L"}, "must be a list"),
        ({"outline": shapely.Point(0, 0).buffer(5, 20).exterior.coords}, "80 corners; the most is 64"),
    ],
)
def test_a_bad_outline_is_refused_with_its_cause(fields, cause):
    with pytest.raises(InputError, match=cause):
        House("a", 0, 0, 9, 9, **fields)


def test_simplifying_keeps_nearly_all_of_an_outline():
    disc = shapely.Point(0, 0).buffer(8, 100)
    simple = outlines.simplified(disc)
    assert outlines.corner_count(simple) <= 64
    assert simple.symmetric_difference(disc).area < 0.01 * disc.area
