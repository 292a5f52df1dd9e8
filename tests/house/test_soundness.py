"""Seeded houses from the whole range, checked as geometry."""

import math
import os
import random
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import numpy as np
import pytest
from support.solids import floating, solids_of, tree_of, unsound_faces

from huizhou_addon import House
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.house.assembly import GRAMMAR, build_house, set_out
from huizhou_addon.house.parameters import Parameters
from huizhou_addon.house.presets import presets
from huizhou_addon.site.features import FEATURES, OVERHANG_M
from huizhou_addon.style.recommender import completed

SEEDS = int(os.environ.get("HUIZHOU_SEEDS", 60))
TIMBER = {"column", "beam", "beam_pole", "purlin", "floor", "stair", "rafter"}
DOWN = (0, 0, -1)
MODEST = [f"{gable} {plan}" for gable in FEATURES["gable"].values[1:] for plan in (*FEATURES["plan"].values, "shed")]


def random_house(seed):
    """Any mix of features, likely or not. Half the houses have a few rules overridden, anywhere in their range."""
    chance = random.Random(seed)
    template = GRAMMAR.templates["house" if seed % 10 else chance.choice(("hall", "yamen", "pavilion", "compound"))]
    limits = {"house": ((3, 20), (3, 20)), "compound": ((12, 30), (9, 30))}.get(
        template.name, (template.widths, template.depths)
    )
    width, depth = (chance.choice((low, high, *(chance.uniform(low, high) for _ in range(6)))) for low, high in limits)
    if seed % 10 in (3, 7):
        template, depth = GRAMMAR.templates["townhouse"], min(depth, 16)
    if seed % 10 == 5:
        width, depth = chance.uniform(2, 5), chance.uniform(2, 30)
    features = {name: chance.choice(feature.values) for name, feature in FEATURES.items()}
    rules = chance.sample([r for r in GRAMMAR.rules.values() if not r.as_text], 6) if chance.random() < 0.5 else []
    overrides = {
        rule.name: chance.choice(rule.choices) if rule.choices else chance.uniform(*rule.limits) for rule in rules
    }
    if template.name == "townhouse":
        names = ("roof_type", "party_outline", "pent_roof", "upper_wall", "shared_walls")
        overrides |= {name: chance.choice(GRAMMAR.rules[name].choices) for name in names}
    return House(f"seed {seed}", 0, 0, width, depth, features=features, template=template.name, overrides=overrides)


def modest_house(gable, plan):
    """Each gable on each plan, just deep enough for it; and a shed under one slope."""
    features = {"gable": gable, "plan": plan.replace("shed", "block"), "floors": 1, "cost": "poor", "gatehouse": "none"}
    features |= {"door_side": "front", "matou_position": "left_right"}
    depth = {"shed": 3.5, "block": 6, "ao": 7, "hui": 12, "h": 10, "ri": 18}[plan]
    return completed(House(f"{gable} {plan}", 0, 0, 7.5, depth, features=features))


@lru_cache(maxsize=1)
def built(case):
    if case in MODEST:
        house = modest_house(*case.split())
    else:
        house = random_house(case) if isinstance(case, int) else completed(presets()[case].house(case))
    if isinstance(case, int) and case % 3:
        house = replace(house, overrides={**house.overrides, "age": case % 3 - 1})
    true = build_house(house).assembly
    return house, true, true.aged()


def walls_of(house):
    """Each wall, with functions from the building's frame to the wall's and back."""
    for unit in set_out(Parameters(house, GRAMMAR.rules)):
        for wall in unit.walls:
            cos, sin = math.cos(unit.angle), math.sin(unit.angle)
            origin = np.array([unit.x + wall.x * cos - wall.y * sin, unit.y + wall.x * sin + wall.y * cos, 0])
            cos, sin = math.cos(unit.angle + wall.angle), math.sin(unit.angle + wall.angle)
            yield unit, wall, origin, np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def roofs_above_walls(house, solids):
    roofs = np.concatenate([solid.points for solid in solids if solid.component in ("roof", "ridge", "tile")])
    parapets = tree_of(solid for solid in solids if solid.kind == "parapet")
    for unit, wall, origin, axes in walls_of(house):
        is_gate_wall = house.template in ("hall", "yamen") and wall is unit.walls[0]
        thickness, local = unit.parameters.wall_thickness, (roofs - origin) @ axes
        against = (abs(local[:, 1] - thickness) < 0.1) & (local[:, 0] > 0.1) & (local[:, 0] < wall.length - 0.1)
        if unit.gardens:  # the house's own eave hangs over its yard
            against &= abs(roofs[:, 1]) > house.depth / 2 + OVERHANG_M + 0.1
        if wall.under_roof:  # the roof passes over all of it but its steps
            against &= np.any(
                [(local[:, 0] > low + 0.1) & (local[:, 0] < high - 0.1) for low, high, _ in wall.steps], 0
            )
        for along, _, height in local[against].tolist() if wall.steps and not is_gate_wall else ():
            tops = [
                parapets.ray_cast(origin + axes @ (along + shift, thickness / 2, 99), DOWN)[0]
                for shift in (-0.03, 0.03)
            ]
            if max(top.z if top else 0 for top in tops) < height:
                yield f"roof above its wall, {along:.2f} along"
                break


def open_wall_tops(house, solids):
    """Where a roof passes over a wall, the wall reaches into its deck and no further."""
    decks = tree_of(solid for solid in solids if solid.component == "roof")
    lime = tree_of(solid for solid in solids if solid.role == Role.LIME)
    for unit, wall, origin, axes in walls_of(house):
        if unit.parameters.gable == "matou" or unit.gardens or house.template not in ("house", "compound"):
            continue
        for along in np.arange(0.05, wall.length - 0.04, 0.23).tolist():
            above = origin + axes @ (along, 0.004, 99)
            top, deck = lime.ray_cast(above, DOWN)[0], decks.ray_cast(above, DOWN)[0]
            deck = deck or decks.ray_cast(above + 0.015 * axes[:, 0], DOWN)[0]  # the hairline of a valley, under tiles
            is_coped = any(low - 0.02 < along < high + 0.02 for low, high, _ in wall.steps)
            if not is_coped and (top is None or deck is None or not 0 < deck.z - top.z < 0.045):
                yield f"wall does not meet its roof, {along:.2f} along"
                break


def stray_timber(solids):
    timbers = [solid for solid in solids if solid.component in TIMBER]
    decks = tree_of(solid for solid in solids if solid.component == "roof")
    masonry = tree_of(solid for solid in solids if solid.component in ("wall", "matou_wall") and solid.role is not None)
    for solid in timbers:
        if solid.tree.overlap(masonry):
            yield f"{solid.kind} through a wall at {solid.points.mean(axis=0).round(1)}"
        for x, y, z in solid.points.tolist():
            roof = decks.ray_cast((x, y, 99), DOWN)[0]
            if (roof is not None and z > roof.z + 0.005 and solid.kind != "hip rafter") or (
                roof is not None and z > roof.z + 0.05
            ):
                yield f"{solid.kind} through the roof at {x:.1f} {y:.1f}"
                break


def bad_openings(house, solids):
    lime = tree_of(solid for solid in solids if solid.role == Role.LIME)
    fittings = {}
    for solid in solids:
        if solid.component in ("door", "window", "gatehouse", "shop_front") and solid.kind != "tile":
            fittings.setdefault((solid.component, solid.piece), []).append(solid.points)
    fittings = {key: np.concatenate(points) for key, points in fittings.items()}
    for unit, wall, origin, axes in walls_of(house):
        for opening in wall.openings:
            start = origin + axes @ (opening.centre, -0.01, opening.sill + opening.height / 2)
            if lime.ray_cast(start, axes[:, 1], unit.parameters.wall_thickness + 0.02)[0] is not None:
                yield f"{opening.kind} is not a real opening"
        bounds = []
        for (component, _), points in fittings.items():
            local = (points - origin) @ axes
            low, high = local.min(axis=0), local.max(axis=0)
            if -1.3 < low[1] < 0.01 and high[1] < 0.45 and 0.45 < (low[0] + high[0]) / 2 < wall.length - 0.45:
                bounds.append((component, low[::2], high[::2]))
                if low[0] < 0 or high[0] > wall.length or high[2] > wall.headroom(low[0] + 0.35, high[0] - 0.35) + 0.1:
                    yield f"{component} leaves its wall"
        for (a, a_low, a_high), (b, b_low, b_high) in combinations(bounds, 2):
            belong_together = {a, b} in ({"door", "gatehouse"}, {"shop_front"})
            if not belong_together and (a_low < b_high).all() and (b_low < a_high).all():
                yield f"{a} collides with {b}"


def unsupported(solids):
    for name, component in GRAMMAR.components.items():
        own = [solid for solid in solids if solid.component == name]
        if component.rests_on:
            for solid in floating(own, [solid for solid in solids if solid.component in component.rests_on]):
                yield f"{name} {solid.kind} floats at {solid.points.mean(axis=0).round(1)}"


@pytest.mark.parametrize("case", [*presets(), *MODEST, *range(SEEDS)])
def test_building_is_sound(case):
    """At its own age, new and at its oldest. The checks that go by the setting-out are made on the true house."""
    house, true, aged = built(case)
    straight, solids = solids_of(true), solids_of(aged)
    faults = [
        *unsound_faces(true),
        *unsound_faces(aged),
        *roofs_above_walls(house, straight),
        *open_wall_tops(house, straight),
        *stray_timber(solids),
        *bad_openings(house, straight),
        *unsupported(solids),
    ]
    assert not faults, f"{faults[:6]} in {house}"


def _shifted(solids, component, shift):
    return [replace(solid, points=solid.points + shift) if solid.component == component else solid for solid in solids]


def test_each_check_can_fail():
    house, assembly, _ = built("plain shed")
    assert any(open_wall_tops(house, _shifted(solids_of(assembly), "roof", (0, 0, 0.1))))
    house, assembly, _ = built("e")
    solids = solids_of(assembly)
    assert any(roofs_above_walls(house, _shifted(solids, "roof", (0, 0, 1.0))))
    assert any("through the roof" in fault for fault in stray_timber(_shifted(solids, "purlin", (0, 0, 0.3))))
    assert any("through a wall" in fault for fault in stray_timber(_shifted(solids, "purlin", (0.4, 0, 0))))
    assert any(bad_openings(house, _shifted(solids, "window", (0, 0, 5.0))))
    assert any(unsupported(_shifted(solids, "column_base", (0, 0, 0.3))))
    corners = assembly.mesh.corners.copy()
    corners[:4] = corners[3::-1]
    assert any(
        "flipped" in fault for fault in unsound_faces(replace(assembly, mesh=replace(assembly.mesh, corners=corners)))
    )
