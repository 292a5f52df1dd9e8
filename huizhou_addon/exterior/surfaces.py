"""Attributes of a building that is given as surfaces, as in a city model. Garages and porches stay unknown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ..arrays import Floats
from ..site.model import fit_rectangle
from ..ties import settled
from .attributes import row_of
from .building import ELEMENT_SIZES_M, MAX_FLOORS, SIDES, Element, floors_in, from_side, to_side
from .measurements import facade_attributes, plan_attributes
from .pieces import Piece
from .roofs import grown, polygons_in, union

LEAST_AREA_M2 = 20.0  # smaller is a shed
LEAST_FLOOR_M2 = 12.0  # smaller is a dormer
EAVES_M = (2.0, 12.0)
SEAM_M = 0.05
STEEPEST, FLATTEST = math.cos(math.radians(75)), math.cos(math.radians(10))
ROOF_SHARE = 0.2  # of the plan, for a style to count
VERGE_M = 2.0  # of sloping edge on the outline, which makes a gable
RECTANGULAR = 0.995


@dataclass(frozen=True)
class Surfaces:
    """Rings of (x, y, z), in metres."""

    shell: Sequence[Floats]
    windows: Sequence[Floats] = ()
    doors: Sequence[Floats] = ()
    has_roof_shapes: bool = True  # a block model is flat on top, whatever the real roof


class _Roof(NamedTuple):
    plan: shapely.Geometry
    ring: Floats
    normal: Floats

    @property
    def eave(self) -> float:
        return float(self.ring[:, 2].min())


def _roofs(rings: Sequence[Floats]) -> list[_Roof]:
    """Faces that are neither walls nor ground. Files differ in how they wind them, so that is not asked."""
    found = []
    for ring in rings:
        normal = np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0)
        if abs(normal[2]) > STEEPEST * np.linalg.norm(normal) and ring[:, 2].max() >= EAVES_M[0]:
            plan = shapely.MultiPolygon(polygons_in(shapely.make_valid(shapely.Polygon(ring[:, :2]))))
            found.append(_Roof(plan, ring, normal / np.linalg.norm(normal) * np.sign(normal[2])))
    return found


def _joined(roofs: Sequence[_Roof]) -> shapely.Geometry:
    return grown(union(grown(roof.plan, SEAM_M) for roof in roofs), -SEAM_M)


def _roof_flags(roofs: Sequence[_Roof], plan: shapely.Geometry) -> dict[str, float]:
    sloped, rim = [roof for roof in roofs if roof.normal[2] < FLATTEST], plan.boundary.buffer(2 * SEAM_M)
    area, verge = sum(roof.plan.area for roof in sloped), 0.0
    for roof in sloped:
        for start, end in zip(roof.ring, np.roll(roof.ring, -1, axis=0), strict=True):
            edge = shapely.LineString([start[:2], end[:2]])
            verge += edge.length * (abs(end[2] - start[2]) > 0.15 * edge.length and rim.covers(edge))
    falls = [roof.normal[:2] / np.linalg.norm(roof.normal[:2]) * roof.plan.area for roof in sloped]
    # A shed falls all one way, and has no flag.
    is_ridged = area >= ROOF_SHARE * plan.area and np.linalg.norm(np.sum(falls, axis=0)) < 0.9 * area
    return {
        "flat_roof": float(plan.area - area >= ROOF_SHARE * plan.area),
        "gable_roof": float(is_ridged and verge >= VERGE_M),
        "hip_roof": float(is_ridged and verge < VERGE_M),
    }


def _element(ring: Floats, style: str, bounds: Sequence[float]) -> Element | None:
    """Moved out onto the bounding box, on the nearer of the two sides that it could face."""
    (x, y, _), (across, along, height) = (ring.max(axis=0) + ring.min(axis=0)) / 2, np.ptp(ring, axis=0)
    gaps = (
        {"front": y - bounds[1], "back": bounds[3] - y}
        if across > along
        else {"left": x - bounds[0], "right": bounds[2] - x}
    )
    side, width, sill = min(gaps, key=lambda side: settled(gaps[side])), max(across, along), ring[:, 2].min()
    if min(width, height) < ELEMENT_SIZES_M[0] or max(width, height, sill) > ELEMENT_SIZES_M[1]:
        return None
    u, v = to_side(side, x, y)
    return Element(style, side, *from_side(side, u, v - gaps[side]), sill, width, height)


def _facades(
    openings: Sequence[tuple[Floats, str]], floors: Sequence[shapely.Geometry], height: float
) -> dict[str, float]:
    """Each floor of each side counts as one piece."""
    bounds, storey, pieces = floors[0].bounds, height / len(floors), []
    for side in SIDES:
        plane = min(to_side(side, *bounds[:2])[1], to_side(side, *bounds[2:])[1])
        for number, floor in enumerate(floors):
            low, high = sorted(to_side(side, *corner)[0] for corner in (floor.bounds[:2], floor.bounds[2:]))
            pieces.append(Piece(side, number, plane, (low, high), (number * storey, (number + 1) * storey)))
    elements = [_element(ring, style, bounds) for ring, style in openings]
    return facade_attributes(pieces, [element for element in elements if element is not None])


def _turned(rings: Sequence[Floats], origin: Floats, heading: float) -> list[Floats]:
    cos, sin = math.cos(heading), math.sin(heading)
    return [(ring - origin) @ np.array([(cos, -sin, 0), (sin, cos, 0), (0, 0, 1)]) for ring in rings]


def _heading(plan: shapely.Geometry, doors: Sequence[Floats]) -> float:
    """The front is the side nearest to a door, or else a longer side."""
    x, y, width, depth, heading = fit_rectangle(tuple(plan.convex_hull.exterior.coords[:-1]))
    if not doors:
        return heading + math.pi / 2 * (depth > width)
    u, v, _ = _turned(doors[:1], np.array([x, y, 0]), heading)[0].mean(axis=0)
    return heading + math.pi / 2 * int(
        settled(np.array([depth / 2 + v, width / 2 - u, depth / 2 - v, width / 2 + u])).argmin()
    )


def surface_attributes(surfaces: Surfaces) -> Floats | None:
    """None for what is no house: a shed, or a block of more than three floors."""
    if not surfaces.shell:
        return None
    origin = np.concatenate(surfaces.shell).min(axis=0)
    plan = _joined(_roofs(_turned(surfaces.shell, origin, 0.0)))
    if plan.area < LEAST_AREA_M2:
        return None
    heading = _heading(plan, _turned(surfaces.doors, origin, 0.0))
    roofs = _roofs(_turned(surfaces.shell, origin, heading))
    # A roof covers as many floors as fit under its eave.
    over = [[roof for roof in roofs if floors_in(roof.eave) > floor] for floor in range(MAX_FLOORS)]
    floors = [floor for floor in map(_joined, over) if floor.area >= LEAST_FLOOR_M2]
    top = over[len(floors) - 1]
    top = [roof for roof in top if floors_in(roof.eave) == len(floors)] or top
    height = float(np.average([roof.eave for roof in top], weights=[roof.plan.area for roof in top]))
    if not EAVES_M[0] <= height <= EAVES_M[1]:
        return None
    ground = floors[0].envelope if floors[0].area >= RECTANGULAR * floors[0].envelope.area else floors[0]
    upper = [ground.area * floor.area / floors[0].area for floor in floors[1:]]
    found = plan_attributes(ground, [*upper, 0.0, 0.0][:2], height)
    if surfaces.has_roof_shapes:
        found |= _roof_flags(roofs, floors[0])
    kinds = (surfaces.windows, "fixed"), (surfaces.doors, "door")
    openings = [(ring, style) for rings, style in kinds for ring in _turned(rings, origin, heading)]
    return row_of(found | (_facades(openings, floors, height) if surfaces.windows else {}))
