"""Age has shape. A house is built true, and all of it is then bent at once."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...geometry.assembly import Assembly, Role, Weather
from ...geometry.bend import shifted_parts
from ...geometry.cuts import cut_faces, with_faces
from ...site.plots import TOWNHOUSE
from ...ties import settled
from ..parameters import Parameters
from ..scheme import Unit
from .chips import chipped
from .field import CROSS_SAG, Field, between_party_walls, run_between
from .parts import parts_named
from .shelter import placed, rain_lines, roofs_of
from .slips import wavering, with_slips

LOWEST_EAVES_M, LEAST_ROOF_M = 2.5, 1.0
LEAST_SPAN_M = 0.5


@dataclass(frozen=True, eq=False)
class HouseAgeing:
    age: float
    seed: int
    field: Field
    corners: Floats  # rows of x and y
    roofs: Floats

    def applied_to(self, assembly: Assembly) -> Assembly:
        mesh, field, parts = assembly.mesh, self.field, parts_named(assembly.placements.parts)
        lines = rain_lines(assembly, self.roofs, parts.is_wood)
        assembly = replace(assembly, weather=Weather(lines, np.zeros(len(lines)), self.corners))
        if not self.age:
            return assembly
        # A post or a beam stays straight between its ends, and so does a stone.
        bends = [each.kind != "stone base" if each.is_shell else each.component == "purlin" for each in assembly.pieces]
        faces = cut_faces(mesh, np.array(bends)[assembly.solid_pieces][mesh.solids], field.planes)
        faces = chipped(faces, mesh.roles[faces.origins] == Role.LIME, self.corners, self.age, self.seed + 2)
        mesh = with_faces(mesh, replace(faces, vertices=faces.vertices + field.shifts_at(faces.vertices)))
        placements = wavering(assembly.placements, parts, self.age, self.seed + 3)
        placements = with_slips(shifted_parts(placements, parts.boxes, field.shifts_at), parts, self.age, self.seed + 4)
        return replace(assembly, mesh=mesh, placements=placements)


def _field(assembly: Assembly, posts: Floats, eaves: float, age: float, seed: int) -> Field:
    parts, vertices = assembly.placements, assembly.mesh.vertices
    headings = parts.rotations[[row for row, name in enumerate(parts.parts) if name.startswith("ridge_")], 2]
    ridge_axis, runs = int(settled(float(np.cos(2 * headings).sum())) < 0), []
    for axis in range(2):
        places = vertices[:, axis]
        low, high = settled(np.array([places.min(), max(places.max(), places.min() + LEAST_SPAN_M)])).tolist()
        frames, sagging = (settled(posts[:, axis]).tolist(), 1.0) if axis == ridge_axis else ([], CROSS_SAG)
        runs.append(run_between(low, high, frames, age, sagging, seed + axis))
    return Field((runs[0], runs[1]), eaves, float(vertices[:, 2].max(initial=eaves + LEAST_ROOF_M)))


def ageing_of(assembly: Assembly, parameters: Parameters, units: list[Unit]) -> HouseAgeing | None:
    """Of the Assembly that these units gave. A script's template may have built nothing to age."""
    if not len(assembly.mesh.vertices):
        return None
    corners = [placed(unit, np.array([(wall.x, wall.y) for wall in unit.walls]).reshape(-1, 2)) for unit in units]
    posts = [placed(unit, np.array(list(unit.columns)).reshape(-1, 2)) for unit in units]
    seed, roofs = parameters.chance("ageing").randrange(2**31), roofs_of(units)
    field = _field(
        assembly, np.concatenate(posts), float(roofs[:, 6].max(initial=LOWEST_EAVES_M)), parameters.age, seed
    )
    field = between_party_walls(field) if parameters.template == TOWNHOUSE else field
    return HouseAgeing(parameters.age, seed, field, np.concatenate(corners), roofs)
