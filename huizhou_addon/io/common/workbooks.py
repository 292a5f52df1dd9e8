"""The cells of an Excel workbook (.xlsx), as text."""

import io
import re
import zipfile
import zlib

from ...errors import InputError
from .files import MAX_FILE_MB
from .markup import Element, decoded, parse

SHARED_TEXTS = "xl/sharedStrings.xml"
MAX_COLUMNS = 2000
_DAMAGE = (zipfile.BadZipFile, zlib.error, ValueError, LookupError, EOFError, RuntimeError, OSError)


def _text(element: Element) -> str:
    """Without the phonetic guides that East Asian versions add."""
    return "".join(run.text or "" for run in (*element.findall("{*}t"), *element.findall("{*}r/{*}t")))


def _cells(row: Element, texts: list[str]) -> list[str]:
    cells: dict[int, str] = {}
    column = 0
    for cell in row.findall("{*}c"):
        letters = re.sub(r"[^A-Z]", "", cell.get("r", ""))[:3]
        column = sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(letters[::-1])) or column + 1
        value, inline = cell.findtext("{*}v", ""), cell.find("{*}is")
        value = _text(inline) if inline is not None else texts[int(value)] if value and cell.get("t") == "s" else value
        if value and column <= MAX_COLUMNS:
            cells[column] = value
    return [cells.get(column, "") for column in range(1, max(cells, default=0) + 1)]


def sheets_of(raw: bytes) -> list[list[tuple[int, list[str]]]]:
    """For each sheet, each row's number and cells."""
    sheets = []
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as book:
            is_large = sum(entry.file_size for entry in book.infolist()) > MAX_FILE_MB * 10**6
            names = [] if is_large else book.namelist()
            shared = parse(decoded(book.read(SHARED_TEXTS))).findall("{*}si") if SHARED_TEXTS in names else ()
            texts = [_text(entry) for entry in shared]
            for name in sorted(name for name in names if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)):
                rows = parse(decoded(book.read(name))).iterfind("{*}sheetData/{*}row")
                sheets.append([(int(row.get("r", place)), _cells(row, texts)) for place, row in enumerate(rows, 1)])
    except _DAMAGE:
        raise InputError("the workbook is damaged; save it again, or as CSV") from None
    if is_large:
        raise InputError(f"the workbook unpacks to more than {MAX_FILE_MB} MB")
    if not sheets:
        raise InputError("it is an archive, but no Excel workbook; save the table as CSV or .xlsx")
    return sheets
