"""Trees: forest on the hills, a fringe along the water and round the village, and camphors at the water mouth."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Flags, Floats
from ..geometry.height_grid import HeightGrid
from . import seasons
from .basins import from_basin, into_basin
from .cover import Cover
from .land import Land
from .noise import blotches, lattice, ramp
from .planting import Planting, chances, planted
from .seasons import LOOKS, picked

# How far from the village each rank reaches, and how far apart its trees stand. Past the first, they are groves.
RANKS_M = ((470.0, 6.4), (1250.0, 17.0), (2700.0, 36.0))
MOST_IN_RANK = 45_000
LOOKOUT_M = 150.0  # far trees that cannot be seen from so high over the village are left out
CLEAR_M = 2.5  # from a trunk to a wall, a road or water
CAMPHORS, CAMPHOR_ROOM_M, CAMPHORS_APART_M = 3, 12.0, 21.0
WATER_MOUTH_M = 30.0  # past the last house


def _in_sight(land: Land, places: Floats) -> Flags:
    turns, radii = np.linspace(0, math.tau, 241), np.arange(1, 90) * (land.radius + RANKS_M[-1][0]) / 89
    points = land.centre + radii[:, None, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    eye = float(land.ground.at(land.centre)[0]) + LOOKOUT_M + land.radius / 2
    skyline = np.maximum.accumulate((land.ground.at(points).reshape(len(radii), -1) - eye) / radii[:, None])
    x, y = (places - land.centre).T
    away = np.hypot(x, y)
    polar = np.column_stack([np.arctan2(y, x) % math.tau / turns[1], away / radii[0] - 1])
    return np.asarray((land.ground.at(places) + 45.0 - eye) / away > HeightGrid(0, 0, 1, skyline).at(polar))


def _clear(land: Land, places: Floats, room: float = CLEAR_M) -> Floats:
    is_clear = ~shapely.contains_xy(land.taken, *places.T)
    near = np.flatnonzero(is_clear & (land.beyond(places) < 2 * land.radius + 60.0))
    is_clear[near] = ~shapely.dwithin(land.works.everything, shapely.points(places[near]), room)
    return np.asarray(places[is_clear])


def _stands(land: Land, places: Floats) -> dict[str, tuple[Flags, str]]:
    """Each kind keeps to its patches, but for strays: bamboo low down, then fir, and pine on the crests."""
    look, stray = LOOKS[land.season], 0.16 * (chances(places, "stray") - 0.5)
    rise = land.relief.rise(places, land.ground.at(places))
    is_bamboo = blotches(places, 70.0, land.seed, "bamboo") + stray / 2 > 0.59 + 0.2 * ramp(rise, 25.0, 110.0)
    is_fir = ~is_bamboo & (blotches(places, 120.0, land.seed, "fir") + 2 * stray > 0.7 - 0.13 * ramp(rise, 5.0, 40.0))
    is_pine = ~is_bamboo & ~is_fir & (chances(places, "pine") < 0.04 + 0.3 * ramp(rise, 35.0, 90.0))
    is_broad, is_tall = ~(is_bamboo | is_fir | is_pine), chances(places, "tall") < 0.35
    return {
        "bamboo": (is_bamboo, look.bamboo),
        "fir": (is_fir, seasons.FIR),
        "pine": (is_pine, seasons.PINE),
        "broadleaf": (is_broad & ~is_tall, look.broadleaf),
        "tall_broadleaf": (is_broad & is_tall, look.broadleaf),
    }


def _on_ground(land: Land, name: str, places: Floats, sizes: tuple[float, float], colours: str) -> Planting:
    return planted(name, places, land.ground.at(places), sizes, picked(colours, chances(places, "tint")))


def _groves(land: Land, places: Floats, size: float, colours: str) -> Planting:
    """They lean with the hill, so that none hangs in the air."""
    groves = _on_ground(land, "grove", places, (0.9 * size, 1.2 * size), colours)
    (east, north), turn = land.ground.gradients(places, 8.0 * size).T, groves.rotations[:, 2]
    along, across = east * np.cos(turn) + north * np.sin(turn), north * np.cos(turn) - east * np.sin(turn)
    rotations = np.column_stack([np.arctan(across), -np.arctan(along), turn])
    return replace(groves, rotations=rotations, scales=groves.scales * (1, 1, size**-0.5))


def _forest(cover: Cover) -> Iterator[Planting]:
    land, start = cover.land, -math.inf
    for reach, usual in RANKS_M:
        spacing = max(usual, (land.radius + reach) * math.sqrt(math.pi / MOST_IN_RANK))
        places = lattice(land.centre, land.radius + reach, spacing, land.seed, f"forest {reach}")
        places = places[land.beyond(places) > start - usual]
        places = places if start < 0 else places[_in_sight(land, places)]
        places, size = _clear(land, places[cover.kinds(places)[2]]), spacing / usual
        for name, (is_own, colours) in _stands(land, places).items():
            if start < 0:
                yield _on_ground(land, name, places[is_own], (0.72 * size, 1.2 * size), colours)
            else:
                yield _groves(land, places[is_own], spacing / RANKS_M[1][1], colours)
        start = reach


def _in_front(land: Land, places: Floats) -> Floats:
    """1 where a tree would hide the village from its open side."""
    u, v = into_basin(land.basin, places).T
    return ramp(np.abs(u) - land.basin.length / 2, 25.0, -10.0) * ramp(v, 0.0, 0.4 * land.basin.width)


def _fringes(cover: Cover) -> Iterator[Planting]:
    land, look = cover.land, LOOKS[cover.land.season]
    places = lattice(land.centre, land.radius + RANKS_M[0][0], 4.0, land.seed, "fringes")
    waterside = ramp(land.from_water.at(places), 9.0, 5.0)
    wayside = ramp(land.from_village.at(places), 13.0, 6.0)
    edge = ramp(np.abs(cover.tillage.at(places)), 0.7, 0.2)
    is_terraced = (cover.tillage.at(places) > 0) & (land.relief.hills(places) > 1.0)
    odds, draw = 0.75 * waterside + 0.5 * wayside + 0.6 * edge + 0.004 + 0.06 * is_terraced, chances(places, "fringe")
    places, odds, draw = (each[draw < odds] for each in (places, odds, draw))
    runs = ramp(blotches(places, 26.0, land.seed, "thickets"), 0.38, 0.62)
    is_free = ~shapely.contains_xy(cover.fields, *places.T)
    is_tree = is_free & (draw < odds * (0.06 + 0.36 * runs) * (1 - 0.9 * _in_front(land, places)))
    trees, bushes = _clear(land, places[is_tree]), _clear(land, places[is_free & ~is_tree & (draw < odds * runs)], 1.0)
    sort = chances(trees, "sort")
    yield _on_ground(land, "broadleaf", trees[sort < 0.45], (0.42, 0.7), look.orchard)
    yield _on_ground(land, "broadleaf", trees[(sort >= 0.45) & (sort < 0.65)], (0.7, 1.05), look.broadleaf)
    yield _on_ground(land, "tall_broadleaf", trees[(sort >= 0.65) & (sort < 0.88)], (0.6, 1.0), look.broadleaf)
    yield _on_ground(land, "bamboo", trees[sort >= 0.88], (0.6, 0.9), look.bamboo)
    yield _on_ground(land, "bush", bushes, (0.55, 1.5), look.camphor)


def water_mouth(land: Land) -> Floats:
    """Where the stream leaves the village (水口); or with none, where its road does."""
    wanted = from_basin(land.basin, np.array([(land.basin.length / 2 + WATER_MOUTH_M, 0.2 * land.basin.width)]))
    ways = land.works.lanes if land.water.is_empty else land.water
    line = shapely.shortest_line(ways, shapely.points(wanted[0]))
    is_near = line is not None and line.length < land.radius + WATER_MOUTH_M
    return np.asarray(shapely.get_coordinates(line)[0] if is_near else wanted[0])


def _camphors(land: Land) -> Planting:
    mouth = water_mouth(land)
    places = _clear(land, lattice(mouth, 70.0, 5.0, land.seed, "camphors"))
    places = places[~shapely.dwithin(land.works.village, shapely.points(places), CAMPHOR_ROOM_M)]
    costs, chosen = np.hypot(*(places - mouth).T) + 60.0 * _in_front(land, places), list[int]()
    while len(chosen) < CAMPHORS and np.isfinite(costs).any():
        chosen.append(int(costs.round(3).argmin()))
        costs[np.hypot(*(places - places[chosen[-1]]).T) < CAMPHORS_APART_M] = np.inf
    return _on_ground(land, "camphor", places[chosen], (0.95, 1.2), LOOKS[land.season].camphor)


def woods_of(cover: Cover) -> list[Planting]:
    return [*_forest(cover), *_fringes(cover), _camphors(cover.land)]
