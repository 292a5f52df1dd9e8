"""The roof and frame of a lean-to (披屋) of any shape, and the floors of lean-tos, yards and courts."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely import affinity

from ...geometry.overlays import difference, intersection, union
from ...geometry.polygons import convex_faces
from ...site.rings import Ring, as_ring
from ..enclosure import BASE_PROUD_M, LOWEST_PAVING_M
from ..parameters import Parameters
from ..ranges import AIR_M, wall_clearance
from ..scheme import Garden, Terrace, Unit
from ..slope import Profile
from ..timbers import add_purlins, bearing, even_stations, purlin_top
from .cut_slope import CutSlope
from .division import SEAM_M, Cell, Lean, polygons_in, sides_of
from .quads import best_quad
from .ring import Stretch

EAVE_M = 0.24  # beyond the outline
INTO_WALL_M = 0.12  # a roof or a floor goes this far into the wall that it ends at
LEAST_FACE_M = 0.04
LEAST_PURLIN_M = 0.7
RAFTER_TAIL_M = 0.08  # past the outermost purlins
GARDEN_M2, GARDEN_BREADTH_M = 16.0, 2.6


def _strip(stretch: Stretch, inward: tuple[float, float], beyond: float) -> shapely.Polygon:
    along = (-beyond, stretch.length + beyond)
    return shapely.Polygon([stretch.point(along[a], inward[b]) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))])


def _covered(cell: Cell, stretches: list[Stretch], others: shapely.Geometry) -> shapely.Geometry:
    """The ground under its roof: out to an eave, or into a wall that rises above it."""
    own = [stretch for stretch in stretches if stretch.cell is cell and not stretch.is_eave]
    hidden = [_strip(stretch, (-4 * EAVE_M, BASE_PROUD_M + INTO_WALL_M), 0.0) for stretch in own]
    eaves = [_strip(s, (-EAVE_M, INTO_WALL_M), 0.0) for s in stretches if s.cell is cell and s.is_eave]
    lap = intersection(cell.shape.buffer(BASE_PROUD_M + INTO_WALL_M / 2, join_style="mitre", mitre_limit=1.5), others)
    # Closing fills the notch between two eaves that meet at a corner.
    brim = union(eaves).buffer(EAVE_M, join_style="mitre").buffer(-EAVE_M, join_style="mitre")
    whole = union([cell.shape.buffer(2 * SEAM_M, join_style="mitre"), lap, brim])
    return (
        difference(whole, union(hidden))
        .buffer(-LEAST_FACE_M, join_style="mitre")
        .buffer(LEAST_FACE_M, join_style="mitre")
    )


def _in_roof(shape: shapely.Geometry, roof: Lean, start: tuple[float, float]) -> shapely.Geometry:
    """With X along the eave and Y up the slope, from `start`."""
    cos, sin, (x, y) = math.cos(roof.angle), math.sin(roof.angle), start
    return affinity.affine_transform(shape, (cos, sin, -sin, cos, -x * cos - y * sin, x * sin - y * cos))


def _convex_rings(shape: shapely.Geometry) -> list[Ring]:
    """Without the specks and doubled corners that cutting leaves."""
    rings = convex_faces(np.array([part.simplify(5 * SEAM_M) for part in polygons_in(shape)], object))
    faces = [shapely.Polygon(ring).simplify(SEAM_M / 2) for ring in rings]
    kept = [face.exterior.coords[:-1] for face in faces if face.area > SEAM_M * face.length]
    return [as_ring(at for k, at in enumerate(ring) if math.dist(at, ring[k - 1]) > SEAM_M / 2) for ring in kept]


def _faces(shape: shapely.Geometry, whole: CutSlope, sealed: float) -> list[CutSlope]:
    rings = [ring for ring in _convex_rings(shape) if np.ptp(np.array(ring)[:, 1]) > LEAST_FACE_M]
    return [replace(whole, sealed=sealed, ring=ring, has_eave=True) for ring in rings]


def _frame(unit: Unit, room: shapely.Polygon, whole: CutSlope) -> None:
    """Purlins along the slope, each on posts of its own and under rafters that reach half-way to the next."""
    p, (left, low, right, high) = unit.parameters, room.bounds
    ds = even_stations(low + AIR_M, high - AIR_M, p.purlin_spacing) if high - low > LEAST_PURLIN_M else []
    for d in ds:
        lines = shapely.get_parts(intersection(room, shapely.LineString([(left, d), (right, d)])))
        for start, _, end, _ in (line.bounds for line in lines if line.length >= LEAST_PURLIN_M):
            top, reach = purlin_top(p, whole.eave, whole.profile, d), (ds[1] - ds[0]) / 2
            posts = [(s, d) for s in even_stations(start, end, p.bay_width)]
            add_purlins(unit, posts, top)
            for s, _ in posts:
                unit.add_column(s, d, p.platform_height, bearing(p, top))
            field = intersection(
                room.buffer(RAFTER_TAIL_M, join_style="mitre"), shapely.box(start, d - reach, end, d + reach)
            )
            unit.rafter_fields += _faces(field, whole, 0.0)


def lean_to(p: Parameters, cell: Cell, roof: Lean, stretches: list[Stretch], others: shapely.Geometry) -> Unit:
    """In a frame at the foot of its slope. `others` is the ground of whatever it may lean into."""
    covered = _covered(cell, stretches, others)
    if covered.is_empty:
        return Unit(p)
    left, low, right, high = _in_roof(covered, roof, roof.origin).bounds
    cos, sin = math.cos(roof.angle), math.sin(roof.angle)
    start = (roof.origin[0] + left * cos - low * sin, roof.origin[1] + left * sin + low * cos)
    unit = Unit(p, *start, roof.angle)
    whole = CutSlope(0.0, 0.0, 0.0, right - left, high - low, roof.height(*start), Profile(roof.pitch, 0.0))
    unit.slopes += _faces(_in_roof(covered, roof, start), whole, math.inf)
    room = cell.shape.buffer(-BASE_PROUD_M - p.wall_thickness - wall_clearance(p), join_style="mitre")
    for part in polygons_in(_in_roof(room, roof, start)):
        _frame(unit, part, whole)
    return unit


def terraces(shape: shapely.Geometry, top: float, kind: str) -> list[Terrace]:
    return [Terrace(ring, top, kind) for ring in _convex_rings(shape)]


def floor_of(p: Parameters, cell: Cell, within: shapely.Geometry) -> list[Terrace]:
    shape = intersection(cell.shape.buffer(INTO_WALL_M, join_style="mitre", mitre_limit=1.5), within)
    return terraces(shape, p.platform_height, "lean-to") if cell.roof else terraces(shape, LOWEST_PAVING_M, "yard")


def garden_in(p: Parameters, yard: shapely.Polygon) -> list[Unit]:
    quad = best_quad(yard, GARDEN_BREADTH_M) if yard.area > GARDEN_M2 else None
    if quad is None:
        return []
    lengths = [math.dist(*side) for side in sides_of(quad)]
    turn = int(lengths[1] > lengths[0])
    (x, y), (x1, y1) = sides_of(quad)[turn]
    half_x, half_y = (min(lengths[k], lengths[k + 2]) / 2 - p.wall_thickness for k in (turn, 1 - turn))
    garden = Garden((-half_x, half_x), (-half_y, half_y), LOWEST_PAVING_M)
    middle = quad.mean(axis=0).tolist()
    return [Unit(p, middle[0], middle[1], math.atan2(y1 - y, x1 - x), gardens=[garden])]
