"""A DXF drawing's entities as strokes and labels, with every block put in its place."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from .classifier import chosen_kind
from .drawings import Label, Stroke
from .land_use import kind_of_code
from .options import SKIP, Options
from .report import Report
from .shapes import POLYGON, parts

MAX_BLOCK_DEPTH = 16
MAX_ENTITIES = 1_000_000
MAX_POINTS = 20_000_000
MAX_COORDINATE = 1e12
CURVE_ERROR = 0.002  # against the size of the curve
CURVES = ("LWPOLYLINE", "POLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE")
FILLS = ("HATCH", "MPOLYGON")
TEXTS = ("TEXT", "MTEXT", "ATTRIB")


@dataclass
class Content:
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def unescaped(text: str) -> str:
    """Older files write other scripts as `\\U+7816` or `\\M+5D7A9`."""
    if "\\" not in text:
        return text
    from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

    return str(decode_mif_to_unicode(decode_dxf_unicode(text)))


def _survey_hint(entity: Any) -> str:
    """CASS, which most Chinese surveys are drawn in, gives each entity the code of what it stands for."""
    if not entity.xdata or not entity.has_xdata("SOUTH"):
        return ""
    code = next((str(tag.value) for tag in entity.get_xdata("SOUTH") if tag.code == 1000), "")
    return kind_of_code("south", code)


def _flattened(path: Any) -> Floats:
    controls = np.array([(point.x, point.y) for point in path.control_vertices()]).reshape(-1, 2)
    if not path.has_curves or not (np.abs(controls) < MAX_COORDINATE).all():
        return controls
    error = max(CURVE_ERROR * np.ptp(controls, axis=0).max(), 1e-9 * np.abs(controls).max(), 1e-12)
    return np.array([(point.x, point.y) for point in path.flattening(error, segments=2)])


def _curve(entity: Any) -> tuple[Floats, bool, float]:
    """Its points, whether it is closed, and its width."""
    from ezdxf.path import make_path

    kind, width = entity.dxftype(), 0.0
    if kind == "LWPOLYLINE":
        rows = np.array(entity.get_points("xyseb")).reshape(-1, 5)
        width = entity.dxf.const_width or (float(np.median(rows[:, 2:4])) if rows[:, 2:4].any() else 0.0)
        if not rows[:, 4].any() and entity.dxf.extrusion == (0, 0, 1):
            return rows[:, :2], entity.closed, width
    elif kind == "POLYLINE":
        width = entity.dxf.default_start_width
    path = make_path(entity)
    return _flattened(path), bool(path.is_closed), width


def _filled(entity: Any) -> Iterator[list[Floats]]:
    """Each outline of a hatch, with its holes."""
    from ezdxf.path import from_hatch

    rings = [_flattened(part) for path in from_hatch(entity) for part in path.sub_paths()]
    lines = [shapely.LinearRing(ring) for ring in rings if len(ring) > 3 and (np.abs(ring) < MAX_COORDINATE).all()]
    for polygon in parts(shapely.build_area(shapely.union_all(lines)), POLYGON):
        yield [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]


def _label(entity: Any) -> Label:
    text, place = unescaped(entity.plain_text()), entity.dxf.insert
    if entity.dxftype() != "MTEXT":
        if (entity.dxf.halign or entity.dxf.valign) and entity.dxf.hasattr("align_point"):
            place = entity.dxf.align_point
        else:
            # Its corner may lie outside a small house, so take the middle of the first character.
            half = entity.dxf.height / 2
            place = place + type(place)(half, half).rotate_deg(entity.dxf.rotation)
        place = entity.ocs().to_wcs(place)
    return Label(text, (place.x, place.y))


class Unpacker:
    """Reads each block once, however often it is inserted."""

    def __init__(self, document: Any, options: Options, report: Report) -> None:
        self._document, self._report = document, report
        self._blocks: dict[str, Content] = {}
        self._sizes: dict[str, tuple[int, int]] = {}
        self._points = 0
        self._hidden = {
            layer.dxf.name.lower()
            for layer in document.layers
            if (layer.is_off() or layer.is_frozen())
            and not chosen_kind([unescaped(layer.dxf.name)], options.layers).kind
        }

    def unpack(self) -> Content:
        self._measure(self._document.modelspace(), ())
        return self._read(self._document.modelspace())

    def _measure(self, entities: Iterable[Any], within: tuple[str, ...]) -> tuple[int, int]:
        """How many entities these come to, and how deep their blocks go. Refuses before anything is copied."""
        count = depth = 0
        for entity in entities:
            count += 1
            if entity.dxftype() == "INSERT" and (block := self._block(entity)) is not None:
                name = block.name
                if name in within:
                    raise InputError(f"the block {unescaped(name)!r} contains itself")
                if name not in self._sizes and len(within) < MAX_BLOCK_DEPTH:
                    self._sizes[name] = self._measure(block, (*within, name))
                size, levels = self._sizes.get(name, (0, MAX_BLOCK_DEPTH))
                count, depth = count + max(size, 1) * max(entity.mcount, 1), max(depth, levels + 1)
            if depth > MAX_BLOCK_DEPTH:
                raise InputError(f"its blocks are nested more than {MAX_BLOCK_DEPTH} deep")
            if count > MAX_ENTITIES:
                raise InputError(f"with its blocks unpacked it has more than {MAX_ENTITIES} entities")
        return count, depth

    def _block(self, insert: Any) -> Any:
        return self._document.blocks.get(insert.dxf.name) if insert.dxf.hasattr("name") else None

    def _read(self, entities: Iterable[Any]) -> Content:
        content = Content()
        for number, entity in enumerate(entities, 1):
            name = entity.dxf.handle or f"#{number}"
            try:
                self._add(entity, name, content)
            except InputError:
                raise
            except (ArithmeticError, ValueError, TypeError, IndexError, RecursionError):
                self._report.skip("coordinates that are malformed, NaN or off the Earth", name)
        return content

    def _add(self, entity: Any, name: str, content: Content) -> None:
        kind = entity.dxftype()
        if kind not in (*CURVES, *FILLS, *TEXTS, "INSERT") or (
            kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)
        ):
            self._report.skip("not a line, an outline or a label", kind)
            return
        layer = unescaped(entity.dxf.layer)
        if entity.dxf.layer.lower() in self._hidden or entity.dxf.invisible:
            self._report.skip("hidden in the drawing", layer)
        elif kind in TEXTS:
            content.labels.append(_label(entity))
        elif kind == "INSERT":
            content.labels += map(_label, entity.attribs)
            self._insert(entity, name, layer, content)
        elif kind in FILLS:
            for outline, *holes in _filled(entity):
                content.strokes.append(Stroke(name, (layer,), outline, True, holes=tuple(holes)))
        else:
            points, is_closed, width = _curve(entity)
            if len(points) < 2 or not (np.abs(points) < MAX_COORDINATE).all():
                raise ValueError(name)
            # Some programs write -1 for no width, and no width can spoil a sound outline.
            width = width if 0 <= width < MAX_COORDINATE else 0.0
            hint = _survey_hint(entity)
            content.strokes.append(Stroke(name, (layer,), points, is_closed, width, hint, is_detail=hint == SKIP))

    def _insert(self, entity: Any, name: str, layer: str, content: Content) -> None:
        block = self._block(entity)
        if block is None or block.block.is_xref:
            self._report.skip("a block that is not in the file", unescaped(entity.dxf.name or name))
            return
        if block.name not in self._blocks:
            self._blocks[block.name] = self._read(block)
        inner, title, hint = self._blocks[block.name], unescaped(block.name), _survey_hint(entity)
        self._points += sum(len(stroke.points) for stroke in inner.strokes) * entity.mcount
        if self._points > MAX_POINTS:
            raise InputError(f"with its blocks unpacked it has more than {MAX_POINTS} points")
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            matrix = np.array(list(copy.matrix44().rows()))
            if not (np.abs(matrix) < MAX_COORDINATE).all():
                raise ValueError(name)
            turn, shift = matrix[:2, :2], matrix[3, :2]
            scale = float(np.sqrt(abs(np.linalg.det(turn))))
            content.labels += [Label(label.text, tuple(label.place @ turn + shift)) for label in inner.labels]
            content.strokes += [
                replace(
                    stroke,
                    id=name,
                    # What a block draws on layer 0 takes the layer of its insert.
                    names=(*(own for own in stroke.names if own != "0"), layer, title)
                    if stroke.names[0] != "0"
                    else (layer, *stroke.names[1:], title),
                    points=stroke.points @ turn + shift,
                    width=stroke.width * scale,
                    is_detail=stroke.is_detail or bool(hint),
                    holes=tuple(hole @ turn + shift for hole in stroke.holes),
                )
                for stroke in inner.strokes
            ]
