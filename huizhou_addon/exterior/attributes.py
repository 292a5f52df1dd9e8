"""The 49 numbers that stand for a building (Fan and Wonka 2016, Appendix A). NaN means unknown."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .building import SIDES, WINDOWS

ANNEXES = ("garage", "front_porch", "back_porch")
ANNEX_MEASURES = ("x", "y", "width", "depth", "height", "exposure")
FACADE_MEASURES = ("window_ratio", "symmetry", "alignment")
FLAGGED_ROOFS = ("flat", "gable", "hip")
SHARE, LENGTH_M = (0.0, 1.0), (0.0, 200.0)


@dataclass(frozen=True)
class Attribute:
    name: str
    columns: tuple[str, ...]
    limits: tuple[float, float] = SHARE
    exact: tuple[float, ...] = ()  # values that many buildings have exactly, and that so have a chance, not a density
    is_optional: bool = False  # all zeros where the building lacks it
    is_flags: bool = False


ATTRIBUTES = {
    attribute.name: attribute
    for attribute in (
        Attribute("size", ("width", "depth", "height"), (1.0, LENGTH_M[1])),
        Attribute("coverage", ("coverage",), exact=(1.0,)),
        Attribute("complexity", ("complexity",), (3.5, 50.0)),
        Attribute("floor_area_ratio", ("floor_area_ratio",), (0.0, 6.0), exact=(1.0, 2.0, 3.0)),
        Attribute("floor_shares", ("floor_1_share", "floor_2_share", "floor_3_share"), exact=(0.0, 1 / 3, 0.5)),
        *(
            Attribute(annex, tuple(f"{annex}_{measure}" for measure in ANNEX_MEASURES), LENGTH_M, is_optional=True)
            for annex in ANNEXES
        ),
        *(
            Attribute(measure, tuple(f"{side}_{measure}" for side in SIDES), exact=exact)
            for measure, exact in zip(FACADE_MEASURES, ((0.0,), (0.0, 1.0), (0.0, 0.5, 1.0)), strict=True)
        ),
        Attribute("roofs", tuple(f"{roof}_roof" for roof in FLAGGED_ROOFS), is_flags=True),
        Attribute("windows", tuple(f"{window}_window" for window in WINDOWS), is_flags=True),
        Attribute("specials", ("chimney", "tower"), is_flags=True),
    )
}
ATTRIBUTE_OF = {column: attribute for attribute in ATTRIBUTES.values() for column in attribute.columns}
COLUMNS = tuple(ATTRIBUTE_OF)
INDEX = {column: number for number, column in enumerate(COLUMNS)}
LIMITS = {
    column: SHARE if column.endswith(("_x", "_y", "_exposure")) else attribute.limits
    for column, attribute in ATTRIBUTE_OF.items()
}
IMPLIED = ("floor_1_share",)  # the shares add up to one, so a model leaves this one out


def indices(*columns: str) -> Ints:
    return np.array([INDEX[column] for column in columns], int)


def part(values: Floats, attribute: str) -> Floats:
    """Of one row, or of each row of a table."""
    return values[..., indices(*ATTRIBUTES[attribute].columns)]


def row_of(values: Mapping[str, float]) -> Floats:
    row = np.full(len(COLUMNS), np.nan)
    row[indices(*values)] = list(values.values())
    return row
