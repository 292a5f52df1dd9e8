"""Views are judged here by plain geometry, and not by the rays that chose them."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from support import judge, sketches
from support.towns import small_town

from huizhou_addon import Area, House, Road, Site
from huizhou_addon.errors import InputError
from huizhou_addon.house.presets import preset
from huizhou_addon.site.model import Archway
from huizhou_addon.site.plots import local_point
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.entrances import gate_of
from huizhou_addon.town.views import views_of
from huizhou_addon.town.views.prospect import Prospect

HEIGHT_M = 9.0


def prospect(site, **members):
    count = len(site.houses) + len(site.archways)
    waters = [(shapely.Polygon(area.outline), -0.4) for area in site.water]
    return Prospect(site, np.zeros(count), np.full(count, HEIGHT_M), waters=waters, **members)


def hill_to_the_north(points):
    return 0.3 * (points[:, 1] - 90).clip(0, 300)


def street(count=8, y=7.0, heading=0.0):
    return tuple(House(f"{y} {k}", 10.5 * (k - (count - 1) / 2), y, 10.0, 10.0, heading) for k in range(count))


@cache
def finished(name, x=0.0, heading=0.0):
    return replace(completed(preset(name).house(f"{name} {x}")), x=x, heading=heading)


def projected(view, points, aspect=16 / 9):
    """From -1 to 1 each way within the picture; and the depth."""
    cos, sin = math.cos(view.bearing), math.sin(view.bearing)
    ahead = np.array([cos * math.cos(view.pitch), sin * math.cos(view.pitch), -math.sin(view.pitch)])
    right, offsets = np.array([sin, -cos, 0]), np.asarray(points, float) - view.eye
    depth, half = offsets @ ahead, 18 / view.lens * min(aspect, 1)
    up = offsets @ np.cross(right, ahead) / depth / (half / aspect) - 2 * view.rise
    return np.stack([offsets @ right / depth / half, up], axis=-1), depth


def house_share(view, scene):
    places, depths = projected(view, scene.corners, scene.aspect)
    outlines = shapely.convex_hull(shapely.multipoints(places[(depths > 0).all(axis=1)]))
    return shapely.union_all(outlines).intersection(shapely.box(-1, -1, 1, 1)).area / 4


def ahead(view, metres):
    x, y, _ = view.eye
    return shapely.LineString([(x, y), (x + metres * math.cos(view.bearing), y + metres * math.sin(view.bearing))])


@pytest.mark.parametrize("aspect", [16 / 9, 0.7])
@pytest.mark.parametrize("count", [1, 8, 60, 500])
def test_the_aerial_is_full_of_houses_and_has_the_horizon(count, aspect):
    scene = prospect(sketches.town(count, seed=count), aspect=aspect)
    view = views_of("aerial", scene)[0]
    assert house_share(view, scene) > 0.15
    horizon = projected(view, (*ahead(view, 1e6).coords[1], 0), aspect)[0]
    assert 0 < horizon[1] < 1
    assert view.eye[2] > HEIGHT_M


def test_a_lone_house_is_whole_and_seen_from_its_front():
    scene = prospect(Site((House("a", 500, -300, 11, 10, heading=2.0),)))
    view = views_of("aerial", scene)[0]
    assert np.abs(projected(view, scene.corners)[0]).max() < 1
    assert local_point(scene.site.houses[0], *view.eye[:2])[1] < -10


@pytest.mark.parametrize("side", [1, -1])
def test_the_aerial_looks_over_the_water_at_the_hill(side):
    lake = Area("lake", sketches.rectangle(-80, -70, 80, -17) if side > 0 else sketches.rectangle(-80, 17, 80, 70))
    site = Site(street() + street(y=-7.0, heading=math.pi), water=(lake,))
    view = views_of("aerial", prospect(site, heights=lambda points: hill_to_the_north(points * side)))[0]
    assert side * math.sin(view.bearing) > 0.5


def test_the_aerial_keeps_clear_of_a_great_tree():
    scene = prospect(Site(street(4)))
    x, y = ahead(views_of("aerial", scene)[0], 12).coords[1]
    view = views_of("aerial", replace(scene, trees=np.array([(x, y, 9.0, 35.0)])))[0]
    assert shapely.LineString([view.eye[:2], (0, 7)]).distance(shapely.Point(x, y)) > 9


def test_the_next_views_differ_and_the_sun_rakes_each():
    views = views_of("aerial", prospect(sketches.town(30)))
    assert len(views) >= 3
    for number, view in enumerate(views):
        assert all(math.cos(view.bearing - other.bearing) < math.cos(0.6) for other in views[:number])
        assert 0.5 < abs(math.remainder(view.sun_bearing - view.bearing - math.pi, math.tau)) < 1.6


def test_the_waterfront_of_a_long_lake_looks_at_the_village():
    lake = Area("lake", sketches.rectangle(-300, -160, 120, -6))
    scene = prospect(Site(street(), water=(lake,)))
    view = views_of("waterfront", scene)[0]
    assert shapely.Polygon(lake.outline).contains(ahead(view, 15))
    assert shapely.intersects(judge.polygons(scene.site), ahead(view, 120).buffer(1)).any()
    assert (house_share(view, scene) > 0.15, view.eye[2] < 2, view.pitch) == (True, True, 0)
    assert math.sin(view.sun_bearing) < -0.3  # on the fronts


def test_the_lane_camera_stands_on_paving_and_sees_some_way():
    site = small_town()
    for view in views_of("lane", prospect(site)):
        assert judge.paving(site).covers(shapely.Point(view.eye[:2]))
        assert not shapely.intersects(judge.polygons(site), ahead(view, 5)).any()


def test_the_lane_camera_goes_where_the_houses_are():
    road = Road("long", ((-400, 0), (45, 0)), 3.0)
    scene = prospect(Site(street() + street(y=-7.0, heading=math.pi), (road,)), heights=lambda at: 2 + 0 * at[:, 0])
    view = views_of("lane", scene)[0]
    assert shapely.box(-43, -4, 43, 4).contains(shapely.Point(ahead(view, 15).coords[1]))
    assert view.eye[2] == pytest.approx(3.65)


def test_the_overlook_is_on_the_hill_and_over_its_trees():
    def canopy(points):
        return 14.0 * (points[:, 1] > 100)

    scene = prospect(sketches.town(20), heights=hill_to_the_north, canopy=canopy)
    view = views_of("overlook", scene)[0]
    (ground,) = hill_to_the_north(np.array([view.eye[:2]]))
    assert ground > 10
    assert 14 < view.eye[2] - ground < 26
    assert house_share(view, scene) > 0.1


@pytest.mark.parametrize("wanted", [0, 1])
def test_the_door_of_a_preferred_house_fills_the_middle(wanted):
    houses = (finished("f"), finished("c", 40.0, 2.5))
    view = views_of("door", prospect(Site(houses), preferred=frozenset({houses[wanted].id})))[0]
    x, y = gate_of(houses[wanted], 0.0)[1][0]
    (foot, lintel), depths = projected(view, [(x, y, 0), (x, y, 3)])
    assert (depths > 2).all()
    assert abs(foot[0]) < 0.1
    assert -1 < foot[1] < lintel[1] - 0.5 < 0.5


def test_a_door_in_a_lane_is_seen_from_the_lane():
    house = finished("e")
    site = Site((house, House("opposite", 0, -house.depth / 2 - 8, 40, 10)))
    for view in views_of("door", prospect(site)):
        assert -house.depth / 2 - 3 < view.eye[1] < -house.depth / 2


def test_an_archway_is_whole_and_seen_from_its_open_side():
    site = Site((House("wall", 0, -9, 40, 10),), archways=(Archway("gate", 0, 0),))
    scene = prospect(site)
    view = views_of("archway", scene)[0]
    assert view.eye[1] > 5
    assert np.abs(projected(view, scene.corners[1])[0]).max() < 1.05


@pytest.mark.parametrize("name", ["h", "hall", "compound"])
def test_the_sky_well_camera_is_indoors(name):
    house = finished(name, 30.0, 1.0)
    views = views_of("sky_well", prospect(Site((finished("a"), house))))
    assert views[0].well is not None
    for view in views:
        x, y = local_point(house, *view.eye[:2])
        assert (abs(x) < house.width / 2 - 0.5, abs(y) < house.depth / 2 - 0.5, 1.4 < view.eye[2] < 2.6) == (True,) * 3


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("lane", "needs a road"),
        ("waterfront", "needs water"),
        ("overlook", "needs a hill"),
        ("door", "needs a finished house"),
        ("archway", "needs an archway"),
        ("sky_well", "with a sky well"),
    ],
)
def test_a_view_that_the_site_cannot_give_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        views_of(name, prospect(Site(street(1))))


def test_a_road_or_a_pond_far_from_every_house_is_refused():
    far = sketches.rectangle(900, 900, 940, 940)
    scene = prospect(Site(street(2), (Road("road", far),), (Area("pond", far),)))
    for name in ("lane", "waterfront"):
        with pytest.raises(InputError, match="no house"):
            views_of(name, scene)
