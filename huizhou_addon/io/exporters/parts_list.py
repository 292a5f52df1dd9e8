"""The parts list, as CSV."""

import csv
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ...geometry.assembly import Assembly
from ...site.model import Key
from ..common.drafts import replacing

COLUMNS = ("building", "component", "count", "length_m", "width_m", "height_m", "kind")
FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")  # Chinese spreadsheets take the wide forms too


def _as_text(value: Key) -> Key:
    """A spreadsheet would run a name such as =1+1."""
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(FORMULA_STARTS) else value


def parts_rows(building: Key, assembly: Assembly) -> list[tuple[object, ...]]:
    """Like pieces counted together, to the centimetre, in the order of construction."""
    counts: Counter[tuple[str, str, tuple[str, ...]]] = Counter()
    for piece in assembly.pieces:
        counts[piece.component, piece.kind, tuple(f"{side:.{2 if side >= 0.1 else 3}f}" for side in piece.size)] += (
            piece.count
        )
    return [
        (_as_text(building), component, count, *size, _as_text(kind))
        for (component, kind, size), count in counts.items()
        if count
    ]


def print_parts(rows: Iterable[tuple[object, ...]]) -> None:
    csv.writer(sys.stdout, lineterminator="\n").writerows([COLUMNS, *rows])


def write_parts(rows: Iterable[tuple[object, ...]], path: Path) -> None:
    table = [COLUMNS, *rows]
    # Excel reads UTF-8 only behind a byte-order mark, which other readers would rather not see.
    encoding = "utf-8" if all(str(cell).isascii() for row in table for cell in row) else "utf-8-sig"
    with replacing(path) as draft, draft.open("w", newline="", encoding=encoding, errors="backslashreplace") as file:
        csv.writer(file).writerows(table)
