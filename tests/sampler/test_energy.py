"""The kernel's running energy against a whole evaluation in shapely."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from support import judge, sketches

from huizhou_addon import Archway, LayoutSettings, Site
from huizhou_addon.runs import finish
from huizhou_addon.sampler import layout_records as records
from huizhou_addon.sampler.annealer import Effort, run_chains
from huizhou_addon.sampler.bodies import Bodies
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.layout_arrays import pack
from huizhou_addon.sampler.layout_problem import LayoutProblem, brought_ashore
from huizhou_addon.site.plan import box_corners


def separation(a, b):
    """From the Minkowski difference: how far the origin lies beyond the furthest of its edges."""
    hull = shapely.multipoints((a[:, None] - b).reshape(-1, 2)).convex_hull.simplify(1e-7)
    ring = np.array(shapely.geometry.polygon.orient(hull).exterior.coords)
    edges = np.diff(ring, axis=0)
    return (-(ring[:-1] * edges[:, ::-1] * (1, -1)).sum(axis=1) / np.hypot(*edges.T)).max()


def skew(a, b):
    return abs(math.sin(math.remainder(math.atan2(a[1], a[0]) - math.atan2(b[1], b[0]), math.pi / 2)))


def overlap_cost(depth):
    return depth * (0.05 + min(depth, 1)) if depth > 0 else 0


def tangent_polygon_area(points):
    shape = shapely.box(-1e4, -1e4, 1e4, 1e4)
    for angle in np.arange(16) * math.pi / 8:
        reach = (points @ (math.cos(angle), math.sin(angle))).max()
        shape = shape.intersection(
            shapely.affinity.rotate(shapely.box(-1e5, -1e5, reach, 1e5), angle, (0, 0), use_radians=True)
        )
    return shape.area


def whole_energy(problem, boxes, passages):
    rules = {
        name: float(value)
        for name, value in zip(records.RULES.names, problem.kernel_rules(0, swaps=False)[0], strict=True)
    }
    corners, ground, free = box_corners(boxes), box_corners(problem.obstacles.boxes), ~problem.sketch.locked
    hard = soft = turn = 0.0
    for a, b in combinations(range(len(boxes)), 2):
        if free[a] or free[b]:
            gap = separation(corners[a], corners[b])
            hard += overlap_cost(rules["clearance"] - gap) + ((a, b) in passages) * overlap_cost(
                rules["passage"] + rules["clearance"] - gap
            )
            soft += rules["sliver"] * max(min(gap, 4 * (rules["passage"] - gap)), 0)
            soft += rules["neighbour_distance"] * (np.clip(gap, 0, rules["house_reach"]) - rules["house_reach"])
            turn += rules["neighbour_angle"] * skew(boxes[a, 2:4], boxes[b, 2:4]) * np.clip(1 - gap / 2, 0, 1)
    for house in np.flatnonzero(free):
        box, drawn = boxes[house], problem.sketch.boxes[house]
        roads = [(rules["road_reach"], skew(box[2:4], problem.rest_directions[house]))]
        for other, shape, kind in zip(problem.obstacles.boxes, ground, problem.obstacles.kinds, strict=True):
            gap = separation(corners[house], shape)
            hard += overlap_cost(rules["clearance"] - gap) * (rules["keep_clear"] if kind == records.KEEP_CLEAR else 1)
            if kind == records.ROAD and gap < rules["road_reach"]:
                roads.append((max(gap, 0), skew(box[2:4], other[2:4])))
        nearest = min(roads)[0]
        way = math.hypot(*(box - drawn)[:2], *(3 * (box - drawn)[2:4]))
        soft += rules["stay"] * (way**2 if way < 8 else 16 * min(way, 10) - 64 + 4 * max(way - 10, 0))
        soft += (
            rules["road"] * problem.road_pull[house] * abs(nearest - rules["setback"])
            + rules["keep_size"] * ((box - drawn)[4:] ** 2).sum()
        )
        turn += rules["rotation"] * min(angle + 0.15 * (gap - nearest) for gap, angle in roads)
        turn += rules["orientation"] * (1 - np.dot((box[3], -box[2]), (rules["facing_x"], rules["facing_y"])))
    return hard, soft + rules["hull"] * tangent_polygon_area(corners.reshape(-1, 2)), turn


EVERY_RULE = LayoutSettings(
    neighbour_angle=1,
    neighbour_distance=1,
    hull_area=0.5,
    orientation=0.5,
    facing=140,
    resize_tolerance=0.15,
    archway_passage=2,
)


@pytest.mark.parametrize("settings", [LayoutSettings(), EVERY_RULE], ids=["default, with swaps", "every rule"])
def test_running_energy_equals_a_whole_evaluation(settings):
    site = sketches.town(16, dense=True)
    site = replace(site, archways=(Archway("arch", site.houses[0].x, site.houses[0].y, 0.4),))
    problem, passages = LayoutProblem.of(site, settings), {(0, 1), (2, 3)}
    plan = brought_ashore(problem.sketch)
    # Stopped while overlaps are still cheap, so that every term is at work.
    effort = Effort(sweeps=400, chains=4, roam=15, temperature=1.0, hard_weight=0.3, final_hard_weight=0.6, swaps=True)
    packed = pack(problem, plan, [np.flatnonzero(~plan.locked)], passages, effort.roam)
    chains = finish(run_chains(problem, packed, effort, 1, CpuLauncher()))
    # Each term is rounded to 1/8192, and the skew before it is weighted by 25.
    tolerances, largest = np.array([0.01, 0.01, 0.06]), np.zeros(3)
    for chain in range(effort.chains):
        boxes = plan.boxes.copy()
        boxes[packed.houses] = chains.boxes[:, chain] + np.pad(packed.origins, ((0, 0), (0, 4)))
        expected = whole_energy(problem, boxes, passages)
        largest = np.maximum(largest, np.abs(expected))
        running = np.array(chains.energies[0, chain].tolist()) / records.ENERGY_SCALE
        assert (np.abs(running - expected) < tolerances).all(), (running, expected)
    # With roads alone to turn to, every house ends square and its turning energy is nil.
    assert (largest > 5 * tolerances)[: 3 if settings.orientation else 2].all()


@pytest.mark.parametrize("settings", [LayoutSettings(), EVERY_RULE], ids=["default, with swaps", "every rule"])
def test_running_energy_of_outlines_and_bodies_equals_a_fresh_start_from_the_result(settings):
    site = sketches.outlines(10)
    site = replace(site, houses=site.houses + sketches.terrace(y=12).houses)
    problem, effort = LayoutProblem.of(site, settings), Effort(30, 1, 15, 1.0, 0.1, 0.2, swaps=True)
    bodies = Bodies.of(problem.sketch, np.ones(13, bool), 0.01)
    assert bodies.leaders.tolist() == [*range(11), 10, 10]
    packed = pack(problem, problem.sketch, [np.arange(13)], {(0, 2), (1, 10)}, effort.roam, bodies)
    chains = finish(run_chains(problem, packed, effort, 1, CpuLauncher()))
    packed.boxes[:13] = chains.boxes[:, 0]
    fresh = finish(run_chains(problem, packed, replace(effort, sweeps=1), 1, CpuLauncher()))
    assert chains.energies["hard"] > 0
    assert chains.energies != chains.first_energies
    assert chains.energies.item() == pytest.approx(fresh.first_energies.item(), abs=20)


def test_the_kernel_finds_an_overlap_of_outlines_where_shapely_does():
    chance, houses = np.random.default_rng(0), sketches.outlines(20).houses
    pairs = [
        replace(houses[chance.integers(20)], id=k, x=100.0 * (k // 2) + chance.uniform(0, 20), y=chance.uniform(0, 20))
        for k in range(400)
    ]
    site = Site(tuple(replace(house, heading=chance.uniform(0, 7)) for house in pairs))
    problem = LayoutProblem.of(site, LayoutSettings.preset("keep_the_survey"))
    packed = pack(problem, problem.sketch, list(np.arange(400).reshape(-1, 2)), (), 1.0)
    chains = finish(run_chains(problem, packed, Effort(1, 1, 1.0, 1.0, 1.0, 1.0), 0, CpuLauncher()))
    first, second = judge.polygons(site).reshape(-1, 2).T
    overlaps = shapely.intersects(first, second)
    assert (shapely.intersects(*shapely.oriented_envelope([first, second])) & ~overlaps).sum() > 10
    assert ((chains.first_energies["hard"][:, 0] > 0) == overlaps).all()


def test_a_chain_that_has_settled_stops():
    def moving_sweeps(early_stop):
        problem = LayoutProblem.of(sketches.row(3), LayoutSettings(early_stop=early_stop))
        effort = Effort(sweeps=300, chains=8, roam=9, temperature=0.3, hard_weight=2, final_hard_weight=2000)
        packed = pack(problem, problem.sketch, [np.arange(3)], (), effort.roam)
        return (np.diff(finish(run_chains(problem, packed, effort, 0, CpuLauncher())).traces["position"]) != 0).sum()

    assert moving_sweeps(True) < 0.9 * moving_sweeps(False)
