"""The ground as built: lanes level from side to side, the hill cut back behind houses, and ponds given a level rim."""

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import Shape, union
from ..geometry.polygons import polygons_of
from ..town.setting.surroundings import Heights
from ..town.streams import is_stream
from .noise import ramp
from .rasters import distance_grid
from .relief import Relief
from .works import Works

VERGE_M = 5.0  # over which a lane's level gives way to the hill's
EASED_M = (-7.0, -3.5, 0.0, 3.5, 7.0)  # a lane takes the mean height of these places along it
PAD_PERCENTILE = 55  # of the ground round a house: what is higher is cut, and what is lower is walled up
CUT_SLOPE, CUT_M = 0.8, 9.0
RIM_M = 9.0
PASS_M = 220.0  # hills give way this far from a drawn road or stream
PASS_SLOPE = 0.24
SHOULDER_M = 7.0


def _along_lanes(works: Works, natural: Heights, points: Floats, cell: float) -> tuple[Floats, Floats]:
    """For each point, the height of the lanes near it, and how much they count there."""
    ground, places = works.ground, shapely.points(points)
    point, road = ground.road_tree.query(places, "dwithin", distance=cell + VERGE_M)
    lines = ground.centre_lines[road]
    along = shapely.line_locate_point(lines, places[point])
    heights = np.zeros(len(point))
    for index in np.unique(road):
        line, is_own = ground.centre_lines[index], road == index
        stations = np.linspace(0, line.length, int(line.length / 2) + 2)
        eased = shapely.line_interpolate_point(line, (stations[:, None] + EASED_M).clip(0).ravel())
        profile = natural(shapely.get_coordinates(eased)).reshape(len(stations), -1).mean(axis=1)
        heights[is_own] = np.interp(along[is_own], stations, profile)
    weights = ramp(shapely.distance(ground.roads[road], places[point]), cell + VERGE_M, 0.6 * cell)
    share = np.zeros(len(points))
    np.maximum.at(share, point, weights)
    total = np.bincount(point, weights**3, len(points))
    return np.bincount(point, heights * weights**3, len(points)) / total.clip(1e-12), share


def _with_rims(works: Works, natural: Heights) -> Heights:
    ponds = [body for body in polygons_of(works.ground.water) if not is_stream(body)]
    rims = [float(np.median(natural(shapely.get_coordinates(pond.segmentize(2.0))))) for pond in ponds]
    tree = shapely.STRtree(ponds)

    def heights(points: Floats) -> Floats:
        found = natural(points).copy()
        if ponds:
            (point, pond), away = tree.query_nearest(shapely.points(points), RIM_M, True, all_matches=False)
            found[point] += (np.take(rims, pond) - found[point]) * ramp(away, RIM_M, 0.3 * RIM_M)
        return found

    return heights


def _cut_back(works: Works, natural: Heights, points: Floats, heights: Floats, cell: float) -> Floats:
    rims, owners = shapely.get_coordinates(shapely.segmentize(works.plots, 2.0), return_index=True)
    around = np.split(natural(rims), np.flatnonzero(np.diff(owners)) + 1) if len(rims) else []
    pads, places = np.array([np.percentile(each, PAD_PERCENTILE) for each in around]), shapely.points(points)
    point, plot = works.plot_tree.query(places, "dwithin", distance=cell + CUT_M)
    away = (shapely.distance(works.plots[plot], places[point]) - cell).clip(0)
    excess = (heights[point] - pads[plot] - CUT_SLOPE * away).clip(0) * ramp(away, CUT_M, 0.6 * CUT_M)
    cut = heights.copy()
    np.minimum.at(cut, point, heights[point] - excess)
    return cut


def graded(works: Works, natural: Heights, points: Floats, cell: float) -> Floats:
    """On ground that is not level. `cell` is how far apart the points are."""
    reach = works.everything.buffer(cell + max(CUT_M, RIM_M, VERGE_M) + 1, quad_segs=2)
    shapely.prepare(reach)
    heights, near = natural(points), np.flatnonzero(shapely.contains_xy(reach, *points.T))
    if len(near):
        rimmed = _with_rims(works, natural)
        lanes, share = _along_lanes(works, rimmed, points[near], cell)
        cut = _cut_back(works, rimmed, points[near], rimmed(points[near]), cell)
        heights[near] = cut + (lanes - cut) * share
    return heights


class Clearing:
    """Our own hills stand back from whatever is drawn, and from the streams, so that a road finds a pass."""

    def __init__(self, works: Works, relief: Relief, streams: Shape, lake: Shape) -> None:
        self._relief, drawn = relief, union([works.everything, lake])
        self._from_drawn = distance_grid(drawn, PASS_M)
        self._from_streams = distance_grid(streams, PASS_M)

    def at(self, points: Floats, cell: float) -> Floats:
        relief = self._relief
        drawn = self._from_drawn.at(points)
        away = np.minimum(drawn, self._from_streams.at(points))
        slack = max(SHOULDER_M, self._from_drawn.cell) + 1.5 * cell
        hills, room = relief.hills(points), (away - slack).clip(0)
        most = PASS_SLOPE * room + (room / 17.0) ** 2
        lowered = hills * most / np.maximum((hills**4 + most**4) ** 0.25, 1e-9)
        hills = lowered + (hills - lowered) * ramp(away, 0.5 * PASS_M, PASS_M) * (room > 0)
        return relief.floor(points) + relief.fall(points) * ramp(drawn - slack, 0.0, 0.5 * PASS_M) + hills
