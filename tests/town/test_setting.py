from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from support import judge
from support.sketches import rectangle
from support.towns import crossing, small_town

from huizhou_addon import Area, House, Road, Site
from huizhou_addon.geometry.assembly import Role, face_normals
from huizhou_addon.geometry.polygons import cells_of, convex_faces
from huizhou_addon.site.outlines import house_on
from huizhou_addon.site.plots import plot_of
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.setting import setting_of
from huizhou_addon.town.setting.platforms import standing_levels
from huizhou_addon.town.setting.surroundings import Surroundings
from huizhou_addon.town.setting.walls import gap_walls


@cache
def parts():
    return dict(setting_of(small_town()))


def faces(assembly, role):
    mesh = assembly.mesh
    rings = np.split(mesh.vertices[mesh.corners], mesh.face_starts[1:])
    return [ring for ring, own in zip(rings, mesh.roles, strict=True) if own == role]


def plans(rings):
    return np.array([shapely.Polygon(ring[:, :2]) for ring in rings])


def slope(points):
    return 0.08 * points[:, 0] + 0.05 * points[:, 1]


def test_any_polygon_is_cut_into_convex_faces_that_cover_it_once():
    shape = shapely.Point(0, 0).buffer(9).difference(shapely.box(-2, -2, 1, 3)).difference(shapely.box(4, -1, 10, 1))
    for pieces in (np.array([shape]), cells_of(shape, 2.5)):
        made = plans(convex_faces(pieces))
        assert shapely.area(made).sum() == pytest.approx(shape.area, abs=1e-2) == shapely.union_all(made).area
        assert shapely.area(shapely.convex_hull(made)) == pytest.approx(shapely.area(made), abs=1e-4)
        assert all(polygon.exterior.is_ccw for polygon in made)


def test_slabs_pave_the_roads_once_even_at_junctions_and_leave_channels_open():
    slabs, channels = (plans(faces(parts()["Lanes"], role)) for role in (Role.FLAGSTONE, Role.WATER))
    dry = judge.paving(small_town()).difference(shapely.Polygon(small_town().water[0].outline))
    paved, wet = shapely.union_all(slabs), shapely.union_all(channels)
    assert shapely.area(slabs).sum() == pytest.approx(paved.area, abs=0.01)
    assert paved.difference(dry).area < 0.01
    assert paved.area + wet.area > 0.92 * dry.area
    assert wet.area > 10
    assert paved.intersection(wet).area < 0.01
    assert not wet.intersects(shapely.LineString([(-30, 0.25), (0, 1), (30, -0.5)]).buffer(1.1))
    assert not wet.intersects(shapely.LineString(crossing().roads[1].points).buffer(0.6))


@pytest.mark.parametrize(("breadth", "arches"), [(2.0, 1), (5.0, 1), (20.0, 3)])
def test_a_road_over_water_gets_a_bridge_with_open_arches(breadth, arches):
    site = Site(
        roads=(Road("r", ((-30, 0), (30, 0))),), water=(Area("w", rectangle(-breadth / 2, -20, breadth / 2, 20)),)
    )
    made = dict(setting_of(site))
    steps, (surface,) = faces(made["Bridges"], Role.FLAGSTONE), faces(made["Waters"], Role.WATER)
    assert shapely.MultiPoint(np.concatenate(steps)[:, :2]).convex_hull.covers(
        shapely.box(-breadth / 2, -1.4, breadth / 2, 1.4)
    )
    side = shapely.union_all(
        [shapely.Polygon(ring[:, ::2]).buffer(1e-6) for ring in faces(made["Bridges"], Role.PAVING)]
    )
    level = surface[0, 2] + 0.1
    gaps = shapely.LineString([(-breadth / 2, level), (breadth / 2, level)]).difference(side)
    assert sum(gap.length > 1 for gap in shapely.get_parts(gaps)) == arches
    assert "Bridges" not in dict(setting_of(replace(site, roads=(Road("r", ((-30, 25), (30, 25))),))))


def test_water_faces_up_and_lies_below_its_banks():
    mesh = parts()["Waters"].mesh
    assert (face_normals(mesh.vertices[mesh.corners], mesh.face_sizes)[mesh.roles == Role.WATER, 2] > 0).all()
    (surface,), kerb = faces(parts()["Waters"], Role.WATER), np.concatenate(faces(parts()["Waters"], Role.FLAGSTONE))
    assert surface[:, 2].max() < kerb[:, 2].min()
    assert shapely.distance(shapely.LinearRing(small_town().water[0].outline), shapely.points(kerb[:, :2])).max() < 0.5


def street(*houses, width=3.0):
    return Site(tuple(map(completed, houses)), (Road("street", ((-30, 0), (30, 0)), width),))


def test_a_gap_is_walled_but_a_door_behind_it_keeps_its_way():
    row = (House("a", -7, 5.5, 8, 8), House("b", 5, 5.5, 8, 8))
    (wall,) = gap_walls(Surroundings(street(*row), None, {}))
    assert (wall.length, wall.gate in ("none", "shut")) == (pytest.approx(4), True)
    behind = House("c", -1, 16, 8, 8, features={"door_side": "front"})
    assert [wall.gate for wall in gap_walls(Surroundings(street(*row, behind), None, {}))] == ["open"]
    narrow = (row[0], replace(row[1], x=2.2), behind)
    assert gap_walls(Surroundings(street(*narrow), None, {})) == []


def test_an_alley_between_walls_gets_a_gate_across_it():
    rows = [
        House(k, 0, side * 5, 56, 8, features={"door_side": "back" if side > 0 else "front"})
        for k, side in enumerate((1, -1))
    ]
    sites = (replace(street(*rows, width=2.0), roads=(Road(name, ((-30, 0), (30, 0)), 2.0),)) for name in "abc")
    gates = [gap for site in sites for gap in gap_walls(Surroundings(site, None, {}))]
    assert gates
    assert {(gap.gate, round(gap.length, 3)) for gap in gates} == {("lane", 2.0)}


def test_trees_keep_off_houses_roads_and_water():
    placed, site = parts()["Trees"].placements, small_town()
    trunks = shapely.points(
        [at[:2] for part, at in zip(placed.parts, placed.positions, strict=True) if part not in ("shrub", "weeds")]
    )
    plots = judge.polygons(replace(site, houses=tuple(map(plot_of, site.houses))))
    barred = shapely.union_all([*plots, judge.paving(site), shapely.Polygon(site.water[0].outline)])
    assert len(trunks) > 5
    assert shapely.distance(barred, trunks).min() > 0.9


def test_on_a_slope_lanes_follow_it_and_houses_stand_on_platforms():
    site = small_town()
    levels = dict(zip((h.id for h in site.houses), standing_levels(Surroundings(site, slope, {}))[0], strict=True))
    made = dict(setting_of(site, slope, levels))
    slabs = np.concatenate(faces(made["Lanes"], Role.FLAGSTONE))
    assert slabs[:, 2] - slope(slabs) == pytest.approx(0.075, abs=0.01)
    water = np.concatenate(faces(made["Waters"], Role.WATER))
    assert (water[:, 2] - slope(water)).min() > -0.02
    assert (water[:, 2] - slope(water)).max() < 1.3
    stone = made["Platforms"].mesh.vertices
    for house, plot in zip(
        site.houses, judge.polygons(replace(site, houses=tuple(map(plot_of, site.houses)))), strict=True
    ):
        ground = slope(shapely.get_coordinates(plot))
        under = stone[shapely.contains_xy(plot.buffer(-0.01), *stone[:, :2].T)]
        assert levels[house.id] == pytest.approx(ground.max())
        assert under[:, 2].min() < ground.min()
        assert np.isclose(under[:, 2], ground.max()).any()
    assert "steps" in {piece.kind for piece in made["Platforms"].pieces}
    assert "Platforms" not in parts()


def test_a_lone_house_has_a_setting():
    site = small_town()
    assert setting_of(crossing(roads=(), water=(), boundaries=(), houses=site.houses[:1]))


def test_the_setting_follows_a_true_outline_and_its_door():
    ell = completed(house_on("ell", ((-12, 1.5), (0, 1.5), (0, 7), (-6, 7), (-6, 13), (-12, 13)), door_edge=2))
    ell = replace(ell, features={**ell.features, "door_bay": "centre", "door_number": "single"})
    around = Surroundings(street(ell, house_on("wedge", ((3, 1.5), (12, 1.5), (12, 10), (1, 9)))), None, {})
    assert shapely.get_coordinates(around.doorsteps.geometries[0])[0] == pytest.approx((-3, 7.5))
    assert [gap.length for gap in gap_walls(around)] == [pytest.approx(3)]
    platform = dict(setting_of(street(ell), slope, {"ell": 1.2}))["Platforms"]
    steps, stone = (shapely.union_all(shapely.make_valid(plans(faces(platform, r)))) for r in (Role.STONE, Role.PAVING))
    assert [stone.contains(shapely.Point(p)) for p in ((-9, 10), (-3, 7.3), (-3, 11))] == [True, True, False]
    assert 6.9 < steps.bounds[1] < steps.bounds[3] < 7.7
