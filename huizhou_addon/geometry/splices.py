"""Cut a stretch of ground out of an Assembly, face by face, and put two Assemblies together."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Ints
from .assembly import Assembly

_BY_SOLID = ("solid_details", "solid_coats", "solid_steps")


def places_in(assembly: Assembly) -> Floats:
    """X and y of each face, and then of each placement. All of an element is at its foot, so that it is never cut."""
    mesh, placed = assembly.mesh, assembly.placements
    sums = np.add.reduceat(mesh.vertices[mesh.corners, :2], mesh.face_starts) if len(mesh.corners) else np.zeros((0, 2))
    places = np.concatenate([sums / mesh.face_sizes[:, None], placed.positions[:, :2]])
    feet = np.reshape(
        [piece.element.foot[:2] if piece.element else (np.nan,) * 2 for piece in assembly.pieces], (-1, 2)
    )
    feet = feet[assembly.solid_pieces[np.concatenate([mesh.solids, placed.solids])]]
    return np.where(np.isnan(feet), places, feet)


def _used(count: int, *references: Ints) -> tuple[Flags, Ints]:
    """Which of so many things are referred to, and the new number of each."""
    is_used = np.zeros(count, bool)
    for numbers in references:
        is_used[numbers] = True
    return is_used, np.cumsum(is_used) - 1


def cropped(assembly: Assembly, kept: Flags) -> Assembly:
    """`kept` goes by the rows of `places_in`."""
    if kept.all():
        return assembly
    mesh, placed = assembly.mesh, assembly.placements
    faces, parts = np.split(kept, [len(mesh.face_sizes)])
    corners = np.repeat(faces, mesh.face_sizes)
    vertices, vertex_numbers = _used(len(mesh.vertices), mesh.corners[corners])
    solids, solid_numbers = _used(len(assembly.solid_pieces), mesh.solids[faces], placed.solids[parts])
    pieces, piece_numbers = _used(len(assembly.pieces), assembly.solid_pieces[solids])
    return replace(
        assembly,
        mesh=replace(
            mesh,
            vertices=mesh.vertices[vertices],
            corners=vertex_numbers[mesh.corners[corners]],
            solids=solid_numbers[mesh.solids[faces]],
            **{name: getattr(mesh, name)[corners] for name in ("uvs", "stains")},
            **{name: getattr(mesh, name)[faces] for name in ("face_sizes", "roles", "smooth")},
        ),
        placements=replace(
            placed,
            parts=tuple(placed.parts[index] for index in np.flatnonzero(parts)),
            solids=solid_numbers[placed.solids[parts]],
            **{name: getattr(placed, name)[parts] for name in ("positions", "rotations", "scales")},
        ),
        pieces=tuple(assembly.pieces[index] for index in np.flatnonzero(pieces)),
        solid_pieces=piece_numbers[assembly.solid_pieces[solids]],
        **{name: getattr(assembly, name)[solids] for name in _BY_SOLID},
    )


def _appended(first: Any, second: Any) -> Any:
    """Of two Meshes or two Placements, field by field."""
    pairs = {field.name: (getattr(first, field.name), getattr(second, field.name)) for field in fields(first)}
    return replace(
        first, **{name: a + b if isinstance(a, tuple) else np.concatenate([a, b]) for name, (a, b) in pairs.items()}
    )


def spliced(first: Assembly, second: Assembly) -> Assembly:
    solids, mesh, placed = len(first.solid_pieces), second.mesh, second.placements
    mesh = replace(mesh, corners=mesh.corners + len(first.mesh.vertices), solids=mesh.solids + solids)
    return replace(
        first,
        mesh=_appended(first.mesh, mesh),
        placements=_appended(first.placements, replace(placed, solids=placed.solids + solids)),
        pieces=first.pieces + second.pieces,
        components=tuple(dict.fromkeys(first.components + second.components)),
        solid_pieces=np.concatenate([first.solid_pieces, second.solid_pieces + len(first.pieces)]),
        **{name: np.concatenate([getattr(first, name), getattr(second, name)]) for name in _BY_SOLID},
    )
