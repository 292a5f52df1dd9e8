"""Layout and doors for houses that are no rectangles."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import judge, sketches

from huizhou_addon import Area, House, LayoutSettings, RuleWarning, Site, generate_features, optimize_layout
from huizhou_addon.runs import finish
from huizhou_addon.sampler.convex_pieces import convex_pieces
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.features import choose_features
from huizhou_addon.sampler.layout import lay_out
from huizhou_addon.site.features import DOOR_BAYS
from huizhou_addon.site.outlines import door_edge_of, house_on, side_of_edge

L = house_on("l", ((0, 1.75), (14, 1.75), (14, 8), (6, 8), (6, 16), (0, 16)))
U = house_on("u", ((0, 0), (20, 0), (20, 16), (15, 16), (15, 5), (5, 5), (5, 16), (0, 16)))


def test_convex_pieces_cover_an_outline_exactly():
    chance, angles = np.random.default_rng(0), np.linspace(0, math.tau, 30, endpoint=False)
    stars = [shapely.Polygon((chance.uniform(2, 9, 30) * [np.cos(angles), np.sin(angles)]).T) for _ in range(15)]
    cells = [shapely.box(*(at := chance.integers(0, 7, (2, 35))), *(at + 1)) for _ in range(15)]
    mazes = [max(shapely.get_parts(shapely.union_all(each)), key=shapely.area) for each in cells]
    for polygon in (*judge.polygons(sketches.outlines(20)), *stars, *mazes):
        pieces = [shapely.Polygon(ring) for ring in convex_pieces(polygon, 0.0)]
        assert shapely.get_num_coordinates(pieces).max() <= 9
        assert shapely.area(shapely.convex_hull(pieces)).sum() == pytest.approx(polygon.area, abs=2e-3)
        assert shapely.union_all(pieces).symmetric_difference(polygon).area < 2e-3
    assert [len(convex_pieces(shape, 0.1)) for shape in judge.polygons(Site((L, U)))] == [2, 3]


@pytest.mark.parametrize(("seed", "rows"), [(0, 1), (1, 1), (2, 2)])
def test_shaken_outlines_keep_their_shapes_line_the_lane_and_get_doors(seed, rows):
    sketch = sketches.outlines(20, seed, rows)
    assert judge.faults(sketch)
    village = generate_features(optimize_layout(sketch, seed=seed, backend="cpu"), seed=seed, backend="cpu")
    assert judge.faults(village) == {}
    assert np.median(judge.travel(sketch, village)) < 3
    ground = judge.open_ground(village)
    for drawn, house, shape in zip(sketch.houses, village.houses, judge.polygons(village), strict=True):
        assert (house.outline, house.width, house.depth) == (drawn.outline, drawn.width, drawn.depth)
        edges, door = np.diff(shape.exterior.coords, axis=0), door_edge_of(house)
        assert abs(edges[0, 1] / edges[0, 0]) < 0.05
        assert math.hypot(*edges[door]) >= 2.4
        assert side_of_edge(house, door) == house.features["door_side"]
        assert ground.intersects(judge.doorsteps(shape)[door, list(DOOR_BAYS).index(house.features["door_bay"])])


def test_outlines_and_rows_give_one_village_whatever_the_threads_or_vectors():
    site = sketches.outlines(10)
    site = replace(site, houses=site.houses + sketches.terrace(y=14).houses)
    launchers = (CpuLauncher(1), CpuLauncher(5, allow_avx2=False))
    first, second = (finish(lay_out(site, 3, launcher)) for launcher in launchers)
    assert first == second


def test_an_l_wraps_its_neighbours_corner():
    site = optimize_layout(Site((L, House("in", 9.3, 11.4, 8, 8, 0.1)), (sketches.LANE,)), backend="cpu")
    outer, inner = judge.polygons(site)
    assert judge.faults(site) == {}
    assert outer.distance(inner) < 0.1
    assert outer.envelope.intersection(inner).area > 0.9 * inner.area


@pytest.mark.parametrize(
    "house", [U, house_on("o", sketches.rectangle(0, 0, 20, 16), [sketches.rectangle(5, 4, 15, 12)])]
)
def test_a_house_may_stand_round_a_pond(house):
    site = Site((house,), water=(Area("pond", sketches.rectangle(8, 6, 15.5, 10)),))
    result = optimize_layout(site, backend="cpu")
    assert judge.faults(result) == {}
    assert judge.travel(site, result)[0] < 1.5


def test_a_wall_drawn_along_the_road_stays_along_it():
    from_its_slanting_side = house_on("a", ((12, 2), (9, 14), (0, 14), (0, 2)))
    (shape,) = judge.polygons(optimize_layout(Site((from_its_slanting_side,), (sketches.LANE,)), backend="cpu"))
    assert np.array(shape.exterior.coords)[[0, 3], 1] == pytest.approx(1.75, abs=0.1)


def test_an_outline_may_shrink_to_fit():
    site = Site((U,), boundaries=(Area("edge", sketches.rectangle(0.5, -1, 19.5, 17)),))
    result = optimize_layout(site, backend="cpu", settings=LayoutSettings(resize_tolerance=0.1))
    assert judge.faults(result) == {}
    assert result.houses[0].outline == U.outline


def test_a_door_is_mostly_in_the_long_wall_on_the_lane():
    site = Site(tuple(replace(L, id=k, x=L.x + 20 * k - 40) for k in range(4)), (sketches.LANE,))
    edges = [h.door_edge for seed in range(5) for h in generate_features(site, seed=seed, backend="cpu").houses]
    assert edges.count(0) >= 16


def test_a_pinned_edge_or_side_holds_and_a_blocked_door_moves_to_another_wall():
    def dressed(house, *others, **options):
        outcome = finish(choose_features(Site((house, *others), (sketches.LANE,)), 0, CpuLauncher(), **options))
        assert outcome.breaks == {}
        return outcome.site.houses[0].door_edge, outcome.site.houses[0].features["door_side"]

    behind, on_back = House("b", 10.05, 11.05, 8, 6), replace(L, features={"door_side": "back"})
    assert dressed(replace(L, door_edge=4, pinned=("door_edge",))) == (4, "back")
    assert dressed(replace(on_back, pinned=("door_side",))) == (2, "back")
    assert dressed(replace(on_back, pinned=("door_side",)), behind) == (4, "back")
    assert dressed(replace(on_back, door_edge=4), keep_existing=True) == (4, "back")
    assert dressed(replace(on_back, door_edge=2), behind, keep_existing=True) == (4, "back")
    with pytest.warns(RuleWarning, match="blocked door"):
        held = generate_features(Site((replace(L, door_edge=2, pinned=("door_edge",)), behind)), backend="cpu")
    assert held.houses[0].door_edge == 2
