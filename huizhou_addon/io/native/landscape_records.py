"""A landscape as JSON: in a site file, in a town's notes and in a .blend."""

import base64
import math
import zlib
from dataclasses import asdict, fields
from functools import lru_cache
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...geometry.height_grid import HeightGrid
from ...site.frame import Frame
from ...site.landscapes import Basin, Landscape
from ...site.model import naming
from ...site.rings import Point, check_points

LANDSCAPE = "landscape"
NAMES = tuple(field.name for field in fields(Landscape))
SURVEY_NAMES = ("x", "y", "cell", "columns", "rows", "heights")
MOST_CELLS = 2048**2
MOST_HEIGHT_M = 20_000.0
CELL_M = (0.01, 10_000.0)
STEPS_PER_M = 100
DECIMALS = 5
_STEP = np.dtype("<i4")
_OWN_METRES = Frame()


@lru_cache(maxsize=2)
def _packed(grid: HeightGrid) -> str:
    """Centimetres, as differences along both axes. Their bytes go in planes, since the upper ones hardly vary."""
    if not (np.abs(grid.heights) <= MOST_HEIGHT_M).all() or grid.heights.size > MOST_CELLS:
        raise InputError(f"a survey has at most {MOST_CELLS} heights, each within {MOST_HEIGHT_M:g} m of zero")
    steps = np.diff(np.diff(np.rint(grid.heights * STEPS_PER_M), axis=0, prepend=0), axis=1, prepend=0).astype(_STEP)
    folded = np.ascontiguousarray((steps << 1) ^ (steps >> 31), _STEP)  # the sign in the lowest bit
    return base64.b64encode(zlib.compress(folded.view(np.uint8).reshape(-1, _STEP.itemsize).T.tobytes())).decode()


@lru_cache(maxsize=2)
def _unpacked(text: str, rows: int, columns: int) -> Floats:
    size, stream = rows * columns * _STEP.itemsize, zlib.decompressobj()
    try:
        raw = stream.decompress(base64.b64decode(text), size + 1)
    except (ValueError, zlib.error):
        raw = b""
    if len(raw) != size or not stream.eof:
        raise InputError("the heights of its survey are damaged")
    folded = np.frombuffer(raw, np.uint8).reshape(_STEP.itemsize, -1).T.copy().view(_STEP).reshape(rows, columns)
    heights: Floats = ((folded >> 1) ^ -(folded & 1)).astype(float).cumsum(axis=0).cumsum(axis=1) / STEPS_PER_M
    if np.abs(heights).max() > MOST_HEIGHT_M:
        raise InputError("the heights of its survey are damaged")
    heights.flags.writeable = False  # every reading shares it
    return heights


def _place(frame: Frame, x: float, y: float) -> dict[str, float]:
    """In the file's coordinates, since a site's origin is chosen anew at each reading."""
    decimals = DECIMALS + 2 + max(0, math.ceil(math.log10(max(frame.metres_per_unit))))
    return dict(zip("xy", (round(float(value), decimals) for value in frame.to_file(x, y)), strict=True))


def _survey_record(grid: HeightGrid, frame: Frame) -> dict[str, Any]:
    (west, south, east, north), (rows, columns) = grid.bounds, grid.heights.shape
    middle = _place(frame, (west + east) / 2, (south + north) / 2)
    return {**middle, "cell": float(grid.cell), "columns": columns, "rows": rows, "heights": _packed(grid)}


def landscape_record(landscape: Landscape, frame: Frame = _OWN_METRES) -> dict[str, Any]:
    record = {name: value for name in NAMES if (value := getattr(landscape, name)) is not None}
    if basin := landscape.basin:
        record["basin"] = asdict(basin) | _place(frame, basin.x, basin.y)
    if landscape.survey:
        record["survey"] = _survey_record(landscape.survey, frame)
    return record


def _checked(name: str, given: Any, names: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(given, dict) or given.keys() != set(names) or {type(given[n]) for n in "xy"} - {int, float}:
        raise InputError(f"its {name} must be a JSON object of {', '.join(names)}")
    check_points(((given["x"], given["y"]),))
    return given


def _basin(given: Any, frame: Frame) -> Basin:
    basin = _checked("basin", given, tuple(field.name for field in fields(Basin)))
    x, y = (round(value, DECIMALS) for value in frame.to_local(basin["x"], basin["y"]))
    return Basin(**{**basin, "x": x, "y": y})


def _survey(given: Any, frame: Frame) -> HeightGrid:
    survey = _checked("survey", given, SURVEY_NAMES)
    x, y, cell, columns, rows, text = (survey[name] for name in SURVEY_NAMES)
    is_typed = type(cell) in (int, float) and type(columns) is type(rows) is int and isinstance(text, str)
    if not (is_typed and CELL_M[0] <= cell <= CELL_M[1] and min(rows, columns) >= 2 and rows * columns <= MOST_CELLS):
        raise InputError("the heights of its survey are damaged")
    x, y = frame.to_local(x, y)
    west, south = round(x - (columns - 1) * cell / 2, DECIMALS), round(y - (rows - 1) * cell / 2, DECIMALS)
    return HeightGrid(west, south, cell, _unpacked(text, rows, columns))


def landscape_from(record: Any, frame: Frame = _OWN_METRES) -> Landscape | None:
    if record is None:
        return None
    with naming(LANDSCAPE):
        if not isinstance(record, dict) or record.keys() - set(NAMES):
            raise InputError(f"it must be a JSON object of {', '.join(NAMES)}")
        given = {name: value for name, value in record.items() if value is not None}
        parts = {
            name: read(given[name], frame) for name, read in (("basin", _basin), ("survey", _survey)) if name in given
        }
        return Landscape(**{**given, **parts})


def places_in(record: Any) -> list[Point]:
    """In the file's coordinates. They place a site that has nothing else yet."""
    survey = (landscape_from(record) or Landscape()).survey
    return [(record["survey"]["x"], record["survey"]["y"])] if survey else []
