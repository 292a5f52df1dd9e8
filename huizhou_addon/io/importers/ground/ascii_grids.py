"""An ESRI ASCII grid."""

import re

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from .heights import Raster

_NAMES = "ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata_value"
_HEADING = re.compile(rf"\s*({_NAMES})[ \t]+(\S+)[^\n]*", re.IGNORECASE)


def is_ascii_grid(text: str) -> bool:
    return _HEADING.match(text) is not None


def _numbers(text: str) -> Floats:
    try:
        return np.array(text.replace(",", ".").split(), float)
    except ValueError as error:
        raise InputError(f"the grid holds {str(error).rpartition(': ')[2][:40]}, which is not a number") from None


def _header(text: str) -> tuple[dict[str, float], int]:
    """With the place where the heights begin."""
    header, end = {}, 0
    while found := _HEADING.match(text, end):
        header[found[1].lower().replace("centre", "center")], end = float(_numbers(found[2])[0]), found.end()
    if "cellsize" in header:
        header = {"dx": header["cellsize"], "dy": header["cellsize"], **header}
    for axis in "xy":
        if f"{axis}llcorner" in header:
            header[f"{axis}llcenter"] = header[f"{axis}llcorner"] + header.get(f"d{axis}", 0.0) / 2
    wanted = {"ncols": "ncols", "nrows": "nrows", "dx": "cellsize", "dy": "cellsize"}
    for name, said in {**wanted, "xllcenter": "xllcorner", "yllcenter": "yllcorner"}.items():
        if not abs(header.get(name, np.nan)) < 1e12 or (name in wanted and header[name] <= 0):
            raise InputError(f"the grid's header has no sound {said}")
    return header, end


def read_ascii_grid(text: str) -> Raster:
    header, start = _header(text)
    count, width = int(header["nrows"]), int(header["ncols"])
    lines = [line for line in text[start:].rstrip("\x1a").split("\n") if line and not line.isspace()]

    def checked(values: Floats, wanted: int) -> Floats:
        if len(values) != wanted:
            raise InputError(f"the grid does not hold the {count} rows of {width} heights that its header says")
        return values

    def window(rows: range, columns: range) -> Floats:
        if len(lines) == count:
            cells = np.array([checked(_numbers(lines[row]), width)[columns] for row in rows])
        else:  # its rows are wrapped
            values = checked(np.concatenate([np.zeros(0), *map(_numbers, lines)]), count * width)
            cells = values.reshape(count, width)[np.ix_(rows, columns)]
        return np.where(cells == header.get("nodata_value", np.nan), np.nan, cells)

    first = np.array([header["xllcenter"], header["yllcenter"] + (count - 1) * header["dy"]])
    return Raster((count, width), first, np.diag([header["dx"], -header["dy"]]), window)
