"""Edits to a filled town, and what must hold after them."""

from dataclasses import replace
from functools import cache

import shapely

from huizhou_addon import Area, Road, Site
from huizhou_addon.runs import finish
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.site.outlines import door_edge_of
from huizhou_addon.site.plots import plot_of
from huizhou_addon.town.mending import mend_town
from support import judge
from support.sketches import rectangle
from support.towns import fill


def tiny_plan():
    roads = (Road("street", ((-24, 0), (24, 0.5)), 3.0), Road("lane", ((0, 0), (1, 22)), 2.4))
    return Site(roads=roads, boundaries=(Area("edge", rectangle(-19, -12, 19, 14)),))


@cache
def tiny_town():
    return fill(tiny_plan(), density=1.0)


def mend(site, **options):
    return finish(mend_town(site, 0, choose_backend("cpu").launcher, **options))


def with_road(site, key, dx=0.0, dy=0.0, **changes):
    def moved(road):
        return replace(road, points=tuple((x + dx, y + dy) for x, y in road.points), **changes)

    return replace(site, roads=tuple(moved(road) if road.id == key else road for road in site.roads))


def with_house(site, house):
    return replace(site, houses=tuple(house if other.id == house.id else other for other in site.houses))


def house_at(site, x, y):
    return min(site.houses, key=lambda house: (house.x - x) ** 2 + (house.y - y) ** 2)


def by_id(site):
    return {house.id: house for house in site.houses}


def faults(site):
    """By the tests' own judge: the hard rules, and doors that nobody reaches."""
    found, reached = judge.faults(replace(site, houses=tuple(map(plot_of, site.houses)))), judge.open_ground(site)
    shut = [
        house.id
        for house, polygon in zip(site.houses, judge.polygons(site), strict=True)
        if not shapely.intersects(reached, judge.doorsteps(polygon)[door_edge_of(house)]).any()
    ]
    return {**found, **({"shut": shut} if shut else {})}
