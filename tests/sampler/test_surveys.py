"""Rows that move as one body, and the preset Keep the Survey."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import judge, sketches

from huizhou_addon import Area, House, LayoutSettings, Site, generate_features, optimize_layout, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.site.outlines import house_on
from huizhou_addon.site.surveys import as_survey, is_survey

KEEP = LayoutSettings.preset("keep_the_survey")
BLOCK = Site(tuple(House(k, 7.0 * (k % 5), 5.5 + 7.0 * (k // 5), 7, 7) for k in range(20)), (sketches.LANE,))


def placed(site, settings=None, seed=0):
    return optimize_layout(site, seed=seed, backend="cpu", settings=settings)


def assert_is_a_row(site):
    shapes = judge.polygons(site)
    assert judge.faults(site) == {}
    assert np.ptp([house.heading for house in site.houses]) < 2e-3
    assert (shapely.area(shapely.intersection(shapely.buffer(shapes[1:], 0.05), shapes[:-1])) > 0.1).all()


@pytest.mark.parametrize("decimals", [9, 2])
def test_a_terrace_turns_to_its_road_as_one_row(decimals):
    corners = [np.round(shape.exterior.coords, decimals) for shape in judge.polygons(sketches.terrace())]
    result = placed(Site(tuple(house_on(k, ring) for k, ring in enumerate(corners)), (sketches.LANE,)))
    assert_is_a_row(result)
    assert abs(result.houses[0].heading) < 0.02


def test_a_terrace_comes_ashore_as_one_and_is_held_by_a_locked_house():
    row = sketches.terrace(heading=0.0)
    assert_is_a_row(placed(replace(row, water=(Area("lake", sketches.rectangle(-30, 18, 1, 50)),))))
    first, *others = sketches.terrace().houses
    held = replace(row, houses=(replace(first, locked=True), *others))
    assert placed(held) == held


@pytest.mark.parametrize("site", [sketches.pile(6), sketches.outlines(8), sketches.terrace(y=3)])
def test_with_square_to_road_at_zero_nothing_turns(site):
    result = placed(site, LayoutSettings(rotation=0))
    assert judge.faults(result) == {}
    assert [house.heading for house in result.houses] == [house.heading for house in site.houses]


def test_a_sound_survey_is_left_alone_and_its_inner_houses_get_doors():
    survey = as_survey(BLOCK)
    assert placed(survey) == survey
    assert generate_features(survey, backend="cpu").houses[7].features["window_number"] == "none"
    assert is_survey(placed(BLOCK, KEEP))
    assert not is_survey(placed(sketches.terrace(), KEEP))


@pytest.mark.parametrize("settings", [LayoutSettings(), replace(KEEP, through_neighbours=False)])
def test_a_block_is_opened_when_each_house_needs_its_own_way(settings):
    assert judge.faults(placed(as_survey(BLOCK), settings)) == {}


@pytest.mark.parametrize("seed", range(2))
def test_mending_moves_only_what_it_must_and_no_further(seed):
    on_the_road = sketches.terrace(y=4.6, heading=0.0).houses
    pair = (House("a", -30, 20, 8, 8, 0.3), House("b", -30, 28.2, 8, 8, 0.3))
    bystander = House("c", 24.3, 5.5, 8, 7, 0.01)
    survey = as_survey(Site((*on_the_road, *pair, bystander), (sketches.LANE,)))
    result = placed(survey, seed=seed)
    travel = judge.travel(survey, result)
    assert judge.faults(result) == {}
    assert_is_a_row(replace(result, houses=result.houses[:3]))
    assert travel[:3] == pytest.approx(0.4, abs=0.02)
    assert travel[3:5].sum() == pytest.approx(8 - 8.2 * np.cos(0.3), abs=0.02)
    assert result.houses[5] == bystander


def test_one_house_slides_between_its_party_walls_rather_than_move_a_long_row_far():
    houses = [House(k, 6.0 * k - 36, 5.5, 6, 8) for k in range(13)]
    houses[6] = replace(houses[6], y=4.0)
    survey = as_survey(Site(tuple(houses), (sketches.LANE,)))
    result = placed(survey)
    assert judge.faults(result) == {}
    assert judge.travel(survey, result) == pytest.approx(1.5 * (np.arange(13) == 6), abs=0.02)


def test_the_command_keeps_a_survey_and_applies_flags_on_top(tmp_path):
    def run(site, *flags):
        write_site(site, tmp_path / "in.geojson")
        arguments = ["layout", tmp_path / "in.geojson", "-o", tmp_path / "out.geojson", "--backend", "cpu", *flags]
        assert main(list(map(str, arguments))) == 0
        return judge.travel(site, read_site(tmp_path / "out.geojson")).max()

    assert run(as_survey(BLOCK)) < 1e-4
    assert run(as_survey(BLOCK), "--stay", "2") < 1e-4
    assert run(sketches.terrace(), "--preset", "keep-the-survey") < 1e-4
    assert run(as_survey(sketches.terrace()), "--rotation", "1") > 1
