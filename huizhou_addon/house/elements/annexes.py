"""The annexes: on an outline, each lean-to or yard that fills the plot; on a rectangle, its yards and side houses."""

import math
from dataclasses import replace

import shapely

from ...site.element_edits import ANNEX, DELETED, Edit, Edits
from ...site.plots import LEAST_YARD_M, YARD_TEMPLATES
from ..enclosure import LOWEST_PAVING_M
from ..outlines.division import (
    LEAST_HOST_M,
    LOWEST_EAVE_M,
    SLIVER_M,
    UNDER_HOST_M,
    Cell,
    Lean,
    lean_on,
    segments_of,
    shared_length,
)
from ..outlines.quads import Segment
from ..parameters import Parameters
from ..ranges import roof_profile
from ..scheme import LAP_M, rectangle
from ..yards import SIDE_HOUSE_EAVE_M, side_houses
from .fitting import Fitted, Fitting, Prism

Hosts = list[tuple[Segment, float]]  # the sides of the ranges, each with the height of its shoulder
TOO_DEEP = "no wall is high enough to roof all of it with one slope"
EAVE_HELD = "its roof must clear a doorway, and stay under the eave that it leans on"
OVER_DECK_M = 0.25
HIGHEST_SHED_EAVE_M = 4.5  # with nothing to lean on


def _keyed(cells: list[Cell]) -> dict[str, Cell]:
    """From the front of the plot to the back, whether each is roofed or not."""
    order = sorted(cells, key=lambda cell: (round(cell.shape.centroid.y, 2), round(cell.shape.centroid.x, 2)))
    return {f"{ANNEX}{number}": cell for number, cell in enumerate(order, 1)}


def _heights(shape: shapely.Polygon, roof: Lean) -> list[float]:
    return [roof.height(x, y) for x, y in shape.exterior.coords]


def _highest_top(shape: shapely.Polygon, hosts: Hosts) -> float:
    edges = segments_of(shape)
    return min((shoulder for side, shoulder in hosts if shared_length(side, edges)), default=math.inf) - UNDER_HOST_M


def _new_roof(shape: shapely.Polygon, hosts: Hosts) -> Lean | None:
    """On the longest wall that has all of the yard before it."""
    edges = segments_of(shape)
    for length, side in sorted(((round(shared_length(side, edges), 3), side) for side, _ in hosts), reverse=True):
        roof = lean_on(shape, side, _highest_top(shape, hosts)) if length >= LEAST_HOST_M else None
        if roof is not None and max(_heights(shape, roof)) <= roof.top + SLIVER_M * roof.pitch:
            return roof
    return None


def _wants_yard(edit: Edit) -> bool:
    return DELETED in edit or edit.get("kind") == "yard"


def _edited(cell: Cell, edit: Edit, hosts: Hosts) -> Cell:
    roof = cell.roof or (_new_roof(cell.shape, hosts) if edit.get("kind") == "lean_to" else None)
    if roof is None or _wants_yard(edit):
        return Cell(cell.shape)
    if "eave" in edit:
        eave, most = min(_heights(cell.shape, roof)), _highest_top(cell.shape, hosts)
        most = HIGHEST_SHED_EAVE_M - eave if math.isinf(most) else most - roof.top
        rise = min(max(float(edit["eave"]) - eave, min(LOWEST_EAVE_M - eave, 0.0)), max(most, 0.0))
        roof = replace(roof, top=roof.top + rise)
    return Cell(cell.shape, roof)


def edited_cells(cells: list[Cell], edits: Edits, hosts: Hosts) -> list[Cell]:
    """In the same order. A lean-to that is deleted leaves a yard, since the outer wall stays."""
    if not any(key.startswith(ANNEX) for key in edits):
        return cells
    changed = {id(cell): _edited(cell, edits[key], hosts) for key, cell in _keyed(cells).items() if key in edits}
    return [changed.get(id(cell), cell) for cell in cells]


def list_cells(fitting: Fitting, cells: list[Cell]) -> None:
    """Of cells that have had their edits."""
    for key, cell in _keyed(cells).items():
        edit, plan = fitting.edits.get(key, {}), [(x, y) for x, y in cell.shape.exterior.coords[:-1]]
        if cell.roof is None:
            fitting.note(key, TOO_DEEP * (edit.get("kind") == "lean_to" and DELETED not in edit))
            fitting.elements[key] = Fitted({"kind": "yard"}, [Prism(plan, (0.0, LOWEST_PAVING_M + OVER_DECK_M))])
            continue
        eave, *_, top = sorted(_heights(cell.shape, cell.roof))
        fitting.note(key, EAVE_HELD * (abs(float(edit.get("eave", eave)) - eave) > LAP_M))
        fitting.elements[key] = Fitted({"kind": "lean_to", "eave": eave}, [Prism(plan, (0.0, top + OVER_DECK_M))])


def list_yards(fitting: Fitting, p: Parameters) -> None:
    """Their sizes are rules, so there is nothing to apply."""
    if p.template not in YARD_TEMPLATES:
        return
    x, y, paved = p.width / 2, p.depth / 2, (0.0, LOWEST_PAVING_M + OVER_DECK_M)
    (left, right), behind = side_houses(p), (y, y + p.back_yard)
    annexes = {
        "front_yard": (p.front_yard, (-x, x), (-y - p.front_yard, -y)),
        "back_yard": (p.back_yard, (left - x, x - right), behind),
        "left_side_house": (left, (-x, left - x), behind),
        "right_side_house": (right, (x - right, x), behind),
    }
    for key, (size, across, along) in annexes.items():
        z = paved if key.endswith("yard") else (0.0, SIDE_HOUSE_EAVE_M + roof_profile(p).rise(size) + OVER_DECK_M)
        if size >= LEAST_YARD_M:
            fitting.elements[key] = Fitted({"size": size}, [Prism(list(rectangle(across, along)), z)])
        elif key in fitting.edits and not getattr(p, key):
            fitting.deleted.add(key)
