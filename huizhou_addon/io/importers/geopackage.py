"""A GeoPackage's tables of features, read from a copy in memory."""

import sqlite3
from contextlib import closing
from itertools import count

from ...errors import InputError
from ..common.files import MAX_FILE_MB
from ..common.reference_systems import system_of_code, system_of_wkt
from .layers import AREA, Feature, Layer, Piece, attributes_of, check_feature_count
from .options import Options
from .report import Report
from .wkb import pieces_of_wkb

SQLITE_MARK = b"SQLite format 3\0"
STEPS_PER_CHECK, MOST_CHECKS = 100_000, 2000  # a layer may be a view, whose query need not end
_JOURNAL_BYTES = slice(18, 20)
_HEADER_BYTES = 8
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_IS_EMPTY = 0x10


def _pieces(blob: object) -> list[Piece]:
    if blob is None:
        return []
    if not isinstance(blob, bytes) or len(blob) < _HEADER_BYTES or not blob.startswith(b"GP"):
        return [Piece(AREA, [])]
    envelope = min(blob[3] >> 1 & 7, len(_ENVELOPE_BYTES) - 1)
    return [] if blob[3] & _IS_EMPTY else pieces_of_wkb(blob, _HEADER_BYTES + _ENVELOPE_BYTES[envelope])


def _crs(database: sqlite3.Connection, key: object) -> str | None:
    """0 and -1 are the standard's ways to say that there is none."""
    query = "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?"
    authority, code, text = database.execute(query, (key,)).fetchone() or ("", 0, "")
    if str(authority).upper() in ("EPSG", "ESRI") and isinstance(code, int) and system_of_code(code).is_listed:
        return f"EPSG:{code}"
    system = None if key in (0, -1) else system_of_wkt(str(text))
    return None if system is None or system.title.lower().startswith("undefined") else str(text)


def _layers(database: sqlite3.Connection, report: Report) -> list[Layer]:
    if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_contents'").fetchone():
        raise InputError("it is an SQLite database, but no GeoPackage; save it as GeoPackage")
    contents = database.execute("SELECT table_name, lower(data_type) FROM gpkg_contents").fetchall()
    rasters = [str(name) for name, kind in contents if kind in ("tiles", "2d-gridded-coverage")]
    report.skip("a layer of pictures or heights", *rasters)
    if not any(kind == "features" for _, kind in contents):
        return []
    layers, rows, size = [], 0, 0
    columns = database.execute("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns ORDER BY 1")
    for table, column, system in columns.fetchall():
        cursor = database.execute('SELECT * FROM "{}"'.format(str(table).replace('"', '""')))
        names, features = [description[0] for description in cursor.description], []
        at = [name.lower() for name in names].index(str(column).lower())
        for row in cursor:
            rows, size = rows + 1, size + sum(len(cell) for cell in row if isinstance(cell, str | bytes))
            check_feature_count(rows)
            if size > MAX_FILE_MB * 10**6:
                raise InputError(f"it unpacks to more than {MAX_FILE_MB} MB; cut out the part that you need")
            features.append(Feature(attributes_of(zip(names, row, strict=True)), _pieces(row[at])))
        layers.append(Layer(str(table), features, _crs(database, system)))
    return layers


def read_geopackage(raw: bytes, options: Options, report: Report) -> list[Layer]:
    copy, checks = bytearray(raw), count()
    copy[_JOURNAL_BYTES] = b"\1\1"  # a database in memory cannot have the write-ahead log that QGIS turns on
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(copy)
            database.text_factory = lambda text: text.decode(options.encoding or "utf-8", errors="replace")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MAX_FILE_MB * 10**6)
            database.set_progress_handler(lambda: next(checks) > MOST_CHECKS, STEPS_PER_CHECK)
            database.execute("PRAGMA trusted_schema = OFF")
            return _layers(database, report)
    except InputError:
        raise
    except (sqlite3.Error, ValueError, OverflowError, MemoryError) as error:
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"the GeoPackage is damaged ({cause}); copy or export it again") from None
