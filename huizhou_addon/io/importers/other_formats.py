"""Files that are no plans, or that we cannot read: what each is, and the way out."""

import re

from ...errors import InputError

HEAD_BYTES = 4096
AS_TERRAIN = "give it with --terrain, or File > Import > Huizhou Terrain"
# By how they begin: what they are, and what to save them as.
_FORMATS = (
    (rb"AC10\d\d", "DWG", "DXF"),
    (rb"\(DWF V", "DWF", "DXF"),
    (rb"[\x08\xc8]\x09\xfe\x02", "DGN", "DXF"),
    (rb"%PDF", "PDF", "SVG, PNG"),
    (rb"%!PS|\xc5\xd0\xd3\xc6", "PostScript", "SVG"),
    (rb"8BPS", "PSD", "PNG, JPEG"),
    (rb"(?s).{6}OSMHeader", "PBF", "OSM XML"),
    (rb"fgb\x03", "FlatGeobuf", "GeoPackage"),
    (rb"PAR1", "Parquet", "GeoPackage"),
    (rb"WMAP`D2|GDMP`D2", "MapGIS", "Shapefile"),
    (rb"(?i)!table\s|version\s+\d+\s+charset", "MapInfo", "GeoPackage"),
    (rb"(?s).{0,4}Standard (Jet|ACE) DB", "MDB", "GeoPackage"),
    (rb"OviO", "Ovital (.ovobj)", "KML"),
    (rb"(?s)\xff\xfe\xff\x0eS\0k\0e\0t\0c\0h", "SketchUp", "DXF"),
    (rb"3D Geometry File Format", "Rhino", "DXF"),
    (rb"ISO-10303-21", "IFC, STEP", "DXF"),
    (rb"LASF", "LAS", "GeoTIFF, XYZ"),
    (rb"EHFA_HEADER", "ERDAS IMG", "GeoTIFF"),
    (rb"GIF8|RIFF|BM.{4}\x00{4}", "GIF, WebP, BMP", "PNG, JPEG"),
)
_XML_FORMATS = {
    "gpx": ("GPX", "KML"),
    "featurecollection": ("GML", "GeoPackage"),
    "citymodel": ("CityGML", "GeoPackage"),
    "landxml": ("LandXML", "DXF"),
}
_TIFF = rb"II[*+]\x00|MM\x00[*+]"
_GEO_KEYS = rb"\xaf\x87\x03\x00|\x87\xaf\x00\x03"  # the tag that makes a TIFF a GeoTIFF
_ARCHIVES = (b"\x1f\x8b", b"BZh", b"Rar!", b"7z\xbc", b"\xfd7zXZ")
_NUMBER = r"\s*[-+]?\d+(?:\.\d*)?\s*"
_CASS_POINT = re.compile(rf"[^,{{\[<]*,[^,]*,{_NUMBER},{_NUMBER},{_NUMBER},?")
_XYZ_POINT = re.compile(r"(?:[\w.-]+[\s,;]+)?[-+\d.]+[\s,;]+[-+\d.]+[\s,;]+[-+\d.]+")


def cannot_read(name: str, instead: str) -> InputError:
    return InputError(f"{name} cannot be read; save it as {instead}")


def _heights(name: str) -> InputError:
    return InputError(f"it holds heights ({name}), not a plan; {AS_TERRAIN}")


def _is_list_of(pattern: re.Pattern[str], lines: list[str]) -> bool:
    """The first line may be a count or a heading, and the last is cut short."""
    body = lines[1:-1] or lines[-1:]
    return bool(body) and all(len(line) < 200 and pattern.fullmatch(line) for line in body)


def refuse_other_formats(raw: bytes) -> None:
    if re.match(_TIFF, raw[:HEAD_BYTES]):
        if re.search(_GEO_KEYS, raw):
            raise InputError(f"a GeoTIFF holds heights or a photograph, not a plan; for its heights, {AS_TERRAIN}")
        raise cannot_read("TIFF", "PNG, JPEG")
    refuse_foreign_formats(raw)


def refuse_foreign_formats(raw: bytes) -> None:
    """Those that can be read neither as a plan nor as ground."""
    head = raw[:HEAD_BYTES]
    for mark, name, instead in _FORMATS:
        if re.match(mark, head):
            raise cannot_read(name, instead)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an Office, ArcMap or MicroStation document; export its plan as DXF or Shapefile")
    if head.startswith(_ARCHIVES):
        raise InputError("it is a compressed archive; unpack it first")


def refuse_other_text(text: str) -> None:
    """Of what is neither JSON nor XML."""
    lines = [line.strip() for line in text[:HEAD_BYTES].replace("，", ",").splitlines() if line.strip()]
    if re.match(r"(?i)\s*(ncols|nrows)\s+\d", text):
        raise _heights("an ESRI ASCII grid")
    if _is_list_of(_CASS_POINT, lines):
        raise _heights("CASS survey points")
    if _is_list_of(_XYZ_POINT, lines):
        raise _heights("a list of points")
    if len(lines) > 1 and any(all(mark in line for line in lines[:2]) for mark in ",;\t") and "{" not in lines[0]:
        raise InputError("it is a table, not a plan; if it holds outlines, save them from a GIS as GeoPackage")


def not_a_plan(root: str) -> InputError:
    if root in _XML_FORMATS:
        return cannot_read(*_XML_FORMATS[root])
    if root == "qgis":
        return InputError("it is a QGIS project, which only points to its layers; export those as GeoPackage")
    return InputError(f"XML whose root is {root!r} is not a plan; OSM, KML, SVG and town files are")
