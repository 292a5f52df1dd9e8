"""DXF drawings, and what unit they are really in."""

from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame, geographic_frame, local_frame
from ...site.model import LAND_USES, Site
from ..common.coordinates import MAX_LATITUDE, MAX_SPAN_DEGREES
from .assembler import assemble
from .drawings import Stroke, read_drawing, sort_strokes
from .dxf_document import load_dxf, reading_dxf
from .dxf_entities import Unpacker
from .options import LAYER_KINDS, UNITS_M, Options
from .report import Report
from .shapes import is_on_earth

US_SURVEY_FOOT_M = 1200 / 3937
HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "US ft"}
LENGTHS_M = {**UNITS_M, "km": 1000.0, "yd": 0.9144, "dm": 0.1, "US ft": US_SURVEY_FOOT_M}
HOUSE_SIZES_M = (3.5, 40.0)  # the side of a square of a usual footprint's area
SITE_SIZES_M = (10.0, 9000.0)
DEGREE_M = 1e5  # roughly
FEW_OUTLINES = 5
SAMPLE = 20_000
SQUARENESS = 0.9


def _outlines(strokes: list[Stroke]) -> list[Any]:
    outlines = [shapely.Polygon(stroke.points) for stroke in strokes if stroke.is_outline]
    if len(outlines) < len(strokes) / 8:
        lines = [shapely.LineString(stroke.points) for stroke in strokes if not stroke.is_outline]
        outlines += shapely.get_parts(shapely.polygonize(lines)).tolist()
    return [outline for outline in outlines if outline.area > 0]


def _is_square_cornered(outline: Any) -> bool:
    walls = np.diff(shapely.get_coordinates(outline), axis=0) @ (1, 1j)
    angles = 4 * np.angle(walls)
    return bool(abs(np.abs(walls) @ (np.cos(angles) + 1j * np.sin(angles))) >= SQUARENESS * outline.length)


def _unit(header: str | None, by_kind: dict[str, list[Stroke]], points: Floats, report: Report) -> float | None:
    """In metres, or None for degrees. Templates leave any unit in the header, so the houses' size has the last word."""
    outlines = _outlines((by_kind["house"] or by_kind[""])[:SAMPLE])
    count, span = len(outlines), float(np.ptp(points, axis=0).max())
    least, most = HOUSE_SIZES_M if count else SITE_SIZES_M
    # Above the median, since symbols and posts are small and many.
    size = float(np.sqrt(np.percentile(shapely.area(outlines), 60, method="higher"))) if count else span
    if header is not None and least <= size * LENGTHS_M[header] <= most:
        return LENGTHS_M[header]
    is_on_globe = (np.abs(points) <= (180, MAX_LATITUDE)).all() and np.abs(points).max() > 10 * span
    if is_on_globe and span <= MAX_SPAN_DEGREES and least <= size * DEGREE_M <= most:
        report.note("the coordinates were read as longitude and latitude")
        return None
    likely: tuple[str, ...] = ("m", "mm", *(("cm", "in", "ft") if count >= FEW_OUTLINES else ()))
    # At some scale a machine part is the size of a house too, so only what looks like a plan overrules the header.
    if header and not any(map(by_kind.get, LAYER_KINDS)) and sum(map(_is_square_cornered, outlines)) <= count / 3:
        likely = ()
    unit = next((name for name in likely if least <= size * LENGTHS_M[name] <= most), header or "m")
    if header is None:
        report.advise(f"the header gives no units, and {unit} was taken; give the units if that is wrong")
    elif unit != header:
        report.advise(
            f"the header says {header}, but the sizes fit {unit}, which was taken; give the units if that is wrong"
        )
    else:
        report.advise(f"the header says {header}, which gives unusual sizes; give the units if that is wrong")
    return LENGTHS_M[unit]


def header_unit(document: Any, raw: bytes) -> str | None:
    """A file with no header gets ezdxf's default one."""
    return HEADER_UNITS.get(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in raw.replace(b"\0", b"") else None


def read_dxf(raw: bytes, options: Options, report: Report) -> Site:
    with reading_dxf():
        document = load_dxf(raw, options, report)
        content = Unpacker(document, options, report).unpack()
        header = header_unit(document, raw)
    by_kind = sort_strokes(content.strokes, options, report)
    strokes = [stroke for found in by_kind.values() for stroke in found]
    if not strokes:
        return assemble([], Site(), options, report)
    built = [stroke for kind, found in by_kind.items() if kind not in LAND_USES for stroke in found]
    points = np.concatenate([stroke.points for stroke in by_kind["house"] or by_kind[""] or built or strokes])
    unit = options.unit_m or _unit(header, by_kind, points, report)
    x, y = np.median(points, axis=0).tolist()
    if unit is None:
        placing = frame = geographic_frame(x, y)
    else:
        if not is_on_earth(np.array([x, y]) * unit):
            raise InputError("a coordinate is NaN, infinite or off the Earth")
        frame = local_frame(x * unit, y * unit)
        placing = Frame((frame.origin[0] / unit, frame.origin[1] / unit), (unit, unit))
    return read_drawing(by_kind, content.labels, placing, frame, options, report)
