"""The members of a bracket set. Each fills a unit box: from the origin along +X, centred on Y, and up from Z = 0."""

from ..geometry.assembly import Mesh, Role
from ..geometry.shapes import loft
from .primitives import add_as_modelled, add_plate, new_part, square_block

BEAK = 0.55  # the share of an Ang that reaches past its bearing
BODY = 0.7  # of a tier's height; a block makes up the rest


def cap() -> Mesh:
    """坐斗, centred on the origin: a block whose lower part tapers."""
    out, profile = new_part(), [(0.367, 0.0), (0.4, 0.22), (0.5, 0.42), (0.5, 1.0)]
    add_as_modelled(out, square_block(profile), Role.CARVED)
    return out.finish().mesh


def _with_block(outline: list[tuple[float, float]], middle: float, half: float) -> Mesh:
    out = new_part()
    add_plate(out, Role.CARVED, outline, 1.0)
    rings = [
        [(middle + sx * half * size, sy * 0.72 * size, z) for sx, sy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        for size, z in ((0.7, BODY - 0.02), (1.0, 0.86), (1.0, 1.0))
    ]
    add_as_modelled(out, loft(rings, smooth=False), Role.CARVED)
    return out.finish().mesh


def arm() -> Mesh:
    """拱: half a bow, rounded below and hollowed above, with a small block on its tip."""
    belly = [(0.0, 0.0), (0.52, 0.0), (0.7, 0.04), (0.84, 0.14), (0.93, 0.3), (0.96, 0.5), (0.96, BODY)]
    return _with_block(
        [*belly, (0.66, BODY), (0.58, 0.52), (0.3, 0.52), (0.22, BODY), (0.22, 1.0), (0.0, 1.0)], 0.81, 0.19
    )


def ang() -> Mesh:
    """昂: past its bearing it droops like a beak."""
    beak = [(0.3, 0.0), (0.42, -0.1), (0.7, -0.5), (0.95, -0.75), (1.0, -0.55), (0.8, -0.22), (0.65, 0.2), (0.56, BODY)]
    return _with_block([(0.0, 0.0), *beak, (0.0, BODY)], 1 - BEAK, 0.11)


def nose() -> Mesh:
    """耍头: it ends in a faceted wedge."""
    out = new_part()
    sections = (
        (0.0, 0.5, 0.0, 1.0),
        (0.62, 0.5, 0.0, 1.0),
        (0.76, 0.5, 0.3, 1.0),
        (0.82, 0.5, 0.34, 0.8),
        (1.0, 0.06, 0.8, 0.92),
    )
    rings = [[(x, -half, low), (x, half, low), (x, half, high), (x, -half, high)] for x, half, low, high in sections]
    add_as_modelled(out, loft(rings, smooth=False), Role.CARVED)
    return out.finish().mesh


def shank() -> Mesh:
    out = new_part()
    out.box(Role.CARVED, (0, 1), (-0.48, 0.48), (0, 1))
    return out.finish().mesh
