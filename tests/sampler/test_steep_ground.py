from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import judge
from support.sketches import rectangle

from huizhou_addon import (
    Area,
    House,
    InputError,
    Landscape,
    LayoutSettings,
    Road,
    RuleWarning,
    Site,
    fill_town,
    optimize_layout,
)
from huizhou_addon.geometry.height_grid import HeightGrid
from huizhou_addon.site.plots import plot_of

ROAD = Road("lane", ((-70.0, 0.0), (70.0, 0.0)))
FOOT_M = 20.0


def hill(rise=1.0, foot=FOOT_M):
    """Level as far north as `foot`."""
    north = np.arange(-300.0, 301.0, 2.0)
    return Landscape(survey=HeightGrid(-300, -300, 2, np.tile(rise * (north - foot).clip(0)[:, None], len(north))))


def sketch(*places, landscape=None):
    houses = tuple(House(number, x, y, 10, 10) for number, (x, y) in enumerate(places))
    return Site(houses, (ROAD,), landscape=landscape or hill())


def placed(site, preset="keep_my_sketch", **settings):
    return optimize_layout(site, backend="cpu", settings=LayoutSettings.preset(preset, **settings))


def furthest_north(site):
    return shapely.total_bounds(judge.polygons(site))[3]


@pytest.mark.parametrize("preset", ["keep_my_sketch", "tight_village", "along_the_roads"])
def test_houses_come_down_from_a_slope(preset):
    site = sketch((0, 8), (12, 8), (0, 34), (12, 30), (24, 40), (-30, 17))
    result = placed(site, preset)
    assert furthest_north(result) <= FOOT_M + 2.5
    assert judge.faults(result) == {}
    assert result.landscape == site.landscape


@pytest.mark.parametrize(
    ("landscape", "preset", "settings"),
    [
        (hill(0.3), "keep_my_sketch", {}),
        (hill(), "keep_my_sketch", {"steep_ground": 0}),
        (hill(), "keep_my_sketch", {"steepest": 50}),
        (hill(), "keep_the_survey", {}),
        (Landscape("hillside"), "keep_my_sketch", {}),
    ],
)
def test_a_house_stays_where_the_rule_does_not_hold(landscape, preset, settings):
    assert placed(sketch((0, 45), landscape=landscape), preset, **settings).houses[0].y == pytest.approx(45, abs=0.5)


def test_a_house_that_cannot_leave_is_named_and_a_greater_weight_takes_it_further():
    site = sketch((0, 8), (0, 90), (4, 92))
    site = replace(site, houses=(*site.houses, House("shrine", 40, 40, 6, 6, locked=True)))
    with pytest.warns(RuleWarning, match=r"^2 houses on steep ground \(1, 2\)$"):
        result = placed(site)
    assert judge.travel(site, result).max() < 8
    assert max(house.y for house in placed(site, steep_ground=3).houses[:3]) < FOOT_M


def test_a_fill_leaves_slopes_fields_forests_and_gardens_free():
    lands = {
        name: (Area(name, rectangle(x, -40, x + 15, 0)),)
        for name, x in (("fields", -50), ("forests", -10), ("gardens", 25))
    }
    site = replace(sketch(), boundaries=(Area("edge", rectangle(-55, -25, 55, 60)),), **lands)
    town = fill_town(site, backend="cpu")
    plots = replace(town, houses=tuple(map(plot_of, town.houses)))
    assert len(town.houses) > 8
    assert furthest_north(plots) <= FOOT_M + 2.5
    open_land = shapely.union_all([shapely.Polygon(area.outline) for area in site.land_uses])
    assert shapely.area(shapely.intersection(judge.polygons(plots), open_land)).max() < 0.01
    assert (town.land_uses, town.landscape) == (site.land_uses, site.landscape)
    with pytest.raises(InputError, match="steeper than 20°"):
        fill_town(replace(site, landscape=hill(foot=-200)), backend="cpu")
