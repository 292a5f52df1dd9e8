"""Survey points, one to a row: a CASS .dat, a CSV, an XYZ list or a workbook."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from ...common.tables import TOTALS, number_in, plain
from ..options import UNITS_M
from ..report import Report
from .heights import Scatter

MOST_POINTS = 2_000_000
LEAST_POINTS = 3
SAMPLE_ROWS = 200
SEPARATORS = (";", "\t", "|", ",", " ")
CASS_COLUMNS = 5  # name, code, east, north and height
MOST_FAULTY = 0.2  # of the rows
_UNIT = "(?:m|米|ft|feet|英尺|deg|度)?"
_HEIGHT_WORDS = "海拔|标高|elev|elevation|height|alt|altitude"
HEIGHT = rf"(?:(?:point|coord)?[zh]|(?:地面)?高程[zh值]?|[zh](?:高程|坐标)|{_HEIGHT_WORDS}){_UNIT}"
_EAST = rf"(?:e|east|easting|lon|lng|long|longitude|经度|[xye]?(?:东|横)(?:坐标)?[xye]?){_UNIT}"
_NORTH = rf"(?:n|north|northing|lat|latitude|纬度|[xyn]?(?:北|纵)(?:坐标)?[xyn]?){_UNIT}"
_X, _Y = (rf"(?:point|coord|坐标)?{axis}(?:坐标|coord)?{_UNIT}" for axis in "xy")
_DECIMAL = re.compile(r"[-+]?[\d,]+\.\d+")

Row = tuple[int, list[str]]  # its number, and its cells


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan if (value := number_in(cell.strip())) is None else value


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line.strip()], delimiter=separator, skipinitialspace=True))
    return line.split() if separator == " " else line.split(separator)


def _is_point(cells: list[str]) -> bool:
    return sum(math.isfinite(_number(cell)) for cell in cells[:20]) >= 3


def _with_points(cells: list[str]) -> list[str]:
    """For decimal commas."""
    return [cell.replace(".", "").replace(",", ".") if "," in cell else cell for cell in cells]


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    """Surveys have three decimals, so 301,250 is no thousand unless some number has a decimal point."""
    early = [cell.strip() for line in lines[:SAMPLE_ROWS] for cell in _cells(line, separator)]
    has_commas = any("," in cell for cell in early) and not any(map(_DECIMAL.fullmatch, early))
    rows = ((number, _cells(line, separator)) for number, line in enumerate(lines, 1) if line.strip(" \t,;|"))
    return ((number, _with_points(cells)) for number, cells in rows) if has_commas else rows


def rows_of(text: str) -> Iterator[Row]:
    """The separator is the first that makes points of about as many rows as any."""
    if text.count("\n") > MOST_POINTS + SAMPLE_ROWS:
        raise InputError(f"it has more than {MOST_POINTS} points; thin them, or save them as a GeoTIFF")
    lines = text.replace("，", ",").replace("；", ";").rstrip("\x1a").splitlines()
    scores = {mark: sum(_is_point(cells) for _, cells in _split(lines[:SAMPLE_ROWS], mark)) for mark in SEPARATORS}
    return _split(lines, next(mark for mark in SEPARATORS if scores[mark] >= 0.9 * max(scores.values())))


def _named_columns(cells: list[str]) -> tuple[list[int], bool] | None:
    """East, north and height, and whether the first two are only X and Y."""
    names = [plain(cell) for cell in cells]
    for patterns in ((_EAST, _NORTH, HEIGHT), (_X, _Y, HEIGHT)):
        found = [[k for k, name in enumerate(names) if re.fullmatch(pattern, name)] for pattern in patterns]
        if all(found):
            return [columns[0] for columns in found], patterns[0] == _X
    return None


def _are_numbered(table: Floats, count: int) -> bool:
    """By its first column, of `count` that hold numbers. Along a row of a grid, x counts up too, but y stays."""
    names = table[np.isfinite(table[:, 0]), 0]
    is_grid = table.shape[1] != CASS_COLUMNS and np.ptp(table[:, 1]) == 0
    is_counting = len(names) > LEAST_POINTS and names[0] in (0, 1) and (np.diff(names) == 1).all()
    return not is_grid and len(set(names)) > 0.9 * len(names) and bool(count > 3 or is_counting)


def _likely_columns(rows: list[list[str]]) -> list[int]:
    """The first three of numbers, after any that numbers the points or gives their codes."""
    width = Counter(map(len, rows)).most_common(1)[0][0]
    table = np.array([list(map(_number, cells)) for cells in rows if len(cells) == width])
    columns = [k for k in range(width) if np.isfinite(table[:, k]).mean() > 0.5]
    is_whole = (np.nan_to_num(table) % 1 == 0).all(axis=0)
    if columns[:1] == [0] and is_whole[0] and _are_numbered(table, len(columns)):
        del columns[0]
    if columns == list(range(1, CASS_COLUMNS)) and is_whole[1]:
        del columns[0]
    return columns[:3]


def read_points(given: Iterable[Row], report: Report) -> Scatter | None:
    """None if these are no points at all. Whatever is above the first is a title, a count or the headings."""
    rows = iter(given)
    early = list(islice(rows, SAMPLE_ROWS))
    start = next((place for place, (_, cells) in enumerate(early) if _is_point(cells)), None)
    if start is None:
        return None
    sample, heading = [cells for _, cells in early if _is_point(cells)], list[str]()
    for place, (_, cells) in enumerate(early[:start]):
        if _named_columns(cells):
            start, heading = place + 1, cells
    columns, may_be_swapped = _named_columns(heading) or (_likely_columns(sample), True)
    if len(columns) < 3:
        raise InputError("its rows have no column of heights")
    numbers, values, last = [], list[float](), max(columns)
    for number, cells in chain(early[start:], rows):
        if not cells[0][:1].isdigit() and plain(cells[0]) in TOTALS:
            continue
        numbers.append(number)
        values += [_number(cells[k]) for k in columns] if len(cells) > last else [math.nan] * 3
    points = np.reshape(values, (-1, 3))
    is_sound = np.isfinite(points).all(axis=1)
    faulty = np.array(numbers)[~is_sound].tolist()
    if len(faulty) > MOST_FAULTY * len(points) + 2:
        raise InputError(f"row {faulty[0]} and {len(faulty) - 1} more have no east, north and height")
    report.skip("a row with no east, north and height", *faulty)
    if is_sound.sum() < LEAST_POINTS:
        is_cass = not heading and columns == list(range(2, CASS_COLUMNS))
        raise too_few("CASS survey points" if is_cass else "survey points", int(is_sound.sum()))
    unit = re.search("ft$|feet$|英尺|m$|米", plain(heading[columns[2]])) if heading else None
    height_unit = None if unit is None else 1.0 if unit[0] in "m米" else UNITS_M["ft"]
    return Scatter(points[is_sound], np.zeros(is_sound.sum(), bool), None, height_unit, None, may_be_swapped)


def too_few(name: str, count: int) -> InputError:
    return InputError(f"it has too few {name}: {count}; ground needs at least {LEAST_POINTS}")
