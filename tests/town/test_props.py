import os
import random
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from shapely import affinity
from support.plots import house_with_any_features, random_outline
from support.prop_faults import Built, all_faults, faults_of
from support.sketches import rectangle
from support.towns import small_town

from huizhou_addon import Area, House, InputError, Landscape, Road, Site, read_site, with_props, write_site
from huizhou_addon.cli import main
from huizhou_addon.site.prop_amounts import prop_amount
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.setting import setting_of
from huizhou_addon.town.setting.plants import plants_of
from huizhou_addon.town.setting.props import props_of
from huizhou_addon.town.setting.surroundings import Surroundings
from huizhou_addon.town.setting.walls import gap_walls

# The first has a back door in a nook, which only the next wall looks on.
SEEDS = range(4, 4 + int(os.environ.get("HUIZHOU_SEEDS", 2)))


def in_season(site, season):
    return replace(site, landscape=Landscape(season=season))


def rolling(points):
    return 0.05 * points[:, 0] + 0.6 * np.sin(points[:, 1] / 7)


def odd_street(seed):
    """Outlines of any shape and with any features, a few paces apart, on both sides of a road."""
    chance, houses, ends = random.Random(seed), [], [0.0, 0.0]
    for number in range(6):
        shape, side = random_outline(6 * seed + number), number % 2
        west, south, east, north = shape.bounds
        shape = affinity.translate(shape, ends[side] - west, 1.5 - south if side else -1.5 - north)
        houses.append(house_with_any_features(f"{seed} {number}", shape, chance))
        ends[side] += east - west + chance.choice((0.05, 1.2, 4.0))
    return Site(tuple(houses), (Road("road", ((-10, 0), (max(ends) + 10, 0)), 3.0),))


def block_of(style):
    """The houses along the canal, and their neighbours."""
    town = small_town(style)
    return replace(town, houses=tuple(house for house in town.houses if house.y < 0))


@cache
def crowded(case, heights=None):
    site = block_of(case) if isinstance(case, str) else odd_street(case)
    return Built(with_props(in_season(site, "autumn"), 1.0), heights)


def listed(site, of=props_of):
    around = Surroundings(site, None, {})
    return of(around, gap_walls(around))


@pytest.mark.parametrize(
    ("case", "heights"),
    [("huizhou", None), ("jiangnan", rolling), *((seed, (None, rolling)[seed % 2]) for seed in SEEDS)],
)
def test_no_prop_blocks_a_way_or_floats_or_stands_in_a_wall(case, heights):
    built = crowded(case, heights)
    assert len(built.props) > 3 * len(built.site.houses)
    assert all_faults(built) == []


def test_each_check_can_fail():
    built = crowded("huizhou", None)

    def faults(kinds, shift=(0, 0, 0), out=0.0):
        prop = next(prop for prop in built.props if prop.kind in kinds)
        foot = np.add(prop.foot, shift) + out * np.array([np.sin(prop.heading), -np.cos(prop.heading), 0])
        return " ".join(faults_of(built, replace(prop, foot=tuple(foot))))

    bench = next(prop for prop in built.props if prop.kind == "bench")
    for name, zone in (("lane", built.ways), ("door", built.doorways)):
        place = zone.point_on_surface()
        assert f"blocks a {name}" in faults({"bench"}, (place.x - bench.foot[0], place.y - bench.foot[1], 0))
    assert "floats" in faults({"bench"}, (0, 0, 0.1))
    assert "stands in a wall" in faults({"bench"}, out=-0.3)
    assert "from its wall" in faults({"red_paper"}, out=0.05)
    assert "from its wall" in faults({"red_paper"}, out=-0.05)
    assert "not on its roof" in faults({"roof_rack"}, (0, 0, 0.3))
    assert "does not lie on poles" in faults({"chilli_tray", "maize_tray"}, (0, 0, 0.1))
    assert "not afloat" in faults({"boat"}, (0, 0, 0.1))


def test_the_slider_sets_how_many_and_none_at_nought():
    counts = [len(listed(with_props(block_of("huizhou"), amount))) for amount in (0, 0.15, 0.5, 1)]
    assert counts[0] == 0 and 0 < 1.5 * counts[1] < counts[2] < counts[3] / 1.2
    assert listed(block_of("huizhou")) == listed(with_props(block_of("huizhou"), 0.5))
    assert "Props" not in dict(setting_of(with_props(Site(block_of("huizhou").houses[:1]), 0)))


def test_autumn_brings_out_the_trays_and_winter_takes_them_in():
    site = block_of("huizhou")
    summer, autumn, winter = (
        sum(prop.kind.endswith("_tray") for prop in listed(each))
        for each in (site, in_season(site, "autumn"), in_season(site, "winter"))
    )
    assert winter == 0 and autumn > max(2 * summer, len(site.houses) / 2)


@pytest.mark.parametrize("of", [props_of, plants_of])
def test_keys_are_unique_and_an_edit_changes_nothing_far_from_it(of):
    site = with_props(small_town(), 1.0)
    gone = max(site.houses, key=lambda house: house.x + house.y)
    others = tuple(house for house in reversed(site.houses) if house is not gone)
    before, after = listed(site, of), listed(replace(site, houses=others), of)
    assert max(Counter(each.key for each in before).values()) == 1

    def far(things):
        return {each for each in things if np.hypot(each.foot[0] - gone.x, each.foot[1] - gone.y) > 28}

    assert len(far(before)) > 10 and far(before) == far(after)


def test_a_door_has_the_couplet_that_its_owner_chose():
    features = {"door_shape": "square", "frontage": "wall", "door_number": "single"}
    house = completed(House("a", 0, 0, 10, 10, features=features, overrides={"door_couplet": "花開富貴，竹報平安"}))
    lines = {prop.tag.split()[-1]: prop for prop in listed(with_props(Site((house,)), 0.01)) if prop.words}
    assert (lines["right"].words, lines["left"].words) == ("花開富貴", "竹報平安")
    assert lines["right"].heading == lines["left"].heading
    across = np.subtract(lines["right"].foot, lines["left"].foot)[:2]
    assert across @ (np.cos(lines["left"].heading), np.sin(lines["left"].heading)) > 1


def test_a_hamlet_is_not_choked_and_a_garden_is_planted():
    houses = tuple(House(k, 22 * (k % 4), 24 * (k // 4), 10, 9) for k in range(12))
    plants = listed(Site(houses), plants_of)
    assert 3 <= len(plants) <= 2 * len(houses)
    garden = Area("garden", rectangle(120, 0, 150, 30))
    more = set(listed(Site(houses, gardens=(garden,)), plants_of)) - set(plants)
    assert shapely.contains_xy(shapely.Polygon(garden.outline), *np.array([each.foot[:2] for each in more]).T).all()
    assert min(Counter(each.sort for each in more)[sort] for sort in ("tree", "plant")) >= 6
    bare = {each.kind for each in listed(in_season(Site(houses, gardens=(garden,)), "winter"), plants_of)}
    assert "bare_tree" in bare and not bare & {"maple", "poplar"}


def test_the_amount_is_kept_in_a_site_file_and_set_by_the_command(tmp_path, capsys):
    site, path = Site((completed(House("a", 0, 0, 10, 10)),)), tmp_path / "site.geojson"
    write_site(with_props(site, 0.8), path)
    assert prop_amount(read_site(path)) == 0.8
    assert main(["build", str(path), "--keep-layout", "--props", "0.2", "-o", str(tmp_path / "out.geojson")]) == 0
    assert prop_amount(read_site(tmp_path / "out.geojson")) == 0.2
    assert main(["build", str(path), "--props", "nan", "-o", str(tmp_path / "bad.geojson")]) == 2
    assert "props is nan; it must be 0 to 1" in capsys.readouterr().err
    path.write_text(path.read_text().replace('"huizhou_props":0.8', '"huizhou_props":"many"'))
    with pytest.raises(InputError, match="props is 'many'"):
        read_site(path)


@pytest.mark.parametrize("amount", [-0.1, 1.5, True, None, "1"])
def test_an_amount_out_of_range_is_refused(amount):
    with pytest.raises(InputError, match="it must be 0 to 1"):
        with_props(Site(), amount)
