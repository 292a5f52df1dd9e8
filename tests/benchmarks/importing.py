"""The cost of reading a plan, how soon one past a limit is refused, and how well a picture is traced."""

import io
import os
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely
from PIL import Image
from support import grounds, plans

from huizhou_addon import House, InputError, Road, Site, optimize_layout, write_site
from huizhou_addon.io.importers.ground.ground_files import read_ground
from huizhou_addon.io.importers.ground.heights import GroundOptions
from huizhou_addon.site.model import MAX_HOUSES
from huizhou_addon.site.rules import layout_breaks

from .measuring import apart, peak_mb, row, table, target

COUNTS = (500, 5000)
# Metres to a pixel, blur in pixels, noise in shares of white.
SPOILINGS = ((0.2, 0.0, 0.0), (0.2, 1.5, 0.05), (0.25, 2.0, 0.1))
PICTURES = range(200, 204)


def _streets(count):
    """Rows of houses along roads. Every fifth is long."""
    across = round(count**0.5)
    houses = [House(k, k % across * 30, k // across * 16, 27 if k % 5 == 0 else 11, 9, 0.05) for k in range(count)]
    lanes = range(0, count // across, 2)
    roads = [
        Road(f"{y} {x}", ((x * 30, y * 16 + 8), (x * 30 + 120, y * 16 + 8)), 2)
        for y in lanes
        for x in range(0, across, 4)
    ]
    return Site(tuple(houses), tuple(roads))


def _write(suffix, site, path):
    if suffix == "site":
        write_site(site, path)
    else:
        path.write_text(plans.WRITERS[suffix](site), encoding="utf-8")


def _cost(path, options):
    """CPU seconds once the libraries are loaded, peak memory, and the refusal if there is one."""
    import ezdxf  # noqa: F401

    if options.get("scale") == 1:
        import bpy  # noqa: F401
    started, refusal = time.process_time(), None
    try:
        plans.load(path, **options)
    except InputError as error:
        refusal = str(error)
    return time.process_time() - started, peak_mb(), refusal


def _best_cost(path, options):
    return min(apart(_cost, path, options) for _ in range(2))


def _growth(path):
    table("Format", *(f"{count:,} footprints, s" for count in COUNTS), "Peak, MB")
    ratios = {}
    for suffix in ("site", *plans.WRITERS):
        costs = []
        for count in COUNTS:
            _write(suffix, _streets(count), path)
            costs.append(_best_cost(path, {"scale": 1} if suffix == "svg" else {}))
            assert costs[-1][2] is None, costs[-1][2]
        row(suffix, costs[0][0], costs[1][0], round(costs[1][1]))
        ratios[suffix] = costs[1][0] / costs[0][0]
    costs = []
    for tiles in ((1, 1), (2, 5)):
        tile = np.asarray(Image.open(io.BytesIO(plans.picture(plans.hamlet(), "filled", 0.2, 1.5, 0.05))))
        Image.fromarray(np.tile(tile, (*tiles, 1))).save(path, "PNG")
        costs.append(_best_cost(path, {"scale": 0.2}))
    row("picture, of 0.41 and 4.1 million pixels", costs[0][0], costs[1][0], round(costs[1][1]))
    ratios["picture"] = costs[1][0] / costs[0][0]
    table("Target", "Measured", "Limit", "")
    for suffix, ratio in ratios.items():
        target(f"a tenfold {suffix} plan", ratio, "×", most=14)


def _refusals(path):
    site = _streets(MAX_HOUSES)
    object.__setattr__(site, "houses", (*site.houses, House("one more", -50, 0, 9, 9)))
    for suffix in ("site", "geojson", "osm", "dxf"):
        _write(suffix, site, path)
        seconds, _, refusal = apart(_cost, path, {})
        assert str(MAX_HOUSES) in refusal
        target(f"refusing {MAX_HOUSES + 1:,} houses in {suffix}", seconds, "s", most=5)
    with path.open("wb") as file:
        file.truncate(201 * 10**6)
    target("refusing 201 MB", apart(_cost, path, {})[0], "s", most=0.1)


def _tracing(path):
    table("Style", *(f"{pixel} m, blur {blur} px, noise {noise:.0%}" for pixel, blur, noise in SPOILINGS))
    moderate = []
    for style in plans.STYLES:
        shares = []
        for pixel, blur, noise in SPOILINGS:
            found = []
            for seed in PICTURES:
                drawn = plans.hamlet(seed)
                traced = plans.load(path, plans.picture(drawn, style, pixel, blur, noise), scale=pixel).site
                found += (plans.misses(drawn, traced) <= 0.5).tolist()
            shares.append(100 * float(np.mean(found)))
        row(style, *(f"{share:.0f}%" for share in shares))
        moderate.append(shares[1])
    table("Target", "Measured", "Limit", "")
    target("houses traced within 0.5 m, worst style, middle column", min(moderate), "%", least=95)


def _ground(path):
    def write_contours():
        dxf = plans.Dxf()
        for height, line in grounds.contours(1):
            dxf.line((line + np.array([grounds.EAST, grounds.NORTH])).tolist(), "DGX", False, elevation=height)
        path.write_text(dxf.text())

    writers = {
        "GeoTIFF, LZW, 2,000 × 2,000 cells of 1 m": lambda: grounds.write_tiff(
            path, grounds.cells(1, 2000), size=(1.0, 1.0), compression="tiff_lzw"
        ),
        "ASCII grid, 1,000 × 1,000 cells of 2 m": lambda: path.write_text(
            grounds.ascii_grid(grounds.cells(2, 1000), size=2.0)
        ),
        "Contours 1 m apart, in DXF": write_contours,
        "100,000 points": lambda: np.savetxt(path, grounds.spots(100_000), "%.3f"),
    }
    table("Ground", "Read, s", "Worst miss, m")
    for name, write in writers.items():
        write()
        started = time.process_time()
        site = read_ground(path, grounds.plan(), GroundOptions()).site
        row(name, time.process_time() - started, float(grounds.worst_miss(site)))


def _real_plans(folder):
    table("Plan", "Houses", "Read, s", "Layout, s", "Median move, m", "Houses that break a rule")
    for path in sorted(folder.iterdir()):
        started = time.perf_counter()
        site = plans.load(path).site
        read = time.perf_counter()
        placed = optimize_layout(site)
        seconds = time.perf_counter() - read
        moves = shapely.distance(*(shapely.points([(h.x, h.y) for h in each.houses]) for each in (site, placed)))
        broken = sum(map(len, layout_breaks(placed).values()))
        row(path.name, len(site.houses), read - started, seconds, float(np.median(moves)), broken)


def importing():
    """With PLANS set to a folder, also reads and lays out each plan in it."""
    with tempfile.TemporaryDirectory() as folder:
        for part in (_growth, _refusals, _tracing, _ground):
            part(Path(folder) / "plan.geojson")
    if os.environ.get("PLANS"):
        _real_plans(Path(os.environ["PLANS"]))
