"""SVG drawings, through Blender's own importer."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame, local_frame
from ...site.model import Site
from .assembler import assemble
from .drawings import LEAST_BAND_M, Label, Stroke, read_drawing, sort_strokes
from .options import SKIP, Options
from .report import Report
from .shapes import POLYGON, is_on_earth, parts
from .svg_document import MAX_NUMBER, NUMBER, Document, Mark, length_of
from .words import kind_of_colour

Spline = tuple[Floats, bool]  # its points in the shape's own units, and whether it is closed
CurveReader = Callable[[Sequence[tuple[str, Mapping[str, str]]]], list[list[Spline]]]
BLUES = ("blue", "aqua", "cyan", "teal", "turquoise")
BACKDROP = 0.9  # of the page


def _colour_kind(paint: str) -> str:
    if found := re.fullmatch(r"#([0-9a-f]{6}|[0-9a-f]{3})", paint):
        digits = found[1] if len(found[1]) == 6 else "".join(2 * digit for digit in found[1])
        return kind_of_colour([channel / 255 for channel in bytes.fromhex(digits)])
    if paint.startswith("rgb") and len(channels := re.findall(NUMBER, paint)) >= 3:
        return kind_of_colour([float(channel) / (100 if "%" in paint else 255) for channel in channels[:3]])
    return "water" if any(name in paint for name in BLUES) else SKIP if "green" in paint else ""


def _placed(mark: Mark, points: Floats) -> Floats:
    return np.asarray(points @ mark.matrix[:2, :2].T + mark.matrix[:2, 2])


def _strokes(mark: Mark, splines: list[Spline], page: list[float], unit: float, report: Report) -> Iterator[Stroke]:
    """With y up, from the foot of the page."""
    lines = [(_placed(mark, points) * (1, -1) + (0, page[1] + page[3]), closed) for points, closed in splines]
    lines = [(points, closed) for points, closed in lines if len(points) > 1]
    fill, edge = mark.paint.get("fill", "black"), mark.paint.get("stroke", "none")
    if not lines:
        report.skip("a line with no length", mark.id)
        return
    width = length_of(mark.paint.get("stroke-width", "1")) * np.sqrt(abs(np.linalg.det(mark.matrix[:2, :2])))
    if not all((np.abs(points) < MAX_NUMBER).all() for points, _ in lines) or not 0 <= width < MAX_NUMBER:
        report.skip("coordinates that are malformed, NaN or off the Earth", mark.id)
        return
    is_filled = fill != "none" and mark.tag != "line" and ("fill" in mark.paint or edge == "none")
    # A thin line's colour is only that of its pen.
    hint = _colour_kind(fill if is_filled else edge) if is_filled or width * unit >= LEAST_BAND_M else ""
    names = mark.names or ("",)
    width = 0.0 if edge == "none" or is_filled else float(width)
    if is_filled and len(lines) > 1:
        rings = [shapely.LinearRing(points) for points, _ in lines if len(points) > 2]
        for polygon in parts(shapely.build_area(shapely.union_all(rings)), POLYGON) if rings else ():
            outline, *holes = map(shapely.get_coordinates, shapely.get_rings(polygon))
            yield Stroke(mark.id, names, outline, True, 0.0, hint, tuple(holes))
        return
    for points, is_closed in lines:
        if mark.tag == "rect" and 0 < BACKDROP * page[2] * page[3] <= np.ptp(points, axis=0).prod():
            report.skip("an outline round other houses, such as a plot or a frame", mark.id)
        else:
            yield Stroke(mark.id, names, points, is_closed or (is_filled and len(points) > 2), width, hint)


def read_svg(text: str, options: Options, report: Report, read_curves: CurveReader) -> Site:
    document = Document(text, report)
    marks, page, unit = document.marks(), document.page, options.unit_m
    if unit is None:
        size = f"{page[2]:g} × {page[3]:g}"
        raise InputError(f"an SVG needs a scale: the metres to one of its units, of which the page has {size}")
    shapes = [mark for mark in marks if mark.tag != "text"]
    curves = read_curves([(mark.tag, mark.geometry) for mark in shapes])
    strokes = [stroke for pair in zip(shapes, curves, strict=True) for stroke in _strokes(*pair, page, unit, report)]
    labels = []
    for mark in (mark for mark in marks if mark.tag == "text"):
        x, y = _placed(mark, np.array([mark.geometry["x"], mark.geometry["y"]], float)).tolist()
        labels.append(Label(mark.geometry["text"], (x, page[1] + page[3] - y)))
    if not strokes:
        return assemble([], Site(), options, report)
    hues = [stroke.hint for stroke in strokes if stroke.is_closed]
    of_houses = {hue for hue in set(hues) if hues.count(hue) > max(len(hues), 4) / 2}
    strokes = [
        replace(stroke, hint="") if stroke.is_closed and stroke.hint in of_houses else stroke for stroke in strokes
    ]
    middle = np.median(np.concatenate([stroke.points for stroke in strokes]), axis=0) * unit
    if not is_on_earth(middle):
        raise InputError("a coordinate is NaN, infinite or off the Earth")
    frame = local_frame(*middle.tolist())
    placing = Frame((frame.origin[0] / unit, frame.origin[1] / unit), (unit, unit))
    return read_drawing(sort_strokes(strokes, options, report), labels, placing, frame, options, report)
