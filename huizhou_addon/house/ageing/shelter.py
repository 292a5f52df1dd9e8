"""What the roofs keep dry."""

import numpy as np

from ...arrays import Flags, Floats
from ...geometry.assembly import WOODS, Assembly, Role
from ..scheme import Unit

RAIN_SLANT = 0.45  # metres in under an eave, for each metre that it falls
WALLED_SLANT = 0.24  # in a sky well, which the wind does not enter
INDOORS_M = -20.0  # a rain line that nothing is below
BEFORE_WALL_M = 0.3  # of a sealed eave
DRY_HEAD_M = 1.1  # of a shop front or a door, under its pent roof or lintel
STEEPEST = 1.0  # nothing that is higher than a roof of this slope is under it
UNROOFED = ("sky well", "yard")
_IS_WOOD = np.array([role in WOODS for role in Role])


def placed(unit: Unit, points: Floats) -> Floats:
    """Rows of x and y, from a unit's frame to its building's."""
    cos, sin = np.cos(unit.angle), np.sin(unit.angle)
    points = points @ np.array([(cos, sin), (-sin, cos)]) + (unit.x, unit.y)
    return points if unit.bend is None else unit.bend.moved(points)


def roofs_of(units: list[Unit]) -> Floats:
    """For each slope: x and y of its eave's ends and top, its eave's height, 1 if that is sealed, and its slant."""
    rows = [np.zeros((0, 9))]
    for unit in (unit for unit in units if unit.slopes):
        plans = [
            slope.point(slope.extent[end], d)[:2]
            for slope in unit.slopes
            for end, d in ((0, 0), (1, 0), (0, slope.run))
        ]
        eaves = [
            (unit.z + slope.eave, slope.sealed > 0, WALLED_SLANT if unit.walls else RAIN_SLANT) for slope in unit.slopes
        ]
        rows.append(np.hstack([placed(unit, np.array(plans)).reshape(-1, 6), eaves]))
    return np.concatenate(rows)


def _lines_under(roofs: Floats, centres: Floats) -> Floats:
    """Where two slopes cover a place, the one that lets in more rain counts."""
    x0, y0, x1, y1, x2, y2, eave, sealed, slant = roofs.T[..., None]
    (ax, ay), (bx, by), (x, y) = (x1 - x0, y1 - y0), (x2 - x0, y2 - y0), (centres[:, 0] - x0, centres[:, 1] - y0)
    area = np.maximum(ax * by - ay * bx, 1e-9)
    along, up = (x * by - y * bx) / area, (ax * y - ay * x) / area
    inward = up * np.hypot(bx, by)
    is_under = (np.abs(along - 0.5) < 0.51) & (inward > sealed * BEFORE_WALL_M) & (up < 1.02)
    is_under &= centres[:, 2] < eave + STEEPEST * inward
    lines = np.where(sealed > 0, INDOORS_M, eave - inward / slant)
    highest = np.where(is_under, lines, -np.inf).max(axis=0, initial=-np.inf)
    return np.where(np.isfinite(highest), highest, np.inf)


def rain_lines(assembly: Assembly, roofs: Floats, is_wooden_part: Flags) -> Floats:
    """For each solid. The shell is out in the open, but for its timber, which always has something over it."""
    mesh, parts, pieces, count = assembly.mesh, assembly.placements, assembly.solid_pieces, len(assembly.solid_pieces)
    points, solids = (
        np.concatenate([mesh.vertices, parts.positions]),
        np.concatenate([mesh.vertex_solids, parts.solids]),
    )
    centres = np.array([np.bincount(solids, axis, count) for axis in points.T]) / np.bincount(solids, None, count).clip(
        1
    )
    is_inside = np.array([not (piece.is_shell or piece.kind in UNROOFED) for piece in assembly.pieces])[pieces]
    is_wood, tops = np.zeros(count, bool), np.full(len(assembly.pieces), -np.inf)
    is_wood[mesh.solids], is_wood[parts.solids] = _IS_WOOD[mesh.roles], is_wooden_part
    np.maximum.at(tops, pieces.take(solids), np.ascontiguousarray(points[:, 2]))
    lines = np.where(is_wood & ~is_inside, tops[pieces] - DRY_HEAD_M, np.inf)
    lines[is_inside] = _lines_under(roofs, centres.T[is_inside])
    return lines
