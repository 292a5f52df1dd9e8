"""A table with a row for each building, and a column for any of the attributes."""

import math
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...exterior.attributes import ANNEXES, ATTRIBUTE_OF, ATTRIBUTES, COLUMNS, FLAGGED_ROOFS, LIMITS, row_of
from ...exterior.building import MAX_FLOORS
from ..common.tables import Row, is_blank, number_in, plain, read_table
from .exterior_headings import AREAS, FLOOR_AREAS, Column, columns_in, is_heading

ANSWERS = {
    **dict.fromkeys(("1", "yes", "y", "true", "x", "是", "有", "wahr", "vrai"), 1.0),
    **dict.fromkeys(("0", "no", "n", "false", "none", "否", "无", "falsch", "faux"), 0.0),
}
ROOF_NAMES = {
    **dict.fromkeys(("flat", "平", "平顶", "平屋顶"), "flat"),
    **dict.fromkeys(("gable", "gambrel", "双坡", "双坡顶", "硬山", "悬山"), "gable"),
    **dict.fromkeys(("hip", "hipped", "mansard", "四坡", "四坡顶"), "hip"),
    **dict.fromkeys(("shed", "单坡", "单坡顶"), "shed"),
}
APART = ("detchd", "detached")  # such a garage is no box of the house
INDIRECT_LIMITS = {**dict.fromkeys(AREAS, (0.0, 5000.0)), "floors": (1.0, MAX_FLOORS), "fireplaces": (0.0, 50.0)}
# To turn an area into sides.
USUAL_ASPECT, USUAL_COVERAGE = 1.35, 0.88
USUAL_DEPTHS_M = dict(zip(ANNEXES, (6.8, 2.0, 2.7), strict=True))


def _values(row: Row, column: Column) -> dict[str, float]:
    cell = row.cells[column.place]

    def refusal(allowed: str) -> InputError:
        place, heading = column.place + 1, column.heading
        return InputError(f"row {row.number}, column {place} ({heading!r}) has {cell!r} in place of {allowed}")

    if column.name == "garage_type":
        return {"is_apart": plain(cell) in APART}
    if column.name == "roof":
        if plain(cell) not in ROOF_NAMES:
            raise refusal("one of flat, gable, hip, shed")
        return {f"{roof}_roof": ROOF_NAMES[plain(cell)] == roof for roof in FLAGGED_ROOFS}
    value = number_in(cell.rstrip("%％ "))
    if column.name in ATTRIBUTE_OF and ATTRIBUTE_OF[column.name].is_flags:
        answer = ANSWERS.get(plain(cell), math.nan) if value is None else value
        if answer not in (0.0, 1.0):
            raise refusal("one of 1, 0, yes, no")
        return {column.name: answer}
    low, high = LIMITS.get(column.name) or INDIRECT_LIMITS[column.name]
    scale = 0.01 if cell.endswith(("%", "％")) else column.scale
    if value is None or not low <= value * scale <= high + 1e-6:
        raise refusal(f"a number from {low / column.scale:g} to {high / column.scale:g}")
    return {column.name: value * scale}


def _worked_out(given: dict[str, float]) -> dict[str, float]:
    """From areas, which leave out garages and porches as a tax record does, and from counts."""
    found = {"chimney": float(given["fireplaces"] > 0)} if "fireplaces" in given else {}
    areas = {name: given[f"{name}_area"] for name in ANNEXES if f"{name}_area" in given}
    areas |= {"garage": 0.0} if given.get("is_apart") else {}
    for name, area in areas.items():
        found[f"{name}_width"] = area / (given.get(f"{name}_depth") or USUAL_DEPTHS_M[name])
    floors = [float(floor < round(given["floors"])) for floor in range(MAX_FLOORS)] if "floors" in given else []
    if given.get(FLOOR_AREAS[0]):
        ground = given[FLOOR_AREAS[0]] + sum(areas.values())
        plot = ground / (given.get("coverage") or USUAL_COVERAGE)
        width = given.get("width") or (plot / given["depth"] if "depth" in given else math.sqrt(plot * USUAL_ASPECT))
        found |= {"width": width, "depth": plot / width}
        if FLOOR_AREAS[1] in given:
            floors = [ground, *(given.get(name, 0.0) for name in FLOOR_AREAS[1:])]
    shares = zip(ATTRIBUTES["floor_shares"].columns, floors, strict=False)
    return found | {name: area / sum(floors) for name, area in shares}


def read_attribute_table(path: Path) -> tuple[Floats, list[str]]:
    """The rows, and the headings that mean nothing here."""
    table = read_table(path, is_heading)
    columns, rows = columns_in(table.headings), []
    if not columns:
        raise InputError(f"no heading names an attribute, such as {', '.join(COLUMNS[:3])}")
    for row in table.rows:
        given: dict[str, float] = {}
        for column in columns:
            if not is_blank(row.cells[column.place]):
                given |= _values(row, column)
        values = _worked_out(given) | {name: value for name, value in given.items() if name in ATTRIBUTE_OF}
        for annex in ANNEXES:
            if 0 in (values.get(f"{annex}_width"), values.get(f"{annex}_depth")):
                values |= {name: 0.0 for name in ATTRIBUTES[annex].columns if name in values}
        rows += [row_of(values)] if values else []
    unknown = [heading for heading in table.headings if heading and not is_heading(heading)]
    return np.array(rows).reshape(-1, len(COLUMNS)), unknown
