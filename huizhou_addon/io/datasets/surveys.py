"""Survey sheets: a row for each house, and a column for each feature."""

import csv
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...site.model import MAX_HOUSES, naming
from ...style.network import FOOTPRINT, VALUES, footprint_classes
from ...style.survey import EMPTY, NAMES, Survey
from ..common.drafts import replacing
from ..common.tables import Row, Table, is_blank, number_in, read_table
from .survey_words import chinese, column_named, place_of

LANGUAGES = ("en", "zh")
GUIDES = {"en": "(values)", "zh": "（可填的值）"}  # the first cell of the blank sheet's second row
SIDES = ("width", "depth")
UNITS = r"\s*(m2|sqm|m|平方米|平米|米)$"
LEAST_AREA_M2 = 4.0  # a smaller number is somebody's code for a class
FAULTS_SHOWN = 3


def _metres(cell: str) -> float | None:
    number = number_in(re.sub(UNITS, "", unicodedata.normalize("NFKC", cell).casefold()))
    return number if number is not None and number > 0 else None


@lru_cache(maxsize=4096)
def _value(name: str, cell: str) -> float | None:
    """A place in VALUES, or for a side its metres. None if the cell holds no such thing."""
    if is_blank(cell):
        return EMPTY
    if name in SIDES:
        return _metres(cell)
    if name == FOOTPRINT and (area := _metres(cell)) is not None:
        return int(footprint_classes(area)) if area >= LEAST_AREA_M2 else None
    return place_of(name, cell)


def _allowed(name: str, language: str) -> list[str]:
    words = [chinese(name, value) if language == "zh" else str(value) for value in VALUES[name]]
    return [*words, "m²"] if name == FOOTPRINT else words


def _fault(row: Row, place: int, heading: str, name: str) -> str:
    allowed = "m" if name in SIDES else " / ".join(_allowed(name, "en" if heading.isascii() else "zh"))
    return f"row {row.number}, column {place + 1} ({heading!r}) has {row.cells[place]!r} in place of {allowed}"


def _columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for place, name in enumerate(map(column_named, table.headings)):
        if name is not None and name != "id" and columns.setdefault(name, place) != place:
            raise InputError(f"columns {columns[name] + 1} and {place + 1} both give {name}; remove one")
    if not set(columns) - {FOOTPRINT, *SIDES}:
        raise InputError("no row has headings such as host, cost or floors; start from the blank survey sheet")
    return columns


def _survey(table: Table) -> Survey:
    columns = _columns(table)
    if len(table.rows) > MAX_HOUSES + 1:
        raise InputError(f"a survey may have at most {MAX_HOUSES} rows")
    houses, faults = [], []
    for row in (row for row in table.rows if not set(GUIDES.values()) & set(row.cells)):
        values = {name: _value(name, row.cells[place]) for name, place in columns.items()}
        known = {name: value for name, value in values.items() if value is not None and value != EMPTY}
        faults += [(row, columns[name], name) for name, value in values.items() if value is None]
        if FOOTPRINT not in known and set(SIDES) <= set(known):
            known[FOOTPRINT] = int(footprint_classes(known["width"] * known["depth"]))
        if set(known) - {FOOTPRINT, *SIDES}:
            houses.append([known.get(name, EMPTY) for name in NAMES])
    if faults:
        told = [_fault(row, place, table.headings[place], name) for row, place, name in faults[:FAULTS_SHOWN]]
        raise InputError(f"unknown values ({len(faults)} in all): {'; '.join(told)}")
    unread = tuple(heading for heading in table.headings if heading and column_named(heading) is None)
    return Survey(np.array(houses, int).reshape(-1, len(NAMES)), unread)


def read_survey(path: Path) -> Survey:
    with naming(str(path)):
        survey = _survey(read_table(path, lambda heading: column_named(heading) is not None))
        survey.require_houses()
    return survey


def write_blank_sheet(path: Path, language: str) -> None:
    """Its second row lists each column's values, and may stay when the sheet is filled in."""
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a survey sheet's name must end in .csv")
    names = sorted(NAMES, key=lambda name: name != FOOTPRINT)
    headings = [chinese(name) if language == "zh" else name for name in ("id", *names)]
    # Bars, since a spreadsheet takes 1 / 2 / 3 for a date.
    guide = [GUIDES[language], *(" | ".join(_allowed(name, language)) for name in names)]
    with replacing(path) as draft, draft.open("w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file).writerows([headings, guide])
