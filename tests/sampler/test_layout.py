import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import judge, sketches

from huizhou_addon import Archway, Area, House, InputError, LayoutSettings, Road, RuleWarning, Site, optimize_layout
from huizhou_addon.runs import finish
from huizhou_addon.sampler import annealer
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.features import choose_features
from huizhou_addon.sampler.layout import lay_out
from huizhou_addon.sampler.regions import MAX_REGION, split_regions
from huizhou_addon.site.plan import Plan


def placed(site, seed=0, **settings):
    return optimize_layout(site, seed=seed, backend="cpu", settings=LayoutSettings(**settings))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("count", "dense"), [(27, False), (161, False), (200, True)])
def test_a_shaken_town_is_put_right_near_its_sketch(count, dense, seed):
    sketch = sketches.town(count, seed, dense=dense)
    assert judge.faults(sketch)
    result = placed(sketch, seed)
    gaps, skews = judge.frontage(replace(result, houses=tuple(house for house in result.houses if not house.locked)))
    assert judge.faults(result) == {}
    assert np.median(judge.travel(sketch, result)) < 3
    assert np.percentile(judge.travel(sketch, result), 95) < 8
    assert (skews <= 3).mean() >= 0.95
    assert np.median(gaps) <= 0.5
    for before, after in zip(sketch.houses, result.houses, strict=True):
        assert after == (before if before.locked else replace(before, x=after.x, y=after.y, heading=after.heading))


def _with_water(*houses, **members):
    return Site(houses, (sketches.LANE,), (Area("lake", sketches.rectangle(-25, 12, 25, 50)),), **members)


HARD = {
    "pile": sketches.pile(12),
    "walled in": sketches.courtyard_trap(),
    "solid block": Site(
        tuple(House(k, 7.0 * (k % 12), 6 + 7.0 * (k // 12), 7, 7) for k in range(144)), (Road("r", ((-9, 0), (90, 0))),)
    ),
    "in the lake": _with_water(House("a", 0, 30, 8, 8), House("b", 3, 14, 8, 8)),
    "far outside": _with_water(
        House("a", 300, -200, 8, 8), boundaries=(Area("edge", sketches.rectangle(-40, -20, 40, 60)),)
    ),
    "well inside a house": Site((House("a", 0, 0, 12, 12),), water=(Area("well", sketches.rectangle(1, 1, 2, 2)),)),
    "sharp bend": Site((House("a", 3.5, 3.5, 5, 5, 0.8),), (Road("r", ((-30, 0), (0, 0), (0, -30)), 8),)),
    "no roads": Site(tuple(House(k, 5.0 * k, 0, 8, 8, 0.1 * k) for k in range(5))),
    "far from the origin": Site(
        tuple(replace(h, x=h.x + 5e5) for h in sketches.row().houses), (Road("r", ((5e5 - 40, 0), (5e5 + 40, 0))),)
    ),
}


@pytest.mark.parametrize(
    ("name", "seed"), [(name, k) for name in HARD for k in range(1 if name == "solid block" else 3)]
)
def test_hard_sketches(name, seed):
    assert judge.faults(HARD[name])
    assert judge.faults(placed(HARD[name], seed)) == {}


def test_houses_that_cannot_fit_come_back_with_a_warning():
    site = Site(
        tuple(House(k, k, 0, 8, 8) for k in range(3)), boundaries=(Area("edge", sketches.rectangle(-7, -7, 7, 7)),)
    )
    with pytest.warns(RuleWarning, match="overlapping another house|outside the boundary"):
        assert len(placed(site).houses) == 3


def test_locked_houses_that_clash_are_reported_and_left():
    site = sketches.row(locked=True)
    with pytest.warns(RuleWarning, match="overlapping"):
        assert placed(site) == site


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"seed": -1}, "seed is -1"), ({"seed": 1.5}, "whole number"), ({"backend": "tpu"}, "one of auto, cpu, cuda")],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        optimize_layout(sketches.row(), **arguments)
    with pytest.raises(InputError, match="no houses"):
        optimize_layout(Site())
    with pytest.raises(InputError, match="stay is nan; it must be 0 to 10"):
        LayoutSettings(stay=math.nan)


def test_a_seed_gives_one_village_whatever_the_threads_vectors_or_slices(monkeypatch):
    def village(launcher, seed=3):
        return finish(
            choose_features(finish(lay_out(sketches.town(60, dense=True), seed, launcher)).site, seed, launcher)
        )

    first = village(CpuLauncher(1))
    assert village(CpuLauncher(7)) == first
    assert village(CpuLauncher(2, allow_avx2=False)) == first
    assert village(CpuLauncher(2), seed=4) != first
    monkeypatch.setattr(annealer, "VISITS_PER_SLICE", 500)
    assert village(CpuLauncher(2)) == first


def test_regions_hold_each_movable_house_once():
    plan = Plan.of(HARD["solid block"])
    regions = split_regions(plan, np.arange(144) != 5, 0.3, at_roads=True)
    assert sorted(np.concatenate(regions)) == [k for k in range(144) if k != 5]
    assert max(map(len, regions)) <= MAX_REGION


SCATTER = Site(tuple(House(k, 13.0 * (k % 4), 13.0 * (k // 4), 9, 8 + k % 3, 0.25 * (k % 3 - 1)) for k in range(12)))


def neighbour_gaps(site):
    houses = judge.polygons(site)
    return np.sort(shapely.distance(houses[:, None], houses), axis=1)[:, 1:3]


def hull_area(site):
    return shapely.multipolygons(judge.polygons(site)).convex_hull.area


def test_neighbour_distance_and_hull_area_each_tighten_a_village():
    loose = placed(SCATTER)
    assert neighbour_gaps(placed(SCATTER, neighbour_distance=2)).mean() < 0.6 * neighbour_gaps(loose).mean()
    assert hull_area(placed(SCATTER, hull_area=2)) < 0.85 * hull_area(loose)
    tight = optimize_layout(SCATTER, backend="cpu", settings=LayoutSettings.preset("tight_village"))
    assert judge.faults(tight) == {}
    assert hull_area(tight) < 0.8 * hull_area(loose)


def test_neighbour_angle_squares_a_house_to_the_one_beside_it():
    pair = Site((House("a", 0, 0, 8, 8, locked=True), House("b", 9.3, 0, 8, 8, 0.25)))
    assert abs(placed(pair, rotation=0, party_walls=0).houses[1].heading) > 0.15
    assert abs(placed(pair, rotation=0, party_walls=0, neighbour_angle=1).houses[1].heading) < 0.02


def test_a_sliver_closes_into_a_party_wall():
    pair = Site((House("a", 0, 5.75, 8, 8, locked=True), House("b", 8.45, 5.75, 8, 8)), (sketches.LANE,))
    assert neighbour_gaps(placed(pair, party_walls=0)).min() > 0.2
    assert neighbour_gaps(placed(pair)).min() < 0.08


def test_resizing_fits_what_would_not_fit_and_stays_in_tolerance():
    site = Site(
        tuple(House(k, 9.0 * k, 0, 10, 8) for k in range(3)),
        boundaries=(Area("edge", sketches.rectangle(-5, -4.5, 23, 4.5)),),
    )
    result = placed(site, resize_tolerance=0.1)
    assert judge.faults(result) == {}
    assert all(8.999 <= house.width <= 10.1 for house in result.houses)


def test_orientation_turns_fronts_to_a_bearing():
    site = replace(SCATTER, houses=tuple(replace(house, heading=house.id * 0.9) for house in SCATTER.houses))
    for facing, heading in ((180, 0), (90, math.pi / 2)):
        assert all(
            math.cos(house.heading - heading) > 0.99 for house in placed(site, orientation=1, facing=facing).houses
        )


def test_an_archways_passage_is_kept_clear_unless_its_weight_is_zero():
    site = Site((House("a", 4, 3, 8, 8),), archways=(Archway("arch", 0, 0),))
    passage = shapely.box(-5, -6, 5, 6)
    assert not judge.polygons(placed(site))[0].intersects(passage)
    assert judge.polygons(placed(site, archway_passage=0))[0].intersects(passage)


def test_along_the_roads_brings_in_a_house_that_the_default_leaves():
    site = Site((House("a", 0, 17, 8, 8),), (sketches.LANE,))
    assert placed(site).houses[0].y == pytest.approx(17, abs=0.5)
    assert optimize_layout(site, backend="cpu", settings=LayoutSettings.preset("along_the_roads")).houses[0].y < 6.2


def test_each_strategy_takes_its_own_path_to_a_legal_village():
    sketch = sketches.town(40)
    variants = [{"strategy": name} for name in ("equal", "laplace", "softmax")] + [
        {"rotation_priority": False},
        {"early_stop": False},
    ]
    results = [placed(sketch, **variant) for variant in variants]
    assert all(judge.faults(result) == {} for result in results)
    assert len({tuple(house.x for house in result.houses) for result in results}) == len(variants)
