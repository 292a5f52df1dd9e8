"""A whole building, component by component in the order of construction."""

from ...geometry.assembly import Assembly, Detail
from ...geometry.builder import Builder
from ...house.assembly import GRAMMAR
from ...house.components.walls import matou_wall
from ...house.parameters import Parameters
from ...house.scheme import Unit
from ...site.model import House
from ..building import WINDOWS, Element, Exterior, angle_of, from_side
from ..roofs import roof_levels, roof_top
from .doors import add_door, add_garage_door
from .finishes import FINISHES, WALL_M, Finish
from .porches import add_porch, doors_onto
from .roof_faces import add_cap, add_deck, add_tiles
from .roofs import add_flat_roofs, add_gutters, crests, sheets_of
from .specials import add_chimney, add_tower, tower_gap
from .walls import add_bands, add_floors, add_walls, matou_walls
from .windows import add_bay, add_window, inset

AGE = 0.12
EAVE_DIP_M = 0.3
_MATOU_HOUSE = House("", 0, 0, 10, 10, features={"matou_type": "seal"}, overrides={"wall_thickness": WALL_M})
BESIDE_OPENING_M = 0.4  # the roof is looked for this far to each side
PROBES_Y = (0.02, -0.1)  # and just behind and before the wall


def _headroom(element: Element, exterior: Exterior) -> float:
    """The bare wall above it: up to the roof, a porch's ceiling or the next opening."""
    levels, head = roof_levels(exterior.boxes), element.sill + element.height
    inside, outside = (
        [
            roof_top(levels, *from_side(element.side, along, element.plane + y))
            for along in inset(element.span, -BESIDE_OPENING_M)
        ]
        for y in PROBES_Y
    )
    above = [
        other.sill
        for other in exterior.elements
        if other.side == element.side and other.sill > head and abs(other.along - element.along) < element.width
    ]
    return 0.0 if max(outside) > head else min([min(inside) - EAVE_DIP_M, *above]) - head


def _add_element(out: Builder, element: Element, exterior: Exterior, finish: Finish) -> None:
    z, width = (element.sill, element.sill + element.height), element.width
    out.piece(element.style.replace("_", " "), (width, WALL_M, element.height))
    with out.at(element.x, element.y, 0.0, angle_of(element.side)):
        if element.style == "bay":
            add_bay(out, finish, width, z)
        elif element.style == "garage_door":
            add_garage_door(out, finish, width, z)
        elif element.style == "door":
            is_sheltered = any(element in doors_onto(box, exterior) for box in exterior.boxes if box.kind == "porch")
            add_door(out, finish, width, z, _headroom(element, exterior), is_sheltered=is_sheltered)
        else:
            add_window(out, finish, element.style, width, z, _headroom(element, exterior))


def build_exterior(exterior: Exterior) -> Assembly:
    out, finish, tower = Builder(), FINISHES[exterior.finish], tower_gap(exterior)
    sheets, out.age = sheets_of(exterior, finish, tower), AGE

    def begin(component: str, detail: Detail = Detail.MASSING, *, is_shell: bool = True) -> None:
        out.component(component, is_shell=is_shell)
        out.detail = detail

    begin("floor", is_shell=False)
    add_floors(out, exterior)
    begin("wall")
    add_walls(out, exterior, finish)
    add_bands(out, exterior, finish)
    begin("porch", is_shell=False)
    for box in exterior.boxes:
        if box.kind == "porch":
            add_porch(out, box, exterior, finish)
    begin("tower")
    add_tower(out, exterior, finish)
    begin("matou_wall")
    matou_wall(Unit(Parameters(_MATOU_HOUSE, GRAMMAR.rules), walls=list(matou_walls(exterior, finish))), out)
    begin("roof")
    add_flat_roofs(out, exterior)
    faces = [sheet.face(finish) for sheet in sheets]
    for face in faces:
        add_deck(out, face, finish)
    begin("chimney")
    add_chimney(out, exterior, finish)
    begin("tile", Detail.EXTERIOR)
    for face in faces:
        add_tiles(out, face, finish)
    begin("ridge")
    for start, end in crests(sheets):
        add_cap(out, start, end, finish)
    begin("gutter", Detail.EXTERIOR)
    if not finish.is_huizhou:  # whose eaves drip from their tiles
        add_gutters(out, exterior, sheets, finish, tower)
    for component in ("window", "door"):
        begin(component)
        for element in exterior.elements:
            if (element.style in WINDOWS) == (component == "window"):
                _add_element(out, element, exterior, finish)
    return out.finish()
