"""The methods that ours is compared with. Both minimise the paper's energy."""

import ctypes
import math
import subprocess
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import shapely

SEARCH_M = 8.0
ROUNDING = 1e-5


@cache
def library():
    with tempfile.TemporaryDirectory() as folder:
        flags = ("-O3", "-march=native", "-ffast-math", "-fopenmp", "-fPIC", "-c")
        subprocess.run(["cc", *flags, Path(__file__).with_name("paper.c"), "-o", f"{folder}/paper.o"], check=True)
        subprocess.run(
            ["cc", "-shared", "-fopenmp", f"{folder}/paper.o", "-lm", "-o", f"{folder}/paper.so"], check=True
        )
        loaded = ctypes.CDLL(f"{folder}/paper.so")
    loaded.energy.restype = loaded.solve.restype = ctypes.c_float
    return loaded


class _Packed:
    """The paper clips convex polygons, so a boundary or pond counts as its hull."""

    def __init__(self, site):
        def hull(areas):
            shape = shapely.multipoints(areas[0].outline).convex_hull if areas else None
            return shapely.geometry.polygon.orient(shape).exterior.coords[:-1] if areas else []

        roads = [
            (*a, *b, road.width)
            for road in site.roads
            for a, b in zip(road.points, road.points[1:], strict=False)
            if a != b
        ]
        self.arrays = [np.array(rows, np.float32) for rows in (roads, hull(site.boundaries), hull(site.water))]
        self.houses = np.array([(h.x, h.y, h.heading, h.width, h.depth, h.locked) for h in site.houses], np.float32)
        self.header = np.array(
            [([len(self.houses), *map(len, self.arrays)], [a.ctypes.data for a in self.arrays])],
            [("", "i4", 4), ("", "u8", 3)],
        )


def _placed(site, rows):
    pairs = zip(site.houses, rows.tolist(), strict=True)
    return replace(site, houses=tuple(replace(house, x=row[0], y=row[1], heading=row[2]) for house, row in pairs))


def paper_method(site):
    packed = _Packed(site)
    best = packed.houses.copy()
    tracked = library().solve(packed.header.ctypes, packed.houses.ctypes, best.ctypes)
    whole = library().energy(packed.header.ctypes, best.ctypes)
    assert math.isclose(tracked, whole, rel_tol=ROUNDING), f"the moves add up to {tracked}, but the energy is {whole}"
    return _placed(site, best)


def dual_annealing(site):
    from scipy import optimize

    packed = _Packed(site)
    free = packed.houses[:, 5] == 0
    start = packed.houses[free, :3].astype(float)

    def energy(poses):
        packed.houses[free, :3] = poses.reshape(-1, 3)
        return library().energy(packed.header.ctypes, packed.houses.ctypes)

    reach = np.array([SEARCH_M, SEARCH_M, np.pi / 4])
    bounds = np.column_stack([(start - reach).ravel(), (start + reach).ravel()])
    # Its default step for gradients is lost in single precision.
    local = {"method": "L-BFGS-B", "bounds": bounds, "options": {"eps": 1e-3, "maxiter": 100}}
    energy(optimize.dual_annealing(energy, bounds, x0=start.ravel(), seed=0, minimizer_kwargs=local).x)
    return _placed(site, packed.houses)
