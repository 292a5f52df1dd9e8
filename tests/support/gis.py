"""Shapefiles, KML and GeoPackages. Each writer takes layers by name, and a layer is (geometry, attributes) pairs."""

import io
import sqlite3
import struct
import zipfile
from contextlib import closing

import shapefile
import shapely

from .plans import HONGCUN

GAUSS_KRUGER = (
    'PROJCS["CGCS2000_3_Degree_GK_CM_117E",GEOGCS["GCS_China_Geodetic_Coordinate_System_2000",DATUM["D_China_2000",'
    'SPHEROID["CGCS2000",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],'
    'PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",117.0],'
    'UNIT["Meter",1.0]]'
)
ORIGIN = (595_000, 3_320_000)


def projected(geometry):
    return shapely.transform(geometry, lambda points: points + ORIGIN)


def in_degrees(geometry):
    return shapely.transform(geometry, lambda points: points / HONGCUN.metres_per_unit + HONGCUN.origin)


def _columns(rows):
    return list(dict.fromkeys(name for _, attributes in rows for name in attributes)) or ["Id"]


def shapefile_parts(name, rows, encoding="gbk", prj=GAUSS_KRUGER, place=projected):
    files, columns = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}, _columns(rows)
    writer = shapefile.Writer(**files, encoding=encoding)
    for column in columns:
        writer.field(column, "C", 30)
    for geometry, attributes in rows:
        writer.shape(place(geometry))
        writer.record(*(attributes.get(column, "") for column in columns))
    writer.close()
    parts = {f"{name}.{suffix}": file.getvalue() for suffix, file in files.items()}
    return parts | ({f"{name}.prj": prj.encode()} if prj else {})


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def as_shapefiles(layers):
    return zipped({path: raw for name, rows in layers.items() for path, raw in shapefile_parts(name, rows).items()})


def _kml_geometry(geometry):
    def spelled(line):
        return f"<coordinates>{' '.join(f'{x:.9f},{y:.9f},0' for x, y in line.coords)}</coordinates>"

    if geometry.geom_type != "Polygon":
        return f"<{geometry.geom_type}>{spelled(geometry)}</{geometry.geom_type}>"
    outer, *inner = (f"<LinearRing>{spelled(ring)}</LinearRing>" for ring in shapely.get_rings(geometry))
    holes = f"<innerBoundaryIs>{''.join(inner)}</innerBoundaryIs>"
    return f"<Polygon>{holes}<outerBoundaryIs>{outer}</outerBoundaryIs></Polygon>"


def as_kml(layers):
    def placemark(geometry, attributes):
        data = "".join(f'<Data name="{name}"><value>{value}</value></Data>' for name, value in attributes.items())
        return f"<Placemark><ExtendedData>{data}</ExtendedData>{_kml_geometry(in_degrees(geometry))}</Placemark>\n"

    folders = "".join(
        f"<Folder><name>{name}</name>{''.join(placemark(*row) for row in rows)}</Folder>"
        for name, rows in layers.items()
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>宏村</name>{folders}</Document></kml>'.encode()


def as_geopackage(layers, code=4548):
    """A geometry that is bytes is WKB, in place."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(f"""
            CREATE TABLE gpkg_contents (table_name, data_type);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', {code}, 'undefined');
        """)
        for name, rows in layers.items():
            columns = _columns(rows)
            database.execute("INSERT INTO gpkg_contents VALUES (?, 'features')", (name,))
            database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 7)", (name,))
            database.execute(f"CREATE TABLE '{name}' (geom, {', '.join(map(repr, columns))})")
            for geometry, attributes in rows:
                wkb = geometry if isinstance(geometry, bytes) else shapely.force_3d(projected(geometry)).wkb
                values = (b"GP\0\3" + struct.pack("<i4d", 7, 0, 0, 0, 0) + wkb, *map(attributes.get, columns))
                database.execute(f"INSERT INTO '{name}' VALUES ({', '.join('?' * len(values))})", values)
        database.commit()
        return database.serialize()


GIS_WRITERS = {
    "zip": as_shapefiles,
    "kml": as_kml,
    "kmz": lambda layers: zipped({"doc.kml": as_kml(layers)}),
    "gpkg": as_geopackage,
}
