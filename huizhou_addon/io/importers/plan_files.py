"""Read a plan in any format. What is in the file decides, since names are often wrong."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from ...errors import InputError
from ...site.model import Site, naming
from ..common.files import GBK, decode_text, find_encoding, parse_json, read_bytes
from ..common.markup import declared_encoding, root_name
from ..native.town_files import Source, Verdict, verify
from .dxf import read_dxf
from .dxf_document import BINARY_MARK
from .geojson import read_geojson
from .options import Options
from .osm import read_osm, xml_elements
from .pictures import PixelReader, read_picture
from .report import Report
from .svg import CurveReader, read_svg

SUFFIXES = (".geojson", ".json", ".osm", ".xml", ".dxf", ".svg", ".png", ".jpg", ".jpeg")
PICTURE_MARKS = (b"\x89PNG", b"\xff\xd8\xff")
# By how they begin: what they are, and what to save them as.
OTHER_FORMATS = (
    (rb"AC10\d\d", "DWG", "DXF"),
    (rb"%PDF", "PDF", "SVG, PNG"),
    (rb"\x00\x00\x27\x0a", "Shapefile", "GeoJSON"),
    (rb"SQLite format", "GeoPackage", "GeoJSON"),
    (rb"(?s).{6}OSMHeader", "PBF", "OSM XML"),
    (rb"II\*\x00|MM\x00\*|GIF8|RIFF|BM.{4}\x00{4}", "TIFF, GIF, WebP, BMP", "PNG, JPEG"),
)
ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b", b"BZh", b"Rar!", b"7z\xbc")
NO_SHAPES = "it has no shapes"
TOWN_ROOTS = ("city", "block")


@dataclass(frozen=True)
class Decoders:
    """What this package cannot do without Blender."""

    curves: CurveReader
    pixels: PixelReader


@dataclass(frozen=True)
class Imported:
    site: Site
    report: Report
    town: Source | None = None  # if the file was a town's XML

    def lines(self) -> list[str]:
        return [*self.report.details(), self.report.summary(self.site)]


def _is_dxf(raw: bytes, path: Path) -> bool:
    head = raw[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    is_named = path.suffix.lower() == ".dxf" and not head.startswith((b"{", b"[", b"<"))
    return is_named or raw.startswith(BINARY_MARK) or re.match(rb"(0\s+SECTION|999\s)", head) is not None


def _read_text(raw: bytes, options: Options, report: Report, decoders: Decoders) -> Site | Verdict:
    declared = declared_encoding(raw)
    encoding = options.encoding or find_encoding(raw, declared)
    text = decode_text(raw, encoding)
    if options.encoding is None and encoding == GBK and declared is None:
        report.note(f"the text was read as {encoding}")
    if not text.lstrip().startswith("<"):
        document = parse_json(text)
        if isinstance(document, dict) and isinstance(document.get("elements"), list) and "features" not in document:
            return read_osm(document["elements"], report)
        return read_geojson(document, options, report)
    root = root_name(text)
    if root == "osm":
        return read_osm(xml_elements(text), report)
    if root == "svg":
        return read_svg(text, options, report, decoders.curves)
    if root in TOWN_ROOTS:
        return verify(text)
    raise InputError(f"XML whose root is {root!r} is not a plan; OSM, SVG and town files are")


def _read(path: Path, options: Options, report: Report, decoders: Decoders) -> Site | Verdict:
    raw = read_bytes(path)
    for mark, name, instead in OTHER_FORMATS:
        if re.match(mark, raw[:32]):
            raise InputError(f"{name} cannot be read; save it as {instead}")
    if raw.startswith(ARCHIVES):
        raise InputError("it is a compressed archive; unpack it first")
    if raw.startswith(PICTURE_MARKS):
        return read_picture(raw, options, report, decoders.pixels)
    if _is_dxf(raw, path):
        return read_dxf(raw, options, report)
    return _read_text(raw, options, report, decoders)


def read_plan(path: str | os.PathLike[str], options: Options, decoders: Decoders) -> Imported:
    """Raises InputError, naming the file and the cause."""
    report = Report()
    # Absurd numbers overflow on the way to the checks that refuse them.
    with naming(os.fspath(path)), np.errstate(all="ignore"):
        try:
            found = _read(Path(path), options, report, decoders)
        except shapely.errors.GEOSException as error:
            raise InputError(f"its shapes are too tangled to read: {error}") from None
        site, town = (found.site(), found.source) if isinstance(found, Verdict) else (found, None)
        if (report.skipped or report.is_interpreted) and not (
            site.houses or site.roads or site.water or site.boundaries or site.archways
        ):
            why = "; ".join(
                [report.why_empty() or NO_SHAPES, *(note for note in report.notes if note.startswith("the header"))]
            )
            raise InputError(f"nothing in it can be used: {why}")
    return Imported(site, report, town)
