"""The roofs of a building: their faces, the ridges and hips between them, and the gutters."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from ...geometry.assembly import Role, Vector
from ...geometry.builder import Builder
from ...geometry.shapes import LOG
from ...house.scheme import LAP_M, LET_IN_M
from ..building import Exterior, angle_of, from_side, to_side
from ..roofs import Level, Plane, grown, plan_of, polygons_in, roof_faces, roof_levels, union
from .finishes import DECK_M, WALL_M, Finish
from .roof_faces import BEDDING_M, Face
from .slabs import edge_ends, level_slab
from .walls import matou_wings

GUTTER_M = (0.11, 0.09)
PIPE_M = 0.075
PIPE_FROM_CORNER_M = 0.2
LEAST_DRAINED_M = 4.0
LEAST_SHEET_M2 = 0.05
ADJOINING_M = 0.01  # sheets this close share an edge
SHORTEST_CREST_M = 0.15
SAME_HEIGHT_M = 0.03
FLAT_ROOF_M = 0.05  # above the walls
PIPE_FROM_OPENING_M = 0.25
GUTTER_DROP_M = 0.015  # under the deck's top
SHORTEST_GUTTER_M = 0.3
PROBE_M = 0.1  # behind and before a wall, to find whether it is bare
PIPE_PROUD_M = 0.06
SWAN_NECK_M = 0.4  # from the gutter down to where the pipe meets the wall
PIPE_BURIED_M = 0.05
PIPE_TOP_M = 0.37  # under the gutter


@dataclass(frozen=True)
class Sheet:
    """A face of a roof, on plan."""

    level: Level
    plane: Plane
    plan: shapely.Geometry

    def face(self, finish: Finish) -> Face:
        side, start, pitch = self.plane
        outline = shapely.transform(self.plan, lambda points: np.column_stack(to_side(side, *points.T)))
        return Face(angle_of(side), outline, start - finish.eave, self.level.height - pitch * finish.eave, pitch)

    def top(self, x: float, y: float) -> Vector:
        return x, y, self.level.height + DECK_M + BEDDING_M + self.plane.rise(x, y)


def sheets_of(exterior: Exterior, finish: Finish, tower: shapely.Geometry) -> list[Sheet]:
    sheets = []
    for level in roof_levels(exterior.boxes):
        stepped = matou_wings(exterior, level, finish)
        verges = [-WALL_M / 2 if wing in stepped else finish.verge for wing in level.wings]
        for plane, plan in roof_faces(level, finish.eave, verges):
            sheets += [Sheet(level, plane, part) for part in polygons_in(plan - tower) if part.area > LEAST_SHEET_M2]
    return sheets


def crests(sheets: list[Sheet]) -> Iterator[tuple[Vector, Vector]]:
    """The ridges and hips, each from its lower end."""
    for one, other in combinations(sheets, 2):
        if one.level is other.level and one.plane != other.plane and one.plan.distance(other.plan) < ADJOINING_M:
            near = grown(other.plan, ADJOINING_M)
            for edge in edge_ends(one.plan):
                for part in shapely.get_parts(shapely.LineString(edge) & near):
                    if part.length > SHORTEST_CREST_M:
                        (x0, y0), (x1, y1) = ends = part.coords[0], part.coords[-1]
                        # A step into `one` from their edge: on a crest it falls below the other's plane.
                        inside = (x0 + x1) / 2 - (y1 - y0), (y0 + y1) / 2 + (x1 - x0)
                        meets = all(abs(one.plane.rise(*end) - other.plane.rise(*end)) < SAME_HEIGHT_M for end in ends)
                        if meets and one.plane.rise(*inside) < other.plane.rise(*inside):
                            low, high = sorted((one.top(*end) for end in ends), key=lambda point: point[2])
                            yield low, high


def add_flat_roofs(out: Builder, exterior: Exterior) -> None:
    for level in roof_levels(exterior.boxes):
        if not level.wings:
            x0, y0, x1, y1 = level.plan.bounds
            deck = grown(level.plan | level.higher, -WALL_M / 2) & grown(level.plan, WALL_M / 2)
            out.piece("flat roof", (x1 - x0, y1 - y0, DECK_M))
            level_slab(out, Role.PAVING, deck, (level.height - DECK_M, level.height + FLAT_ROOF_M))


def add_gutters(out: Builder, exterior: Exterior, sheets: list[Sheet], finish: Finish, tower: shapely.Geometry) -> None:
    """A long eave has a pipe at one end, if there is bare wall from there to the ground."""
    rooms = plan_of(exterior.rooms)
    marks = union(shapely.Point(e.x, e.y).buffer(e.width / 2 + PIPE_FROM_OPENING_M) for e in exterior.elements)
    taken = union([tower, marks, *(box.plan for box in exterior.boxes)])
    for sheet in sheets:
        face, (side, wall, _) = sheet.face(finish), sheet.plane
        y, z = face.eave - GUTTER_M[0] / 2, face.foot + DECK_M - GUTTER_M[1] / 2 - GUTTER_DROP_M
        for (x0, y0), (x1, y1) in edge_ends(face.outline):
            if max(y0, y1) > face.eave + ADJOINING_M or x1 - x0 < SHORTEST_GUTTER_M:
                continue
            out.piece("gutter", (x1 - x0, *GUTTER_M))
            ends = x0 + finish.eave + PIPE_FROM_CORNER_M, x1 - finish.eave - PIPE_FROM_CORNER_M
            pipes = [
                x
                for x in ends
                if shapely.contains_xy(rooms, *from_side(side, x, wall + PROBE_M))
                and not shapely.intersects_xy(taken, *from_side(side, x, wall - PROBE_M))
            ]
            with out.at(0.0, 0.0, 0.0, face.angle):
                out.bar(finish.trim, (x0, y, z), (x1, y, z), GUTTER_M[0] + LAP_M, GUTTER_M[1], LOG)
                for x in pipes[:1] if x1 - x0 >= LEAST_DRAINED_M else ():
                    out.piece("downpipe", (PIPE_M, PIPE_M, z))
                    out.bar(
                        finish.trim,
                        (x, y, z - LET_IN_M),
                        (x, wall - PIPE_PROUD_M, z - SWAN_NECK_M),
                        PIPE_M,
                        PIPE_M,
                        LOG,
                    )
                    out.cylinder(finish.trim, x, wall - PIPE_PROUD_M, (-PIPE_BURIED_M, z - PIPE_TOP_M), PIPE_M)
