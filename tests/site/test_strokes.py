import math

import numpy as np
import pytest
import shapely
from support.hands import SHAPES, overlap, shaky, turned, turns

from huizhou_addon import InputError
from huizhou_addon.site.outlines import polygon_of
from huizhou_addon.site.rings import MAX_CORNERS
from huizhou_addon.site.strokes.footprints import drawn_house, fronted, nested
from huizhou_addon.site.strokes.loops import CrossingError, closed_loop, joined
from huizhou_addon.site.strokes.snapping import snapped_ring, squared_click, squared_closing, squared_corner
from huizhou_addon.site.strokes.straightening import straightened

ELL = np.array(SHAPES["L"], float)


def understood(corners, seed, guide=None):
    return straightened(closed_loop(shaky(corners, seed), is_freehand=True).ring, guide)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shaky_stroke_gives_the_corners_that_were_meant(shape):
    for seed in range(100, 106):
        meant = turned(SHAPES[shape], seed)
        ring = understood(meant, seed)
        assert len(ring) == len(meant), seed
        assert np.isclose(turns(ring), 90).sum() == np.isclose(turns(meant), 90).sum(), seed
        assert overlap(ring, meant) > 0.9, seed


def test_a_curve_stays_a_curve_beside_square_corners():
    meant = shapely.union(shapely.box(0, 0, 9, 12), shapely.Point(9, 6).buffer(6))
    for seed in range(4):
        ring = understood(shapely.get_coordinates(meant)[:-1], seed)
        assert np.isclose(turns(ring), 90).sum() == 2
        assert len(ring) >= 8
        assert overlap(ring, meant) > 0.93


def test_only_a_house_nearly_square_to_the_road_is_turned_to_it():
    for angle, expected in ((0.35, 0.3), (0.7, 0.7)):
        dx, dy = np.diff(understood(turned(ELL, angle), 1, guide=0.3)[:2], axis=0)[0]
        assert abs(math.remainder(math.atan2(dy, dx) - expected, math.pi / 2)) < (1e-9 if expected == 0.3 else 0.04)


def test_any_scribble_is_a_sound_house_or_is_refused():
    outcomes = set()
    for seed in range(25):
        chance = np.random.default_rng(seed)
        angles = np.sort(chance.uniform(0, math.tau, 9)) + chance.normal(0, 0.6 * (seed % 2), 9)
        corners = np.column_stack([np.cos(angles), np.sin(angles)]) * chance.uniform(4, 12, (9, 1))
        try:
            drawn = closed_loop(shaky(corners, seed, 0.2), is_freehand=True).ring
        except CrossingError:
            outcomes.add("refused")
        else:
            outcomes.add("built")
            assert overlap(polygon_of(drawn_house("a", [straightened(drawn)])[0]), drawn) > 0.8, seed
    assert outcomes == {"built", "refused"}


def test_a_small_curl_is_mended_and_says_where():
    loop = closed_loop(np.array([(0, 0), (11, 0), (11, -1), (10, -1), (10, 8), (0, 8)], float))
    assert overlap(loop.ring, shapely.box(0, 0, 10, 8)) == pytest.approx(1)
    assert loop.notes == ("the outline crossed itself at (10.0, 0.0), and was mended",)


def test_a_figure_of_eight_is_refused_with_the_place():
    with pytest.raises(CrossingError, match=r"crosses itself at \(5.0, 4.0\)"):
        closed_loop(np.array([(0, 0), (10, 8), (10, 0), (0, 8)], float), is_freehand=True)


@pytest.mark.parametrize("line", [[(0, 0), (5, 0), (9, 0)], [(1, 1)], [(0, 0), (5, 0), (math.nan, 3)]])
def test_what_encloses_nothing_is_refused(line):
    with pytest.raises(InputError, match=r"zero area|NaN"):
        closed_loop(np.array(line, float), is_freehand=True)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_clean_stroke_loses_nothing(shape):
    corners = np.array(SHAPES[shape], float)
    for line in (corners, np.vstack([corners, corners[:1]])):
        assert closed_loop(line, is_freehand=True).ring.tolist() == corners.tolist()


def test_walls_drawn_one_by_one_are_one_outline():
    walls = [np.array([ELL[k - 1], ELL[k] + 0.1])[:: (-1) ** k] for k in (3, 0, 5, 1, 4, 2)]
    (line,) = joined(walls)
    assert overlap(closed_loop(line, is_freehand=True).ring, ELL) > 0.95
    assert len(joined([np.vstack([ELL, ELL[:1]]), np.vstack([-ELL, -ELL[:1]])])) == 2


def test_too_many_corners_are_simplified_with_a_word():
    circle = shapely.Point(0, 0).buffer(9, quad_segs=30)
    house, notes = drawn_house("a", [shapely.get_coordinates(circle)[:-1]])
    assert notes == [f"simplified from 120 to {len(house.outline)} corners; the most is {MAX_CORNERS}"]
    assert overlap(polygon_of(house), circle) > 0.99
    assert drawn_house("a", [ELL])[1] == []


def test_rings_inside_rings_are_courts_and_then_houses_again():
    rings = [shapely.get_coordinates(shapely.box(-r, -r, r, r))[:-1] for r in (9, 15, 3)]
    assert [[ring.max() for ring in group] for group in nested(rings)] == [[15, 9], [3]]


def test_the_front_faces_the_viewer_whichever_way_it_was_drawn():
    for ring in (np.roll(ELL, 2, axis=0), ELL[::-1]):
        assert fronted(ring, 0.1).tolist() == ELL.tolist()


def test_clicks_square_up_only_when_nearly_square():
    assert squared_click(ELL[:2], np.array([14.4, 7.0]), 0.0) == pytest.approx((14, 7), abs=1e-9)
    assert squared_click(ELL[:2], np.array([16.0, 7.0]), 0.0).tolist() == [16, 7]
    assert squared_closing(np.vstack([ELL[:-1], (0.5, 12)])) == pytest.approx(ELL, abs=1e-9)
    assert squared_closing(np.vstack([ELL[:-1], (3, 12)]))[-1].tolist() == [3, 12]
    assert squared_corner(ELL, 3, np.array([6.2, 6.9]), 0.4) == pytest.approx((6, 7))
    assert squared_corner(ELL, 3, np.array([8, 6.9]), 0.4) == pytest.approx((8, 7))


def test_freehand_walls_go_to_a_neighbours_wall_and_line_up_with_its_front():
    neighbour = np.array([(-8, 0.3), (-0.4, 0.3), (-0.4, 9), (-8, 9)])
    guides = np.stack([neighbour, np.roll(neighbour, -1, axis=0)], axis=1)
    ring = snapped_ring(ELL, guides, 0.6)
    assert ring == pytest.approx(np.array([(-0.4, 0.3), (14, 0.3), *ELL[2:5], (-0.4, 12)]))
    assert snapped_ring(ELL, guides, 0.2) == pytest.approx(ELL)
