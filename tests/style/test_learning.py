import importlib.util
import itertools
import json
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support import sketches, surveys

from huizhou_addon import InputError, generate_features, optimize_layout, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.io.native.style_files import read_style
from huizhou_addon.style import estimator, pomegranate_learner
from huizhou_addon.style.choice import checked_network, in_style
from huizhou_addon.style.estimator import fit_tables
from huizhou_addon.style.network import VALUES, default_network, default_style
from huizhou_addon.style.survey import EMPTY, NAMES, Survey

CIRCLE = """"door_side": {"parents": ["matou_position"], "values": ["front", "right", "back", "left"],
    "weights": {"left_right": [1, 1, 1, 1], "front_back": [1, 1, 1, 1], """
needs_pomegranate = pytest.mark.skipif(
    importlib.util.find_spec("pomegranate") is None, reason="POMEGRANATE IS NOT INSTALLED, so it goes untested"
)


def error(network, truth):
    """The chance that a feature of a house is drawn wrongly, given its parents, for the worst feature."""
    houses, worst = surveys.drawn(truth, 2000, seed=9), 0.0
    for name, node in truth.items():
        wrong = np.abs(network[name].table - node.table).sum(axis=-1) / 2
        worst = max(worst, wrong[tuple(houses.column(parent) for parent in node.parents)].mean())
    return worst


def test_a_known_networks_tables_come_back_from_samples_with_empty_cells():
    truth = surveys.planted()
    survey = surveys.drawn(truth, 3000, empty=0.2)
    assert (survey.cells != EMPTY).all(axis=1).mean() < 0.02
    gapped, whole = (error(fit_tables(default_network(), rows), truth) for rows in (survey, surveys.drawn(truth, 3000)))
    assert gapped < min(1.5 * whole, 0.1) < 0.25 < error(default_network(), truth)


def test_em_is_not_misled_where_counting_the_filled_cells_would_be():
    """The surveyor seldom noted the cost of a house with stepped walls."""
    truth = surveys.planted()
    cells = surveys.drawn(truth, 3000).cells.copy()
    unseen = (cells[:, NAMES.index("wall_type")] == 1) & (np.arange(len(cells)) % 10 < 7)
    cells[unseen, NAMES.index("cost")] = EMPTY
    by_em, counted = (
        fit_tables(default_network(), Survey(rows))["wall_type"].table for rows in (cells, cells[~unseen])
    )
    assert (
        np.abs(by_em - truth["wall_type"].table).max() < 0.06 < 0.2 < np.abs(counted - truth["wall_type"].table).max()
    )


def test_with_no_prior_the_tables_are_the_papers_counts_and_an_empty_row_is_uniform():
    cells = np.zeros((5, len(NAMES)), int)
    cells[:2, NAMES.index("wall_type")] = 1
    table = fit_tables(default_network(), Survey(cells), prior=0)["wall_type"].table
    np.testing.assert_allclose(table, [[0.6, 0.4], [0.5, 0.5], [0.5, 0.5]])


def test_a_thin_survey_tilts_the_rows_that_it_missed_and_leaves_the_columns_that_it_lacks():
    cells = np.full((8, len(NAMES)), EMPTY)
    cells[:, [NAMES.index("cost"), NAMES.index("wall_type")]] = 0, 1
    learned, shipped = fit_tables(default_network(), Survey(cells)), default_network()
    assert 0.85 < learned["wall_type"].table[0, 1] < 1
    assert 2 * shipped["wall_type"].table[2, 1] < learned["wall_type"].table[2, 1] < 0.85
    assert all(learned[name] is shipped[name] for name in NAMES if name not in ("cost", "wall_type"))


@needs_pomegranate
def test_numpy_agrees_with_pomegranates_own_fit_of_whole_rows():
    from pomegranate.bayesian_network import BayesianNetwork

    survey = surveys.drawn(surveys.planted(), 1500)
    ours = fit_tables(default_network(), survey, prior=0)
    structure = [tuple(map(NAMES.index, ours[name].parents)) for name in NAMES]
    for name, theirs in zip(NAMES, BayesianNetwork(structure=structure).fit(survey.cells).distributions, strict=True):
        np.testing.assert_allclose(theirs.probs[0].numpy(), ours[name].table, atol=1e-6)


@needs_pomegranate
def test_the_two_learners_agree_with_a_prior_and_empty_cells():
    survey = surveys.drawn(surveys.planted(), 120, empty=0.05)
    ours, theirs = (
        fit_tables(default_network(), survey),
        pomegranate_learner.learn_network(default_network(), survey, 3.0),
    )
    assert max(np.abs(ours[name].table - theirs[name].table).max() for name in NAMES) < 2e-4


@needs_pomegranate
def test_a_round_of_em_weighs_each_way_to_fill_a_row_as_pomegranate_does():
    network, row = surveys.planted(), surveys.drawn(surveys.planted(), 1).cells
    gaps = [NAMES.index(name) for name in ("host", "cost", "floors", "matou_level")]
    row[:, gaps] = EMPTY
    ways = np.repeat(row, 4 * 3 * 3 * 5, axis=0)
    ways[:, gaps] = list(itertools.product(*(range(len(VALUES[NAMES[gap]])) for gap in gaps)))
    weights = pomegranate_learner.as_model(network).log_probability(ways).softmax(0).numpy()
    for name, counts in estimator._expected_counts(network, row).items():
        theirs = np.zeros(counts.shape)
        np.add.at(theirs, tuple(Survey(ways).column(variable) for variable in network[name].scope), weights)
        np.testing.assert_allclose(counts, theirs, atol=1e-5)


@needs_pomegranate
@pytest.mark.parametrize("structure", ["tree", "search"])
def test_the_structure_search_finds_a_planted_link(structure):
    cells = surveys.drawn(surveys.with_a_new_link(), 300, empty=0.03).cells
    cells[:, [name not in ("host", "door_shape", "door_bay", "lanterns", "plan") for name in NAMES]] = EMPTY
    cells[:, NAMES.index("plan")] = 1
    learned = pomegranate_learner.learn_network(default_network(), Survey(cells), 3.0, structure)
    assert {"lanterns", "door_shape"} in [set(node.scope) for node in learned.values()]
    assert learned["plan"].parents == ()
    if structure == "search":
        assert learned["door_bay"].parents == ()
        assert learned["lanterns"].table[:2].diagonal().min() > 0.8


@needs_pomegranate
def test_the_command_learns_a_style_that_the_sampler_follows_and_the_site_file_keeps(tmp_path, monkeypatch, capsys):
    def share_of_beasts(*line):
        assert main(["features", *line, "-o", "done.geojson"]) == 0
        return np.mean([house.features["matou_type"] == "beast" for house in read_site("done.geojson").houses])

    monkeypatch.chdir(tmp_path)
    assert main(["learn", "style", str(surveys.beasts(tmp_path / "s.csv")), "-o", "宏村.json"]) == 0
    assert "The same in every house: matou_type = beast, door_shape = round." in capsys.readouterr().err
    style = read_style(Path("宏村.json"))
    assert style["name"] == "宏村" and "30 rows of 's.csv'; model-authored" in style["source"]
    write_site(optimize_layout(sketches.town(27)), "placed.geojson")
    assert share_of_beasts("placed.geojson", "--style", "宏村.json") > 0.8
    assert share_of_beasts("done.geojson", "--seed", "1") > 0.8
    assert share_of_beasts("done.geojson", "--style", "huizhou") < 0.15


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("learn style few.csv", "few.csv: too few houses with features (4); add some, to make at least 5"),
        ("learn style s.csv", "install this package with its [learn] extra"),
        ("learn style s.csv --structure tree", "at least 30 houses; add some, or keep the structure"),
        ("learn style s.csv --prior nan", "prior is nan"),
        ("learn style", "or --blank"),
        ("features example --style s.csv", "s.csv: not valid JSON"),
    ],
)
def test_refusals_say_what_to_do(tmp_path, monkeypatch, capsys, line, message):
    monkeypatch.chdir(tmp_path)
    for module in ("torch", "pomegranate.distributions"):
        monkeypatch.setitem(sys.modules, module, None)
    surveys.beasts(tmp_path / "few.csv", 4), surveys.beasts(tmp_path / "s.csv", 12)
    assert main([*line.split(), "-o", "a.json"]) == 2
    assert message in capsys.readouterr().err and not Path("a.json").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"huizhou_style": 2', '"huizhou_style": 3', "newer Huizhou"),
        ('"huizhou_style": 2', '"type": "FeatureCollection"', "not a style"),
        ('"footprint": {', '"colour": {', "no feature 'colour'"),
        ('"parents": ["footprint"]', '"parents": ["colour"]', "no feature 'colour'"),
        ('"parents": ["door_side"]', '"parents": ["matou_position"]', "weights for 'left_right'"),
        (
            '"door_side": {"parents": [], "values": ["front", "right", "back", "left"], "weights": {',
            CIRCLE,
            "round in a circle",
        ),
        ('["host", "footprint"]', '["host", "host"]', "each once"),
        ("[25, 55, 20]", "[25, -55, 20]", "needs 3 weights"),
        ("[25, 55, 20]", "[NaN, 1, 1]", "needs 3 weights"),
        ('"commoner small"', '"commoner"', "weights for 'commoner small'"),
        ('"weights": {', '"weights": 0, "w": {', "needs its parents, values and weights"),
    ],
)
def test_a_damaged_style_in_a_site_is_refused_with_the_cause(old, new, message):
    with pytest.raises(InputError, match=f"the site's style: .*{message}"):
        generate_features(in_style(sketches.row(), json.loads(json.dumps(default_style()).replace(old, new, 1))))


def test_the_order_of_a_styles_keys_does_not_matter():
    network = checked_network(json.loads(json.dumps(default_style(), sort_keys=True)))
    assert all(np.array_equal(node.table, default_network()[name].table) for name, node in network.items())


def test_a_site_file_of_format_1_keeps_its_style():
    site = read_site(Path(__file__).parents[1] / "fixtures" / "styled_format_1.geojson")
    assert generate_features(replace(site, houses=site.houses[:1])).houses[0].features["door_shape"] == "round"
    assert checked_network(site.extra["huizhou_village_style"])["door_shape"].table[:, 2].min() > 0.8
