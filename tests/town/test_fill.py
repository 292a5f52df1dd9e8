import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import judge
from support.sketches import rectangle
from support.sweep import assert_sound, try_plan
from support.towns import crossing, fill, small_town

from huizhou_addon import Area, House, InputError, Road, Site, fill_town, optimize_layout, read_site
from huizhou_addon.house.assembly import GRAMMAR, set_out
from huizhou_addon.house.parameters import Parameters
from huizhou_addon.house.presets import preset
from huizhou_addon.resources import EXAMPLE_TOWN
from huizhou_addon.runs import finish
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.site.plots import plot_of, world_point
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.fill import fill_town as fill_by_rules
from huizhou_addon.town.hierarchy import streets_of, town_of
from huizhou_addon.town.lots import Lot
from huizhou_addon.town.party_walls import with_party_walls
from huizhou_addon.town.patches import Parcel
from huizhou_addon.town.productions import TownSettings, town_styles
from huizhou_addon.town.skyline import patch_ratios
from huizhou_addon.town.topologies import topologies

STYLES = ("huizhou", "jiangnan")


def plots(site):
    return replace(site, houses=tuple(map(plot_of, site.houses)))


def doorstep(house):
    """Every door of a fill is on the first edge."""
    return judge.doorsteps(judge.polygons(Site((plot_of(house),)))[0])[0, 1]


def covered(site, sketch):
    edge, wet = (
        shapely.union_all([shapely.Polygon(a.outline) for a in areas]) for areas in (sketch.boundaries, sketch.water)
    )
    blocks = edge.difference(judge.paving(sketch)).difference(wet)
    return shapely.union_all(judge.polygons(plots(site))).area / blocks.area


@pytest.mark.parametrize("style", STYLES)
def test_the_example_becomes_a_dense_and_valid_town(style):
    sketch = read_site(EXAMPLE_TOWN)
    site = fill(sketch, town_style=style, hall=True, archway=True)
    assert_sound(site)
    assert 130 <= len(site.houses) <= (180 if style == "huizhou" else 230)
    assert covered(site, sketch) >= 0.77
    assert {house.template for house in site.houses} == {"hall", "house" if style == "huizhou" else "townhouse"}
    assert any(road.extra.get("lane") == "alley" for road in site.roads)
    (hall,) = (house for house in site.houses if house.template == "hall")
    assert shapely.Polygon(sketch.water[0].outline).contains(shapely.Point(world_point(hall, 0, -hall.depth / 2 - 8)))
    (archway,) = site.archways
    widest = max(sketch.roads, key=lambda road: road.width)
    assert shapely.LineString(widest.points).distance(shapely.Point(archway.x, archway.y)) < 0.01
    assert shapely.LinearRing(sketch.boundaries[0].outline).distance(shapely.Point(archway.x, archway.y)) < 10


def test_a_town_that_has_a_hall_and_an_archway_gets_no_second():
    first = fill(read_site(EXAMPLE_TOWN), density=0.1, hall=True, archway=True)
    kept = replace(
        first, houses=(replace(first.houses[0], locked=True),), archways=(replace(first.archways[0], extra={}),)
    )
    second = fill(kept, 1, density=0.1, hall=True, archway=True)
    assert (sum(house.template == "hall" for house in second.houses), len(second.archways)) == (1, 1)


def test_every_topology_is_used():
    sketch = read_site(EXAMPLE_TOWN)
    towns = (town_of(fill(sketch, seed, town_style="jiangnan")) for seed in range(3))
    assert {patch.topology for town in towns for patch in town.patches} == set(range(1, 8))


@pytest.mark.parametrize("seed", range(6))
def test_a_random_plan_goes_through_fill_layout_and_setting(seed):
    assert try_plan(seed) > 0


def bend(**changes):
    """A crescent, with a lane round its inner side."""
    arcs = [[(r * math.cos(k / 20), r * math.sin(k / 20)) for k in range(45)] for r in (30, 44)]
    members = {"roads": (Road("lane", tuple(arcs[0]), 2.5),), "boundaries": (Area("edge", (*arcs[0], *arcs[1][::-1])),)}
    return Site(**{**members, **changes})


@pytest.mark.parametrize("style", STYLES)
def test_houses_follow_a_curved_lane_with_no_wedge_between_them(style):
    site = fill(bend(), density=1.0, town_style=style)
    assert_sound(site)
    houses = shapely.buffer(judge.polygons(plots(site)), 0.05)
    land = shapely.Polygon(site.boundaries[0].outline).difference(judge.paving(site))
    bare = land.difference(shapely.union_all(houses))
    assert bare.area < 0.06 * land.area
    for spot in shapely.get_parts(bare.buffer(-0.4)):
        assert shapely.dwithin(houses, spot, 0.5).sum() < 2
    assert sum(house.outline is not None for house in site.houses) > len(site.houses) / 2


def test_a_boundary_that_no_road_enters_gets_a_lane_round_what_is_drawn():
    edge, in_the_way = Area("edge", rectangle(-20, 25, 20, 60)), House("drawn", 0, 32, 8, 8)
    site = fill(crossing(roads=crossing().roads[:1], water=(), boundaries=(edge,), houses=(in_the_way,)))
    assert_sound(site)
    assert len(site.houses) > 6
    assert judge.paving(site).geom_type == "Polygon"  # all of one piece
    assert [road.extra.get("lane") for road in site.roads].count("approach") == 1
    assert "approach" not in [road.extra.get("lane") for road in small_town().roads]


def test_height_ratios_shape_the_skyline():
    def heights(middle, edge):
        rules = replace(town_styles()["huizhou"], place_heights={"middle": middle, "edge": edge})
        run = fill_by_rules(crossing(), 0, choose_backend("cpu").launcher, TownSettings(), rules)
        houses = finish(run).site.houses
        return np.mean([(house.features["floors"], house.overrides["ground_storey"]) for house in houses], axis=0)

    (low_floors, low_storey), (floors, storey) = heights(0.7, 0.7), heights(1.3, 1.3)
    assert floors > low_floors + 0.5
    assert storey > 1.15 * low_storey
    rules, square = town_styles()["huizhou"], shapely.box(0, 0, 100, 100)
    street, alley = (Road("road", ((0, 0), (9, 0)), extra=extra) for extra in ({}, {"lane": "alley"}))
    parcels = [
        Parcel(topologies()[6], Lot(rectangle(x, 45, x + 9, 55)), [], road)
        for x, road in ((45, street), (45, alley), (0, alley))
    ]
    assert np.diff(patch_ratios(rules, parcels, square)).max() < -0.1


def test_a_seed_repeats_and_another_differs_and_a_second_fill_replaces_the_first():
    assert fill_town(crossing(), backend="cpu") == small_town()
    assert fill(crossing(), 1).houses != small_town().houses
    assert fill(fill(crossing(), 1)) == small_town()


def test_density_and_the_share_of_shops_are_followed():
    sketch = read_site(EXAMPLE_TOWN)
    full, half = (fill(sketch, density=density, shops=0.15) for density in (1.0, 0.5))
    assert covered(half, sketch) == pytest.approx(covered(full, sketch) / 2, abs=0.05)
    shops = [house for house in full.houses if house.features["frontage"] == "shop"]
    assert len(shops) == round(0.15 * len(full.houses))
    main = judge.paving(replace(sketch, roads=tuple(road for road in sketch.roads if road.width > 3)))
    assert all(doorstep(shop).distance(main) < 0.5 for shop in shops)
    assert not any(house.features["frontage"] == "shop" for house in fill(crossing(), shops=0).houses)


def test_drawn_and_locked_houses_stay_and_can_be_reached():
    drawn = House("汪宅", -14, 10.5, 7, 6, 0.3, features={"floors": 3}, pinned=("floors",))
    first = fill(crossing(houses=(drawn,)))
    kept = replace(first.houses[3], locked=True)
    second = fill(replace(first, houses=(*first.houses[:3], kept, *first.houses[4:])), 5)
    assert_sound(second)
    poses = [(house.id, house.x, house.y, house.heading, house.width, house.depth) for house in second.houses]
    assert poses[:2] == [(h.id, h.x, h.y, h.heading, h.width, h.depth) for h in (drawn, kept)]
    assert second.houses[0].features["floors"] == 3


def test_the_layout_sampler_keeps_a_town_flush_and_keeps_houses_out_of_yards():
    town = small_town()
    assert optimize_layout(town).houses == town.houses
    yarded = House("yarded", 0, 12, 9, 7, overrides={"front_yard": 6.0})
    placed = optimize_layout(Site((yarded, House("in the yard", 2, 5, 5, 4)), (Road("street", ((-30, 0), (30, 0))),)))
    assert not any(judge.faults(plots(placed)).values())
    assert (placed.houses[0].depth, placed.houses[0].overrides) == (pytest.approx(7), {"front_yard": 6.0})


def test_streets_and_zones():
    town = town_of(fill(crossing(), shops=0.3))
    fronting = {road.id: patches for road, patches in streets_of(town)}
    assert fronting["street"]
    assert all(abs(doorstep(p.houses[0]).y) < 3.5 for p in fronting["street"])
    assert sum(map(len, fronting.values())) == len(town.patches)
    assert "commercial" in {block.zone for block in town.blocks}
    assert {block.zone for block in town_of(fill(crossing(), shops=0)).blocks} == {"residential"}


def townhouse(x, floors, **changes):
    house = completed(preset("townhouse").house(f"at {x}"))
    return replace(house, x=x, features={**house.features, "floors": floors}, **changes)


def side_walls(*houses):
    """Where along X each party wall stands."""
    units = [(h, set_out(Parameters(h, GRAMMAR.rules))[0]) for h in with_party_walls(Site(houses)).houses]
    sides = [(h, unit, wall) for h, unit in units for wall in unit.walls if wall.gable or wall.steps]
    return sorted(round(world_point(h, unit.x + wall.x, 0)[0], 1) for h, unit, wall in sides)


def test_a_party_wall_is_built_once_and_by_the_taller_house():
    assert side_walls(townhouse(0, 1), townhouse(9, 2), townhouse(18, 1)) == [-4.5, 4.5, 13.5, 22.5]
    assert side_walls(townhouse(0, 2), townhouse(9, 2, heading=math.pi)) == [-4.5, 4.5, 13.5]
    shared = with_party_walls(Site((townhouse(0, 1), townhouse(9, 2)))).houses
    assert [house.overrides.get("shared_walls") for house in shared] == ["right", None]
    assert len(side_walls(shared[0], replace(shared[1], x=10))) == 4
    assert len(side_walls(townhouse(0, 1, depth=10), townhouse(9, 2))) == 4


@pytest.mark.parametrize(
    ("site", "settings", "message"),
    [
        (crossing(roads=()), {}, "needs a road"),
        (crossing(boundaries=(Area("edge", rectangle(-3, -3, 3, 3)),)), {}, "no house fits"),
        (crossing(boundaries=(Area("edge", rectangle(-3e3, -3e3, 3e3, 3e3)),)), {}, "3600 hectares"),
        (
            crossing(boundaries=(Area("edge", rectangle(-20, -18, 20, 17)),)),
            {"hall": True},
            "no room for an ancestral hall",
        ),
        (crossing(), {"density": 0}, "density is 0; it must be 0.1 to 1"),
        (crossing(), {"shops": float("nan")}, "shops is nan"),
        (crossing(), {"town_style": "gothic"}, "one of huizhou, jiangnan"),
        (crossing(extra={"town": {"format": 2}}), {}, "newer Huizhou"),
    ],
)
def test_refusals_name_their_cause(site, settings, message):
    with pytest.raises(InputError, match=message):
        fill(site, **settings)
