"""Make sense of GIS features. What was drawn in CAD and only converted is read as a drawing is."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame
from ...site.model import LAND_USES, Key, Site
from ..common.coordinates import MAX_SPAN_DEGREES, frame_of, is_overruled
from ..common.reference_systems import GEOGRAPHIC, WGS_84, System, system_of
from .assembler import assemble
from .classifier import UNKNOWN, Basis, Classifier, Clues, Ruling, label_of
from .drawings import Label, Stroke, drawn_shapes
from .footprints import PLOT_M2, check_footprints
from .layers import AREA, LINE_STRING, POINT, Feature, Layer, Piece, check_feature_count
from .options import SKIP, Options
from .report import Report
from .shapes import Shape, geometries, in_frame, polygon_of
from .storeys import storeys_of_label
from .tags import Meaning, is_described_line, meaning_of, tagged_kind
from .vocabulary import SHOP, YARD
from .words import is_edge, kind_of_noun

KM_PER_DEGREE = 111
BUILT_ON_M2 = 4.0


@dataclass(frozen=True)
class Ruled:
    id: Key
    feature: Feature
    ruling: Ruling


def usable_title(title: str, features: Sequence[Feature]) -> str:
    """A file of both lines and polygons holds more than its name says."""
    return title if len({piece.type for feature in features for piece in feature.pieces} - {POINT}) < 2 else ""


def clues_of(feature: Feature, title: str) -> Clues:
    is_line = all(piece.type == LINE_STRING for piece in feature.pieces)
    return Clues(feature.layers, feature.attributes, title, is_line)


def _kind_by_shape(piece: Piece, frame: Frame) -> str:
    """A closed line of a house's size is a house, and a longer one a ring road."""
    if piece.type == LINE_STRING and piece.is_closed:
        return "house" if shapely.Polygon(in_frame(frame, piece.rings[0])).area <= PLOT_M2 else "road"
    return "house" if piece.type == AREA else "road"


class _Sorter:
    """Sorts pieces into finished shapes, and the strokes and labels that need a drawing's reading."""

    def __init__(self, frame: Frame, marked: set[str], classifier: Classifier, report: Report) -> None:
        self._frame, self._marked, self._classifier, self._report = frame, marked, classifier, report
        self.shapes: list[Shape] = []
        self.parcels: list[Shape] = []
        self.strokes: dict[str, list[Stroke]] = defaultdict(list)
        self.labels: list[Label] = []

    def add(self, item: Ruled) -> None:
        if not item.feature.pieces:
            self._report.skip("no geometry", item.id)
        for piece in item.feature.pieces:
            if piece.type == POINT:
                self._add_point(item, piece)
            elif not self._classifier.admits(item.ruling, item.id):
                continue
            elif not piece.rings:
                self._report.skip("coordinates that are malformed, NaN or off the Earth", item.id)
            elif kind := item.ruling.shape_kind or self._guess(item, piece):
                meaning = meaning_of(kind, item.feature.attributes, item.id, self._report)
                if meaning.kind != SKIP:
                    self._add_piece(item, piece, meaning)

    def _add_point(self, item: Ruled, piece: Piece) -> None:
        text = label_of(item.feature.attributes)
        is_wanted = piece.rings and (item.ruling.kind, item.ruling.basis) != (SKIP, Basis.CHOICE)
        if is_wanted and (storeys_of_label(text) or kind_of_noun(text) == YARD):
            self.labels.append(Label(text, self._frame.to_local(*piece.rings[0][0])))
            self._report.note("points that give storeys or mark yards were read as labels")
        else:
            self._report.skip("a point", item.id)

    def _guess(self, item: Ruled, piece: Piece) -> str:
        """Among marked houses, an unmarked polygon is something else. Where none is marked, the shape must tell."""
        kind = _kind_by_shape(piece, self._frame)
        if kind in self._marked:
            self._report.skip("unmarked, where others of its shape are marked", item.id)
            return ""
        self._report.note("features that no word describes were taken by shape: outlines as houses, lines as roads")
        return kind

    def _add_piece(self, item: Ruled, piece: Piece, meaning: Meaning) -> None:
        ruling, kind, properties = item.ruling, meaning.kind, _properties(item)
        rings = [in_frame(self._frame, ring) for ring in piece.rings]
        if piece.type == LINE_STRING and len(rings[0]) > 1 and _is_drawn(item, kind):
            stroke = Stroke(item.id, (ruling.word,), rings[0], properties=properties, floors=meaning.floors)
            self.strokes[kind].append(stroke)
            return
        # Converters write a closed way as either type, so a tagged road that closes is a ring road.
        if kind == "road":
            is_area = piece.type == AREA and not tagged_kind(properties)
        else:
            is_area = piece.type == AREA or piece.is_closed or kind != "water"
        if is_area:
            geometry = polygon_of(rings, item.id, self._report)
            if not piece.is_closed and not geometry.is_empty:
                self._report.repair("an outline that was not closed, closed", item.id)
        else:
            geometry = shapely.LineString(rings[0] if len(rings[0]) > 1 else None)
        if kind == "boundary":
            is_guess = ruling.basis != Basis.CHOICE
        else:
            is_guess = meaning.is_guess or (kind == "house" and not ruling.kind)
        is_parcel = kind == "house" and (ruling.basis == Basis.LAND_USE or ruling.word.endswith(("宅基地", "用地")))
        shape = Shape(kind, item.id, geometry, meaning.width, is_guess, meaning.floors, properties)
        (self.parcels if is_parcel else self.shapes).append(shape)


def _properties(item: Ruled) -> Mapping[str, Any]:
    """A shop keeps the name of the layer that makes it one."""
    is_by_layer = item.ruling.basis == Basis.LAYER and (item.feature.layers or item.ruling.kind == SHOP)
    has_layer = any(name.lower() == "layer" for name in item.feature.attributes)
    return {**item.feature.attributes, **({"layer": item.ruling.word} if is_by_layer and not has_layer else {})}


def _is_drawn(item: Ruled, kind: str) -> bool:
    """Whether a line may be an edge, or a part of an outline, and not the whole thing."""
    ruling = item.ruling
    if kind in LAND_USES:
        return True
    if not ruling.kind or ruling.basis == Basis.TAGS:
        return False
    if kind not in ("road", "water") or is_edge(ruling.word):
        return True
    return ruling.basis != Basis.NAME and not is_described_line(item.feature.attributes)


def _unbuilt(parcels: list[Shape], shapes: list[Shape], report: Report) -> list[Shape]:
    """Land for homes stands for its houses only where the plan does not have those too."""
    houses, land = geometries([shape for shape in shapes if shape.kind == "house"]), geometries(parcels)
    parcel, house = shapely.STRtree(houses).query(land, "intersects")
    is_built = np.bincount(parcel, shapely.area(shapely.intersection(land[parcel], houses[house])), len(land))
    report.skip("land whose houses are drawn too", *(parcels[k].id for k in np.flatnonzero(is_built >= BUILT_ON_M2)))
    return [parcels[index] for index in np.flatnonzero(is_built < BUILT_ON_M2)]


def shapes_of(
    items: Sequence[Ruled], frame: Frame, classifier: Classifier, options: Options, report: Report
) -> list[Shape]:
    marked = {item.ruling.shape_kind for item in items if item.ruling.is_systematic and _has_extent(item.feature)}
    is_tagged = any(item.ruling.kind == "house" and item.ruling.basis == Basis.TAGS for item in items)
    sorter = _Sorter(frame, marked, classifier, report)
    for item in items:
        # Where buildings are tagged as such, what is only named as a school is its grounds.
        is_grounds = is_tagged and item.ruling.basis == Basis.NAME and item.ruling.shape_kind in ("house", UNKNOWN)
        sorter.add(replace(item, ruling=item.ruling._replace(kind=SKIP)) if is_grounds else item)
    classifier.conclude()
    shapes = drawn_shapes(sorter.strokes, sorter.labels, options, report, sorter.shapes)
    return shapes + _unbuilt(sorter.parcels, shapes, report)


def _has_extent(feature: Feature) -> bool:
    return any(piece.type != POINT for piece in feature.pieces)


def _outlines(items: Sequence[Ruled]) -> list[Floats]:
    """Those that place the site. In a map extract they are the houses', since a river may run for miles."""
    for wanted in (("house",), ("", "road", "water", "boundary"), None):
        rings = [
            piece.rings[0][: -1 if piece.type == AREA and piece.is_closed else None]
            for item in items
            if wanted is None or item.ruling.shape_kind in wanted
            for piece in item.feature.pieces
            if piece.rings and piece.type != POINT
        ]
        if rings:
            return rings
    return []


def _looks_geographic(rings: Sequence[Floats]) -> bool:
    """A plan in metres may lie as near the origin, but its things are not under a metre across."""
    is_on_globe = bool(rings) and all((np.abs(ring) <= 180).all() for ring in rings)
    return is_on_globe and bool(np.median([np.ptp(ring, axis=0).max() for ring in rings]) < 1)


def _in_one_system(layers: Sequence[tuple[Layer, list[Ruled]]], report: Report) -> tuple[str | None, list[Ruled]]:
    """The system that most of the houses are in, and the features of the layers that are in it."""
    weights: Counter[str | None] = Counter()
    for layer, items in layers:
        kinds = [item.ruling.shape_kind for item in items if _has_extent(item.feature)]
        land = sum(map(kinds.count, LAND_USES))
        weights[layer.crs] += 1000 * kinds.count("house") + len(kinds) - kinds.count(SKIP) - land + bool(land)
    crs = next((name for name, weight in weights.most_common() if name is not None and weight), None)
    kept = []
    for layer, items in layers:
        if crs is None or layer.crs == crs:
            agrees = True
        elif layer.crs is None:
            agrees = _looks_geographic(_outlines(items)) == (_system(crs).kind == GEOGRAPHIC)
        else:
            agrees = _system(layer.crs).agrees_with(_system(crs))
        if agrees:
            kept += items
        else:
            report.skip("on a layer in another coordinate system; export all in one", *[layer.name] * len(items))
    return crs, kept


def _member(crs: str) -> dict[str, Any]:
    return {"type": "name", "properties": {"name": crs}}


def _system(crs: str) -> System:
    return system_of(_member(crs))


def _placing(crs: str | None, rings: list[Floats], options: Options, report: Report) -> tuple[Frame, Site]:
    """What takes the file's coordinates to local metres, and the empty site that will go back to them."""
    points = np.concatenate(rings) if rings else np.zeros((0, 2))
    if crs is None and options.unit_m is None and _looks_geographic(rings):
        crs = f"EPSG:{WGS_84}"
        report.note("the coordinates were read as longitude and latitude")
    if crs is None or is_overruled(system := _system(crs), options.unit_m):
        if options.unit_m is None:
            report.advise("the file names no coordinate system, and metres were taken; give the units if that is wrong")
        unit = options.unit_m or 1.0
        frame = frame_of({"units": "m"}, points * unit)
        return Frame((frame.origin[0] / unit, frame.origin[1] / unit), (unit, unit)), Site(frame=frame)
    if system.kind == GEOGRAPHIC and rings and (span := np.ptp(points, axis=0).max()) > MAX_SPAN_DEGREES:
        if np.abs(points).max() > 360:
            raise InputError("it claims longitude and latitude, but its coordinates are far too large; give the units")
        raise InputError(
            f"it spans {span:.3g}°, about {span * KM_PER_DEGREE:.0f} km, and a site spans at most {MAX_SPAN_DEGREES}°; "
            "cut out the part that you need"
        )
    note_guessed_unit(system, report)
    name = crs if system.code is None or not system.is_listed else f"urn:ogc:def:crs:EPSG::{system.code}"
    # A code that we do not list would lose the unit that the text gives.
    members = {} if system.code == WGS_84 else {"crs": _member(name if _system(name).agrees_with(system) else crs)}
    frame = frame_of(members, points)
    return frame, Site(frame=frame, extra=members)


def note_guessed_unit(system: System, report: Report) -> None:
    if not system.is_listed:
        report.advise(f"the unit of {system.name} is not known, and metres were taken; give the units if that is wrong")


def read_layers(layers: Sequence[Layer], options: Options, report: Report) -> Site:
    """The name of a file's only layer is a title, which may well be that of a place."""
    check_feature_count(sum(len(layer.features) for layer in layers))
    classifier, ruled, count = Classifier(options, report), [], 0
    for layer in layers:
        own, title = ((), usable_title(layer.name, layer.features)) if len(layers) == 1 else ((layer.name,), "")
        features = [replace(feature, layers=(*feature.layers, *own)) for feature in layer.features]
        items = [
            Ruled(feature.key(number), feature, classifier.rule(clues_of(feature, title)))
            for number, feature in enumerate(features, count + 1)
        ]
        ruled.append((layer, items))
        count += len(items)
    crs, items = _in_one_system(ruled, report)
    check_footprints(sum(item.ruling.shape_kind == "house" and item.feature.has_area for item in items))
    placing, base = _placing(crs, _outlines(items), options, report)
    return assemble(shapes_of(items, placing, classifier, options, report), base, options, report)
