"""Age in the setting: yard walls that lean, and slabs that feet have worn."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...arrays import Floats, Ints
from ...geometry.assembly import Assembly, Mesh, Role, Weather
from ...geometry.bend import shifted_parts
from ...geometry.cuts import Faces, cut_faces, faces_of, with_faces
from ...house.ageing.parts import parts_named
from ...site.model import Road, Site
from ...ties import settled

# At an age of 1.
KNOT_M, FIRST_KNOT_M = 2.3, 0.37
WANDER_M, SETTLING_M = 0.028, 0.022  # of the top of a wall of the usual height
USUAL_HEIGHT_M = 3.2
HOLLOW_M = 0.014  # of a slab in the middle of a lane
TILT_M = 0.011  # how far a slab's corner may stand up
KNOCKED_M = (0.008, 0.11)  # off a slab's corner, along each side
MOST_OF_SIDE = 0.3
UNTRODDEN_M = 0.7  # from a lane's edge to where the wear is full
LEAST_WEDGE_M2 = 3e-4  # between a side and the middle
CELLS_PER_M = 97.0  # of the grid that gives a corner its chances
WALL_SORTS = ("wall", "gate")
_PRIMES = np.array([73856093, 19349663, 83492791], np.uint64)


def _chances(cells: Ints, count: int) -> Floats:
    """So many numbers from 0 to 1 for each row of whole numbers, whatever the other rows are."""
    mixed = (cells.astype(np.int64).view(np.uint64) * _PRIMES[: cells.shape[1]]).sum(axis=1, keepdims=True)
    mixed = mixed + np.arange(count, dtype=np.uint64) * _PRIMES[2]
    for _ in range(2):
        mixed = mixed * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return np.asarray((mixed >> np.uint64(40)) / 2**24)


def _tops_shift(points: Floats) -> Floats:
    """By the place on the site, straight from knot to knot."""
    index = (points[..., :2].reshape(-1, 2) - FIRST_KNOT_M) / KNOT_M
    shifts = np.zeros((len(index), 3))
    for axis, along in enumerate(index.T):
        cells = np.floor(along).astype(np.int64)
        knots = np.arange(cells.min(initial=0), cells.max(initial=0) + 2)
        wander, settling = 2 * _chances(np.column_stack([knots, np.full(len(knots), axis)]), 2).T - 1
        shifts[:, 1 - axis] = WANDER_M * np.interp(along, knots, wander)
        shifts[:, 2] += SETTLING_M * np.interp(along, knots, settling)
    return shifts.reshape(points.shape)


def _in_the_open(grounds: Floats) -> Weather:
    return Weather(np.full(len(grounds), np.inf), grounds, np.zeros((0, 2)))


def _with_leaning_walls(assembly: Assembly) -> Assembly:
    mesh, placed = assembly.mesh, assembly.placements
    walls = [each.element if each.element and each.element.sort in WALL_SORTS else None for each in assembly.pieces]
    if not any(walls):
        return assembly
    rows = [(wall.foot[2], each.age) if wall else (0.0, 0.0) for wall, each in zip(walls, assembly.pieces, strict=True)]
    grounds, ages = np.array(rows)[assembly.solid_pieces].T

    def shifts_at(points: Floats, solids: Ints) -> Floats:
        return _tops_shift(points) * ((points[..., 2] - grounds[solids]) * ages[solids] / USUAL_HEIGHT_M)[..., None]

    spans = [(int(along.min() // KNOT_M) - 1, int(along.max() // KNOT_M) + 1) for along in mesh.vertices.T[:2]]
    planes = tuple(np.arange(*span) * KNOT_M + FIRST_KNOT_M for span in spans)
    mesh = with_faces(mesh, cut_faces(mesh, (ages[mesh.solids] > 0) & (mesh.roles != Role.STONE), planes))
    mesh = replace(mesh, vertices=mesh.vertices + shifts_at(mesh.vertices, mesh.vertex_solids))
    placed = shifted_parts(placed, parts_named(placed.parts).boxes, lambda points: shifts_at(points, placed.solids))
    return replace(assembly, mesh=mesh, placements=placed, weather=_in_the_open(grounds))


def _loose_slabs(mesh: Mesh) -> Faces:
    """The flagstones that are one face each, and not the top of a step. An awkward offcut is left as it is."""
    is_shared = np.logical_or.reduceat(np.bincount(mesh.corners)[mesh.corners] > 1, mesh.face_starts)
    slabs = faces_of(mesh, np.flatnonzero((mesh.roles == Role.FLAGSTONE) & ~is_shared))
    if not len(slabs.sizes):
        return slabs
    points = mesh.vertices[slabs.corners, :2]
    x, y = (points - np.repeat(np.add.reduceat(points, slabs.starts) / slabs.sizes[:, None], slabs.sizes, axis=0)).T
    wedges = (x * y[slabs.following] - y * x[slabs.following]) / 2
    return slabs.only(np.flatnonzero(np.minimum.reduceat(wedges, slabs.starts) > LEAST_WEDGE_M2))


def _from_edge(roads: tuple[Road, ...], centres: Floats, points: Floats, slabs: Ints) -> Floats:
    """Each point is measured from the stretch of road that is nearest to its slab."""
    ends = np.concatenate([np.stack([road.points[:-1], road.points[1:]], axis=1) for road in roads])
    widths = np.concatenate([np.full(len(road.points) - 1, road.width) for road in roads])
    nearest = shapely.STRtree(shapely.linestrings(ends)).nearest(shapely.points(centres[:, :2]))[slabs]
    start, way = points[:, :2] - ends[nearest, 0], ends[nearest, 1] - ends[nearest, 0]
    share = ((start * way).sum(axis=1) / (way * way).sum(axis=1).clip(1e-9)).clip(0, 1)
    return np.asarray(widths[nearest] / 2 - np.hypot(*(start - way * share[:, None]).T))


def _rims(points: Floats, following: Ints, ages: Floats) -> list[Floats]:
    """For each corner of a slab, where the side before it now ends, and where the side after it begins."""
    knock, before, after, tilt = _chances(np.floor(settled(points[:, :2] * CELLS_PER_M)), 4).T
    points = points + np.outer(TILT_M * ages * tilt * tilt, (0, 0, 1))
    knocked, rims = KNOCKED_M[0] + KNOCKED_M[1] * ages * knock**3, []
    for others, chance in ((np.argsort(following), before), (following, after)):
        sides = points[others] - points
        shares = np.minimum(knocked * (0.4 + chance) / np.linalg.norm(sides, axis=1).clip(1e-6), MOST_OF_SIDE)
        rims.append(points + sides * shares[:, None])
    return rims


def _with_worn_slabs(assembly: Assembly, roads: tuple[Road, ...]) -> Assembly:
    """Each loses its corners, tilts, and is dished as far as it is trodden.

    Its stains become metres from the lane's edge, and the share of the way from its rim to its middle.
    """
    mesh = assembly.mesh
    if not roads or Role.FLAGSTONE not in mesh.roles or not len((slabs := _loose_slabs(mesh)).sizes):
        return assembly
    count, slab, following = len(slabs.corners), np.repeat(np.arange(len(slabs.sizes)), slabs.sizes), slabs.following
    points = mesh.vertices[slabs.corners]
    centres = np.add.reduceat(points, slabs.starts) / slabs.sizes[:, None]
    ages = np.array([piece.age for piece in assembly.pieces])[assembly.solid_pieces[mesh.solids[slabs.origins]]]
    made = np.concatenate([*_rims(points, following, ages[slab]), centres])
    from_edge = _from_edge(roads, centres, made, np.concatenate([slab, slab, np.arange(len(centres))]))
    made[2 * count :, 2] -= HOLLOW_M * ages * (from_edge[2 * count :] / UNTRODDEN_M).clip(0.2, 1)

    # Two triangles from the middle for each corner: to the knocked corner, and to the side after it.
    own, middle = np.arange(count), 2 * count + slab
    fans = np.column_stack([middle, own, count + own, middle, count + own, following]).ravel()
    marks = np.column_stack([made[:, :2], from_edge, np.arange(len(made)) >= 2 * count])
    vertices = np.concatenate([mesh.vertices, made[count:]])
    vertices[slabs.corners] = made[:count]
    numbers = np.concatenate([slabs.corners, np.arange(len(mesh.vertices), len(vertices))])
    worn = Faces(vertices, np.full(2 * count, 3), numbers[fans], marks[fans], slabs.origins[slab].repeat(2))
    smooth = mesh.smooth.copy()
    smooth[slabs.origins] = True
    mesh = with_faces(replace(mesh, smooth=smooth), worn)
    return replace(assembly, mesh=mesh, weather=assembly.weather or _in_the_open(np.zeros(len(assembly.solid_pieces))))


@dataclass(frozen=True)
class Wear:
    """It goes by place alone, so a part wears alike whether it is built whole or a piece at a time."""

    roads: tuple[Road, ...]

    def applied_to(self, assembly: Assembly) -> Assembly:
        return _with_worn_slabs(_with_leaning_walls(assembly), self.roads) if len(assembly.mesh.vertices) else assembly


def with_wear(part: Assembly, site: Site) -> Assembly:
    return replace(part, ageing=Wear(site.roads))
