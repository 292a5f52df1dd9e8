"""Lay the traditional pattern (彩画) on a beam of any length, so that its long panel takes the middle third."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..geometry.assembly import UNSTAINED, Assembly, Role
from ..geometry.builder import Builder, Span
from ..kit.beam_pattern import LENGTH, PANEL_END, PANEL_POINT, WHORLS_END

CORNER = 0.07  # of its lesser side is rounded off
MOST_WHORLS = 4
EDGE = 0.01  # of the pattern, kept clear of its neighbours in the texture

Stretch = tuple[Span, Span]  # of the beam, and of the pattern


def _half(clear: float, end: float, depth: float) -> list[Stretch]:
    """From the middle outward. What runs on into a pillar, or through it, is in the last colour."""
    scale = min(depth, clear / 3)
    point, bands = clear / 3, clear - (LENGTH - WHORLS_END) * scale
    chevrons = point + (PANEL_END - PANEL_POINT) * scale * 0.8
    whorls = min(max(round((bands - chevrons) / depth), 1), MOST_WHORLS)
    stretches = [
        ((0.0, point), (EDGE, PANEL_POINT)),
        ((point, chevrons), (PANEL_POINT, PANEL_END)),
        ((chevrons, bands), (PANEL_END, PANEL_END + whorls)),
        ((bands, clear), (WHORLS_END, LENGTH - EDGE)),
    ]
    return stretches + [((clear, end), (LENGTH - 2 * EDGE, LENGTH - EDGE))] * (end > clear + EDGE)


def paint_beam(out: Builder, length: float, thickness: float, z: Span, clear: Span, *, is_blue: bool) -> None:
    """Along X, round the origin. `clear` is what shows between its pillars."""
    depth, half, row = z[1] - z[0], thickness / 2, 0.0 if is_blue else 1.0
    right = _half(min(-clear[0], clear[1], length / 2), length / 2, depth)
    stretches = [((-x[1], -x[0]), u[::-1]) for x, u in right[::-1]] + right
    cut = CORNER * min(depth, thickness)
    ring = [(-half, z[1] - cut), (-half, z[0] + cut), (cut - half, z[0]), (half - cut, z[0])]
    ring += [(-y, sum(z) - height) for y, height in ring]
    faces, places = [], []
    for side, ((y0, z0), (y1, z1)) in enumerate(pairwise([*ring, ring[0]])):
        v0, v1 = (row + EDGE, row + (2 * EDGE if side % 2 else 1 - EDGE))  # a rounded corner is gilt
        for (x0, x1), (u0, u1) in stretches:
            faces.append([(x0, y0, z0), (x0, y1, z1), (x1, y1, z1), (x1, y0, z0)])
            places += [(u0, v0), (u0, v1), (u1, v1), (u1, v0)]
    for x, way in ((stretches[0][0][0], -1), (stretches[-1][0][1], 1)):
        faces.append([(x, y, height) for y, height in ring[::way]])
        places += [
            (PANEL_END + 0.5 + y / (thickness + cut), row + 0.5 + (h - sum(z) / 2) / (depth + cut))
            for y, h in ring[::way]
        ]
    out.faces(Role.PAINTED, faces, np.array(places))


def with_pattern_uvs(assembly: Assembly) -> Assembly:
    """A Builder's UVs are metres, so a beam's places in the pattern travel as its stains until it is finished."""
    mesh = assembly.mesh
    is_painted = np.repeat(mesh.roles == Role.PAINTED, mesh.face_sizes)[:, None]
    uvs, stains = np.where(is_painted, mesh.stains, mesh.uvs), np.where(is_painted, UNSTAINED, mesh.stains)
    return replace(assembly, mesh=replace(mesh, uvs=uvs, stains=stains))
