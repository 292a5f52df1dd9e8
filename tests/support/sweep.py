"""Random road plans through fill, layout and setting. `make sweep PLANS=2000 FIRST=0` runs them by the thousand."""

import math
import random
import sys
import tempfile
import time
import traceback
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import shapely

from huizhou_addon import Area, House, InputError, Road, Site, fill_town, optimize_layout, read_site, write_site
from huizhou_addon.house.assembly import check_house
from huizhou_addon.site.outlines import door_edge_of, house_on
from huizhou_addon.site.plots import plot_of
from huizhou_addon.town.faults import town_faults
from huizhou_addon.town.hierarchy import town_of
from huizhou_addon.town.setting import setting_of
from support import judge

FAIR_REFUSALS = ("no house fits", "there is no room for")


def _blot(chance, x, y, radius):
    corners, ragged = chance.choice((4, 5, 9, 30)), chance.choice((0.0, 0.2, 0.5))
    turns = [math.tau * (k + chance.uniform(0, 0.5)) / corners for k in range(corners)]
    radii = [radius * chance.uniform(1 - ragged, 1.1) for _ in turns]
    return tuple((x + r * math.cos(turn), y + r * math.sin(turn)) for r, turn in zip(radii, turns, strict=True))


def _line(chance, size):
    """Straight along the grid, bent, or a freehand stroke that may curl across itself."""
    x, y = (chance.uniform(-0.5, 0.5) * size for _ in "xy")
    if chance.random() < 0.2:
        x, y = 5 * round(x / 5), 5 * round(y / 5)
        return chance.choice((((-size, y), (size, y)), ((x, -size), (x, y)), ((-size, y), (x, y), (x, size))))
    step, wander = chance.choice(((25, 0.3), (12, 0.2), (12, 0.9), (1.5, 0.12)))
    turn = chance.uniform(0, math.tau)
    points = [(x - size * math.cos(turn), y - size * math.sin(turn))]
    for _ in range(math.ceil(chance.uniform(1, 2.2) * size / step)):
        turn += chance.gauss(0, wander)
        points.append((points[-1][0] + step * math.cos(turn), points[-1][1] + step * math.sin(turn)))
    return tuple((round(x, 2), round(y, 2)) for x, y in points)


def road_plan(seed):
    """Roads, and perhaps a pond, a stream, a boundary anywhere, and a drawn house. Also the options of its fill."""
    chance = random.Random(seed)
    size = chance.uniform(22, 42)

    def near():
        return chance.uniform(-0.6, 0.6) * size, chance.uniform(-0.6, 0.6) * size

    roads = [
        Road(k, _line(chance, size), chance.choice((0.8, 1.5, 2.4, 3, 4.2, 6))) for k in range(chance.randint(1, 4))
    ]
    water = [Area("pond", _blot(chance, *near(), chance.uniform(4, 14)))] * (chance.random() < 0.5)
    stream = shapely.LineString(_line(chance, size)).buffer(chance.uniform(1, 3), quad_segs=2)
    water += [Area("stream", tuple(stream.exterior.coords[:-1]))] * (chance.random() < 0.3)
    edges = [Area("edge", _blot(chance, *near(), size))] * (chance.random() < 0.8)
    edges += [Area("hamlet", _blot(chance, 2.2 * size, 0, size / 2))] * (chance.random() < 0.1)
    site = Site((), tuple(roads), tuple(water), tuple(edges))
    (x, y), turn = near(), chance.uniform(0, math.tau)
    ell = house_on("drawn", ((0, 0), (12, 0), (12, 6), (6, 6), (6, 12), (0, 12)))
    drawn = replace(chance.choice((ell, House("drawn", 0, 0, 9, 7))), x=x, y=y, heading=turn)
    if chance.random() < 0.5 and not judge.faults(with_house := replace(site, houses=(drawn,))):
        site = with_house
    style, density = chance.choice(("huizhou", "jiangnan")), chance.choice((0.6, 0.94, 1.0))
    return site, {"town_style": style, "density": density, "hall": chance.random() < 0.05}


def assert_sound(site):
    """As its site file gives it back."""
    with tempfile.TemporaryDirectory() as folder:
        write_site(site, Path(folder) / "town.geojson")
        site = read_site(Path(folder) / "town.geojson")
    assert judge.faults(replace(site, houses=tuple(map(plot_of, site.houses)))) == {}
    reached = judge.open_ground(site)
    for house, polygon in zip(site.houses, judge.polygons(site), strict=True):
        check_house(house)
        assert shapely.intersects(reached, judge.doorsteps(polygon)[door_edge_of(house)]).any(), house.id
    assert town_faults(town_of(site)) == []


def try_plan(seed):
    """The number of houses, which is 0 if the plan was fairly refused."""
    sketch, options = road_plan(seed)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            town = fill_town(sketch, seed=seed, backend="cpu", **options)
    except InputError as error:
        if str(error).startswith(FAIR_REFUSALS):
            return 0
        raise
    assert_sound(town)
    # A filled house moves only near a broken rule, so one is broken. It may well not be mended in so full a town.
    *others, last = town.houses
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        moved = optimize_layout(replace(town, houses=(*others, replace(last, x=last.x + 0.3))), backend="cpu")
    assert setting_of(moved, (lambda points: 0.06 * points[:, 0]) if seed % 4 == 0 else None)
    return len(town.houses)


def _outcome(seed):
    try:
        return try_plan(seed)
    except Exception:
        print(f"Plan {seed}: {traceback.format_exc(limit=-4)}", flush=True)
        return None


def main(count, first=0, workers=None):
    started = time.monotonic()
    with ProcessPoolExecutor(workers) as pool:
        houses = list(pool.map(_outcome, range(first, first + count)))
    print(
        f"{count} plans in {time.monotonic() - started:.0f} s: {houses.count(None)} failed, "
        f"{houses.count(0)} had no room, and the rest have {sum(filter(None, houses))} houses"
    )
    return int(None in houses)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
