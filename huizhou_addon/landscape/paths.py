"""Roads do not stop in a field: each free end goes on as a path, along the valley or up into the woods."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.height_grid import HeightGrid
from ..geometry.overlays import Shape
from ..town.productions import LANE
from .basins import centre_of
from .courses import STEP_M, traced, until
from .noise import blotches, ramp
from .relief import Relief
from .works import Works

LENGTH_M = 480.0
WIDTH_M = (1.2, 2.0)
WIDTH_SHARE = 0.45  # of its road's
TAPER_M = 14.0
MOST_PATHS = 16
HIGHEST_M = 45.0  # by here it is lost under the trees
LONGEST_BRIDGE_M = 25.0
TURN = 0.13


@dataclass(frozen=True)
class Path:
    line: Floats
    widths: Floats


def _free_ends(works: Works) -> list[tuple[Floats, Floats, float]]:
    """Each with the way that it points, and its width. An end that meets a road, a house or water is not free."""
    ends, ground = [], works.ground
    for index, (road, line) in enumerate(zip(works.site.roads, ground.centre_lines, strict=True)):
        for at, back in ((0.0, 2.0), (line.length, max(line.length - 2.0, 0.0))):
            end, before = shapely.get_coordinates([line.interpolate(at), line.interpolate(back)])
            if LANE in road.extra or line.is_closed or not (run := float(np.hypot(*(end - before)))):
                continue
            ahead = shapely.LineString([end, end + (end - before) / run * 2 * STEP_M])
            meets_road = (ground.road_tree.query(ahead, "intersects") != index).any()
            if not meets_road and not len(works.plot_tree.query(ahead, "dwithin", distance=1.0)):
                ends.append((end, (end - before) / run, road.width))
    return sorted(ends, key=lambda end: -end[2])[:MOST_PATHS]


def _dry_length(is_wet: Floats) -> int:
    """A path crosses a stream, but ends at the shore of anything wider."""
    span = round(LONGEST_BRIDGE_M / STEP_M)
    return until(np.convolve(np.append(is_wet, [True] * span), np.ones(span), "valid")[: len(is_wet)] >= span)


def paths_of(works: Works, relief: Relief, water: Shape, from_water: HeightGrid) -> list[Path]:
    if not (ends := _free_ends(works)):
        return []
    starts, ways, widths = (np.array(column) for column in zip(*ends, strict=True))
    middle, paths = centre_of(relief.basin), list[Path]()

    def cost(places: Floats, _: Floats) -> Floats:
        whim = 55.0 * blotches(places, 48.0, relief.seed, "paths", 1)
        wet = 6.0 * ramp(from_water.at(places), 6.0, 0.0)
        return np.asarray(2.2 * relief.hills(places) + whim + wet - 0.55 * np.hypot(*(places - middle).T))

    taken = shapely.Polygon()
    for line, width in zip(traced(starts, ways, cost, LENGTH_M, turn=TURN, sight=16.0), widths.tolist(), strict=True):
        points = shapely.points(line)
        is_stopped = relief.hills(line) > HIGHEST_M
        is_stopped[works.plot_tree.query(points, "dwithin", distance=1.5)[0]] = True
        # Paths that meet go on as one.
        joined = until(shapely.dwithin(taken, points, STEP_M / 2) & (np.arange(len(line)) > 2))
        line = line[: min(until(is_stopped), _dry_length(shapely.contains_xy(water, *line.T)), joined + 1)].copy()
        if len(line) > 2:
            if len(line) == joined + 1:
                line[-1] = shapely.get_coordinates(shapely.shortest_line(taken, points[joined]))[0]
            own = float(np.clip(WIDTH_SHARE * width, *WIDTH_M))
            paths.append(Path(line, width + (own - width) * ramp(np.arange(len(line)) * STEP_M, 0.0, TAPER_M)))
            shapely.prepare(taken := shapely.multilinestrings([shapely.LineString(path.line) for path in paths]))
    return paths
