"""Houses on seeded outlines, checked as geometry."""

import json
import math
import os
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from support.plot_faults import (
    chinks_in_wall,
    faults_of,
    gaps_in_wall,
    holes_to_sky,
    overlap_at_foot,
    roofs_through_walls,
)
from support.plots import KINDS, random_outlined
from support.solids import solids_of

from huizhou_addon import House, InputError, grammar, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.house.assembly import GRAMMAR, build_house
from huizhou_addon.house.edits import edited
from huizhou_addon.house.outlines.division import find_ranges
from huizhou_addon.house.outlines.faces import faces_of
from huizhou_addon.house.outlines.plot import set_out_plot
from huizhou_addon.house.parameters import Parameters
from huizhou_addon.house.sketch import sketch_of
from huizhou_addon.site.outlines import house_on, own_rings
from huizhou_addon.site.surveys import is_survey
from huizhou_addon.style.recommender import completed, randomised

SEEDS = int(os.environ.get("HUIZHOU_SEEDS", 2 * len(KINDS)))
L = ((0, 0), (14, 0), (14, 7), (6, 7), (6, 12), (0, 12))
T = ((0, 0), (16, 0), (16, 8), (11.2, 8), (11.2, 13), (4.8, 13), (4.8, 8), (0, 8))
WEDGE = ((0, 0), (13, 0), (13, 13), (0, 6))


def finished(ring, template="house", **changes):
    house = completed(house_on("a", ring, template=template))
    for name, value in {"gable": "matou", "door_side": "front", "door_number": "single", **changes}.items():
        house = edited(house, name, value)
    return house


def units_of(house):
    return set_out_plot(house, Parameters(house, GRAMMAR.rules), GRAMMAR.templates[house.template])


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_house_on_any_outline_is_sound(seed):
    house = random_outlined(seed)
    assert not (faults := faults_of(house)), f"{faults[:6]} in {house}"


@pytest.mark.skipif("PLANS" not in os.environ, reason="NOT TESTED: real footprints. PLANS=folder names some plans")
@pytest.mark.filterwarnings("ignore::huizhou_addon.PlanWarning")
def test_houses_on_the_footprints_of_real_plans_are_sound():
    faults = {}
    for plan in sorted(Path(os.environ["PLANS"]).iterdir()):
        shaped = [house for house in read_site(plan).houses if house.outline is not None]
        for house in random.Random(0).sample(shaped, min(SEEDS, len(shaped))):
            faults[plan.name, house.id] = faults_of(randomised(house, house.variation))
    assert faults
    assert not {key: found for key, found in faults.items() if found}


@pytest.mark.parametrize(
    "ring",
    [
        ((0, 0), (2.1, 0), (0, 2.1)),
        ((0, 0), (40, 0), (40, 2.2)),
        ((0, 0), (9, 0), (9, 1), (1, 1), (1, 9), (0, 9)),
        ((0, 0), (7, 0), (7, 3), (12, 3), (12, 0), (18, 0), (18, 7), (12, 7), (12, 3.5), (7, 3.5), (7, 7), (0, 7)),
        tuple((8 * math.cos(k * math.tau / 64), 8 * math.sin(k * math.tau / 64)) for k in range(64)),
    ],
    ids=["tiny", "needle", "thin L", "dumb-bell", "circle"],
)
def test_an_awkward_outline_is_built(ring):
    assert not faults_of(finished(ring), least_overlap=0.85)


QUIRKS = {
    "nicked corner": ((0, 0), (2.6, 0), (2.8, 0.15), (2.8, 4.5), (0, 4.5)),
    "shallow jog": ((0, 0), (2.5, 0), (2.5, 0.6), (2.7, 0.6), (2.7, 5), (0, 5)),
    "lean-to a hand wider than its host": ((0, 0), (9, 0), (9, 8), (9.17, 8), (9.6, 10.4), (7, 10.4), (7, 8), (0, 8)),
    "corner to corner": ((0, 0), (9, 0), (9, 8), (0, 8), (0, 10), (-2.5, 10), (-2.5, 4), (0, 4)),
    "flush wall on a slanting host": ((0, 0), (10, 0), (10, 10.5), (7, 10.5), (7, 7.7), (0, 7)),
    "flush wing": L,
}


@pytest.mark.parametrize("ring", QUIRKS.values(), ids=QUIRKS)
def test_the_quirks_of_a_survey_leave_no_gap(ring):
    assert not faults_of(finished(ring, floors=2))


def test_a_low_house_has_no_wing_that_would_crowd_its_yard():
    def ranges(ring):
        return sum(unit.bend is not None for unit in units_of(finished(ring, floors=1, plan="block")))

    assert ranges(((0, 0), (12.5, 0), (12.5, 12.5), (0, 5.7))) == 1
    assert ranges(L) == 2


def test_an_edit_that_keeps_the_outline_does_not_divide_it_again():
    house = finished(L, floors=2)
    units_of(house)
    before = find_ranges.cache_info().misses
    units_of(edited(house, "matou_level", 5))
    assert find_ranges.cache_info().misses == before
    units_of(replace(house, width=14.123))
    assert find_ranges.cache_info().misses == before + 1


@pytest.mark.parametrize("template", ["hall", "compound", "pavilion"])
def test_another_template_stands_in_the_main_range(template):
    width, depth = (9, 9) if template == "pavilion" else (24, 34)
    ring = ((0, 0), (width, 0), (width, 0.6 * depth), (0.7 * width, depth), (0, depth))
    house = finished(ring, template)
    assert units_of(house)[0].parameters.template == ("house" if template == "compound" else template)
    assert overlap_at_foot(house, solids_of(build_house(house).assembly)) > 0.93


def test_a_wing_is_lower_and_uses_the_wall_of_its_host():
    main, wing, _ = units_of(finished(L, floors=2, plan="block"))
    assert (main.parameters.floors, wing.parameters.floors, len(wing.walls)) == (2, 1, 3)


def test_a_wing_too_high_for_an_eave_runs_into_the_roof_in_valleys():
    house = finished(T, floors=1, plan="block", matou_position="left_right")
    main, wing, _ = units_of(house)
    assert (len(wing.walls), len(wing.slopes)) == (3, 4)
    assert main.slopes[0].eave < wing.ridges[0].points[0][2] < main.ridges[0].points[0][2]
    assert not faults_of(house)


def test_matou_walls_follow_a_slanting_side():
    house = finished(((0, 0), (12, 0), (10.5, 10), (1, 10)), matou_position="left_right")
    outline = shapely.LinearRing(own_rings(house)[0])
    parapets = [solid for solid in solids_of(build_house(house).assembly) if solid.kind == "parapet"]
    assert len(parapets) >= 2
    assert max(shapely.distance(outline, shapely.points(solid.points[:, :2])).max() for solid in parapets) < 0.5


@pytest.mark.parametrize("edge", range(len(L)))
def test_the_entrance_is_in_the_middle_of_the_edge_that_was_asked_for(edge):
    house = finished(L, door_edge=edge, door_bay="centre", frontage="wall")
    corners = own_rings(house)[0]
    middle = (corners[edge] + corners[(edge + 1) % len(L)]) / 2
    (place,) = [
        np.add(face.line[0], np.subtract(*face.line[::-1]) * door.centre / face.wall.length)
        for face in faces_of(units_of(house))
        for door in face.wall.openings
        if door.kind == "door" and not door.is_plain
    ]
    assert shapely.LineString([corners[edge], corners[(edge + 1) % len(L)]]).distance(shapely.Point(place)) < 0.15
    assert math.dist(place, middle) < 2.0


def test_a_sharp_corner_away_from_the_lane_is_whole_and_mitred():
    house = finished(WEDGE)
    walls = [s for s in solids_of(build_house(house).assembly) if s.component == "wall" and s.role == Role.LIME]
    points, corners = np.concatenate([solid.points for solid in walls]), own_rings(house)[0]
    assert np.hypot(*(points[points[:, 2] < 0, :2] - corners[2]).T).min() < 0.1
    assert shapely.distance(shapely.Polygon(corners), shapely.points(points[points[:, 1] > 3, :2])).max() < 0.01


def test_a_sharp_corner_on_the_lane_is_cut_back_at_the_foot_only():
    house = finished(WEDGE, door_side="right")
    tip, solids = own_rings(house)[0][2], solids_of(build_house(house).assembly)
    points = np.concatenate([solid.points for solid in solids if solid.component in ("wall", "platform")])
    distances = np.hypot(*(points[:, :2] - tip).T)
    assert distances[points[:, 2] < 1.9].min() > 0.3
    assert distances[points[:, 2] > 2.1].min() < 0.1


def test_stains_run_on_where_a_lower_wall_goes_on_from_a_higher():
    house = finished(WEDGE, floors=2, matou_position="left_right")
    mesh = build_house(house).assembly.mesh
    corners = mesh.vertices[mesh.corners]
    is_foot = (np.repeat(mesh.roles, mesh.face_sizes) == Role.LIME) & (corners[:, 2] < 0)
    on_side = is_foot & (np.abs(corners[:, 0] - house.width / 2 + 0.035) < 0.001) & (mesh.stains[:, 0] > 1)
    ys, stains = corners[on_side, 1], mesh.stains[on_side, 0]
    assert np.ptp(stains) > 3
    assert np.abs(stains[:, None] - stains)[np.abs(ys[:, None] - ys) < 0.05].max() < 0.1


def test_yards_are_taken_inside_the_outline():
    house = finished(((0, 0), (12, 0), (11, 16), (0, 15)), front_yard=3.5, back_yard=4, left_side_house=3)
    kinds = {terrace.kind for unit in units_of(house) for terrace in unit.terraces}
    assert {"yard", "lean-to"} <= kinds
    assert len([door for unit in units_of(house) for door in unit.entrances("door", "shop")]) == 2
    assert not faults_of(house)


def test_a_script_s_component_is_built_and_bent_with_its_range():
    def flagpole(unit, out):
        if unit.bend is not None:
            out.piece("pole", (0.1, 0.1, 9))
            out.cylinder(Role.TIMBER, unit.parameters.width / 2, unit.parameters.depth / 2, (0, 9), 0.02)

    house, entry = finished(((0, 0), (12, 0), (10.5, 10), (0, 10))), grammar.Component("flag", (), flagpole)
    grammar.add(entry)
    try:
        (pole,) = [solid for solid in solids_of(build_house(house).assembly) if solid.component == "flag"]
    finally:
        grammar.remove(entry)
    assert min(math.dist(pole.points.mean(axis=0)[:2], corner) for corner in own_rings(house)[0][1:]) < 0.02


def test_a_sketch_shows_its_outline():
    house = House("a", 0, 0, 14, 12, outline=L)
    solids = solids_of(sketch_of(house))
    shown = shapely.union_all([shapely.MultiPoint(solid.points[:, :2]).convex_hull for solid in solids])
    assert shown.symmetric_difference(shapely.Polygon(own_rings(house)[0])).area < 0.01


def test_each_check_can_fail():
    house = finished(WEDGE, frontage="wall", plan="block")
    solids = solids_of(build_house(house).assembly)

    def without(*components):
        return [solid for solid in solids if solid.component not in components]

    assert any(gaps_in_wall(house, without("door")))
    assert any(holes_to_sky(house, without("roof")))
    assert any(chinks_in_wall(house, [solid for solid in solids if solid.points[:, 1].max() < house.depth / 2 - 1]))
    assert overlap_at_foot(replace(house, width=15), solids) < 0.93
    shifted = [replace(solid, points=solid.points + np.array((1.0, 1.0, -0.5))) for solid in solids]
    assert any(roofs_through_walls(house, shifted))


@pytest.mark.parametrize("suffix", [".glb", ".obj", ".fbx", ".usda", ".dxf", ".ifc"])
def test_the_command_builds_an_outline_into_each_format_and_lists_its_parts(suffix, tmp_path):
    model, parts = tmp_path / f"wedge{suffix}", tmp_path / "parts.csv"
    given = ["house", "--set", "outline=0,0 9,0 9,8 0,4", "floors=2", "door_side=right", "--detail", "massing"]
    assert main([*given, "-o", str(model), "--parts", str(parts)]) == 0
    assert model.stat().st_size > 10_000
    assert "corner stone" in parts.read_text(encoding="utf-8-sig")


def test_an_outline_that_is_not_corners_is_refused_with_an_example():
    with pytest.raises(InputError, match="such as '0,0 12,0"):
        edited(House("a", 0, 0, 9, 9), "outline", "L")


def test_format_2_opens_whole_and_is_written_back_the_same(tmp_path):
    fixture = Path(__file__).parents[1] / "fixtures" / "format_2.geojson"
    ell, ring = (site := read_site(fixture)).houses
    assert (len(ell.outline), ell.door_edge, ell.features["gable"], len(ring.courts)) == (6, 2, "plain", 1)
    assert is_survey(site)
    write_site(site, tmp_path / "again.geojson")
    assert json.loads((tmp_path / "again.geojson").read_bytes()) == json.loads(fixture.read_bytes())
