"""A GeoTIFF of heights: its place, its coordinate system, its units and its empty cells."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from ...common.projections import ELLIPSOID_OF_CODE, IAG_75, KRASSOVSKY, WGS_84, Ellipsoid, TransverseMercator, utm
from ...common.reference_systems import system_of_wkt
from ...common.tables import number_in
from ..dxf import US_SURVEY_FOOT_M
from ..options import UNITS_M
from ..report import Report
from .heights import Raster
from .tiff import BITS, SUBFILE, Page, pages_of, reading_tiff

PIXEL_SCALE, TIEPOINTS, TRANSFORMATION, KEYS, DOUBLES, TEXTS = 33550, 33922, 34264, 34735, 34736, 34737
GDAL_METADATA, GDAL_NODATA = 42112, 42113
MODEL, RASTER_TYPE, GEOGRAPHIC_CODE, DATUM, ELLIPSOID, RADIUS, MINOR_RADIUS = 1024, 1025, 2048, 2050, 2056, 2057, 2058
FLATTENING, PROJECTED_CODE, PROJECTION, METHOD, LINEAR_UNITS, UNIT_SIZE = 2059, 3072, 3074, 3075, 3076, 3077
MERIDIAN, LATITUDE, EASTING, NORTHING, SCALE, VERTICAL_CODE, VERTICAL_UNITS = 3080, 3081, 3082, 3083, 3092, 4096, 4099
OWN = 32767  # in place of a code
IS_GEOGRAPHIC, IS_POINT, IS_TRANSVERSE_MERCATOR, IS_OVERVIEW = 2, 2, 1, 1
UTM_NORTH, UTM_SOUTH = 16000, 16100  # with the zone, codes of projections
DATUM_TO_GEOGRAPHIC = -2000
WORLD_FILES = (".tfw", ".tifw", ".wld")
_UNITS_M = {9001: 1.0, 9002: UNITS_M["ft"], 9003: US_SURVEY_FOOT_M}
_VERTICAL_M = {5702: US_SURVEY_FOOT_M, 6360: US_SURVEY_FOOT_M, 8228: UNITS_M["ft"], 5703: 1.0}
_ELLIPSOIDS = {7024: KRASSOVSKY, 7049: IAG_75}
_UNIT_WORDS = {"m|met": 1.0, "us": US_SURVEY_FOOT_M, "f": UNITS_M["ft"], "c": 0.01}


def _keys(page: Page) -> dict[int, Any]:
    """Those that are numbers."""
    rows = page.tags[KEYS][: len(page.tags[KEYS]) // 4 * 4].reshape(-1, 4)[1:].tolist() if KEYS in page.tags else []
    return {
        key: float(page.tags[DOUBLES][value]) if place else value
        for key, place, _, value in rows
        if place in (0, DOUBLES)
    }


def _ellipsoid(keys: dict[int, Any]) -> Ellipsoid:
    if FLATTENING in keys and RADIUS in keys:
        return keys[RADIUS], keys[FLATTENING]
    if MINOR_RADIUS in keys and keys.get(RADIUS, 0) > keys[MINOR_RADIUS]:
        return keys[RADIUS], keys[RADIUS] / (keys[RADIUS] - keys[MINOR_RADIUS])
    codes = keys.get(GEOGRAPHIC_CODE), keys.get(DATUM, 0) + DATUM_TO_GEOGRAPHIC
    known = (ELLIPSOID_OF_CODE[code] for code in codes if code in ELLIPSOID_OF_CODE)
    return next(known, _ELLIPSOIDS.get(keys.get(ELLIPSOID, 0), WGS_84))


def _own_projection(keys: dict[int, Any], unit: float) -> TransverseMercator | None:
    for base in (UTM_NORTH, UTM_SOUTH):
        if 0 < (zone := keys.get(PROJECTION, 0) - base) <= 60:
            return utm(zone, is_south=base == UTM_SOUTH)
    if keys.get(METHOD) != IS_TRANSVERSE_MERCATOR or MERIDIAN not in keys:
        return None
    offsets = keys.get(EASTING, 0.0) * unit, keys.get(NORTHING, 0.0) * unit
    return TransverseMercator(keys[MERIDIAN], *offsets, keys.get(SCALE, 1.0), keys.get(LATITUDE, 0.0))


def _crs(page: Page, keys: dict[int, Any]) -> str | None:
    is_geographic = keys.get(MODEL) == IS_GEOGRAPHIC
    if 0 < (code := keys.get(GEOGRAPHIC_CODE if is_geographic else PROJECTED_CODE, OWN)) < OWN:
        return f"EPSG:{code}"
    if is_geographic:
        return "EPSG:4326"
    citations, unit = page.text(TEXTS), _UNITS_M.get(keys.get(LINEAR_UNITS, 0)) or keys.get(UNIT_SIZE) or 1.0
    # ArcGIS writes the whole system into a citation.
    if (text := re.search(r"PROJCS\[[^|]*", citations)) and system_of_wkt(text[0]):
        return text[0]
    title = re.sub(r"[^\w ./-]", "", citations.partition("|")[0].rpartition("=")[2]).strip()[:80] or "unnamed"
    if projection := _own_projection(keys, unit):
        return replace(projection, ellipsoid=_ellipsoid(keys), unit=unit).wkt(title)
    is_projected = METHOD in keys or PROJECTION in keys or unit != 1
    return f'LOCAL_CS["{title}",UNIT["unit",{unit!r}]]' if is_projected else None


def _item(page: Page, role: str) -> str:
    found = re.search(rf'<Item[^>]*sample="0"[^>]*role="{role}"[^>]*>([^<]*)', page.text(GDAL_METADATA)[:100_000])
    return found[1].strip().lower() if found else ""


def _height_unit(page: Page, keys: dict[int, Any]) -> float | None:
    word = _item(page, "unittype")
    said = UNITS_M.get(word) or next((size for start, size in _UNIT_WORDS.items() if re.match(start, word)), None)
    return _UNITS_M.get(keys.get(VERTICAL_UNITS, 0)) or said or _VERTICAL_M.get(keys.get(VERTICAL_CODE, 0))


def _place(page: Page, keys: dict[int, Any], beside: Callable[[str], str]) -> tuple[Floats, Floats]:
    """The middle of the first cell, and the steps to the next column and row."""
    if TRANSFORMATION in page.tags:
        matrix = page.tags[TRANSFORMATION].astype(float).reshape(4, 4)
        corner, steps = matrix[:2, 3], matrix[:2, :2].T
    elif PIXEL_SCALE in page.tags and TIEPOINTS in page.tags:
        steps, tie = np.diag(page.tags[PIXEL_SCALE][:2].astype(float) * (1, -1)), page.tags[TIEPOINTS].astype(float)
        corner = tie[3:5] - tie[:2] @ steps
    else:
        numbers = [number_in(word) for word in next(filter(None, map(beside, WORLD_FILES)), "").split()]
        if len(numbers) != 6 or None in numbers:
            raise InputError("the TIFF does not say where it lies; save it as a GeoTIFF, or keep its .tfw beside it")
        return np.array(numbers[4:]), np.array([numbers[:2], numbers[2:4]])
    return corner + steps.sum(axis=0) / 2 * (keys.get(RASTER_TYPE) != IS_POINT), steps


def _reader(page: Page, whole: Page) -> Callable[[range, range], Floats]:
    scale, offset = number_in(_item(whole, "scale")) or 1.0, number_in(_item(whole, "offset")) or 0.0
    empty = number_in(whole.text(GDAL_NODATA))

    def window(rows: range, columns: range) -> Floats:
        cells = page.window(rows, columns)
        if empty is not None:
            cells[np.isclose(cells, empty, rtol=1e-7, atol=0)] = np.nan
        return cells * scale + offset

    return window


def read_geotiff(file: BinaryIO, beside: Callable[[str], str], report: Report) -> Raster:
    """`beside` gives the text of the file with another suffix, if there is one."""
    with reading_tiff():
        whole, *rest = pages_of(file)
        if whole.is_coloured:
            raise InputError("it is a photograph or a coloured map, not heights; give the elevation model (DEM)")
        if whole.number(BITS) == 8:
            report.note("its cells hold only 256 values; if it is a shaded picture, give the elevation model instead")
        keys = _keys(whole)
        (first, steps), overviews = _place(whole, keys, beside), []
        for page in (page for page in rest if page.number(SUBFILE) == IS_OVERVIEW and min(page.shape) > 1):
            wider = steps * (np.array(whole.shape) / page.shape)[::-1, None]
            overviews.append(Raster(page.shape, first + (wider - steps).sum(axis=0) / 2, wider, _reader(page, whole)))
        crs, unit = _crs(whole, keys), _height_unit(whole, keys)
        return Raster(whole.shape, first, steps, _reader(whole, whole), crs, unit, tuple(overviews))
