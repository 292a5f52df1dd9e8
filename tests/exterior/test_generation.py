import json
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.round_trip import faults, relative_errors, round_trip

from huizhou_addon import House, InputError, read_site
from huizhou_addon.exterior.attributes import COLUMNS, part
from huizhou_addon.exterior.building import Box, Element, Exterior
from huizhou_addon.exterior.completion import completions
from huizhou_addon.exterior.draws import weighted_draws
from huizhou_addon.exterior.generation import sampled
from huizhou_addon.exterior.layouts import fitted_widths
from huizhou_addon.exterior.marks import Mark, elements_of, snapped
from huizhou_addon.exterior.measurements import attributes_of
from huizhou_addon.exterior.model import log_likelihood
from huizhou_addon.exterior.placement import exterior_from_json, exterior_of, exterior_to_json, replaced
from huizhou_addon.exterior.stored_model import shipped_model
from huizhou_addon.exterior.targets import drawn_targets
from huizhou_addon.runs import finish
from tools.exterior_synthetic import PUBLISHED, figures, synthetic_rows

FIXTURE = Path(__file__).parents[1] / "fixtures" / "exterior_format_1.geojson"
MAIN = Box((0, 10.03), (0, 8.01), 6.1)
MARKS = (
    Element("door", "front", 5.02, 0, 0.2, 1.1, 2.2),
    Element("sash", "front", 2.13, 0, 0.95, 1.07, 1.43),
    Element("bay", "right", 10.03, 4, 0.9, 2.2, 1.5),
)


def test_the_attributes_of_a_building_are_those_worked_out_on_paper():
    boxes = (
        Box((0, 10), (2, 10), 6, roof="hip"),
        Box((10, 16), (0, 6), 3, "garage", "flat"),
        Box((3, 7), (0, 2), 3, "porch", "flat"),
    )
    windows = [Element("sash", "back", x, 10, sill, 1, 1.5) for x in (2, 8) for sill in (1, 4)]
    elements = (*windows, Element("door", "front", 4, 2, 0.2, 1, 2), Element("fixed", "front", 5, 2, 4, 2, 1))
    got = dict(zip(COLUMNS, attributes_of(Exterior(boxes, elements, chimney=(5, 6))), strict=True))
    wanted = {"width": 16, "depth": 10, "height": 6, "coverage": 124 / 160, "complexity": 56 / 124**0.5}
    wanted |= {"floor_area_ratio": 204 / 160, "floor_1_share": 124 / 204, "floor_2_share": 80 / 204}
    wanted |= {"garage_x": 13 / 16, "garage_y": 0.3, "garage_width": 6, "garage_depth": 6, "garage_height": 3}
    wanted |= {"garage_exposure": 20 / 24, "front_porch_x": 5 / 16, "front_porch_y": 0.1, "front_porch_width": 4}
    wanted |= {"front_porch_depth": 2, "front_porch_height": 3, "front_porch_exposure": 8 / 12}
    wanted |= {"front_window_ratio": 4 / 78, "front_symmetry": 48 / 78, "back_window_ratio": 6 / 78}
    wanted |= dict.fromkeys(("back_symmetry", "left_symmetry", "right_symmetry", "back_alignment"), 1)
    wanted |= dict.fromkeys(("hip_roof", "flat_roof", "sash_window", "fixed_window", "chimney"), 1)
    assert got == pytest.approx(dict.fromkeys(COLUMNS, 0) | wanted, abs=1e-3)


def test_attributes_come_back_from_their_buildings():
    """`make bench` does the same with 100."""
    targets, buildings = zip(*map(round_trip, range(12)), strict=True)
    errors = relative_errors(np.array(targets), np.array([attributes_of(one) for one in buildings]))
    assert np.median(np.nanmean(errors, axis=1)) <= 0.05
    assert [fault for one in buildings for fault in faults(one)] == []
    assert len({one.boxes for one in buildings}) == len(buildings)
    assert round_trip(3)[1] == buildings[3]


def test_samples_have_garages_as_often_as_the_model_says():
    model, unknown = shipped_model(), np.full((2000, len(COLUMNS)), np.nan)
    wanted = part(weighted_draws(model, unknown, np.random.default_rng(0))[0], "garage").any(axis=1).mean()
    targets = np.array(list(islice(drawn_targets(model, unknown[0], 0, draws=2000), 600)))
    assert part(targets, "garage").any(axis=1).mean() == pytest.approx(wanted, abs=0.05)


def test_the_judge_of_buildings_sees_each_fault():
    boxes = (MAIN, Box((20, 26), (0, 6), 3, "garage"), Box((19, 22), (-1, 1), 3, "porch"))
    stray = Element("sash", "front", 5, 3, 1, 1, 1)
    wanted = {"disconnected", "garage through porch", "no door", "element off its wall", "elements overlap"}
    assert set(faults(Exterior(boxes, (stray, stray)))) == wanted


@pytest.mark.parametrize("size", [(2.0, 3.0), (5.5, 14.0), (30.0, 22.0)])
def test_a_building_fills_the_plot_that_it_is_given(size):
    building = sampled(shipped_model(), 1, size)
    assert building.size == pytest.approx(size)
    assert list(faults(building)) == []


@given(st.lists(st.floats(0.5, 3), min_size=1, max_size=6), st.floats(0.3, 1.7))
def test_fitted_widths_meet_the_conditions_of_an_optimum(wanted, share):
    wishes, total = np.array(wanted), share * sum(wanted)
    widths = fitted_widths(wanted, [(0.5 * wish, 1.5 * wish) for wish in wanted], total)
    if abs(abs(share - 1) - 0.5) > 1e-6:
        assert (widths is None) == (abs(share - 1) > 0.5)
    if widths is not None:
        assert sum(widths) == pytest.approx(total)
        shifts = widths - wishes
        assert (np.abs(shifts) <= wishes / 2 + 1e-9).all()
        # No width can be passed from one element to another for a gain.
        givers, takers = shifts[shifts > 1e-9 - wishes / 2], shifts[shifts < wishes / 2 - 1e-9]
        assert max(givers, default=-9) <= min(takers, default=9) + 1e-9


def test_five_completions_keep_what_was_given_and_come_likeliest_first():
    boxes = (MAIN, Box((-6.17, 0), (1.3, 7.4), 3.05, "garage", "hip", 22.0))
    found = finish(completions(shipped_model(), boxes, MARKS, 0))
    assert len(set(found)) == 5
    for one in found:
        assert (replace(one.boxes[0], roof=None, pitch=MAIN.pitch), one.boxes[1]) == boxes
        assert one.elements[: len(MARKS)] == MARKS
        assert {element.side for element in one.elements} >= {"front", "back", "right"}
        assert list(faults(one)) == []
        assert all(box.y[0] >= 0 and box.x[1] <= 10.03 for box in one.boxes)
    scores = log_likelihood(shipped_model(), np.array([attributes_of(one) for one in found]))
    assert list(scores) == sorted(scores, reverse=True)


def test_a_lone_garage_gets_a_house(monkeypatch):
    monkeypatch.setattr("huizhou_addon.exterior.completion.TRIED", 3)
    garage = Box((0, 6.3), (0, 6.7), 3.1, "garage")
    found = finish(completions(shipped_model(), (garage,), (), 0))
    assert [one.boxes[0].plan for one in found] == [garage.plan] * 3
    for one in found:
        assert any(element.style == "garage_door" for element in one.elements)
        assert list(faults(one)) == []


def test_what_cannot_be_completed_is_refused_with_the_reason():
    through, far = (Box((0, 6), (0, 6), 3, "garage"), Box((4, 8), (-1, 1), 3, "porch")), replace(MAIN, x=(70, 80))
    for boxes, message in (((), "0 boxes"), (through, "garage runs through"), ((MAIN, far), "closer")):
        with pytest.raises(InputError, match=message):
            finish(completions(shipped_model(), boxes, (), 0))
    window = Mark("W", "sash", "front", (1, 2), (1, 2))
    for marks, message in (
        ([window._replace(span=(9.5, 10.5))], "'W': it does not lie wholly"),
        ([window._replace(z=(5.5, 6.5))], "'W': it does not lie wholly"),
        ([window, window._replace(name="V")], "'W' and 'V' overlap"),
    ):
        with pytest.raises(InputError, match=message):
            elements_of(marks, [MAIN])


def test_marks_land_on_the_first_wall_and_near_edges_meet():
    boxes = snapped([MAIN, Box((0.04, 4), (-3, -0.06), 3.05)])
    assert (boxes[0], boxes[1].x, boxes[1].y) == (MAIN, (0, 4), (-3, 0))
    marks = [Mark("", "sash", "front", (1, 2), z) for z in ((1, 2), (4, 5))]
    assert [(element.x, element.y) for element in elements_of(marks, boxes)] == [(1.5, -3), (1.5, 0)]


def test_a_resized_house_keeps_a_sound_building_of_its_own_size():
    house = replaced(House("h", 3, 4, 11, 12), shipped_model(), 5, "huizhou")
    assert (house.x, house.width, house.depth) == (3, 11, 12)
    stored, nudged = exterior_of(house), exterior_of(replace(house, width=11.3))
    assert [element.width for element in nudged.elements] == [element.width for element in stored.elements]
    for width in (7, 11.3, 19):
        building = exterior_of(replace(house, width=width))
        assert (building.size, building.finish) == (pytest.approx((width, 12)), "huizhou")
        assert list(faults(building)) == []


def test_the_first_stored_format_opens_and_a_spoiled_record_is_refused():
    (house,) = read_site(FIXTURE).houses
    building = exterior_of(house)
    assert [box.kind for box in building.boxes] == ["house", "garage", "porch"]
    assert exterior_from_json(json.loads(json.dumps(exterior_to_json(building)))) == building
    for change, message in (
        ({"huizhou_exterior": 2}, "newer"),
        ({"boxes": [{"x": [0, 1]}]}, "damaged"),
        ({"boxes": []}, "needs a box"),
        ({"finish": "gold"}, "finish is 'gold'"),
        ({"tower": [float("nan"), 0]}, "damaged"),
    ):
        with pytest.raises(InputError, match=f"house 'new'.*{message}"):
            exterior_of(replace(house, exterior={**house.exterior, **change}))


def test_the_synthetic_houses_match_the_published_figures():
    got = figures(synthetic_rows(150)[0])
    assert got.pop("mean floor area, m²") == pytest.approx(PUBLISHED["mean floor area, m²"], rel=0.05)
    for name, share in got.items():
        wanted = PUBLISHED[name]
        assert share == pytest.approx(wanted, abs=3 * (wanted * (1 - wanted) / 150) ** 0.5), name
