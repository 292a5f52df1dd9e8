"""The roofs of a building: their faces, the ridges and hips between them, and the gutters."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from ...geometry.assembly import Role, Vector
from ...geometry.builder import Builder
from ...geometry.shapes import LOG
from ..building import Exterior, angle_of, from_side, to_side
from ..roofs import Level, Plane, grown, plan_of, polygons_in, roof_faces, roof_levels, union
from .finishes import DECK_M, WALL_M, Finish
from .roof_faces import BEDDING_M, Face
from .slabs import edges_of, level_slab
from .walls import matou_wings

GUTTER_M = (0.11, 0.09)
PIPE_M = 0.075
PIPE_FROM_CORNER_M = 0.2
LEAST_DRAINED_M = 4.0


@dataclass(frozen=True)
class Sheet:
    """A face of a roof, on plan."""

    level: Level
    plane: Plane
    plan: Any

    def face(self, finish: Finish) -> Face:
        side, start, pitch = self.plane
        outline = shapely.transform(self.plan, lambda points: np.column_stack(to_side(side, *points.T)))
        return Face(angle_of(side), outline, start - finish.eave, self.level.height - pitch * finish.eave, pitch)

    def top(self, x: float, y: float) -> Vector:
        return x, y, self.level.height + DECK_M + BEDDING_M + self.plane.rise(x, y)


def sheets_of(exterior: Exterior, finish: Finish, tower: Any) -> list[Sheet]:
    sheets = []
    for level in roof_levels(exterior.boxes):
        stepped = matou_wings(exterior, level, finish)
        verges = [-WALL_M / 2 if wing in stepped else finish.verge for wing in level.wings]
        for plane, plan in roof_faces(level, finish.eave, verges):
            sheets += [Sheet(level, plane, part) for part in polygons_in(plan - tower) if part.area > 0.05]
    return sheets


def crests(sheets: list[Sheet]) -> Iterator[tuple[Vector, Vector]]:
    """The ridges and hips, each from its lower end."""
    for one, other in combinations(sheets, 2):
        if one.level is other.level and one.plane != other.plane and one.plan.distance(other.plan) < 0.01:
            near = grown(other.plan, 0.01)
            for edge in edges_of(one.plan):
                for part in shapely.get_parts(shapely.LineString(edge) & near):
                    if part.length > 0.15:
                        (x0, y0), (x1, y1) = ends = part.coords[0], part.coords[-1]
                        inside = (x0 + x1) / 2 - (y1 - y0), (y0 + y1) / 2 + (x1 - x0)
                        meets = all(abs(one.plane.rise(*end) - other.plane.rise(*end)) < 0.03 for end in ends)
                        if meets and one.plane.rise(*inside) < other.plane.rise(*inside):
                            low, high = sorted((one.top(*end) for end in ends), key=lambda point: point[2])
                            yield low, high


def add_flat_roofs(out: Builder, exterior: Exterior) -> None:
    for level in roof_levels(exterior.boxes):
        if not level.wings:
            x0, y0, x1, y1 = level.plan.bounds
            deck = grown(level.plan | level.higher, -WALL_M / 2) & grown(level.plan, WALL_M / 2)
            out.piece("flat roof", (x1 - x0, y1 - y0, DECK_M))
            level_slab(out, Role.PAVING, deck, (level.height - DECK_M, level.height + 0.05))


def add_gutters(out: Builder, exterior: Exterior, sheets: list[Sheet], finish: Finish, tower: Any) -> None:
    """A long eave has a pipe at one end, if there is bare wall from there to the ground."""
    rooms = plan_of(exterior.rooms)
    marks = union(shapely.Point(e.x, e.y).buffer(e.width / 2 + 0.25) for e in exterior.elements)
    taken = union([tower, marks, *(box.plan for box in exterior.boxes)])
    for sheet in sheets:
        face, (side, wall, _) = sheet.face(finish), sheet.plane
        y, z = face.eave - GUTTER_M[0] / 2, face.foot + DECK_M - GUTTER_M[1] / 2 - 0.015
        for (x0, y0), (x1, y1) in edges_of(face.outline):
            if max(y0, y1) > face.eave + 0.01 or x1 - x0 < 0.3:
                continue
            out.piece("gutter", (x1 - x0, *GUTTER_M))
            ends = x0 + finish.eave + PIPE_FROM_CORNER_M, x1 - finish.eave - PIPE_FROM_CORNER_M
            pipes = [
                x
                for x in ends
                if shapely.contains_xy(rooms, *from_side(side, x, wall + 0.1))
                and not shapely.intersects_xy(taken, *from_side(side, x, wall - 0.1))
            ]
            with out.at(0.0, 0.0, 0.0, face.angle):
                out.bar(finish.trim, (x0, y, z), (x1, y, z), GUTTER_M[0] + 0.01, GUTTER_M[1], LOG)
                for x in pipes[:1] if x1 - x0 >= LEAST_DRAINED_M else ():
                    out.piece("downpipe", (PIPE_M, PIPE_M, z))
                    out.bar(finish.trim, (x, y, z - 0.02), (x, wall - 0.06, z - 0.4), PIPE_M, PIPE_M, LOG)
                    out.cylinder(finish.trim, x, wall - 0.06, (-0.05, z - 0.37), PIPE_M)
