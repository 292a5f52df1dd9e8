"""A house's plot: the house with its yards. The layout sampler moves plots, so that no house lands in a yard."""

import math
from dataclasses import replace

from .features import SIDES
from .model import DWELLING, MAX_SIDE_M, House, Site
from .outlines import has_sides, pose_and_shape, site_rings
from .rings import as_ring

TOWNHOUSE = "townhouse"
YARD_TEMPLATES = (DWELLING, TOWNHOUSE)
FILLED = "filled"  # the property of a road or archway that a fill made
LEAST_YARD_M = 1.2  # a shallower yard is not built


def yards_of(house: House) -> tuple[float, float]:
    """The depths of the front yard and the back yard. A house with an outline has its yards inside that."""
    if (
        not house.overrides
        or house.outline is not None
        or house.template not in YARD_TEMPLATES
        or house.exterior is not None
    ):
        return 0.0, 0.0
    front, back = (float(house.overrides.get(name, 0.0)) for name in ("front_yard", "back_yard"))
    return front * (front >= LEAST_YARD_M), back * (back >= LEAST_YARD_M)


def world_point(house: House, x: float, y: float) -> tuple[float, float]:
    """Of a point in the house's own frame."""
    cos, sin = math.cos(house.heading), math.sin(house.heading)
    return house.x + x * cos - y * sin, house.y + x * sin + y * cos


def local_point(house: House, x: float, y: float) -> tuple[float, float]:
    cos, sin, dx, dy = math.cos(house.heading), math.sin(house.heading), x - house.x, y - house.y
    return dx * cos + dy * sin, dy * cos - dx * sin


def turned(house: House, side: str) -> House:
    """The same ground, with that side as its front."""
    turns = SIDES.index(side)
    if house.outline is not None:
        ring, *courts = map(as_ring, site_rings(house))
        ring = ring[turns:] + ring[:turns] if has_sides(house) else ring
        heading = math.remainder(house.heading + turns * math.pi / 2, math.tau)
        return replace(house, **pose_and_shape(ring, courts, heading=heading, tolerance=0.0))
    width, depth = (house.depth, house.width) if turns % 2 else (house.width, house.depth)
    heading = math.remainder(house.heading + turns * math.pi / 2, math.tau)
    return replace(house, width=width, depth=depth, heading=heading)


def _grown(house: House, sign: int) -> House:
    front, back = yards_of(house)
    if not front + back:
        return house
    x, y = world_point(house, 0.0, sign * (back - front) / 2)
    return replace(house, x=x, y=y, depth=house.depth + sign * (front + back))


def plot_of(house: House) -> House:
    return house if house.depth + sum(yards_of(house)) > MAX_SIDE_M else _grown(house, 1)


def as_plots(site: Site) -> Site:
    return replace(site, houses=tuple(map(plot_of, site.houses)))


def on_plots(site: Site, plots: Site) -> Site:
    """The site's houses, standing where these plots have been moved to. A house with a yard keeps its size."""

    def placed(house: House, plot: House) -> House:
        own = plot_of(house)
        if plot.locked or own is house:
            return house if plot.locked else plot
        return _grown(replace(own, x=plot.x, y=plot.y, heading=plot.heading), -1)

    return replace(site, houses=tuple(map(placed, site.houses, plots.houses)))
