"""Seeded sketches. Each is a legal village shaken by hand, so a legal answer exists."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from huizhou_addon import Area, House, Road, Site
from huizhou_addon.site.outlines import house_on, polygon_of
from huizhou_addon.site.plan import box_corners, house_boxes

LANE = Road("lane", ((-40.0, 0.0), (40.0, 0.0)), 3.0)


def outline(house):
    return polygon_of(house)


def rectangle(west, south, east, north):
    return ((west, south), (east, south), (east, north), (west, north))


def row(count=5, **changes):
    """Overlapping and askew, along LANE."""
    houses = (
        House(f"h{k}", 8.0 * k - 16, 5.5 + k % 2, 9.0, 8.0 + k % 3, 0.15 * (-1) ** k, **changes) for k in range(count)
    )
    return Site(tuple(houses), (LANE,))


def shaken(site, chance, metres=1.5, degrees=10.0):
    def shake(house):
        x, y = house.x + chance.gauss(0, metres / 1.4), house.y + chance.gauss(0, metres / 1.4)
        return replace(house, x=x, y=y, heading=house.heading + math.radians(chance.gauss(0, degrees)))

    return replace(site, houses=tuple(house if house.locked else shake(house) for house in site.houses))


def _streets(blocks, spacing, chance):
    stations = (np.arange(blocks + 1) - blocks / 2) * spacing
    knots = {
        (i, j): (x + chance.uniform(-3, 3), y + chance.uniform(-3, 3))
        for i, x in enumerate(stations.tolist())
        for j, y in enumerate(stations.tolist())
    }
    lines = [[knots[(i, j)[::flip]] for j in range(blocks + 1)] for flip in (1, -1) for i in range(blocks + 1)]
    return knots, tuple(Road(f"r{k}", tuple(line), (2.0, 3.0, 4.5)[k % 3]) for k, line in enumerate(lines))


def _line_block(corners, chance, widths, gaps, taken):
    """Houses along the inside of a block's edges."""
    inside = shapely.Polygon(corners).buffer(-2.4, join_style="mitre")
    ring = np.array(shapely.geometry.polygon.orient(inside).exterior.coords)
    room, found = inside.buffer(0.01), []
    for start, end in pairwise(ring):
        length, along = math.dist(start, end), 0.0
        direction = (end - start) / length
        while along < length - widths[0]:
            width, depth = chance.uniform(*widths), chance.uniform(7, 13)
            x, y = start + direction * (along + width / 2) + direction[::-1] * (-1, 1) * depth / 2
            house = House("", float(x), float(y), width, depth, math.atan2(direction[1], direction[0]))
            shape = outline(house)
            fits = room.contains(shape) and not shapely.intersects(shape, taken).any()
            if fits:
                found.append(house)
                taken = [*taken, shape]
            along += width + chance.uniform(*gaps) if fits else 1.5
    return found


def town(count, seed=0, *, dense=False):
    """Blocks on a crooked grid round a pond, with one house in forty locked and pinned."""
    chance = random.Random(seed)
    spacing, widths, gaps = (38.0, (3.5, 9.0), (0.05, 0.15)) if dense else (48.0, (6.5, 13.0), (0.1, 2.0))
    blocks = math.ceil(math.sqrt(count / 7)) + 1
    knots, roads = _streets(blocks, spacing, chance)
    cells = sorted(
        ((i, j) for i in range(blocks) for j in range(blocks)),
        key=lambda cell: math.hypot(cell[0] - blocks / 2, cell[1] - blocks / 2),
    )
    houses, water = [], ()
    for i, j in cells:
        corners = [knots[i, j], knots[i + 1, j], knots[i + 1, j + 1], knots[i, j + 1]]
        taken = []
        if not water:
            taken = [shapely.Polygon(corners).centroid.buffer(7, quad_segs=6)]
            water = (Area("pond", tuple(taken[0].exterior.coords[:-1])),)
        houses += _line_block(corners, chance, widths, gaps, taken)
        if len(houses) >= count:
            break
    official = {"locked": True, "features": {"host": "official", "floors": 3}, "pinned": ("host", "floors")}
    houses = [replace(house, id=f"h{k}", **(official if k % 40 == 3 else {})) for k, house in enumerate(houses[:count])]
    assert len(houses) == count
    edge = shapely.multipoints(box_corners(house_boxes(houses)).reshape(-1, 2)).convex_hull.buffer(2, quad_segs=1)
    near = tuple(road for road in roads if shapely.LineString(road.points).intersects(edge))
    return shaken(Site(tuple(houses), near, water, (Area("edge", tuple(edge.exterior.coords[:-1])),)), chance)


def courtyard_trap():
    """A house in the middle of a closed ring of eight."""
    houses = (House(f"h{i}{j}", 8.05 * i, 14.0 + 8.05 * j, 8.0, 8.0) for i in (-1, 0, 1) for j in (-1, 0, 1))
    return Site(tuple(houses), (LANE,))


def terrace(count=3, y=20.0, heading=0.4):
    """Wall to wall, askew to LANE."""
    places = ((8 * k * math.cos(heading), y + 8 * k * math.sin(heading)) for k in range(count))
    return Site(tuple(House(f"t{k}", *place, 8.0, 7.0, heading) for k, place in enumerate(places)), (LANE,))


def pile(count=8):
    """All on one spot, on the road, and the small ones inside the large."""
    return Site(tuple(House(f"h{k}", 0.0, 1.0, 5.0 + k, 6.0 + k / 2) for k in range(count)), (LANE,))


def _arc(count, radius=lambda: 0.5):
    angles = np.linspace(0, math.pi, count)
    return [(0.5 + (r := radius()) * math.cos(angle), 0.4 + 1.2 * r * math.sin(angle)) for angle in angles]


def _forms(chance):
    """In the unit square, each from its front wall."""
    a, b, c = chance.uniform(0.25, 0.38), chance.uniform(0.62, 0.75), chance.uniform(0.4, 0.6)
    front = [(0, 0), (1, 0)]
    return {
        "L": [[*front, (1, c), (c, c), (c, 1), (0, 1)]],
        "wedge": [[*front, (1, 1), (0, c)]],
        "T": [[*front, (1, c), (b, c), (b, 1), (a, 1), (a, c), (0, c)]],
        "round": [front + _arc(9)],
        "U": [[*front, (1, 1), (b, 1), (b, c), (a, c), (a, 1), (0, 1)]],
        "leaning": [[(0, 0), (b, 0), (1, 1), (1 - b, 1)]],
        "Z": [[(0, 0), (b, 0), (b, a), (1, a), (1, 1), (a, 1), (a, b), (0, b)]],
        "cut corner": [[(0, 0), (b, 0), (1, a), (1, 1), (0, 1)]],
        "court": [rectangle(0, 0, 1, 1), rectangle(a, a, b, b)],
        "freehand": [front + _arc(24, lambda: chance.uniform(0.46, 0.5))],
    }


def outlines(count=18, seed=0, rows=1):
    """Houses of every shape in turn on both sides of a lane, `rows` deep."""
    chance, houses = random.Random(seed), []
    ends = [0.0] * 2 * rows
    for number in range(count):
        forms, line = _forms(chance), number % len(ends)
        name = list(forms)[(number // len(ends) + 5 * line + seed) % len(forms)]
        width, depth = chance.uniform(11, 16), chance.uniform(10, 14)
        back = 1.8 + 14.2 * (line // 2)
        corner, way = ((ends[line], back), 1) if line % 2 else ((ends[line] + width, -back), -1)
        ring, *courts = (corner + way * np.array(ring) * (width, depth) for ring in forms[name])
        houses.append(house_on(f"{name} {number}", ring, courts))
        ends[line] += width + chance.uniform(0.1, 1.0)
    return shaken(Site(tuple(houses), (Road("lane", ((-15.0, 0.0), (max(ends) + 15, 0.0)), 3.0),)), chance)
