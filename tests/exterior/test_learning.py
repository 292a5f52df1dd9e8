import json
import math
from pathlib import Path

import numpy as np
import pytest

from huizhou_addon import InputError
from huizhou_addon.exterior.attributes import COLUMNS, INDEX, indices, part, row_of
from huizhou_addon.exterior.draws import weighted_draws
from huizhou_addon.exterior.estimator import Family, Hierarchy, first_fit
from huizhou_addon.exterior.model import Model, Node, likeliest_styles, log_likelihood
from huizhou_addon.exterior.stored_model import model_from_json, model_to_json, shipped_model
from huizhou_addon.exterior.structure_search import check_rows, learn
from huizhou_addon.exterior.variables import Variable, variable_of
from huizhou_addon.io.native.exterior_models import read_model

FIXTURE = Path(__file__).parents[1] / "fixtures" / "exterior_model_format_1.json"


def planted(count, seed):
    """Three styles, no two of which differ in every column. In all, the garage widens with the house."""
    chance, rows = np.random.default_rng(seed), []
    styles = chance.integers(3, size=count)
    for style in styles:
        width = chance.normal((10, 10, 18)[style], 1.2)
        values = {
            "width": width,
            "height": chance.normal((3, 6, 6)[style], 0.3),
            "garage_width": (chance.random() < 0.7) * (width / 3 + chance.normal(0, 0.08)),
            "front_window_ratio": chance.normal((0.1, 0.3, 0.1)[style], 0.02),
            "complexity": chance.normal((5.5, 4.5, 5.5)[style], 0.15),
            "front_symmetry": chance.normal(0.5, 0.1),
            "hip_roof": chance.random() < (0.9, 0.1, 0.1)[style],
        }
        rows.append(row_of(values))
    return np.array(rows), styles


@pytest.fixture(scope="module")
def learned():
    pytest.importorskip("pomegranate", reason="learning needs the learn extra")
    rows, _ = planted(240, 0)
    gaps = np.random.default_rng(1).random(rows.shape) < 0.05
    return learn(np.where(gaps, np.nan, rows))


def test_the_planted_styles_are_recovered_from_rows_with_empty_cells(learned):
    rows, styles = planted(300, 2)
    found = np.zeros((3, 3))
    assert len(learned.styles) == 3
    np.add.at(found, (styles, likeliest_styles(learned, rows)), 1)
    assert sorted(found.argmax(axis=1)) == [0, 1, 2]
    assert found.max(axis=1).sum() >= 0.95 * len(rows)
    hips = learned.nodes["roofs"].gates[0][found.argmax(axis=1), 1]
    assert hips == pytest.approx([0.9, 0.1, 0.1], abs=0.1)


def test_the_planted_edge_is_found_and_none_to_mere_noise(learned):
    assert {"size", "garage"} in map(set, learned.edges)
    assert not any("symmetry" in edge for edge in learned.edges)


def test_samples_have_exact_zeros_as_often_as_the_data(learned):
    rows, _ = weighted_draws(learned, np.full((3000, len(COLUMNS)), np.nan), np.random.default_rng(0))
    garages = rows[:, INDEX["garage_width"]]
    assert (garages == 0).mean() == pytest.approx(0.3, abs=0.07)
    assert garages[garages != 0].min() > 1
    assert np.isnan(part(rows, "back_porch")).all()


def small_model():
    """Two styles. The garage's width follows the house's, and its depth its width."""
    size = Variable(("width",), np.array([10.0]), np.array([2.0]))
    garage = Variable(("garage_width", "garage_depth"), np.array([5.0, 6.0]), np.ones(2))
    nodes = {
        "size": Node(size, (), np.eye(2), (), np.array([[[-1.0]], [[1.0]]]), np.full((2, 1, 1), 0.5)),
        "garage": Node(
            garage,
            ("size",),
            np.array([[0.9, 0.1], [0.2, 0.8]]),
            (np.array([[0.7, 0.3], [0.1, 0.9]]),),
            np.array([[[-0.5, 0.0], [0.6, 0.0]], [[0.5, 0.3], [0.6, 0.0]]]),
            np.array([[[0.3, 0.2], [0.2, 0.4]]] * 2),
        ),
    }
    return Model(np.array([0.4, 0.6]), nodes)


def on_grid(**axes):
    rows = np.full((math.prod(map(len, axes.values())), len(COLUMNS)), np.nan)
    rows[:, indices(*axes)] = np.stack(np.meshgrid(*axes.values()), axis=-1).reshape(len(rows), -1)
    return rows


def test_the_chance_of_no_garage_and_the_density_of_garages_add_up_to_one():
    widths, garages = np.arange(0.1, 20, 0.2), np.arange(0.05, 11, 0.1)
    without = np.exp(log_likelihood(small_model(), on_grid(width=widths, garage_width=[0.0]))).sum() * 0.1
    having = np.exp(log_likelihood(small_model(), on_grid(width=widths, garage_width=garages))).sum() * 0.01
    assert without == pytest.approx(0.4 * (0.9 * 0.7 + 0.1 * 0.1) + 0.6 * (0.2 * 0.7 + 0.8 * 0.1), abs=1e-3)
    assert without + having == pytest.approx(1, abs=1e-3)


def test_conditioning_agrees_with_integrating_the_density():
    grid = on_grid(width=np.arange(2, 20, 0.2), garage_width=[6.2], garage_depth=np.arange(2, 11, 0.1))
    asked, density = indices("width", "garage_depth"), np.exp(log_likelihood(small_model(), grid))
    known = np.tile(row_of({"garage_width": 6.2}), (20_000, 1))
    rows, weights = weighted_draws(small_model(), known, np.random.default_rng(0))
    assert (rows[:, INDEX["garage_width"]] == 6.2).all()
    wanted = np.average(grid[:, asked], axis=0, weights=density)
    assert np.average(rows[:, asked], axis=0, weights=np.exp(weights)) == pytest.approx(wanted, abs=0.04)
    spread = np.cov(grid[:, asked].T, aweights=density)
    assert np.cov(rows[:, asked].T, aweights=np.exp(weights)) == pytest.approx(spread, abs=0.06)


def test_with_nothing_hidden_the_score_is_the_exact_marginal_likelihood(monkeypatch):
    monkeypatch.setattr("huizhou_addon.exterior.estimator.BLUR", 0.0)
    rows, ones = planted(30, 3)[0], np.ones((30, 1))
    variable = variable_of(("width",), rows)
    evidence = variable.evidence(rows)
    whole = Hierarchy(ones.sum(axis=0), {"size": first_fit(Family(variable, (), evidence, ones, True), ones, ones)})
    # One Student's t after another, each given the values before it.
    mean, count, freedom, scatter, total = 0.0, 0.02, 3, 0.2, 0.0
    for value in evidence.values[:, 0]:
        step = count / (count + 1) * (value - mean) ** 2
        total += math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)
        total -= math.log(math.pi * scatter * (count + 1) / count) / 2 + (freedom + 1) / 2 * math.log1p(step / scatter)
        mean, count, freedom, scatter = (mean * count + value) / (count + 1), count + 1, freedom + 1, scatter + step
    assert whole.score == pytest.approx(total)


def test_a_model_is_the_same_after_json_and_the_first_format_still_opens():
    rows = on_grid(width=[8.0, 12.0], garage_width=[0.0, 5.0], garage_depth=[np.nan])
    wanted = log_likelihood(small_model(), rows)
    again = model_from_json(json.loads(json.dumps(model_to_json(small_model()))))
    assert log_likelihood(again, rows) == pytest.approx(wanted)
    assert log_likelihood(read_model(FIXTURE), rows) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.update(huizhou_exterior_model=2), "newer"),
        (lambda d: d.pop("huizhou_exterior_model"), "some other kind"),
        (lambda d: d.update(styles=[0.5, 0.6]), "damaged"),
        (lambda d: d.update(attributes={}), "damaged"),
        (lambda d: d["attributes"]["size"].update(parents=["garage"]), "damaged"),
        (lambda d: d["attributes"]["size"].update(covariances=[[[-1]], [[1]]]), "damaged"),
        (lambda d: d["attributes"]["garage"].update(centre=[None, 1]), "damaged"),
    ],
)
def test_a_spoiled_model_is_refused(spoil, message):
    document = model_to_json(small_model())
    spoil(document)
    with pytest.raises(InputError, match=message):
        model_from_json(document)


def test_a_constant_measure_is_refused_but_a_town_without_garages_is_not():
    rows, _ = planted(30, 0)
    rows[:, indices("garage_width", "hip_roof")] = 0
    check_rows(rows)
    rows[:, INDEX["height"]] = 6
    with pytest.raises(InputError, match=r"height is 6 for every building.*leave it out"):
        check_rows(rows)


def test_the_shipped_model_is_whole_and_says_that_it_is_synthetic():
    assert len(COLUMNS) == 49
    assert set(COLUMNS) - set(shipped_model().columns) == {"floor_1_share"}
    assert shipped_model().is_synthetic
    assert "none was surveyed" in shipped_model().source
