"""A second opinion on a village, from shapely alone and none of the project's rules."""

import math

import numpy as np
import shapely
from shapely import affinity

WALKER_M = 0.45
SQUARE = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))


def polygons(site):
    def one(house):
        form = shapely.Polygon(house.outline or SQUARE, house.courts)
        upright = affinity.scale(form, house.width, house.depth, origin=(0, 0))
        return affinity.translate(affinity.rotate(upright, house.heading, (0, 0), use_radians=True), house.x, house.y)

    return np.array([one(house) for house in site.houses])


def paving(site):
    return shapely.union_all(
        [shapely.LineString(road.points).buffer(road.width / 2, cap_style="flat") for road in site.roads]
    )


def _areas(areas):
    return shapely.union_all([shapely.Polygon(area.outline, area.holes) for area in areas])


def open_ground(site):
    solid = shapely.union_all([*polygons(site), _areas(site.water).difference(paving(site))]).buffer(WALKER_M)
    everywhere = shapely.union_all([solid, paving(site)]).envelope.buffer(5)
    source = paving(site) if site.roads else everywhere.exterior
    return shapely.union_all(
        [part for part in shapely.get_parts(everywhere.difference(solid)) if part.intersects(source)]
    )


def before_wall(house, side, share):
    turn = house.heading + ("front", "right", "back", "left").index(side) * math.pi / 2
    length, depth = (house.width, house.depth) if side in ("front", "back") else (house.depth, house.width)
    along, out = (share - 0.5) * length, depth / 2 + 0.5
    return shapely.Point(
        house.x + along * math.cos(turn) + out * math.sin(turn), house.y + along * math.sin(turn) - out * math.cos(turn)
    )


def doorsteps(polygon):
    """(edge, bay) points."""
    ring = np.array(polygon.exterior.coords)
    edges = np.diff(ring, axis=0)
    starts = ring[:-1] + edges[:, ::-1] * (0.5, -0.5) / np.hypot(*edges.T)[:, None]
    return shapely.points(starts[:, None] + edges[:, None] * np.array([[0.25], [0.5], [0.75]]))


def faults(site):
    """Only the rules that are broken, each with its count."""
    houses = polygons(site)
    tree, ground = shapely.STRtree(houses), open_ground(site)
    shapely.prepare(ground)
    first, second = tree.query(houses, "intersects")
    shared = shapely.area(shapely.intersection(houses[first], houses[second]))[first < second]

    def standing_on(shape):
        return (shapely.area(shapely.intersection(houses[tree.query(shape, "intersects")], shape)) > 0.01).sum()

    found = {
        "overlap": (shared > 0.01).sum(),
        "road": standing_on(paving(site)),
        "water": standing_on(_areas(site.water)),
        "boundary": (shapely.area(shapely.difference(houses, _areas(site.boundaries))) > 0.01).sum()
        if site.boundaries
        else 0,
        "walled in": sum(not shapely.intersects(ground, doorsteps(house)).any() for house in houses),
    }
    return {rule: int(count) for rule, count in found.items() if count}


def travel(sketch, result):
    return np.array([math.dist((a.x, a.y), (b.x, b.y)) for a, b in zip(sketch.houses, result.houses, strict=True)])


def frontage(site):
    """For each house within 3 m of a road: its gap, and the degrees by which it misses being square to one."""
    pieces = [
        (shapely.LineString(ends), road.width / 2, math.atan2(ends[1][1] - ends[0][1], ends[1][0] - ends[0][0]))
        for road in site.roads
        for ends in zip(road.points, road.points[1:], strict=False)
    ]
    lines, halves, angles = map(np.array, zip(*pieces, strict=True))
    rows = []
    for house, shape in zip(site.houses, polygons(site), strict=True):
        gaps = shapely.distance(shape, lines) - halves
        if gaps.min() <= 3:
            rows.append((gaps.min(), np.abs((np.degrees(house.heading - angles[gaps <= 3]) + 45) % 90 - 45).min()))
    return np.array(rows).T
