import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from huizhou_addon import House, InputError, grammar
from huizhou_addon.house.assembly import GRAMMAR, build_house
from huizhou_addon.house.edits import edited, without_override
from huizhou_addon.house.presets import preset
from huizhou_addon.kit.catalogue import PARTS, part_mesh
from huizhou_addon.site.features import FEATURES, SIDES
from huizhou_addon.style.recommender import completed

SIXTEEN = [
    "platform",
    "column_base",
    "column",
    "beam",
    "beam_pole",
    "purlin",
    "wall",
    "door",
    "window",
    "gatehouse",
    "door_step",
    "matou_wall",
    "rafter",
    "roof",
    "tile",
    "ridge",
]


def house(name="f", **changes):
    made = completed(preset(name).house(name))
    for key, value in changes.items():
        made = edited(made, key, value)
    return made


def pieces(made, kind):
    return [piece for piece in build_house(made).assembly.pieces if piece.kind == kind]


def fingerprint(made):
    assembly = build_house(made).assembly
    placed = assembly.placements
    return (
        assembly.mesh.vertices.tobytes(),
        placed.parts,
        placed.positions.tobytes(),
        placed.scales.tobytes(),
        assembly.pieces,
    )


def test_every_component_is_built_after_what_it_rests_on():
    assembly = build_house(house()).assembly
    steps = {}
    for piece, step in zip(assembly.solid_pieces, assembly.solid_steps, strict=True):
        steps.setdefault(assembly.pieces[piece].component, []).append(step)
    assert set(steps) >= {*SIXTEEN, "floor", "stair", "gallery", "lattice_screen", "drum_stone", "lantern"}
    for name, own in steps.items():
        assert 0 < min(own) <= max(own) < 1
        assert all(max(steps.get(support, [0])) < min(own) for support in GRAMMAR.components[name].rests_on)


@pytest.mark.parametrize("level", range(1, 6))
@pytest.mark.parametrize("wall_type", ["symmetric", "stepped"])
def test_a_matou_wall_of_n_levels_has_its_copings(level, wall_type):
    copings = pieces(house(plan="block", matou_level=level, wall_type=wall_type), "coping")
    assert len(copings) == 2 * (2 * level - 1 if wall_type == "symmetric" else level)


@pytest.mark.parametrize(
    ("plan", "wells", "ridges"), [("block", 0, 1), ("ao", 1, 1), ("hui", 1, 2), ("h", 2, 1), ("ri", 2, 3)]
)
def test_the_five_plans(plan, wells, ridges):
    made = house(plan=plan, depth=19)
    assert (len(pieces(made, "sky well")), len(pieces(made, "ridge"))) == (wells, ridges)


def middle_of(made, component):
    assembly = build_house(made).assembly
    mesh = assembly.mesh
    chosen = np.array([piece.component == component for piece in assembly.pieces])[assembly.solid_pieces[mesh.solids]]
    points = mesh.vertices[mesh.corners[np.repeat(chosen, mesh.face_sizes)]]
    return (points.min(axis=0) + points.max(axis=0))[:2] / 2


@pytest.mark.parametrize("position", ["left_right", "front_back"])
@pytest.mark.parametrize("side", SIDES)
def test_doors_and_windows_are_on_the_side_and_in_the_bay_asked_for(side, position):
    made = house(
        width=16, depth=16, door_side=side, door_bay="left", matou_position=position, window_side=side, gatehouse="none"
    )
    turn = SIDES.index(side) * math.pi / 2
    along, outward = np.array([math.cos(turn), math.sin(turn)]), np.array([math.sin(turn), -math.cos(turn)])
    assert middle_of(made, "door") == pytest.approx(8 * outward - 4 * along, abs=0.3)
    assert middle_of(made, "window") @ outward == pytest.approx(8, abs=0.3)


@pytest.mark.parametrize(
    "name", [name for name in FEATURES if name != "host"]
)  # a host acts through the other features
def test_each_value_of_each_feature_makes_its_own_house(name):
    values = FEATURES[name].values
    assert len({fingerprint(house(width=16, depth=18, **{name: value})) for value in values}) == len(values)


@cache
def preset_fingerprint(name):
    return fingerprint(house(name))


@pytest.mark.parametrize("name", [name for name, rule in GRAMMAR.rules.items() if not rule.as_text])
def test_each_rule_can_be_overridden_and_reset(name):
    rule = GRAMMAR.rules[name]
    presets = {"yard": "courtyard", "party_wall": "townhouse", "pent_roof": "townhouse", "boarding": "townhouse"}
    presets |= {"pavilion_plan": "pavilion", "shop_jetty": "i", "roof_type": "townhouse", "facade_grid": "townhouse"}
    base = house(chosen := presets.get(name) or presets.get(rule.component, "h"))
    if name == "roof_form":  # no preset has a roof that one slope could replace
        base = house("a", gable="plain", roof_form="two_slopes")
    changed = [edited(base, name, value) for value in rule.choices or rule.limits]
    assert fingerprint(changed[0]) != fingerprint(changed[1])
    before = fingerprint(without_override(base, name)) if name in base.overrides else preset_fingerprint(chosen)
    assert fingerprint(without_override(changed[0], name)) == before


def test_rules_follow_from_an_override():
    assert build_house(house(column_diameter=0.2)).parameters.purlin_diameter == pytest.approx(0.15)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("floors", 4, "1 to 3"),
        ("roof_slope", "nan", "20 to 30"),
        ("width", 99, "2 to 60 m"),
        ("door_shape", "oval", "square, arched, round"),
        ("colour", 1, "no parameter 'colour'"),
    ],
)
def test_a_value_out_of_range_is_refused_with_the_range(name, value, message):
    with pytest.raises(InputError, match=message):
        house(**{name: value})


def test_houses_age_differently_and_one_house_is_always_the_same():
    assert fingerprint(house()) == fingerprint(house())
    assert len({build_house(replace(house(), seed=seed)).parameters.age for seed in range(5)}) == 5


@pytest.mark.parametrize("name", PARTS)
def test_kit_parts_are_finite(name):
    assert len(part_mesh(name).face_sizes)
    assert np.isfinite(part_mesh(name).vertices).all()


def test_a_bad_addition_is_refused_and_changes_nothing():
    before = list(GRAMMAR.components)
    for entry, message in (
        (grammar.Component("urn", ("cloud",), print), "rests on cloud"),
        (grammar.Component("platform", ("ridge",), print), "in a circle"),
        (grammar.Rule("floors", "", len, (0, 1)), "is a feature"),
    ):
        with pytest.raises(InputError, match=message):
            grammar.add(entry)
    assert list(GRAMMAR.components) == before


def test_a_script_can_stand_in_for_a_rule_and_a_circle_is_named():
    rule = grammar.Rule("column_diameter", "column", lambda p: p.purlin_diameter, (0.1, 0.5))
    grammar.add(rule)
    try:
        with pytest.raises(InputError, match="column_diameter → purlin_diameter → column_diameter"):
            build_house(house())
    finally:
        grammar.remove(rule)
    assert build_house(house()).parameters.column_diameter > 0.2
    with pytest.raises(InputError, match="template is 'tower'"):
        build_house(House("h", 0, 0, 5, 5, template="tower"))
