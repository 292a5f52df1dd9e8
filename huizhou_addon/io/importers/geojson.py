"""GeoJSON as it comes. A feature with one of our kinds is held to the site file's rules; the rest are interpreted."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame
from ...site.model import DWELLING, MAX_SIDE_M, SIDE_ROUNDING_M, Key, Site
from ..common.coordinates import GEOGRAPHIC_CODES, crs_code, frame_of
from ..native.site_reader import GEOMETRY_OF_KIND, check_document, given_id, kind_of, no_kind, parse_site
from ..native.site_words import CARRIED_KINDS, FORMAT_KEY, GEOMETRIES, KEYS_OF_KIND, respelled
from .assembler import Names, assemble, check_footprints, is_too_large
from .options import SKIP, Options
from .rectangles import corners, in_rows, wings
from .report import Report
from .shapes import Shape, in_frame, is_on_earth, polygon_of
from .tags import is_something_else, meaning_of, named_kind, tagged_kind
from .words import chosen_kind, kind_of_name

Feature = dict[str, Any]
_SINGLE = ("Point", "LineString", "Polygon")


@dataclass(frozen=True)
class _Piece:
    """One point, line or polygon, in the file's coordinates."""

    type: str
    rings: list[Floats]  # none, if they are malformed


def _collection(document: Any) -> Any:
    """A lone feature, a bare geometry or a list of either, as a FeatureCollection."""
    if isinstance(document, list) and document and all(isinstance(item, dict) for item in document):
        document = {"features": document}
    if not isinstance(document, dict):
        return document
    if document.get("type") == "Topology":
        raise InputError("TopoJSON cannot be read; save it as GeoJSON")
    if "spatialReference" in document and "geometryType" in document:
        raise InputError("Esri JSON cannot be read; save it as GeoJSON")
    if "features" not in document and document.get("type") in (*GEOMETRIES, "Feature"):
        outer = {name: document[name] for name in ("crs", "units") if name in document}
        document = {**outer, "features": [{name: value for name, value in document.items() if name not in outer}]}
    if isinstance(document.get("features"), list):
        document["features"] = [
            {"type": "Feature", "geometry": item} if isinstance(item, dict) and item.get("type") in GEOMETRIES else item
            for item in document["features"]
        ]
    return document


def _singles(geometry: Any) -> Iterator[dict[str, Any]]:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind == "GeometryCollection" and isinstance(geometry.get("geometries"), list):
        for member in geometry["geometries"]:
            yield from _singles(member)
    elif kind in _SINGLE:
        yield geometry
    elif kind in GEOMETRIES and isinstance(geometry.get("coordinates"), list):
        yield from ({"type": kind.removeprefix("Multi"), "coordinates": part} for part in geometry["coordinates"])


def _piece(single: dict[str, Any]) -> _Piece:
    kind, given = single["type"], single.get("coordinates")
    try:
        lines: Any = given if kind == "Polygon" else [given] if kind == "LineString" else [[given]]
        rings = [np.array([point[:2] for point in line], float) for line in lines]
    except (TypeError, ValueError, KeyError, OverflowError):
        return _Piece(kind, [])
    return _Piece(kind, rings if all(ring.shape[1:] == (2,) and is_on_earth(ring) for ring in rings) else [])


def _in_metres(geometry: Any, unit_m: float) -> None:
    def scaled(value: Any) -> Any:
        if isinstance(value, list):
            return [scaled(item) for item in value]
        return value * unit_m if type(value) in (int, float) and abs(value) < 1e300 else value

    if isinstance(geometry, dict):
        for member in geometry["geometries"] if isinstance(geometry.get("geometries"), list) else ():
            _in_metres(member, unit_m)
        if "coordinates" in geometry:
            geometry["coordinates"] = scaled(geometry["coordinates"])


def _with(feature: Feature, geometry: dict[str, Any], **properties: Any) -> Feature:
    return {"type": "Feature", "properties": {**feature["properties"], **properties}, "geometry": geometry}


def _house_outlines(piece: _Piece, frame: Frame) -> list[Any] | None:
    """The houses of a footprint that cannot be one, in the file's coordinates."""
    if piece.type != "Polygon" or not piece.rings or min(map(len, piece.rings)) < 4:
        return None
    outline, *holes = (in_frame(frame, ring) for ring in piece.rings)
    is_oversized = np.hypot(*np.diff(outline, axis=0).T).max() > MAX_SIDE_M + SIDE_ROUNDING_M
    if len(outline) <= 5 and not holes and not is_oversized:
        return None
    polygon = shapely.Polygon(outline, holes)
    found = wings(polygon) if polygon.is_valid and not is_too_large(polygon) else []
    if not found or (len(found) == 1 and max(found[0].width, found[0].depth) <= MAX_SIDE_M + SIDE_ROUNDING_M):
        return None
    rings = corners([house for wing in found for house in in_rows(wing)]) / frame.metres_per_unit + frame.origin
    return [{"type": "Polygon", "coordinates": [[*ring, ring[0]]]} for ring in rings.tolist()]


def _separated(feature: Feature, pieces: list[_Piece], frame: Frame, names: Names, report: Report) -> list[Feature]:
    """A feature of our own, as features of one geometry each. Anything wrong is left for the site file's checks."""
    kind, properties = kind_of(feature), feature["properties"]
    singles = list(_singles(feature.get("geometry")))
    if not singles or any(single["type"] != GEOMETRY_OF_KIND[kind] for single in singles):
        return [feature]
    is_plain = (
        kind == "house"
        and str(properties.get("template") or DWELLING).strip().lower() == DWELLING
        and not (properties.get("preset") or properties.get("exterior"))
    )
    geometries, is_split = [], False
    for single, piece in zip(singles, pieces, strict=True):
        outlines = _house_outlines(piece, frame) if is_plain else None
        geometries += outlines or [single]
        is_split |= outlines is not None
    if len(geometries) == 1:
        return [{**feature, "geometry": geometries[0]}]
    key = names.fresh(kind) if given_id(feature) is None else given_id(feature)
    shared: dict[str, Any] = {}
    pinned = properties.get("pinned") or []
    if kind == "house" and isinstance(pinned, list):
        family = properties.get("family")
        shared = {
            "family": key if family in (None, "") else family,
            "pinned": pinned + ["family"] * ("family" not in pinned),
        }
    if is_split:
        report.repair("a winged or oversized footprint, split into the houses of one family", str(key))
    else:
        report.repair("a multi-geometry, taken part by part", str(key))
    return [
        _with(feature, geometry, id=names.fresh(f"{key}.{number}"), **shared)
        for number, geometry in enumerate(geometries, 1)
    ]


def _foreign_kind(feature: Feature, pieces: list[_Piece], options: Options) -> str:
    properties = feature.get("properties") or {}
    layer = next((str(value) for name, value in properties.items() if name.lower() == "layer"), "")
    return (
        (chosen_kind(layer, options.layers) if options.layers else "")
        or tagged_kind(properties)
        or (SKIP if is_something_else(properties) else "")
        or named_kind(properties, is_line=all(piece.type == "LineString" for piece in pieces))
    )


def _foreign_id(feature: Feature, number: int) -> Key:
    properties = feature.get("properties") or {}
    for key in (given_id(feature), *(properties.get(name) for name in ("@id", "osm_id", "osm_way_id", "fid"))):
        if type(key) in (str, int) and key != "":
            return key  # type: ignore[return-value]
    return f"#{number}"


def _shapes(
    feature: Feature, name: Key, kind: str, pieces: list[_Piece], frame: Frame, report: Report
) -> Iterator[Shape]:
    """With no kind, a polygon is taken for a house and a line for a road."""
    properties = feature.get("properties") or {}
    if not pieces:
        report.skip("no geometry", name)
    for piece in pieces:
        its_kind = kind or ("house" if piece.type == "Polygon" else "road")
        if piece.type == "Point":
            report.skip("a point", name)
        elif kind == SKIP:
            report.skip("not a building, a road or water", name)
        elif not piece.rings:
            report.skip("coordinates that are malformed, NaN or off the Earth", name)
        elif (meaning := meaning_of(its_kind, properties, name, report)).kind != SKIP:
            rings = [in_frame(frame, ring) for ring in piece.rings]
            is_closed = len(rings[0]) > 3 and (rings[0][0] == rings[0][-1]).all()
            # Converters write a closed way as either type, so a tagged road that closes is a ring road.
            if its_kind == "road":
                is_area = piece.type == "Polygon" and not tagged_kind(properties)
            else:
                is_area = piece.type == "Polygon" or is_closed or its_kind != "water"
            if is_area:
                geometry = polygon_of(rings, name, report)
                if not is_closed and not geometry.is_empty:
                    report.repair("an outline that was not closed, closed", name)
            else:
                geometry = shapely.LineString(rings[0] if len(rings[0]) > 1 else None)
            is_guess = meaning.is_guess or not kind
            yield Shape(its_kind, name, geometry, meaning.width, is_guess, meaning.floors, properties)


def _has_forgotten_its_kind(feature: Feature, pieces: list[_Piece]) -> bool:
    ours = {"id", "kind", "name", *KEYS_OF_KIND["house"], *KEYS_OF_KIND["road"]}
    return ours.issuperset(feature.get("properties") or {}) and any(piece.type != "Point" for piece in pieces)


def _apply_units(document: dict[str, Any], options: Options) -> None:
    is_projected = "units" not in document and crs_code(document.get("crs")) not in GEOGRAPHIC_CODES
    if options.unit_m is not None and not is_projected:
        for feature in document["features"]:
            _in_metres(feature.get("geometry"), options.unit_m)
        document["units"] = "m"
        document.pop("crs", None)


def _foreign_kinds(
    features: list[Feature], pieces: list[list[_Piece]], options: Options, *, is_site_file: bool
) -> dict[int, str]:
    """What each feature that is not a site file's own stands for, by its place. Empty where nothing tells."""
    foreign, has_houses = {}, any(kind_of(feature) == "house" for feature in features)
    for index, feature in enumerate(features):
        given = kind_of(feature)
        if given in (*GEOMETRY_OF_KIND, *CARRIED_KINDS):
            continue
        kind = _foreign_kind(feature, pieces[index], options)
        if given:
            # Other programs have a `kind` too. In a site file, one that we do not know is carried unchanged.
            if (given == "building" and not has_houses) if is_site_file else kind not in ("", SKIP):
                foreign[index] = kind
        elif is_site_file and not tagged_kind(feature.get("properties") or {}):
            if _has_forgotten_its_kind(feature, pieces[index]):
                raise no_kind(feature, index + 1)
            foreign[index] = kind or SKIP
        else:
            foreign[index] = kind
    return foreign


def read_geojson(given: Any, options: Options, report: Report) -> Site:
    document = _collection(respelled(given))
    check_document(document)
    if options.unit_m is not None:
        _apply_units(document, options)
    features: list[Feature] = document["features"]
    is_site_file = FORMAT_KEY in document or any(kind_of(feature) in ("house", "road") for feature in features)
    check_footprints(sum(bool((feature.get("properties") or {}).get("building")) for feature in features))
    pieces = [[_piece(single) for single in _singles(feature.get("geometry"))] for feature in features]

    foreign = _foreign_kinds(features, pieces, options, is_site_file=is_site_file)
    _guess_the_rest(foreign, pieces, str(document.get("name", "")), report)

    kinds = [foreign.get(index, kind_of(feature)) for index, feature in enumerate(features)]
    frame = frame_of(document, _landmarks(kinds, pieces, is_site_file), options.unit_m)
    names = Names(str(given_id(feature)) for feature in features)
    ours: list[Feature] = []
    shapes: list[Shape] = []
    for index, feature in enumerate(features):
        if index in foreign:
            shapes += _shapes(feature, _foreign_id(feature, index + 1), foreign[index], pieces[index], frame, report)
        elif kinds[index] in GEOMETRY_OF_KIND:
            ours += _separated(feature, pieces[index], frame, names, report)
            check_footprints(len(ours) - len(features))
        else:
            ours.append(feature)
    site = parse_site({**document, "features": ours}, frame)
    return assemble(shapes, site, report) if shapes else site


def _guess_the_rest(foreign: dict[int, str], pieces: list[list[_Piece]], title: str, report: Report) -> None:
    """Among tagged houses, an untagged polygon is something else. Where nothing is tagged, the shape must tell."""
    untold = [index for index, kind in foreign.items() if not kind]
    told = set(foreign.values())
    for index in untold:
        shapes = {piece.type for piece in pieces[index]} - {"Point"}
        if shapes and all({"Polygon": "house", "LineString": "road"}[shape] in told for shape in shapes):
            foreign[index] = SKIP
        elif shapes and kind_of_name(title) in ("water", "road"):
            foreign[index] = kind_of_name(title)
        elif shapes:
            report.note(
                "features with no kind and no tags were taken by their shape: polygons as houses, lines as roads"
            )


def _landmarks(kinds: list[str], pieces: list[list[_Piece]], is_site_file: bool) -> Floats:
    """The points that place the site. In a map extract those are the houses', since a river may run for miles."""
    for wanted in (*([] if is_site_file else [("house",)]), ("", *GEOMETRY_OF_KIND), set(kinds)):
        rings = [
            piece.rings[0][: -1 if piece.type == "Polygon" else None]
            for kind, found in zip(kinds, pieces, strict=True)
            for piece in found
            if kind in wanted and piece.rings and (kind == "pailou" or piece.type != "Point" or is_site_file)
        ]
        if rings:
            return np.concatenate(rings)
    return np.zeros((0, 2))
