"""GeoJSON as it comes. A feature with one of our kinds is held to the site file's rules; the rest are interpreted."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...site.frame import Frame
from ...site.model import DWELLING, LAND_USES, MIN_SIDE_M, Key, Site
from ...site.outlines import corner_count
from ...site.rings import MAX_CORNERS
from ..common.coordinates import frame_of, is_overruled
from ..common.reference_systems import system_of
from ..native.landscape_member import parted, why_not_taken
from ..native.landscape_records import places_in
from ..native.site_reader import GEOMETRY_OF_KIND, check_document, given_id, kind_of, no_kind, parse_site
from ..native.site_words import CARRIED_KINDS, FORMAT_KEY, GEOMETRIES, KEYS_OF_KIND, is_before_landscapes, respelled
from .assembler import Names, assemble
from .classifier import UNKNOWN, Classifier, Ruling
from .compounds import is_oversized
from .features import Ruled, clues_of, note_guessed_unit, shapes_of, usable_title
from .footprints import check_footprints, is_too_large
from .house_outlines import rectangular_outlines, whole_outlines
from .layers import AREA, LINE_STRING, POINT, Feature, Piece
from .options import SKIP, Options
from .other_formats import cannot_read
from .report import Report, listed
from .shapes import Shape, in_frame
from .tags import tagged_kind

Member = dict[str, Any]  # any object of the JSON
_SINGLE = (POINT, LINE_STRING, AREA)


def _collection(document: Any) -> Any:
    """A lone feature, a bare geometry or a list of either, as a FeatureCollection."""
    if isinstance(document, list) and document and all(isinstance(item, dict) for item in document):
        document = {"features": document}
    if not isinstance(document, dict):
        return document
    if document.get("type") == "Topology":
        raise cannot_read("TopoJSON", "GeoJSON")
    if "spatialReference" in document and "geometryType" in document:
        raise cannot_read("Esri JSON", "GeoJSON")
    if document.get("type") == "CityJSON":
        raise cannot_read("CityJSON", "GeoPackage")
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


def _piece(single: Member) -> Piece:
    kind, given = single["type"], single.get("coordinates")
    lines: Any = given if kind == AREA else [given] if kind == LINE_STRING else [[given]]
    return Piece.of(kind, lines)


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


def _with(feature: Member, geometry: dict[str, Any], **properties: Any) -> Member:
    return {"type": "Feature", "properties": {**feature["properties"], **properties}, "geometry": geometry}


def _house_outlines(piece: Piece, key: Key, frame: Frame, in_rectangles: bool, report: Report) -> list[Member] | None:
    """The houses of a polygon that cannot be one as it is, or that the user wants cut up, in the file's coordinates."""
    if piece.type != AREA or not piece.rings or min(map(len, piece.rings)) < 4:
        return None
    outline, *holes = (in_frame(frame, ring) for ring in piece.rings)
    polygon = shapely.Polygon(outline, holes)
    if not polygon.is_valid or polygon.area < MIN_SIDE_M**2 or is_too_large(polygon):
        return None
    is_cut = in_rectangles and (corner_count(polygon) > 4 or is_oversized(polygon))
    if not is_cut and not is_oversized(polygon) and corner_count(polygon) <= MAX_CORNERS:
        return None
    (found,) = (rectangular_outlines if is_cut else whole_outlines)([Shape("house", key, polygon)], report)
    placed = shapely.transform(found, lambda points: points / frame.metres_per_unit + frame.origin) if found else []
    return [json.loads(shapely.to_geojson(house)) for house in placed] or None


def _separated(
    feature: Member, pieces: list[Piece], frame: Frame, names: Names, in_rectangles: bool, report: Report
) -> list[Member]:
    """A feature of our own, as features of one geometry each. Anything wrong is left for the site file's checks."""
    kind, properties = kind_of(feature), feature["properties"]
    singles = list(_singles(feature.get("geometry")))
    if not singles or any(single["type"] != GEOMETRY_OF_KIND.get(kind, AREA) for single in singles):
        return [feature]
    is_plain = (
        kind == "house"
        and str(properties.get("template") or DWELLING).strip().lower() == DWELLING
        and not (properties.get("preset") or properties.get("exterior"))
    )
    geometries = []
    for single, piece in zip(singles, pieces, strict=True):
        outlines = (
            _house_outlines(piece, str(given_id(feature) or kind), frame, in_rectangles, report) if is_plain else None
        )
        geometries += outlines or [single]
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
    if len(singles) > 1:
        report.repair("a multi-geometry, taken part by part", str(key))
    return [
        _with(feature, geometry, id=names.fresh(f"{key}.{number}"), **shared)
        for number, geometry in enumerate(geometries, 1)
    ]


def _has_forgotten_its_kind(feature: Feature) -> bool:
    ours = {"id", "kind", "name", *KEYS_OF_KIND["house"], *KEYS_OF_KIND["road"]}
    return ours.issuperset(feature.attributes) and any(piece.type != POINT for piece in feature.pieces)


def _apply_units(document: Member, options: Options, report: Report) -> None:
    system = None if "units" in document else system_of(document.get("crs"))
    if options.unit_m is not None and (system is None or is_overruled(system, options.unit_m)):
        for member in document["features"]:
            _in_metres(member.get("geometry"), options.unit_m)
        document["units"] = "m"
        document.pop("crs", None)
    elif options.unit_m is None and system is not None:
        note_guessed_unit(system, report)


def _feature(member: Member) -> Feature:
    pieces = [_piece(single) for single in _singles(member.get("geometry"))]
    return Feature(member.get("properties") or {}, pieces, id=given_id(member))


def _foreign(
    members: list[Member], features: list[Feature], title: str, classifier: Classifier, *, is_site_file: bool
) -> Iterator[tuple[int, Ruling]]:
    """Each feature that is not a site file's own, by its place, with what it stands for."""
    has_houses = any(kind_of(member) == "house" for member in members)
    has_ours = any(kind_of(member) in GEOMETRY_OF_KIND for member in members)
    for index, (member, feature) in enumerate(zip(members, features, strict=True)):
        given, clues = kind_of(member), clues_of(feature, title)
        if (choice := classifier.chosen(clues)).kind not in ("", given):
            yield index, choice
        elif given in (*GEOMETRY_OF_KIND, *CARRIED_KINDS) or (given in LAND_USES and (is_site_file or has_ours)):
            continue
        elif given and (is_site_file or has_ours):
            # Other programs have a `kind` too. Among our own, one that we do not know is carried unchanged.
            ruling = classifier.rule(clues)
            if (given == "building" and not has_houses) if is_site_file else ruling.kind not in ("", SKIP, UNKNOWN):
                yield index, ruling
        elif is_site_file and not tagged_kind(feature.attributes):
            if _has_forgotten_its_kind(feature):
                raise no_kind(member, index + 1)
            ruling = classifier.rule(clues)
            yield index, ruling if ruling.kind else Ruling(SKIP)
        else:
            yield index, classifier.rule(clues)


def _landmarks(kinds: list[str], features: list[Feature], is_site_file: bool) -> Floats:
    """The points that place the site. In a map extract those are the houses', since a river may run for miles."""
    for wanted in (*([] if is_site_file else [("house",)]), ("", *GEOMETRY_OF_KIND), set(kinds)):
        rings = [
            piece.rings[0][: -1 if piece.type == AREA else None]
            for kind, feature in zip(kinds, features, strict=True)
            for piece in feature.pieces
            if kind in wanted and piece.rings and (kind == "pailou" or piece.type != POINT or is_site_file)
        ]
        if rings:
            return np.concatenate(rings)
    return np.zeros((0, 2))


def _own_site(
    document: Member, own: list[tuple[Member, Feature]], frame: Frame, options: Options, report: Report
) -> Site:
    in_rectangles = options.rectangles and FORMAT_KEY not in document
    if options.rectangles and not in_rectangles:
        report.note("a site file's own houses are never cut into rectangles")
    names, members = Names(str(given_id(member)) for member in document["features"]), list[Member]()
    ours = (*GEOMETRY_OF_KIND, *(() if is_before_landscapes(document) else LAND_USES))
    for member, feature in own:
        if kind_of(member) in ours:
            members += _separated(member, feature.pieces, frame, names, in_rectangles, report)
            check_footprints(len(members) - len(own))
        else:
            members.append(member)
    site = parse_site({**document, "features": members}, frame)
    if carried := [
        given_id(other) or kind_of(other) for other in map(dict, site.others) if kind_of(other) in LAND_USES
    ]:
        report.note(f"kept as they are, and not used as land, since each is not one plain polygon: {listed(carried)}")
    if reason := why_not_taken(document):
        report.note(f"the member landscape is kept as your own, and not used: {reason}")
    return site


def read_geojson(given: Any, title: str, options: Options, report: Report) -> Site:
    document = _collection(respelled(given))
    check_document(document)
    _apply_units(document, options, report)
    members: list[Member] = document["features"]
    is_site_file = FORMAT_KEY in document or any(kind_of(member) in ("house", "road") for member in members)
    check_footprints(sum(bool((member.get("properties") or {}).get("building")) for member in members))
    features, classifier = [_feature(member) for member in members], Classifier(options, report)
    title = "" if is_site_file else usable_title(str(document.get("name") or title), features)
    foreign = dict(_foreign(members, features, title, classifier, is_site_file=is_site_file))
    kinds = [foreign[index].shape_kind if index in foreign else kind_of(member) for index, member in enumerate(members)]
    landmarks = _landmarks(kinds, features, is_site_file)
    frame = frame_of(document, landmarks if len(landmarks) else places_in(parted(document)[0]))
    own = [pair for index, pair in enumerate(zip(members, features, strict=True)) if index not in foreign]
    base = _own_site(document, own, frame, options, report)
    items = [Ruled(features[index].key(index + 1), features[index], ruling) for index, ruling in foreign.items()]
    if not items or not (shapes := shapes_of(items, frame, classifier, options, report)):
        return base
    site = assemble(shapes, base, options, report)
    return replace(site, extra=base.extra) if is_site_file else site
