"""Read a plan in any format. What is in the file decides, since names are often wrong."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from ...errors import InputError
from ...site.model import Site, naming
from ..common.archives import ZIP_MARKS
from ..common.files import GBK, decode_text, find_encoding, parse_json, read_bytes
from ..common.markup import declared_encoding, root_name
from ..native.town_files import Source, Verdict, verify
from .bundles import LAYER_SUFFIXES, SIDE_SUFFIXES, SINGLE_SUFFIXES, Bundle
from .classifier import note_unused_choices
from .dxf import read_dxf
from .dxf_document import is_dxf
from .features import read_layers
from .geojson import read_geojson
from .geopackage import SQLITE_MARK, read_geopackage
from .kml import read_kml
from .options import Options
from .osm import read_osm, xml_elements
from .other_formats import not_a_plan, refuse_other_formats, refuse_other_text
from .pictures import PixelReader, read_picture
from .report import Report
from .shapefiles import SHAPEFILE_MARK
from .svg import CurveReader, read_svg

GIS_SUFFIXES = (".shp", ".zip", ".kml", ".kmz", ".gpkg")
SUFFIXES = (".geojson", ".json", ".osm", ".xml", *GIS_SUFFIXES, ".dxf", ".svg", ".png", ".jpg", ".jpeg")
PICTURE_MARKS = (b"\x89PNG", b"\xff\xd8\xff")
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
    of_ground: tuple[str, ...] = ()  # what there is to tell of the terrain that came with it, its summary last

    def lines(self) -> list[str]:
        return [*self.report.details(), *self.of_ground, self.report.summary(self.site)]


def _read_text(raw: bytes, title: str, options: Options, report: Report, decoders: Decoders) -> Site | Verdict:
    declared = declared_encoding(raw)
    encoding = options.encoding or find_encoding(raw, declared)
    text = decode_text(raw, encoding)
    if options.encoding is None and encoding == GBK and declared is None:
        report.note(f"the text was read as {encoding}")
    first = text.lstrip()[0]
    if first not in "<{[":
        refuse_other_text(text)
    if first != "<":
        document = parse_json(text)
        if isinstance(document, dict) and isinstance(document.get("elements"), list) and "features" not in document:
            return read_osm(document["elements"], options, report)
        return read_geojson(document, title, options, report)
    root = root_name(text)
    if root == "osm":
        return read_osm(xml_elements(text), options, report)
    if root == "kml":
        return read_layers([read_kml(text, title, report)], options, report)
    if root == "svg":
        return read_svg(text, options, report, decoders.curves)
    if root in TOWN_ROOTS:
        return verify(text)
    raise not_a_plan(root)


def _read_bundle(bundle: Bundle, title: str, options: Options, report: Report, decoders: Decoders) -> Site | Verdict:
    if bundle.having(LAYER_SUFFIXES):
        return read_layers(bundle.layers(title, options, report), options, report)
    if len(plans := bundle.having(SINGLE_SUFFIXES)) != 1 or "[Content_Types].xml" in bundle.names:
        raise bundle.refusal()
    return _read_alone(bundle.read(plans[0]), Path(plans[0]), options, report, decoders)


def _read_alone(raw: bytes, path: Path, options: Options, report: Report, decoders: Decoders) -> Site | Verdict:
    """A format that needs no other file."""
    refuse_other_formats(raw)
    if raw.startswith(SQLITE_MARK):
        return read_layers(
            [layer for layer in read_geopackage(raw, options, report) if layer.features], options, report
        )
    if raw.startswith(PICTURE_MARKS):
        return read_picture(raw, options, report, decoders.pixels)
    if is_dxf(raw, path):
        return read_dxf(raw, options, report)
    return _read_text(raw, path.stem, options, report, decoders)


def _read(path: Path, options: Options, report: Report, decoders: Decoders) -> Site | Verdict:
    if path.is_dir():
        return _read_bundle(Bundle.of_folder(path), path.name, options, report, decoders)
    raw, is_side_file = read_bytes(path), path.suffix.lower() in SIDE_SUFFIXES
    if raw.startswith(ZIP_MARKS):
        return _read_bundle(Bundle.of_zip(raw), path.stem, options, report, decoders)
    if is_side_file or raw.startswith(SHAPEFILE_MARK):
        layer = Bundle.of_folder(path.parent).shapefile(path.name, options, report, None if is_side_file else raw)
        return read_layers([layer], options, report)
    if raw.startswith(SQLITE_MARK) and (log := Path(f"{path}-wal")).is_file() and log.stat().st_size:
        report.advise("the latest edits may be missing; close the GeoPackage in your GIS, and import it again")
    return _read_alone(raw, path, options, report, decoders)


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
        note_unused_choices(options, report)
        if (report.skipped or report.is_interpreted) and not (
            site.houses or site.roads or site.water or site.boundaries or site.archways or site.land_uses
        ):
            raise InputError(f"nothing in it can be used: {report.why_empty()}")
    return Imported(site, report, town)
