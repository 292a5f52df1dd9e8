import copy
import math
import pickle
from dataclasses import asdict, replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from support import judge, sketches

from huizhou_addon import Archway, Area, House, InputError, Road, Site, optimize_layout
from huizhou_addon.site import rules
from huizhou_addon.site.access import Access, affected_by
from huizhou_addon.site.families import MAX_FAMILY, find_families
from huizhou_addon.site.features import DOOR_BAYS, SIDES
from huizhou_addon.site.model import MAX_HOUSES, fit_rectangle
from huizhou_addon.site.neighbours import adjacency
from huizhou_addon.site.outlines import house_on, side_of_edge
from huizhou_addon.site.plan import Plan
from huizhou_addon.site.surveys import as_survey

SIDE = st.floats(2, 60)


@given(st.floats(-500, 500), SIDE, SIDE, st.floats(-3.1, 3.1), st.booleans())
def test_a_rectangle_keeps_its_front_whichever_way_its_ring_runs(x, width, depth, heading, clockwise):
    a, b, c, d = sketches.outline(House("h", x, 7, width, depth, heading)).exterior.coords[:4]
    fitted = fit_rectangle((b, a, d, c) if clockwise else (a, b, c, d))
    assert fitted == pytest.approx((x, 7, width, depth, heading), abs=1e-6)


def test_an_l_shape_gets_its_smallest_rectangle():
    assert fit_rectangle(((0, 0), (10, 0), (10, 5), (7, 5), (7, 8), (0, 8))) == pytest.approx((5, 4, 10, 8, 0))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: House("h", math.nan, 0, 5, 5), "house 'h': a coordinate is NaN"),
        (lambda: House("h", 0, math.inf, 5, 5), "infinite"),
        (lambda: House("h", 0, 0, 1, 5), "width is 1 m; it must be 2 to 60 m"),
        (lambda: House("h", 0, 0, 5, 5, features={"floors": 4}), "from 1 to 3"),
        (lambda: House("h", 0, 0, 5, 5, pinned=("host",)), "host is pinned, but has no value"),
        (lambda: Road("r", ((1, 1), (1, 1))), "road 'r': the centre line has zero length"),
        (lambda: Area("w", ((0, 0), (4, 4), (4, 0), (0, 4))), "crosses itself"),
        (lambda: Site((House("h", 0, 0, 5, 5),) * 2), "2 houses have the id 'h'"),
        (lambda: Site((House("h", 0, 0, 5, 5),) * (MAX_HOUSES + 1)), "50001 houses; the most is 50000"),
    ],
)
def test_bad_values_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_each_rule_names_those_that_break_it():
    places = {
        "a": (0, 10),
        "b": (4, 10),
        "road": (20, 2),
        "wet": (-20, 12),
        "out": (38, 20),
        "gate": (0, -12),
        "fine": (20, 20),
    }
    site = Site(
        tuple(House(name, x, y, 6, 6) for name, (x, y) in places.items()),
        (sketches.LANE,),
        (Area("pond", sketches.rectangle(-30, 10, -21, 20)),),
        (Area("edge", sketches.rectangle(-40, -30, 40, 30)),),
        (Archway("arch", 0, -7),),
    )
    assert rules.layout_breaks(site) == {
        rules.OVERLAP: ("a", "b"),
        rules.ON_ROAD: ("road",),
        rules.IN_WATER: ("wet",),
        rules.OUTSIDE: ("out",),
        rules.IN_PASSAGE: ("gate",),
    }


def test_a_ring_of_houses_or_of_water_walls_a_house_in_and_a_bridge_frees_it():
    assert rules.layout_breaks(sketches.courtyard_trap()) == {rules.WALLED_IN: ("h00",)}
    moat = Area("moat", sketches.rectangle(-20, 5, 20, 45), (sketches.rectangle(-10, 15, 10, 35),))
    island = Site((House("h", 0, 27, 6, 6),), (sketches.LANE,), (moat,))
    assert rules.layout_breaks(island) == {rules.WALLED_IN: ("h",)}
    assert rules.layout_breaks(replace(island, roads=(sketches.LANE, Road("bridge", ((0, 0), (0, 18)))))) == {}


def test_open_doorsteps_agree_with_a_plain_union_of_everything():
    site = sketches.town(120, 1, dense=True)
    ours, ground = Access(Plan.of(site)).doorsteps(), judge.open_ground(site)
    theirs = shapely.intersects(
        ground, [[[judge.before_wall(h, side, t) for t in DOOR_BAYS.values()] for side in SIDES] for h in site.houses]
    )
    assert 0.2 < ours.mean() < 0.8
    assert (ours != theirs).mean() < 0.01  # our walker is 2 cm wider


def test_outlines_and_their_doorsteps_are_judged_edge_by_edge():
    site = sketches.outlines(40, rows=2)
    site = replace(site, houses=(*site.houses, *sketches.row().houses))
    plan, shapes, ground = Plan.of(site), judge.polygons(site), judge.open_ground(site)
    assert shapely.area(shapely.symmetric_difference(plan.outlines, shapes)).max() < 1e-6
    assert shapely.contains_xy(shapes, *plan.hearts.T).all()
    ours, theirs = Access(plan).wall_steps, shapely.intersects(ground, np.vstack([*map(judge.doorsteps, shapes)]))
    assert 0.2 < ours.mean() < 0.8
    assert not (ours & ~theirs).any()
    assert (ours != theirs).mean() < 0.03
    sides = [side_of_edge(house, edge) for house in site.houses for edge in range(len(house.outline or SIDES))]
    assert [SIDES[side] for side in plan.walls.side] == sides


U = house_on("u", ((0, 5), (16, 5), (16, 20), (12, 20), (12, 9), (4, 9), (4, 20), (0, 20)))


def test_a_house_in_anothers_notch_breaks_no_rule_until_a_third_shuts_it_in():
    site = Site((U, House("in", 8, 13, 4, 4)), (sketches.LANE,))
    assert rules.layout_breaks(site) == {}
    table = adjacency(Plan.of(replace(site, houses=(U, House("in", 9.5, 13, 4, 4)))))
    assert [SIDES[side] for side in table.side] == ["left", "right"]
    plugged = replace(site, houses=(*site.houses, House("plug", 8, 20, 7.5, 4)))
    assert rules.layout_breaks(plugged) == {rules.WALLED_IN: ("in",)}
    assert rules.layout_breaks(as_survey(plugged)) == {}


def test_moving_one_house_of_a_ring_affects_what_the_ring_encloses():
    far = tuple(House(f"far{k}", 100.0 + 20 * k, 10, 8, 8) for k in range(10))
    site = replace(sketches.courtyard_trap(), houses=sketches.courtyard_trap().houses + far)
    affected, needed = affected_by(Plan.of(site), np.arange(19) == 0)
    assert affected.tolist() == needed.tolist() == [True] * 9 + [False] * 10


def test_the_adjacency_table_has_side_distance_and_nearest_road():
    houses = (House("a", 0, 6, 8, 8), House("b", 9, 6, 8, 8, math.pi), House("c", 0, -5.5, 8, 8))
    table = adjacency(Plan.of(Site(houses, (Road("far", ((-40, 60), (40, 60))), sketches.LANE))))
    rows = {
        (h, n): (SIDES[s], round(d, 2), a)
        for h, n, s, d, a in zip(
            table.house, table.neighbour, table.side, table.distance, table.across_road, strict=True
        )
    }
    assert rows[0, 1] == rows[1, 0] == ("right", 1.0, False)
    assert rows[0, 2] == ("front", 3.5, True)
    assert table.nearest_road.tolist() == [1, 1, 1]
    assert [SIDES[side] for side in table.road_side] == ["front", "back", "back"]
    assert table.road_distance == pytest.approx([0.5, 0.5, 0.0])


def test_a_family_is_a_few_houses_and_keeps_a_pinned_name():
    site = optimize_layout(sketches.row(9), backend="cpu")
    named = [replace(h, family="汪", pinned=("family",)) if h.id in ("h0", "h8") else h for h in site.houses]
    families = find_families(named, adjacency(Plan.of(site)), [None, None, None, "official", "scholar", *[None] * 4])
    assert families[0] == families[8] == "汪"
    assert families[3] != families[4]
    assert 1 < max(map(families.count, families)) <= MAX_FAMILY


def test_extra_holds_only_the_users_properties_and_still_answers_old_scripts():
    house = House("a", 0, 0, 9, 9, extra={"owner": "汪", "patch": "P1", "filled": True, "block": [1]})
    assert (house.extra, house.patch, house.filled, house.block) == ({"owner": "汪", "block": [1]}, "P1", True, None)
    assert (house.extra["patch"], house.extra.get("filled"), house.extra.get("allotment")) == ("P1", True, None)
    assert replace(house, patch=None).extra.get("patch") is None
    assert copy.deepcopy(house) == pickle.loads(pickle.dumps(house)) == House(**asdict(house))
