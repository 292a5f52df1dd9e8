"""What every reader gives: shapes in local metres, each with a kind, and not yet fit to be a Site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from ...site.frame import Frame
from ...site.model import Key
from ...site.rings import MAX_COORDINATE_M
from .report import Report

LINE, POLYGON = 1, 2  # dimensions
GRID_M = 1e-6  # without one, an overlay of walls that coincide to the last digit can come out wholly wrong


@dataclass(frozen=True)
class Shape:
    kind: str  # house, road, water, boundary or a land use
    id: Key
    geometry: Any  # polygons, or for a road or a stream its centre line
    width: float = 0.0  # of a line
    is_guess: bool = False  # the width, or a house's or boundary's kind, is not in the file
    floors: int | None = None
    properties: Mapping[str, Any] = field(default_factory=dict)


def geometries(shapes: Sequence[Any]) -> Shapes:
    return np.array([shape.geometry for shape in shapes], dtype=object)


def parts(geometry: Any, dimension: int) -> list[Any]:
    """The lines or the polygons in any geometry."""
    if geometry.geom_type in ("Polygon", "LineString"):
        found = [geometry]
    else:
        found = shapely.get_parts(shapely.get_parts(geometry)).tolist()
    return [part for part in found if shapely.get_dimensions(part) == dimension and not part.is_empty]


def is_on_earth(points: Floats) -> bool:
    return bool((np.abs(points) <= MAX_COORDINATE_M).all())


def in_frame(frame: Frame, points: Floats) -> Floats:
    return np.asarray((points - frame.origin) * frame.metres_per_unit)


def polygon_of(rings: Sequence[Floats], name: Key, report: Report) -> Any:
    """An outline and its holes, made valid. It may come out in several parts, or empty."""
    if len(rings[0]) < 3:
        return shapely.Polygon()
    polygon = shapely.Polygon(rings[0], [ring for ring in rings[1:] if len(ring) > 3])
    if polygon.is_valid:
        return polygon
    mended = shapely.MultiPolygon(parts(shapely.make_valid(polygon), POLYGON))
    if not mended.is_empty:
        report.repair("an outline that crosses itself, untangled", name)
    return mended
