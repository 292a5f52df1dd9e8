"""Set out a whole house on its outline."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.overlays import difference, union
from ...site.model import DWELLING, House
from ...site.outlines import door_edge_of, own_rings
from ...site.rings import Point
from ..elements.annexes import edited_cells
from ..enclosure import LOWEST_PAVING_M
from ..parameters import Parameters
from ..registry import Template
from ..scheme import Unit
from ..yards import YARD_SIZES_M
from . import doorways
from .chinks import piers
from .division import Cell, annexes, asked_yards, find_ranges, segments_of, sides_of, wall_line, with_side_houses
from .faces import Face, faces_of, is_at, join_faces
from .lean_tos import INTO_WALL_M, floor_of, garden_in, lean_to, terraces
from .quads import Segment
from .ring import Stretch, ring_walls, stretches_round
from .wings import cut_sharp_corners, main_parameters, main_range, wing

ROOF_CLEAR_M = 1.0  # from a roof or a yard's wall up to a window
DOOR_ROOM_M = 0.9  # a lean-to with less depth is solid wall, and has no door or window
LEAST_WINDOW_WALL_M = 3.0


def _ranges(
    p: Parameters, template: Template, quads: list[Floats], door: Segment, shape: shapely.Polygon
) -> list[list[Unit]]:
    ranges = [main_range(main_parameters(p, template, quad, door, shape), template, quad) for quad in quads[:1]]
    for number, quad in enumerate(quads[1:], 1):
        hosts = faces_of([unit for units in ranges for unit in units])
        ranges.append([wing(p, quad, number, quads[:number], hosts)])
    return ranges


def _annex_parameters(p: Parameters) -> Parameters:
    """Its base and its age are the house's, so that the wall reads as one."""
    sizes = {name: size for name, size in YARD_SIZES_M.items() if name != "wall_base_height"}
    return p.changed(
        template=DWELLING, frontage="wall", gatehouse="none" if p.gatehouse == "none" else "hood", floors=1,
        door_number="none" if p.door_number == "none" else "single", matou_type="plain", drum_stones="none",
        wall_thickness=p.wall_thickness, wall_base_height=p.wall_base_height, **sizes,
    )  # fmt: skip


def _is_roomy(cell: Cell) -> bool:
    return not cell.shape.buffer(-DOOR_ROOM_M / 2).is_empty


def _entrance(
    p: Parameters, faces: list[Face], covers: list[Segment], stretches: list[Stretch], door: Segment
) -> tuple[Face, doorways.Span] | Stretch | None:
    """The wall that takes the house's door: a range's, or one of the ring."""
    places: list[tuple[float, tuple[Face, doorways.Span] | Stretch]] = [
        (doorways.door_cost(p, doorways.line_of(face, span), door), (face, span))
        for face in faces
        for span in _open_spans(face, covers)
    ]
    places += [(doorways.door_cost(p, each.line, door), each) for each in stretches if _is_roomy(each.cell)]
    cost, place = min(places, key=lambda place: place[0], default=(math.inf, None))
    return place if cost < math.inf and p.door_number != "none" else None


def _is_against(face: Face, edge: Segment) -> bool:
    """An edge of something outside the wall runs the other way."""
    return face.along(edge[1]) < face.along(edge[0])


def _open_spans(face: Face, edges: list[Segment]) -> list[doorways.Span]:
    return doorways.open_spans(face, [edge for edge in edges if _is_against(face, edge)])


def _open_inward(face: Face, edges: list[Segment], below: float, *, has_door: bool) -> None:
    for edge in (edge for edge in edges if _is_against(face, edge)):
        if (span := face.stretch(edge)) is not None:
            doorways.close_windows(face, span, below)
            if has_door:
                doorways.add_plain_door(face, span)


def _connect(faces: list[Face], ranges: list[list[Unit]], quads: list[Floats], cells: list[Cell]) -> None:
    """A door from each range into what stands against it, and no window into that."""
    for face in faces:
        for units, quad in zip(ranges, quads, strict=True):
            if all(unit is not face.unit for unit in units):
                crest = max((z for unit in units for ridge in unit.ridges for *_, z in ridge.points), default=0.0)
                _open_inward(face, sides_of(quad), crest + ROOF_CLEAR_M, has_door=True)
        for cell in cells:
            top = cell.roof.top if cell.roof else face.unit.parameters.yard_wall_height
            _open_inward(face, segments_of(cell.shape), top + ROOF_CLEAR_M, has_door=_is_roomy(cell))


@dataclass(frozen=True)
class Plot:
    """An outline, divided, with its ranges set out."""

    shape: shapely.Polygon
    door: Segment
    quads: list[Floats]
    ranges: list[list[Unit]]  # the units on each quadrilateral
    cells: list[Cell]  # the lean-tos, then the yards
    hosts: list[Segment]  # the sides of the ranges

    @property
    def lane_corners(self) -> list[Point]:
        """Those at the ends of the door's edge, which is the one that is known to have a way before it."""
        return [at for at in self.shape.exterior.coords[:-1] if is_at(at, self.door)]

    def edges(self, *, with_yards: bool) -> list[Segment]:
        cells = (cell for cell in self.cells if with_yards or cell.roof)
        return [*self.hosts, *(edge for cell in cells for edge in segments_of(cell.shape))]


def _door_and_shape(house: House) -> tuple[Segment, shapely.Polygon]:
    outline, *courts = own_rings(house)
    return sides_of(outline)[door_edge_of(house)], wall_line(shapely.Polygon(outline, courts))


def _places(
    p: Parameters, template: Template, bodies: list[shapely.Polygon], door: Segment
) -> tuple[list[Floats], list[shapely.Polygon]]:
    quads, left = find_ranges(tuple(bodies), door, (template.widths[0], template.depths[0]), is_tall=p.floors > 1)
    return list(quads), list(left)


def main_range_of(house: House, p: Parameters, template: Template) -> tuple[Parameters, Floats] | None:
    """Its parameters, and its corners in the house's frame, without setting anything out."""
    door, shape = _door_and_shape(house)
    quads, _ = _places(p, template, asked_yards(p, shape)[1], door)
    return (main_parameters(p, template, quads[0], door, shape), quads[0]) if quads else None


def divided(house: House, p: Parameters, template: Template) -> Plot:
    door, shape = _door_and_shape(house)
    front_yards, bodies, back_yards = asked_yards(p, shape)
    quads, left = _places(p, template, bodies, door)
    ranges = _ranges(p, template, quads, door, shape)
    if ranges and not ranges[0][0].walls:  # an open pavilion stands in a walled garden
        return Plot(shape, door, quads[:1], ranges[:1], [Cell(shape)], [])
    shoulders = [min(wall.shoulder for unit in units for wall in unit.walls) for units in ranges]
    hosts = [(side, shoulder) for quad, shoulder in zip(quads, shoulders, strict=True) for side in sides_of(quad)]
    chance = p.chance("annexes")
    cells = [*map(Cell, front_yards), *(cell for yard in back_yards for cell in with_side_houses(p, yard, hosts))]
    cells += [cell for piece in left for cell in annexes(piece, hosts, chance)]
    cells = sorted(edited_cells(cells, house.edits, hosts), key=lambda cell: cell.roof is None)
    return Plot(shape, door, quads, ranges, cells, [side for side, _ in hosts])


def _enter(p: Parameters, plot: Plot, faces: list[Face], stretches: list[Stretch]) -> None:
    """Put the door in a range's wall, or mark its place in the ring."""
    fronts = [face for face in faces if any(opening.kind != "window" for opening in face.wall.openings)]
    for unit in plot.ranges[0][:1] if len(fronts) == 1 else ():
        doorways.close_entrances(unit)
    entrance = _entrance(p, faces, plot.edges(with_yards=True), stretches, plot.door)
    if isinstance(entrance, Stretch):
        (x, y), (px, py) = entrance.line[0], doorways.door_point(p, plot.door)
        entrance.gate = (px - x) * math.cos(entrance.angle) + (py - y) * math.sin(entrance.angle)
        # Behind a gate and its yard, the house has its own door.
        for face in fronts if entrance.cell.roof is None and len(fronts) == 1 else ():
            for span in _open_spans(face, plot.edges(with_yards=False))[:1]:
                if span[1] - span[0] >= doorways.ROOMY_DOOR_WALL_M:
                    doorways.add_main_door(p, face, span, None)
    elif entrance is not None and (len(fronts) <= 1 or entrance[0] not in fronts):
        doorways.add_main_door(p, *entrance, plot.door)


def _ring(p: Parameters, plot: Plot, stretches: list[Stretch], faces: list[Face]) -> Unit:
    """The walls and floors of all that is not a range. `faces` are those of the ranges."""
    if not plot.cells and not plot.shape.interiors:
        return Unit(p)
    ring, within = Unit(p), plot.shape.buffer(-INTO_WALL_M, join_style="mitre")
    plans = np.array([face.plan for face in faces], object)
    for stretch, wall in ring_walls(p, stretches, plans, plot.lane_corners).items():
        ring.walls.append(wall)
        face, has_window = Face.of(ring, wall), stretch.roofs == [stretch.cell] and wall.length > LEAST_WINDOW_WALL_M
        for span in doorways.open_spans(face, []):
            if stretch.gate is not None:
                doorways.add_main_door(p, face, span, plot.door)
            elif has_window and _is_roomy(stretch.cell):
                doorways.add_window(face, span)
    for wall in (wall for wall in ring.walls if wall.ends[0].cut):
        within = difference(within, shapely.Point(wall.point(0.0)).buffer(wall.ends[0].cut, quad_segs=2))
    ring.terraces += [terrace for cell in plot.cells for terrace in floor_of(p, cell, within)]
    for court in plot.shape.interiors:
        paved = shapely.Polygon(court).buffer(INTO_WALL_M / 2, join_style="mitre")
        ring.terraces += terraces(paved, LOWEST_PAVING_M, "sky well")
    return ring


def set_out_plot(house: House, p: Parameters, template: Template) -> list[Unit]:
    """The main range's units come first, and the ring last."""
    plot = divided(house, p, template)
    units = [unit for each in plot.ranges for unit in each]
    cut_sharp_corners(units, plot.lane_corners)
    faces, stretches = faces_of(units), stretches_round(plot.cells, plot.hosts)
    _enter(p, plot, faces, stretches)
    _connect(faces, plot.ranges, plot.quads, plot.cells)
    annex, ground = _annex_parameters(p), union([shapely.Polygon(quad) for quad in plot.quads])
    for cell in plot.cells:
        if cell.roof is not None:
            others = union([ground, *(each.shape for each in plot.cells if each is not cell and each.roof)])
            units.append(lean_to(annex, cell, cell.roof, stretches, others))
        elif plot.hosts:
            units += garden_in(annex, cell.shape)
    ring = _ring(annex, plot, stretches, faces)
    join_faces(faces := [*faces, *faces_of([ring])])
    if plot.cells or len(plot.quads) > 1:
        ring.walls += piers(faces, plot.shape, annex.wall_thickness)
    return [*units, ring]
