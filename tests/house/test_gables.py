"""Houses without Matou walls: their shape, and which houses have them."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from huizhou_addon import House, generate_features, read_site
from huizhou_addon.errors import InputError
from huizhou_addon.house.assembly import GRAMMAR, build_house, set_out
from huizhou_addon.house.edits import edited
from huizhou_addon.house.parameters import Parameters
from huizhou_addon.house.presets import preset, presets
from huizhou_addon.io.datasets.surveys import read_survey
from huizhou_addon.io.native.style_files import read_style
from huizhou_addon.runs import finish
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.sampler.features import choose_features
from huizhou_addon.site.features import FEATURES, OVERHANG_M
from huizhou_addon.site.model import Area, Road, Site
from huizhou_addon.style.choice import SITE_KEY, checked_network, in_style
from huizhou_addon.style.network import default_network
from huizhou_addon.style.recommender import completed, randomised, ranked_options

FIXTURES = Path(__file__).parents[1] / "fixtures"
USUAL = {name: feature.default for name, feature in FEATURES.items()}
SHED = {"gable": "plain", "floors": 1, "cost": "poor", "gatehouse": "none", "plan": "block"}


def house_with(width=10.0, depth=10.0, **features):
    return House("h", 0, 0, width, depth, features=USUAL | features)


def unit_of(house):
    return set_out(Parameters(house, GRAMMAR.rules))[0]


def gables(site):
    return Counter(house.features["gable"] for house in site.houses)


def row(count, y=0.0, gap=0.0, name="h", **given):
    return tuple(House(f"{name}{k}", k * (8 + gap), y, 8, 9, **given) for k in range(count))


@pytest.mark.parametrize(("gable", "past"), [("plain", 0.0), ("overhanging", OVERHANG_M), ("hipped", 0.265)])
def test_how_far_a_roof_passes_the_sides(gable, past):
    points = build_house(house_with(gable=gable)).assembly.mesh.vertices
    assert np.abs(points[points[:, 2] > 6, 0]).max() == pytest.approx(5 + past, abs=0.1 if gable == "hipped" else 1e-6)


def test_hips_have_a_ridge_the_longer_way():
    for size, extent in (((10, 6), (4, 0, 0)), ((6, 10), (0, 4, 0))):
        (ridge,) = (r for r in unit_of(house_with(*size, gable="hipped", plan="block")).ridges if r.kind == "main")
        assert np.ptp(ridge.points, axis=0) == pytest.approx(extent)


def test_a_shed_is_low_and_a_shallow_one_is_a_lean_to():
    shallow, deep = (unit_of(house_with(6, depth, **SHED)) for depth in (3.5, 7))
    assert (len(shallow.slopes), len(deep.slopes)) == (1, 2)
    assert deep.slopes[0].eave < 3.5 < unit_of(house_with(6, 7, **SHED | {"gable": "matou"})).slopes[0].eave


def test_a_house_stored_without_a_gable_is_finished_and_has_matou_walls():
    old = House("h", 0, 0, 10, 10, features={name: value for name, value in USUAL.items() if name != "gable"})
    assert old.is_finished
    assert old == house_with(gable="matou")
    assert {completed(presets()[name].house(name)).features["gable"] for name in presets()} == {"matou"}


def test_the_later_of_a_gable_and_a_matou_level_wins():
    hipped = edited(edited(house_with(), "matou_level", 4), "gable", "hipped")
    assert (hipped.features["gable"], hipped.pinned) == ("hipped", ("gable",))
    stepped = edited(hipped, "matou_level", 2)
    assert (stepped.features["gable"], stepped.pinned) == ("matou", ("matou_level",))
    assert len(ranked_options(stepped, "gable")) == 4
    assert {randomised(stepped, seed).features["gable"] for seed in range(10)} == {"matou"}
    assert preset("g").beneath(House("h", 0, 0, 9, 9, features={"gable": "plain"})).features["gable"] == "plain"


@pytest.mark.parametrize("gable", ["matou", "overhanging"])
def test_a_gable_does_not_sway_the_other_features(gable):
    free = House("h", 0, 0, 9, 9)
    for name in ("cost", "floors"):
        expected = dict(ranked_options(free, name))
        assert dict(ranked_options(edited(free, "gable", gable), name)) == pytest.approx(expected)


def test_a_pinned_level_gives_matou_walls():
    assert replace(house_with(gable="plain"), pinned=("matou_level",)).features["gable"] == "matou"
    houses = row(20, gap=5, features={"matou_level": 2, "cost": "poor"}, pinned=("matou_level", "cost"))
    assert gables(generate_features(Site(houses), backend="cpu")) == {"matou": 20}


def test_main_streets_and_the_waterfront_keep_their_matou_walls_and_are_no_richer_for_it():
    count = 100
    rows = [row(count, y, name=name) for name, y in (("street", 7), ("lane", 40), ("quay", 70))]
    roads = (Road("main", ((-9, 0), (900, 0)), 4), Road("lane", ((-9, 34), (900, 34)), 2))
    pond = Area("pond", ((-9, 78), (900, 78), (900, 99), (-9, 99)))
    houses = generate_features(Site(sum(rows, ()), roads, (pond,)), backend="cpu").houses
    street, lane, quay = (Site(houses[k * count : (k + 1) * count]) for k in range(3))
    assert gables(street) == gables(quay) == {"matou": count}
    assert set(gables(lane)) == {"matou", "plain"}  # they touch, so no roof overhangs
    assert gables(lane)["plain"] > 0.55 * count
    rich = [np.mean([house.features["cost"] == "rich" for house in part.houses]) for part in (street, quay, lane)]
    assert (rich[0] + rich[1]) / 2 == pytest.approx(rich[2], abs=0.2)


def test_houses_that_stand_apart_have_every_gable_and_the_rich_the_most_matou_walls():
    poor, rich = (
        gables(generate_features(Site(row(60, gap=5, features={"cost": cost}, pinned=("cost",))), backend="cpu"))
        for cost in ("poor", "rich")
    )
    assert set(poor + rich) == set(FEATURES["gable"].values)
    assert 3 * poor["matou"] < rich["matou"]


def test_an_overhang_gives_way_to_a_neighbour_or_is_reported_if_it_is_pinned():
    def kept(pinned):
        site = Site(row(2, features=USUAL | {"gable": "overhanging", "window_side": "back"}, pinned=pinned))
        return finish(choose_features(site, 0, choose_backend("cpu").launcher, keep_existing=True))

    assert set(gables(kept(()).site)) <= {"matou", "plain"}
    assert not kept(()).breaks
    assert list(kept(("gable",)).breaks) == ["with a roof that overhangs a neighbour"]


def test_a_style_of_format_1_takes_the_shipped_gables_and_one_of_format_2_has_its_own():
    old = read_site(FIXTURES / "styled_format_1.geojson").extra[SITE_KEY]
    assert checked_network(old)["gable"].table == pytest.approx(default_network()["gable"].table)
    with pytest.raises(InputError, match="lacks gable"):
        checked_network({**old, "huizhou_style": 2})
    hips = in_style(Site(row(10, gap=5)), read_style(FIXTURES / "style_format_2.json"))
    assert gables(generate_features(hips, backend="cpu")) == {"hipped": 10}


def test_a_survey_names_gables_in_either_language(tmp_path):
    sheet = tmp_path / "survey.csv"
    sheet.write_text("屋顶形式,floors\n马头墙,2\n硬山,1\n懸山,1\nHipped,2\nPlain Gable,1\n", encoding="utf-8")
    assert read_survey(sheet).column("gable").tolist() == [0, 1, 2, 3, 1]
