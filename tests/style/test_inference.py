import itertools
import json

import numpy as np
import pytest

from huizhou_addon import House
from huizhou_addon.resources import asset_path
from huizhou_addon.style.inference import Factor, evidence, likeliest, posterior, sample
from huizhou_addon.style.network import VALUES, default_network
from huizhou_addon.style.recommender import completed, randomised, ranked_options

NAMES = ("footprint", "host", "cost", "floors", "matou_level", "wall_type", "matou_type")  # with loops among them


@pytest.fixture(scope="module")
def case():
    """Some of the network with one observation, and its joint table by brute force."""
    nodes = [default_network()[name] for name in NAMES]
    joint = np.zeros([len(VALUES[name]) for name in NAMES])
    for places in itertools.product(*map(range, joint.shape)):
        state = dict(zip(NAMES, places, strict=True))
        joint[places] = np.prod(
            [node.table[tuple(state[name] for name in (*node.parents, node.name))] for node in nodes]
        ) * (state["matou_type"] == 1)
    factors = [Factor((*node.parents, node.name), node.table[None]) for node in nodes]
    return [*factors, evidence("matou_type", np.array([1]))], joint / joint.sum()


def marginal(joint, *names):
    return joint.sum(axis=tuple(axis for axis, name in enumerate(NAMES) if name not in names))


def test_posteriors_and_the_likeliest_state_equal_enumeration(case):
    factors, joint = case
    for name in NAMES:
        assert posterior(factors, name) == pytest.approx(marginal(joint, name), abs=1e-12)
    assert tuple(likeliest(factors)[name] for name in NAMES) == np.unravel_index(joint.argmax(), joint.shape)


def test_samples_follow_the_joint_distribution(case):
    factors, joint = case
    drawn = sample(factors, 20_000, np.random.default_rng(0))
    counts = np.zeros((4, 5))
    np.add.at(counts, (drawn["host"], drawn["matou_level"]), 1 / 20_000)
    assert counts == pytest.approx(marginal(joint, "host", "matou_level"), abs=0.01)


def test_the_tables_say_who_wrote_them():
    assert "Model-authored" in json.loads(asset_path("styles", "huizhou.json").read_bytes())["source"]


def pinned(width=10, depth=10, **features):
    return House("h", 0, 0, width, depth, features=features, pinned=tuple(features))


def test_options_are_ranked_and_impossible_ones_left_out():
    options = ranked_options(pinned(host="official"), "cost")
    assert [value for value, _ in options] == ["rich", "medium"]
    assert sum(chance for _, chance in options) == pytest.approx(1)
    assert "official" not in dict(ranked_options(pinned(cost="poor"), "host"))
    assert set(dict(ranked_options(pinned(5, 5), "plan"))) == {"block"}


def test_a_feature_is_ranked_without_its_own_pin():
    assert len(ranked_options(pinned(floors=1), "floors")) == 3


def test_taller_houses_are_given_more_matou_levels():
    means = [
        sum(level * chance for level, chance in ranked_options(pinned(floors=floors), "matou_level"))
        for floors in (1, 2, 3)
    ]
    assert means[0] < means[1] < means[2]


def test_randomise_keeps_pins_and_even_pins_that_contradict_the_style():
    drawn = [randomised(pinned(host="official", cost="poor"), seed).features for seed in range(20)]
    assert {(features["host"], features["cost"]) for features in drawn} == {("official", "poor")}
    assert len({tuple(features.values()) for features in drawn}) > 15
    assert completed(pinned(floors=3)).is_finished
