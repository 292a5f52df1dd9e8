from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from support.solids import solids_of, tree_of

from huizhou_addon import House
from huizhou_addon.geometry.assembly import Detail, Role
from huizhou_addon.house.assembly import build_house, units_of
from huizhou_addon.house.presets import preset
from huizhou_addon.style.recommender import completed

FRONT_DOOR = {"door_side": "front", "matou_position": "left_right", "frontage": "wall", "door_number": "single"}
ON_THE_FLOOR = {"altar", "square table", "armchair", "tea table", "vat"}


def dwelling(plan="ao", width=11, depth=12, floors=2, gable="matou", frame="chuandou"):
    features = {**FRONT_DOOR, "plan": plan, "floors": floors, "gable": gable, "frame_type": frame, "cost": "rich"}
    return completed(House(f"{plan} {width}", 0, 0, width, depth, features=features))


def kinds(house):
    return [piece.kind for piece in build_house(house).assembly.pieces if piece.component == "furniture"]


@pytest.mark.parametrize("house", [dwelling(), completed(preset("hall").house("hall"))], ids=["dwelling", "hall"])
def test_a_hall_is_furnished_and_can_be_seen_from_its_sky_well(house):
    assembly, (unit, *_) = build_house(house).assembly, units_of(house)
    assert set(kinds(house)) >= {"altar", "square table", "armchair", "scroll", "couplet", "plaque", "vat"}
    is_furniture = np.array([piece.component == "furniture" for piece in assembly.pieces])[assembly.solid_pieces]
    assert set(assembly.solid_details[is_furniture]) == {Detail.FULL}
    solids, well = solids_of(assembly), next(each for each in unit.terraces if each.kind == "sky well")
    building = tree_of(solid for solid in solids if solid.component not in ("furniture", "lantern"))
    eye = np.array([*np.mean(well.outline, axis=0), unit.halls[0].floor + 1.5])
    for kind in ("altar", "scroll", "plaque"):
        sight = next(solid for solid in solids if solid.kind == kind).points.mean(axis=0) - eye
        assert building.ray_cast(eye, sight / np.linalg.norm(sight), np.linalg.norm(sight))[0] is None, kind


@pytest.mark.parametrize(
    "house",
    [
        dwelling("ao", 7, 7),
        dwelling("block", 4.5, 6, 1, "plain"),
        dwelling("hui", 9, 13, 3, "hipped"),
        dwelling("h", 14, 12, 2, "overhanging", "tailiang"),
        dwelling("ri", 12, 20),
    ],
    ids=lambda house: house.id,
)
def test_furniture_is_clear_of_the_building_and_of_itself(house):
    solids = solids_of(build_house(house).assembly)
    building = tree_of(solid for solid in solids if solid.component not in ("furniture", "platform"))
    things = [solid for solid in solids if solid.component == "furniture" and solid.kind != "screen"]
    assert things and not [solid.kind for solid in things if solid.tree.overlap(building)]
    standing = [solid for solid in things if solid.kind in ON_THE_FLOOR]
    assert not [(a.kind, b.kind) for a, b in combinations(standing, 2) if a.tree.overlap(b.tree)]


def test_the_plaque_has_the_users_words_and_a_hall_can_be_left_bare():
    def ink(words):
        assembly = build_house(replace(dwelling(), overrides={"hall_plaque": words})).assembly
        on_plaque = np.array([piece.kind == "plaque" for piece in assembly.pieces])[assembly.solid_pieces]
        return int((on_plaque[assembly.mesh.solids] & (assembly.mesh.roles == Role.INK)).sum())

    assert 0 == ink("") < ink("一") < ink("敬愛堂")
    assert kinds(replace(dwelling(), overrides={"furnishing": "bare"})) == []


def test_a_narrow_middle_bay_still_has_its_altar():
    house = dwelling(width=12.5, depth=11.5, frame="tailiang")
    house = replace(house, overrides={"bay_width": 3.0})
    assert units_of(house)[0].halls[0].half < 1.35
    assert "altar" in kinds(house)
