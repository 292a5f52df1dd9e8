import math
import random
from dataclasses import replace

import pytest
import shapely
from support import judge
from support.sketches import rectangle
from support.towns import crossing, fill, small_town

from huizhou_addon import Area, House, InputError, Road, Site, fill_town, optimize_layout, read_site
from huizhou_addon.house.assembly import GRAMMAR, set_out
from huizhou_addon.house.parameters import Parameters
from huizhou_addon.house.presets import preset
from huizhou_addon.resources import EXAMPLE_TOWN
from huizhou_addon.site.plots import plot_of, world_point
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.faults import town_faults
from huizhou_addon.town.hierarchy import streets_of, town_of
from huizhou_addon.town.party_walls import with_party_walls

STYLES = ("huizhou", "jiangnan")


def plots(site):
    return replace(site, houses=tuple(map(plot_of, site.houses)))


def assert_sound(site):
    assert not any(judge.faults(plots(site)).values())
    reached = judge.open_ground(site)
    for house in site.houses:
        steps = [judge.before_wall(house, house.features["door_side"], share) for share in (0.25, 0.5, 0.75)]
        assert shapely.intersects(reached, steps).any(), house.id
    assert town_faults(town_of(site)) == []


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
    assert 130 <= len(site.houses) <= (170 if style == "huizhou" else 230)
    assert covered(site, sketch) >= 0.6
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


def scribble(seed):
    """Bent roads at any angle, a blot of water, and a ragged boundary or none."""
    chance = random.Random(seed)

    def blot(x, y, radius, corners):
        radii = [radius * chance.uniform(0.65, 1.2) for _ in range(corners)]
        turns = [math.tau * k / corners for k in range(corners)]
        return tuple((x + r * math.cos(turn), y + r * math.sin(turn)) for r, turn in zip(radii, turns, strict=True))

    def road(number):
        turn, offset = chance.uniform(0, math.pi), chance.uniform(-20, 20)
        local = [(along, offset + chance.uniform(-7, 7)) for along in range(-60, chance.choice((20, 61)), 20)]
        points = [(u * math.cos(turn) - v * math.sin(turn), u * math.sin(turn) + v * math.cos(turn)) for u, v in local]
        return Road(number, tuple(points), chance.uniform(1.5, 5))

    water = (Area("pond", blot(chance.uniform(-25, 25), chance.uniform(-25, 25), 12, 9)),)
    edge = (Area("edge", blot(0, 0, 52, 10)),)
    return Site((), tuple(map(road, range(chance.randint(1, 3)))), water * (seed % 3 > 0), edge * (seed % 4 > 0))


@pytest.mark.parametrize("seed", range(12))
def test_any_sketch_gives_a_valid_town(seed):
    site = fill(scribble(seed), seed, town_style=STYLES[seed % 2])
    assert len(site.houses) > 10
    assert_sound(site)


def test_a_seed_repeats_and_another_differs_and_a_second_fill_replaces_the_first():
    assert fill_town(crossing(), backend="cpu") == small_town()
    assert fill(crossing(), 1).houses != small_town().houses
    assert fill(fill(crossing(), 1)) == small_town()


def test_density_and_the_share_of_shops_are_followed():
    sketch = read_site(EXAMPLE_TOWN)
    full, half = (fill(sketch, density=density, shops=0.2) for density in (1.0, 0.5))
    assert covered(half, sketch) == pytest.approx(covered(full, sketch) / 2, abs=0.05)
    shops = [house for house in full.houses if house.features["frontage"] == "shop"]
    assert len(shops) == round(0.2 * len(full.houses))
    main = judge.paving(replace(sketch, roads=tuple(road for road in sketch.roads if road.width > 3)))
    assert all(judge.before_wall(shop, "front", 0.5).distance(main) < 1.5 for shop in shops)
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
    assert all(abs(judge.before_wall(plot_of(p.houses[0]), "front", 0.5).y) < 3.5 for p in fronting["street"])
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
