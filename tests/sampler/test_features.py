import itertools
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import judge, sketches

from huizhou_addon import House, RuleWarning, Site, generate_features, optimize_layout
from huizhou_addon.runs import finish
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.feature_chains import NAMES, FeatureProblem, run_chains
from huizhou_addon.sampler.features import choose_features
from huizhou_addon.site.features import DOOR_BAYS
from huizhou_addon.style.inference import Factor


@pytest.fixture(scope="module")
def town():
    return optimize_layout(sketches.town(200, dense=True), backend="cpu")


@pytest.mark.parametrize(("seed", "move"), [(0, "random"), (1, "random"), (2, "increment")])
def test_a_town_has_no_conflict_and_stays_varied(town, seed, move):
    houses = generate_features(town, seed=seed, backend="cpu", move=move).houses
    ground, shapes, families = judge.open_ground(town), judge.polygons(town), defaultdict(list)
    for before, house in zip(town.houses, houses, strict=True):
        chosen = house.features
        assert house.is_finished
        assert all(chosen[name] == before.features[name] for name in before.pinned)
        for bay in ("left", "right") if chosen["door_number"] == "double" else (chosen["door_bay"],):
            assert ground.intersects(judge.before_wall(house, chosen["door_side"], DOOR_BAYS[bay]))
        if chosen["window_number"] != "none":
            assert any(
                ground.intersects(judge.before_wall(house, chosen["window_side"], share))
                for share in DOOR_BAYS.values()
            )
        families[house.family].append(house)
    for a, b in shapely.STRtree(shapes).query(shapes, "dwithin", distance=0.5).T:
        low, high = houses[a].features, houses[b].features
        assert not (low["floors"] < high["floors"] and low["matou_level"] > high["matou_level"])
    assert all(len({house.features["host"] for house in family}) == 1 for family in families.values())
    assert all(
        len(families[house.family]) > 1 and house.features["host"] == "official" for house in houses if house.pinned
    )
    assert 1.5 < len(houses) / len(families) <= 4
    for name, least in (("matou_level", 4), ("host", 4), ("floors", 3), ("matou_type", 3)):
        counts = Counter(house.features[name] for house in houses)
        assert len(counts) >= least
        assert max(counts.values()) < (0.77 if name == "floors" else 0.7) * len(houses)  # two floors are usual


def test_doors_face_the_road():
    houses = tuple(House(k, 14.0 * k - 35, -5.75, 8, 8) for k in range(6))
    sides = [
        h.features["door_side"]
        for seed in range(10)
        for h in generate_features(Site(houses, (sketches.LANE,)), seed=seed, backend="cpu").houses
    ]
    assert sides.count("back") > 0.6 * len(sides)


def test_a_pin_that_conflicts_is_kept_and_reported():
    blocked = House("a", 0, 6, 8, 8, features={"door_side": "right"}, pinned=("door_side",))
    with pytest.warns(RuleWarning, match=r"1 house with a blocked door \(a\)"):
        result = generate_features(Site((blocked, House("b", 8.1, 6, 8, 9)), (sketches.LANE,)), backend="cpu")
    assert result.houses[0].features["door_side"] == "right"


def test_existing_features_stay_until_a_new_neighbour_blocks_them():
    (alone,) = generate_features(Site((House("a", 0, 6, 8, 8),), (sketches.LANE,)), backend="cpu").houses
    alone = replace(alone, features={**alone.features, "door_side": "right", "window_side": "front"})
    for x, moves in ((20, False), (8.1, True)):
        outcome = finish(
            choose_features(
                Site((alone, House("b", x, 6, 8, 9)), (sketches.LANE,)), 5, CpuLauncher(), keep_existing=True
            )
        )
        changed = {name for name, value in outcome.site.houses[0].features.items() if alone.features[name] != value}
        assert outcome.breaks == {}
        assert ("door_side" in changed) == moves
        assert changed <= {"door_side", "door_bay", "door_number"}


@pytest.mark.parametrize("stepwise", [False, True], ids=["random", "increment"])
def test_at_a_fixed_price_the_chain_has_the_enumerated_distribution(stepwise):
    """Many copies of two related, touching houses, each with three free features."""
    pairs, price, free = 20_000, 1.3, ("host", "floors", "matou_level")
    weights = np.random.default_rng(1).uniform(0.2, 1, (4, 3, 5)) ** 2
    forbidden = np.array([0.0, 0.0, 1.0, 0.0, 0.0])
    exact = np.zeros((4, 3, 5, 4, 3, 5))
    for state in itertools.product(*map(range, exact.shape)):
        a, b = state[:3], state[3:]
        conflicts = (a[0] != b[0]) + ((a[1] - b[1]) * (a[2] - b[2]) < 0) + forbidden[a[2]] + forbidden[b[2]]
        exact[state] = weights[a] * weights[b] * np.exp(-price * conflicts)
    houses = np.arange(2 * pairs)
    problem = FeatureProblem(
        style=[Factor(free, weights[None])],
        conflicts=[Factor(("matou_level",), forbidden[None])],
        touching=np.stack([houses, houses ^ 1]),
        families=houses.reshape(-1, 2).tolist(),
        free=np.tile(np.isin(NAMES, free), (len(houses), 1)),
    )
    start = np.zeros((len(houses), len(NAMES)), int)
    values, _ = finish(run_chains(problem, start, np.full(200, price), 1, 7, CpuLauncher(), stepwise=stepwise))
    seen = np.zeros_like(exact)
    np.add.at(seen, tuple(values[:, [NAMES.index(name) for name in free]].reshape(pairs, 6).T), 1)
    for summed in ((0, 3), (1, 2, 4, 5), (3, 4, 5)):
        expected, observed = (exact * pairs / exact.sum()).sum(axis=summed), seen.sum(axis=summed)
        chi_square, degrees = ((observed - expected) ** 2 / expected).sum(), expected.size - 1
        assert chi_square < degrees + 4 * (2 * degrees) ** 0.5
