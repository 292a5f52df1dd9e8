"""Which drawn water is a stream, and where it leaves the plan."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import Shape, intersection
from ..ties import settled_order

STREAM_SHAPE = 30.0  # perimeter squared over area: about five times as long as it is wide
WIDEST_M = 60.0
CLEAR_M = 40.0  # a stream goes on if no house stands so far ahead of it


@dataclass(frozen=True)
class Mouth:
    """An open end of a stream."""

    place: Floats
    way: Floats  # out of the stream, of length 1
    width: float


def width_of(body: Shape) -> float:
    return float(2 * body.area / body.length)


def is_stream(body: Shape) -> bool:
    """A moat, which has no end, is none."""
    is_ring = len(body.interiors) > 0 and shapely.Polygon(body.exterior).area > 0.8 * body.convex_hull.area
    return bool(body.length**2 > STREAM_SHAPE * body.area and width_of(body) < WIDEST_M and not is_ring)


def tips_of(body: Shape) -> Floats:
    """Its two points that lie furthest apart."""
    corners = shapely.get_coordinates(body.convex_hull)[:-1]
    spans = np.linalg.norm(corners[:, None] - corners, axis=2)
    return np.asarray(corners[list(divmod(int(settled_order(-spans.ravel())[0]), len(corners)))])


def mouths_of(body: Shape, plots: shapely.STRtree) -> list[Mouth]:
    mouths, width = [], width_of(body)
    for tip in tips_of(body) if is_stream(body) else ():
        end, reach = (intersection(body, shapely.Point(tip).buffer(k * width)) for k in (1.6, 4.0))
        place, behind = shapely.get_coordinates([end.centroid, reach.centroid])
        if (run := float(np.hypot(*(place - behind)))) > 0:
            way = (place - behind) / run
            if not len(plots.query(shapely.LineString([place, place + way * CLEAR_M]), "dwithin", distance=width / 2)):
                mouths.append(Mouth(place, way, min(float(reach.area) / (4 * width), 2 * width)))
    return mouths
