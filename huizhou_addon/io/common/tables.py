"""Tables as people save them: CSV in any usual encoding and with any usual separator, or an Excel workbook."""

import codecs
import csv
import io
import itertools
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from .files import read_bytes
from .workbooks import sheets_of

SEPARATORS = (",", ";", "\t", "|", "，")
CODE_PAGES = ("gb18030", "big5", "cp1252")  # of a file that is not Unicode; the one whose headings are known wins
HEADER_WITHIN = 50  # rows that are not empty
NO_VALUE = {
    "",
    "-",
    "--",
    "—",
    "–",
    "/",
    "?",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "null",
    "unknown",
    "不详",
    "不詳",
    "未知",
    "缺",
}
TOTALS = {
    "total",
    "totals",
    "grandtotal",
    "sum",
    "合计",
    "总计",
    "小计",
    "合計",
    "總計",
}  # begin a row that is no record
ZIP_START, OLD_EXCEL_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Cells = tuple[int, list[str]]  # a row's number, and its cells


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet counts, from 1
    cells: tuple[str, ...]  # trimmed, one for each heading


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]
    rows: tuple[Row, ...]  # none is empty


def plain(text: str) -> str:
    """For matching: `Matou Level`, `matou_level` and `ＭＡＴＯＵ-LEVEL` are all the same."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def is_blank(cell: str) -> bool:
    return unicodedata.normalize("NFKC", cell).casefold() in NO_VALUE


def number_in(cell: str) -> float | None:
    """None unless it is one finite number. A decimal comma is read, but not `1,234`, which may be either."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").removeprefix("'")
    if re.fullmatch(r"[-+]?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,}|( \d{3})+([.,]\d+)?)", text):
        text = text.replace(" ", "") if " " in text else text.replace(",", "")
    elif re.fullmatch(r"[-+]?\d{1,3}(\.\d{3})+,\d+", text):
        text = text.replace(".", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        return None
    if not re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text):
        return None
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def _texts(raw: bytes) -> Iterator[str]:
    """Each way in which the bytes can be read."""
    sample = raw[:4096]
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        marked = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        marked = "utf-16"
    elif sample.count(0) > len(sample) / 20:
        marked = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    else:
        marked = "utf-8-sig"
    for encoding in (marked, *(CODE_PAGES if marked == "utf-8-sig" else ())):
        try:
            yield raw.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
    yield raw.decode(marked, errors="replace")  # a stray byte spoils only its own cell


def _split(text: str, separator: str) -> Iterator[Cells]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        yield from enumerate(reader, 1)
    except csv.Error:
        raise InputError(f"line {reader.line_num} has a quotation mark that is never closed") from None


def _filled(rows: Iterable[Cells]) -> Iterator[Cells]:
    for number, cells in rows:
        trimmed = [cell.strip().strip("\u200b\ufeff") for cell in cells]
        if any(trimmed):
            yield number, trimmed


def _readings(path: Path) -> Iterator[Iterator[Cells]]:
    raw = read_bytes(path)
    if not raw.removeprefix(codecs.BOM_UTF8).strip():
        raise InputError("the file is empty")
    if raw.startswith(OLD_EXCEL_START):
        raise InputError("it is an old or protected Excel file; save it as CSV or .xlsx")
    if raw.startswith(ZIP_START):
        yield from map(_filled, sheets_of(raw))
    else:
        yield from (_filled(_split(text, separator)) for text in _texts(raw) for separator in SEPARATORS)


def read_table(path: Path, is_heading: Callable[[str], bool]) -> Table:
    """The header is the early row with the most headings that the caller knows, and whatever is above it is a title.

    With no such row, the table has no headings. Errors do not name the file.
    """
    most, fault = 0, None
    headings: list[str] = []
    body: Iterable[Cells] = ()
    for rows in _readings(path):
        try:
            early = list(itertools.islice(rows, HEADER_WITHIN))
        except InputError as error:
            fault = error
            continue
        for place, (_, cells) in enumerate(early):
            if (known := sum(is_heading(cell) for cell in cells if cell)) > most:
                most, headings, body = known, cells, itertools.chain(early[place + 1 :], rows)
    if fault is not None and not most:
        raise fault
    found, width = [], len(headings)
    for number, cells in body:
        if any(cells[width:]):
            raise InputError(f"row {number} has more cells than the header; put quotes round text that has a separator")
        # A header may be repeated on each page.
        if cells[:width] != headings and plain(cells[0]) not in TOTALS:
            found.append(Row(number, (*cells[:width], *[""] * (width - len(cells)))))
    return Table(tuple(headings), tuple(found))
