"""From a building to its attributes."""

import math
from collections.abc import Sequence

import shapely

from ..arrays import Floats
from .attributes import ANNEX_MEASURES, ANNEXES, ATTRIBUTES, FACADE_MEASURES, FLAGGED_ROOFS, row_of
from .building import CLOSE_M, MAX_FLOORS, SIDES, WINDOWS, Box, Element, Exterior, extent
from .pieces import Piece, facade_measures, layout_on, pieces_of
from .roofs import roof_styles


def plan_attributes(ground: shapely.Geometry, upper_areas: Sequence[float], height: float) -> dict[str, float]:
    """Of a ground floor that is square to the axes, and the areas of the two floors above it."""
    x0, y0, x1, y1 = ground.bounds
    plot, areas = (x1 - x0) * (y1 - y0), [ground.area, *upper_areas]
    return {
        "width": x1 - x0,
        "depth": y1 - y0,
        "height": height,
        "coverage": ground.area / plot,
        "complexity": ground.length / math.sqrt(ground.area),
        "floor_area_ratio": sum(areas) / plot,
        **{name: area / sum(areas) for name, area in zip(ATTRIBUTES["floor_shares"].columns, areas, strict=True)},
    }


def facade_attributes(pieces: Sequence[Piece], elements: Sequence[Element]) -> dict[str, float]:
    """Of the sides that have pieces."""
    found: dict[str, float] = {}
    for side in SIDES:
        if own := [piece for piece in pieces if piece.side == side]:
            values = facade_measures(own, [layout_on(piece, elements) for piece in own])
            found |= {f"{side}_{measure}": value for measure, value in zip(FACADE_MEASURES, values, strict=True)}
    return found


def annex_of(box: Box, middle: float) -> str:
    """A porch belongs to the front if it lies before the `middle` of the building's depth."""
    return box.kind if box.kind != "porch" else "front_porch" if box.centre[1] <= middle else "back_porch"


def _annex_attributes(exterior: Exterior, ground: shapely.Geometry) -> dict[str, float]:
    """Where there are two of a kind, the larger counts."""
    found = {column: 0.0 for annex in ANNEXES for column in ATTRIBUTES[annex].columns}
    (x, y), (width, depth), rim = extent(exterior.boxes), exterior.size, ground.boundary.buffer(CLOSE_M)
    for box in sorted((box for box in exterior.boxes if box.kind != "house"), key=lambda box: box.plan.area):
        place = (box.centre[0] - x[0]) / width, (box.centre[1] - y[0]) / depth
        values = (*place, box.width, box.depth, box.height, (box.plan.boundary & rim).length / box.plan.length)
        annex = annex_of(box, exterior.centre[1])
        found |= {f"{annex}_{measure}": value for measure, value in zip(ANNEX_MEASURES, values, strict=True)}
    return found


def attributes_of(exterior: Exterior) -> Floats:
    ground, *upper = (
        shapely.union_all([box.plan for box in exterior.boxes if exterior.floors_of(box) > floor])
        for floor in range(MAX_FLOORS)
    )
    roofs, styles = roof_styles(exterior), {element.style for element in exterior.elements}
    return row_of(
        {
            **plan_attributes(ground, [floor.area for floor in upper], exterior.height),
            **_annex_attributes(exterior, ground),
            **facade_attributes(pieces_of(exterior), exterior.elements),
            **{f"{roof}_roof": roof in roofs for roof in FLAGGED_ROOFS},
            **{f"{window}_window": window in styles for window in WINDOWS},
            "chimney": exterior.chimney is not None,
            "tower": exterior.tower is not None,
        }
    )
