"""A Shapefile: shapes in a .shp, attributes in a .dbf, their encoding in a .cpg and their system in a .prj."""

import codecs
import io
import logging
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ..common.files import GBK, find_encoding
from ..common.reference_systems import system_of_wkt
from ..common.short_texts import WESTERN, decoded_cell, encoding_of_cells
from .layers import AREA, LINE_STRING, POINT, Feature, Layer, Piece, attributes_of, check_feature_count
from .options import Options
from .report import Report

SHAPEFILE_MARK = b"\x00\x00\x27\x0a"
PARTS = (".shp", ".dbf", ".prj", ".cpg")  # the index, .shx, is not needed
HEADER_BYTES = 100
MULTIPATCH = 31
_TYPES = {1: POINT, 8: POINT, 3: LINE_STRING, 5: AREA}  # 10 more with heights, and 20 more with measures
_LANGUAGE_BYTE = 29  # of a .dbf
_LANGUAGES = {
    0x4D: GBK,
    0x7A: GBK,
    0x4F: "big5",
    0x78: "big5",
    0x13: "cp932",
    0x7B: "cp932",
    0xC8: "cp1250",
    0xC9: "cp1251",
}
_UNDECODED = ("ascii", "surrogateescape")  # how text passes through pyshp as the bytes that it is

Row = dict[str, object]


@contextmanager
def _reading(suffix: str) -> Iterator[Any]:
    """pyshp meets a damaged file with errors of every type, and a merely untidy one with warnings."""
    import shapefile

    logger = logging.getLogger("shapefile")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield shapefile
    except InputError:
        raise
    except Exception:
        raise InputError(f"the Shapefile's {suffix} is damaged; copy or export it again") from None
    finally:
        logger.setLevel(level)


def _pieces(shapefile: Any, shape: Any) -> list[Piece]:
    kind = _TYPES.get(shape.shapeType % 10)
    if kind is None or not len(shape.points):
        return []
    if kind == POINT:
        return [Piece.of(POINT, [[point]]) for point in shape.points]
    lines = [shape.points[start:end] for start, end in pairwise([*shape.parts, len(shape.points)])]
    if kind == LINE_STRING or len(lines) == 1:
        return [Piece.of(kind, [line]) for line in lines]
    rings = [line for line in lines if len(line) > 3]
    if not rings or not Piece.of(AREA, rings).rings:
        return [Piece(AREA, [])]
    return [Piece.of(AREA, polygon) for polygon in shapefile.organize_polygon_rings(rings)]


def _raised(shape: Any, pieces: list[Piece]) -> list[Floats]:
    if not pieces or not any(getattr(shape, "z", None) or ()):
        return []
    points = np.column_stack([np.array(shape.points, float)[:, :2], shape.z])
    return np.split(points, range(1, len(points)) if pieces[0].type == POINT else list(shape.parts[1:]))


def _shapes(raw: bytes) -> list[Feature]:
    """Without their attributes."""
    with _reading(".shp") as shapefile:
        if not raw.startswith(SHAPEFILE_MARK) or len(raw) < max(2 * int.from_bytes(raw[24:28]), HEADER_BYTES):
            raise ValueError(len(raw))
        reader, found = shapefile.Reader(shp=io.BytesIO(raw)), []
        if reader.shapeType == MULTIPATCH:
            raise InputError("it holds 3D bodies (multipatches); export their footprints as polygons")
        for shape in reader.iterShapes():
            pieces = _pieces(shapefile, shape)
            found.append(Feature({}, pieces, raised=_raised(shape, pieces)))
            check_feature_count(len(found))
        return found


def _rows(raw: bytes, count: int) -> list[Row | None]:
    """None for a row that was deleted. Text is not yet decoded."""
    with _reading(".dbf") as shapefile:
        reader = shapefile.Reader(dbf=io.BytesIO(raw), encoding=_UNDECODED[0], encodingErrors=_UNDECODED[1])
        if reader.numRecords != count:
            raise InputError(f"the Shapefile has {count} shapes but {reader.numRecords} rows; export it again")
        names = [field[0] for field in reader.fields[1:]]
        records = (reader.record(number) for number in range(count))
        return [None if record is None else dict(zip(names, record, strict=True)) for record in records]


def _declared(parts: Mapping[str, bytes]) -> str | None:
    """A .cpg says such as UTF-8, GBK, 936, ANSI 1252 or 88591."""
    text = parts.get(".cpg", b"")[:100].replace(b"\0", b"").decode("ascii", "ignore").strip()
    name = re.sub(r"^(?:ANSI|OEM)?[ _]?(?=\d)", "cp", re.sub(r"^8859-?", "iso8859-", text), flags=re.IGNORECASE)
    try:
        b"a".decode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return _LANGUAGES.get(parts[".dbf"][_LANGUAGE_BYTE])


def _attributes(parts: Mapping[str, bytes], count: int, options: Options, report: Report) -> list[Row | None]:
    rows = _rows(parts[".dbf"], count)
    texts = {text for row in rows if row for pair in row.items() for text in pair if isinstance(text, str)}
    cells = {text: text.encode(*_UNDECODED) for text in texts if not text.isascii()}
    declared = _declared(parts)
    encoding = options.encoding or encoding_of_cells(set(cells.values()), declared)
    if cells and options.encoding is None and codecs.lookup(encoding).name not in (declared, "utf-8"):
        report.note(f"the text was read as {encoding}")
    plain = {text: decoded_cell(cell, encoding, "replace").strip() for text, cell in cells.items()}
    if any("\ufffd" in text for text in plain.values()):
        report.note(f"some text is not {encoding}; if names look wrong, give the encoding")
    return [
        row and attributes_of((plain.get(k, k), plain.get(v, v) if isinstance(v, str) else v) for k, v in row.items())
        for row in rows
    ]


def _crs(raw: bytes, report: Report) -> str | None:
    text = raw.decode(find_encoding(raw, WESTERN), errors="replace").strip("\ufeff\0 \t\r\n")
    if system_of_wkt(text) is not None:
        return text
    if text:
        report.note("a .prj names no coordinate system that can be read, and was passed over")
    return None


def read_shapefile(name: str, parts: Mapping[str, bytes], options: Options, report: Report) -> Layer:
    """`parts` are its files, by suffix."""
    shapes = _shapes(parts[".shp"])
    rows: list[Row | None] = [{} for _ in shapes]
    if ".dbf" in parts:
        rows = _attributes(parts, len(shapes), options, report)
    else:
        report.advise(f"{name}.dbf is missing, so the shapes have no attributes")
    features = [
        Feature(row, shape.pieces, raised=shape.raised)
        for row, shape in zip(rows, shapes, strict=True)
        if row is not None
    ]
    return Layer(name, features, _crs(parts.get(".prj", b""), report))
