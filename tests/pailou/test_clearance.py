import math
import random

import pytest
import shapely

from huizhou_addon.pailou.clearance import clear_of_houses, ground_under
from huizhou_addon.site.model import Archway, Area, House, Road, Site
from huizhou_addon.site.outlines import polygon_of

FOOT = shapely.box(-4.5, -1, 4.5, 1)


@pytest.mark.parametrize("seed", range(12))
def test_an_archway_in_a_house_moves_to_dry_open_ground(seed):
    chance = random.Random(seed)
    houses = [House(k, chance.uniform(-25, 25), chance.uniform(-25, 25), 10, 9, chance.random()) for k in range(20)]
    pond = Area("pond", ((-40, -40), (40, -40), (40, -10), (-40, -10)))
    asked = Archway("a", houses[0].x, houses[0].y, chance.uniform(0, math.tau))
    ground = ground_under(clear_of_houses(asked, FOOT, Site(tuple(houses), water=(pond,))), FOOT)
    assert not shapely.intersects(ground, [*map(polygon_of, houses), shapely.Polygon(pond.outline)]).any()


def test_it_goes_along_its_road_to_the_nearest_gap_and_stays_where_it_is_clear():
    site = Site((House("h", 0, 7, 10, 10),), (Road("r", ((-50, 0), (50, 0))),))
    placed = clear_of_houses(Archway("a", 2, 0, -math.pi / 2), FOOT, site)
    assert (placed.x, placed.y, placed.heading) == pytest.approx((6.5, 0, -math.pi / 2), abs=0.51)
    assert clear_of_houses(placed, FOOT, site) is placed
    assert clear_of_houses(placed, FOOT, Site()) is placed
