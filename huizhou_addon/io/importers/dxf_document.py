"""Open a DXF file, whose header may be wrong about its text and whose structure may be damaged."""

import codecs
import io
import logging
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...site.model import MAX_HOUSES
from ..common.files import GBK, UTF_8, decode_text, find_encoding
from .classifier import chosen_kind
from .footprints import check_footprints
from .options import Options
from .report import Report
from .words import kind_of_layer

BINARY_MARK = b"AutoCAD Binary DXF"
_CLOSED_POLYLINE = re.compile(r"\nLWPOLYLINE\n(?:.*\n.*\n){0,8}? *8\n(.*)\n(?:.*\n.*\n){0,8}? *70\n *(?:1|129)(?=\n)")


def is_dxf(raw: bytes, path: Path) -> bool:
    head = raw[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    is_named = path.suffix.lower() == ".dxf" and not head.startswith((b"{", b"[", b"<"))
    return is_named or raw.startswith(BINARY_MARK) or re.match(rb"(0\s+SECTION|999\s)", head) is not None


@contextmanager
def reading_dxf() -> Iterator[None]:
    """ezdxf meets a damaged file with errors of every type, and with lines of log."""
    logger = logging.getLogger("ezdxf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"not a sound DXF file: {' '.join(str(error).split())[:200] or type(error).__name__}"
        ) from None
    finally:
        logger.setLevel(level)


def _codec(name: str) -> str | None:
    try:
        return codecs.lookup(name).name
    except LookupError:
        return None


def _text(raw: bytes, encoding: str | None, report: Report) -> str:
    if encoding is not None:
        return decode_text(raw, encoding)
    page = re.search(rb"\$DWGCODEPAGE\s+3\s+([A-Za-z_]+(\d+))", raw[:100_000])
    declared = _codec(f"cp{page[2].decode()}") if page else None
    found = find_encoding(raw, declared or "cp1252")
    if not raw.isascii() and (_codec(found) != declared or found == UTF_8):
        if page:
            report.advise(f"the header names the code page {page[1].decode()}, but the text is {found} and was read so")
        elif found == GBK:
            report.note(f"the text was read as {found}")
    try:
        return decode_text(raw, found)
    except InputError:
        if not raw.strip():
            raise
        report.note(f"some text is not {found}; if names look wrong, give the encoding")
        return raw.decode(found, errors="replace")


def _completed(text: str) -> str:
    """Scripts write polylines with no header or markers. Taken for the oldest DXF, they would lose their flags."""
    lines = text.split("\n")
    tags, waiting = ["0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1021\n0\nENDSEC"], False
    if "HEADER" in lines[:8]:
        at = lines.index("HEADER") + 1
        tags, lines = [], [*lines[:at], "9", "$ACADVER", "1", "AC1021", *lines[at:]]
    is_unmarked = "AcDbPolyline" not in text
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        if waiting and code.strip() in ("90", "70", "43", "38", "10"):
            tags.append("100\nAcDbPolyline")
            waiting = False
        tags.append(f"{code}\n{value}")
        if is_unmarked and (code.strip(), value.strip()) == ("0", "LWPOLYLINE"):
            tags.append("100\nAcDbEntity")
            waiting = True
    return "\n".join(tags) + "\n"


def _check_size(text: str, options: Options) -> None:
    """Counted in the text, since ezdxf would take many seconds to load a drawing that is then refused."""
    if text.count("\nLWPOLYLINE\n") > MAX_HOUSES:
        layers = Counter(_CLOSED_POLYLINE.findall(text))
        kinds = {layer: chosen_kind([layer], options.layers).kind or kind_of_layer(layer) for layer in layers}
        check_footprints(sum(count for layer, count in layers.items() if kinds[layer] == "house"))


def load_dxf(raw: bytes, options: Options, report: Report) -> Any:
    import ezdxf
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if raw.startswith(BINARY_MARK):
        return Drawing.load(binary_tags_loader(raw))
    text = _text(raw, options.encoding, report).replace("\r\n", "\n").replace("\r", "\n").lstrip("\n")
    if re.search(r"SECTION[ \t]", text[:2000]):
        text = "\n".join(line.rstrip() for line in text.split("\n"))
    _check_size(text, options)
    if "LWPOLYLINE" in text and "$ACADVER" not in text:
        text = _completed(text)
    try:
        return ezdxf.read(io.StringIO(text))
    except Exception:
        # As escapes, the text no longer depends on the header.
        escaped = re.sub(r"[^\x00-\x7f]", lambda found: f"\\U+{min(ord(found[0]), 0xFFFD):04X}", text)
        if not text.rstrip().endswith("EOF"):
            raise InputError("the DXF file breaks off before its end; copy or export it again") from None
        document, _ = recover.read(io.BytesIO(escaped.encode()))
        report.note("the file's structure is damaged, and was read as far as it could be")
        return document
