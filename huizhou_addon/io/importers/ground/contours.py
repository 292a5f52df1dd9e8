"""Contour lines and spot heights, from a DXF drawing or from the layers of a GIS."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from ...common.reference_systems import system_of
from ...common.tables import number_in, plain
from ..dxf import LENGTHS_M, header_unit
from ..dxf_document import load_dxf, reading_dxf
from ..dxf_entities import CURVE_ERROR, MAX_COORDINATE, MAX_ENTITIES, unescaped
from ..layers import Feature, Layer
from ..options import Options
from ..report import Report, listed
from ..words import is_of_heights, kind_of_class
from .heights import Scatter
from .point_lists import HEIGHT

CURVES = ("LWPOLYLINE", "POLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
MOST_BLOCK_DEPTH = 4
NAMES_SHOWN = 8
_HEIGHT_COLUMN = re.compile(f"contour(?:elev?|val(?:ue)?)?|bsgc|gc|gcz|gaocheng|等高线|等高值|level|{HEIGHT}")


def _curve(entity: Any) -> Floats:
    from ezdxf.path import make_path

    if entity.dxftype() == "LWPOLYLINE" and not entity.has_arc and entity.dxf.extrusion == (0, 0, 1):
        points = np.array(entity.get_points("xy")).reshape(-1, 2)
        points = np.vstack([points, points[:1]]) if entity.closed else points
        return np.column_stack([points, np.full(len(points), entity.dxf.elevation)])
    path = make_path(entity)
    controls = np.array([point.xyz for point in path.control_vertices()]).reshape(-1, 3)
    if not path.has_curves or not (np.abs(controls) < MAX_COORDINATE).all():
        return controls
    error = max(CURVE_ERROR / 4 * np.ptp(controls, axis=0).max(), 1e-9 * np.abs(controls).max(), 1e-12)
    return np.array([point.xyz for point in path.flattening(error, segments=2)])


def _lines_of(entity: Any) -> list[Floats]:
    """A block, such as the symbol of a spot height, is the point where it stands."""
    kind = entity.dxftype()
    if kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
        points = [vertex.dxf.location for vertex in entity.vertices if not vertex.is_face_record]
    elif kind in CURVES:
        return [_curve(entity)]
    elif kind == "3DFACE":
        return [np.array([point.xyz for point in entity.wcs_vertices(close=True)])]
    elif kind == "INSERT":
        points = [entity.ocs().to_wcs(entity.dxf.insert)]
    else:
        points = [entity.dxf.location] if kind == "POINT" else []
    return [np.array([point.xyz]) for point in points]


def _unpacked(entities: Iterable[Any], layer: str = "0", depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Each with its layer. A block that stands at no height may hold a whole survey."""
    for entity in entities:
        own = layer if entity.dxf.get("layer", "0") == "0" else unescaped(entity.dxf.layer)
        yield own, entity
        is_block = entity.dxftype() == "INSERT" and not entity.dxf.insert.z and entity.block() is not None
        if is_block and depth < MOST_BLOCK_DEPTH and _has_heights(entity.block()):
            yield from _unpacked(entity.virtual_entities(), own, depth + 1)


def _has_heights(block: Any) -> bool:
    return any(each.dxftype() == "INSERT" or any(line[:, 2].any() for line in _lines_of(each)) for each in block)


def _of_ground(layers: dict[str, list[Floats]], report: Report) -> Scatter:
    """Layers that are named for heights, or else all with heights that are not of houses."""
    raised = [name for name, lines in layers.items() if any(line[:, 2].any() for line in lines)]
    names = [name for name in raised if is_of_heights(name)] or [n for n in raised if kind_of_class(n) != "house"]
    if not names:
        raise InputError("none of its lines or points has a height; give each contour its elevation")
    report.note(f"heights were taken from {listed([*names], NAMES_SHOWN)}")
    report.skip("a layer whose heights may not be the ground's", *(name for name in raised if name not in names))
    return Scatter.of_lines([line for name in names for line in layers[name]])


def read_drawn_heights(raw: bytes, report: Report) -> Scatter:
    """Hidden layers count, since contours are often turned off to see the plan."""
    layers: dict[str, list[Floats]] = defaultdict(list)
    with reading_dxf():
        document = load_dxf(raw, Options(), report)
        for count, (layer, entity) in enumerate(_unpacked(document.modelspace())):
            if count > MAX_ENTITIES:
                raise InputError(f"with its blocks unpacked it has more than {MAX_ENTITIES} entities")
            is_bare_block = entity.dxftype() == "INSERT" and not entity.dxf.insert.z
            layers[layer] += [] if is_bare_block else [line for line in _lines_of(entity) if len(line)]
        header = header_unit(document, raw)
    return replace(_of_ground(layers, report), drawing_unit=LENGTHS_M[header or "m"])


def _height(feature: Feature, column: str) -> float:
    height = number_in(str(feature.attributes.get(column, "")))
    return np.nan if height is None else height


def _height_column(features: Sequence[Feature]) -> str | None:
    """A converter may leave one that is all zeros."""
    names = dict.fromkeys(name for feature in features[:1000] for name in feature.attributes)
    fitting = (name for name in names if _HEIGHT_COLUMN.fullmatch(plain(name)))
    return next((name for name in fitting if any(abs(_height(feature, name)) > 0 for feature in features)), None)


def _layer_lines(layer: Layer) -> Iterator[Floats]:
    column = _height_column(layer.features)
    for feature in layer.features:
        rings = [ring for piece in feature.pieces for ring in piece.rings]
        if column is not None:
            yield from (np.column_stack([ring, np.full(len(ring), _height(feature, column))]) for ring in rings)
        else:
            yield from feature.raised


def read_layer_heights(layers: Sequence[Layer], report: Report) -> Scatter:
    """By a column of heights, or else by the third coordinate."""
    lines = [[line for line in _layer_lines(layer) if len(line)] for layer in layers]
    ranked = sorted(zip(layers, lines, strict=True), key=lambda pair: (not is_of_heights(pair[0].name), -len(pair[1])))
    crs, kept = next((layer.crs for layer, own in ranked if own), None), defaultdict[str, list[Floats]](list)
    for layer, own in ranked:
        if layer.crs is None or crs is None or system_of(layer.crs).agrees_with(system_of(crs)):
            kept[layer.name] += own
        elif own:
            report.skip("on a layer in another coordinate system; export all in one", layer.name)
    return replace(_of_ground(kept, report), crs=crs)
