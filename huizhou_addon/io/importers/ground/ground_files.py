"""Read real ground in any format. What is in the file decides, since names are often wrong."""

import io
import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import BinaryIO

import numpy as np

from ....errors import InputError
from ....site.model import Site, naming
from ...common.archives import ZIP_MARKS
from ...common.files import decode_text, find_encoding, read_bytes
from ...common.reference_systems import system_of_wkt
from ...common.workbooks import sheets_of
from ..bundles import SIDE_SUFFIXES, Bundle
from ..dxf_document import is_dxf
from ..geopackage import SQLITE_MARK, read_geopackage
from ..options import Options
from ..other_formats import refuse_foreign_formats
from ..plan_files import Imported
from ..report import Report, listed
from ..shapefiles import SHAPEFILE_MARK
from .ascii_grids import is_ascii_grid, read_ascii_grid
from .contours import read_drawn_heights, read_layer_heights
from .geotiff import read_geotiff
from .heights import GroundOptions, Heights, Scatter
from .placing import on_ground, summary_of
from .point_lists import LEAST_POINTS, read_points, rows_of, too_few
from .tiff import TIFF_MARKS

OWN_SUFFIXES = (".tif", ".tiff", ".asc", ".dat", ".xyz")  # of no plan
SINGLE_SUFFIXES = (*OWN_SUFFIXES, ".csv", ".dxf")
SUFFIXES = (*SINGLE_SUFFIXES, ".txt", ".xlsx", ".shp", ".gpkg", ".zip")
MOST_COORDINATE = 1e12

Beside = Callable[[str], str]  # the text of the file with another suffix, or nothing


@dataclass(frozen=True)
class Grounded:
    site: Site
    report: Report

    def lines(self) -> list[str]:
        return [*self.report.details(), summary_of(self.site)]


def _beside(bundle: Callable[[], Bundle], name: str) -> Beside:
    def text_of(suffix: str) -> str:
        files, wanted = bundle(), PurePosixPath(name).with_suffix(suffix).as_posix().casefold()
        raw = next((files.read(own) for own in files.names if own.casefold() == wanted), b"")
        return raw.decode(find_encoding(raw), "replace").lstrip("\ufeff")

    return text_of


def _not_ground() -> InputError:
    return InputError(
        "it holds no heights that can be read; give a GeoTIFF, an ESRI ASCII grid, contours in a DXF, Shapefile or "
        "GeoPackage, or a list of points"
    )


def _read_text(raw: bytes, report: Report) -> Heights:
    refuse_foreign_formats(raw)
    # Only the numbers matter, so a name in some other encoding does no harm.
    text = decode_text(raw.decode(find_encoding(raw), "replace").encode()).replace("\r\n", "\n").replace("\r", "\n")
    if is_ascii_grid(text):
        return read_ascii_grid(text)
    if text.lstrip()[0] in "<{[" or "\0" in text[:4096] or (points := read_points(rows_of(text), report)) is None:
        raise _not_ground()
    return points


def _read_alone(raw: bytes, name: str, beside: Beside, report: Report) -> Heights:
    if raw.startswith(TIFF_MARKS):
        return read_geotiff(io.BytesIO(raw), beside, report)
    if raw.startswith(SQLITE_MARK):
        return read_layer_heights(read_geopackage(raw, Options(), report), report)
    return read_drawn_heights(raw, report) if is_dxf(raw, Path(name)) else _read_text(raw, report)


def _with_prj(heights: Heights, beside: Beside) -> Heights:
    return replace(heights, crs=text.strip()) if not heights.crs and system_of_wkt(text := beside(".prj")) else heights


def _read_bundle(bundle: Bundle, title: str, report: Report) -> Heights:
    singles = bundle.having(OWN_SUFFIXES[:3])
    if not singles and bundle.having((".shp", ".gpkg")):
        return read_layer_heights(bundle.layers(title, Options(), report), report)
    if len(singles := singles or bundle.having(SINGLE_SUFFIXES)) > 1:
        raise InputError(f"it holds several files of heights; give one of them: {listed([*singles])}")
    if not singles:
        raise _not_ground()
    beside = _beside(lambda: bundle, singles[0])
    return _with_prj(_read_alone(bundle.read(singles[0]), singles[0], beside, report), beside)


def _open(path: Path, files: ExitStack) -> BinaryIO:
    try:
        return files.enter_context(path.open("rb"))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _read(path: Path, files: ExitStack, report: Report) -> Heights:
    """A TIFF stays open, since only its part round the site is read."""
    if path.is_dir():
        return _read_bundle(Bundle.of_folder(path), path.name, report)
    beside = _beside(lambda: Bundle.of_folder(path.parent), path.name)
    if path.is_file() and (file := _open(path, files)).read(4) in TIFF_MARKS:
        return _with_prj(read_geotiff(file, beside, report), beside)
    raw = read_bytes(path)
    if raw.startswith(SHAPEFILE_MARK) or path.suffix.lower() in SIDE_SUFFIXES:
        shapes = raw if raw.startswith(SHAPEFILE_MARK) else None
        return read_layer_heights(
            [Bundle.of_folder(path.parent).shapefile(path.name, Options(), report, shapes)], report
        )
    if not raw.startswith(ZIP_MARKS):
        return _with_prj(_read_alone(raw, path.name, beside, report), beside)
    if "[Content_Types].xml" not in (bundle := Bundle.of_zip(raw)).names:
        return _read_bundle(bundle, path.stem, report)
    for sheet in sheets_of(raw):
        if points := read_points((row for row in sheet if any(row[1])), report):
            return _with_prj(points, beside)
    raise _not_ground()


def _sound(heights: Heights, report: Report) -> Heights:
    if not isinstance(heights, Scatter):
        return heights
    sound = heights.only((np.abs(heights.points) < MOST_COORDINATE).all(axis=1))
    if len(sound.points) < LEAST_POINTS:
        raise too_few("survey points", len(sound.points))
    if dropped := len(heights.points) - len(sound.points):
        report.note(f"points that lack a height or a sound place were left out: {dropped}")
    return sound


def read_ground(path: str | os.PathLike[str], site: Site, options: GroundOptions) -> Grounded:
    """The site, with the ground as its landscape's survey. Raises InputError, naming the file and the cause."""
    report = Report()
    # Absurd numbers overflow on the way to the checks that refuse them.
    with naming(os.fspath(path)), np.errstate(all="ignore"), ExitStack() as files:
        return Grounded(on_ground(site, _sound(_read(Path(path), files, report), report), options, report), report)


def with_ground(imported: Imported, path: str | os.PathLike[str] | None, options: GroundOptions) -> Imported:
    """A plan on the ground of this file, if there is one."""
    if path is None:
        if options != GroundOptions():
            raise InputError("the terrain's place and units need a terrain; give its file too")
        return imported
    grounded = read_ground(path, imported.site, options)
    return replace(imported, site=grounded.site, of_ground=tuple(grounded.lines()))
