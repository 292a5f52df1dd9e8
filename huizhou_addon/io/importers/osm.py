"""OpenStreetMap extracts: XML, and the same elements in Overpass's JSON."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame
from ...site.model import LAND_USES, Site
from ...site.rings import Point
from ..common.coordinates import degree_frame
from ..common.markup import elements, folded_name
from .assembler import assemble
from .classifier import Classifier, Clues
from .footprints import check_footprints
from .options import SKIP, Options
from .report import Report
from .shapes import LINE, POLYGON, Shape, in_frame, parts, polygon_of
from .tags import STREAM_WIDTHS_M, meaning_of, tagged_kind, tagged_land

CREDIT = {"attribution": "© OpenStreetMap contributors, ODbL 1.0"}
MOST_MISSING = 0.25  # of an outline's nodes

Course = list[Point | None]  # a way's nodes, where the extract has them


@dataclass
class _Extract:
    nodes: dict[str, Point] = field(default_factory=dict)
    ways: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    relations: dict[str, Mapping[str, Any]] = field(default_factory=dict)

    def course(self, way: Mapping[str, Any]) -> Course:
        """Overpass may put the places on the way itself."""
        if places := _items(way, "geometry"):
            return [_place(place) for place in places]
        return [self.nodes.get(str(ref)) for ref in _items(way, "nodes")]


def _items(element: Mapping[str, Any], name: str) -> list[Any]:
    items = element.get(name)
    return items if isinstance(items, list) else []


def _tags(element: Mapping[str, Any]) -> dict[str, Any]:
    tags = element.get("tags")
    return tags if isinstance(tags, dict) else {}


def _place(node: Any) -> Point | None:
    try:
        longitude, latitude = float(node["lon"]), float(node["lat"])
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    return (longitude, latitude) if abs(longitude) <= 180 and abs(latitude) <= 90 else None


def _as_json(element: Any) -> dict[str, Any]:
    found: dict[str, Any] = {"type": folded_name(element), **element.attrib}
    if len(element) and found["type"] != "node":
        stops = [dict(stop.attrib) for stop in element.iterchildren("{*}nd")]
        found["nodes"] = [stop.get("ref") for stop in stops]
        found["geometry"] = stops if any("lat" in stop for stop in stops) else []
        found["tags"] = {tag.get("k", ""): tag.get("v", "") for tag in element.iterchildren("{*}tag")}
        found["members"] = [_as_json(member) for member in element.iterchildren("{*}member")]
    return found


def xml_elements(text: str) -> Iterator[dict[str, Any]]:
    for depth, element in elements(text):
        if depth == 1:
            yield _as_json(element)
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]


def _gather(found: Iterable[Any]) -> _Extract:
    extract, buildings = _Extract(), 0
    for element in found:
        # An editor's file keeps what its user has deleted.
        if not isinstance(element, dict) or element.get("action") == "delete" or element.get("visible") == "false":
            continue
        kind, key = element.get("type"), str(element.get("id"))
        if kind == "node" and (place := _place(element)):
            extract.nodes[key] = place
        elif kind in ("way", "relation"):
            known = extract.ways if kind == "way" else extract.relations
            # Overpass lists a relation's ways a second time, without their tags.
            if key not in known or _tags(element):
                known[key] = element
                buildings += "building" in _tags(element)
                check_footprints(buildings)
    return extract


def _present(course: Course) -> Floats:
    return np.array([place for place in course if place is not None]).reshape(-1, 2)


def _runs(course: Course, frame: Frame) -> list[Any]:
    """A line is not drawn across a gap, since the way may have gone anywhere."""
    runs = (_present(list(run)) for _, run in groupby(course, lambda place: place is None))
    return [shapely.LineString(in_frame(frame, run)) for run in runs if len(run) > 1]


def _way_geometry(kind: str, way: Mapping[str, Any], course: Course, frame: Frame, report: Report) -> Any:
    name, missing = f"w{way.get('id')}", course.count(None)
    is_stream = str(_tags(way).get("waterway")).lower() in STREAM_WIDTHS_M or (
        not tagged_kind(_tags(way)) and course[:1] != course[-1:]
    )
    is_line = kind == "road" or (kind == "water" and is_stream)
    if is_line:
        geometry = shapely.MultiLineString(_runs(course, frame))
    elif missing > MOST_MISSING * len(course) or (missing and len(set(course) - {None}) < 4):
        geometry = shapely.Polygon()
    else:
        geometry = polygon_of([in_frame(frame, _present(course))], name, report)
        if course and course[0] != course[-1] and not geometry.is_empty:
            report.repair("an outline that was not closed, closed", name)
    if missing and geometry.is_empty:
        report.skip("a way whose nodes are missing", name)
        return None
    if missing:
        report.repair("a way with some nodes missing, drawn without them", name)
    return geometry


def _member_ways(relation: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [item for item in _items(relation, "members") if isinstance(item, dict) and item.get("type") == "way"]


def _member_courses(relation: Mapping[str, Any], extract: _Extract) -> list[Course]:
    return [
        extract.course(member if member.get("geometry") else extract.ways.get(str(member.get("ref")), {}))
        for member in _member_ways(relation)
    ]


def _relation_geometry(name: str, courses: list[Course], frame: Frame, report: Report) -> Any:
    """Rings may be in several ways, in any order and direction. Roles are often wrong, so nesting makes the holes."""
    runs = [run for course in courses for run in _runs(course, frame)]
    lines = parts(shapely.line_merge(shapely.MultiLineString(runs)), LINE)
    area = shapely.MultiPolygon(parts(shapely.build_area(shapely.union_all(lines)), POLYGON) if lines else [])
    if area.is_empty:
        report.skip("a relation whose ways are missing or do not close", name)
        return None
    if not all(course and None not in course for course in courses):
        report.repair("a way with some nodes missing, drawn without them", name)
    return area


def _kind(tags: Mapping[str, Any], classifier: Classifier) -> str:
    """OpenStreetMap's own tags are exact, so no other word is weighed but the user's."""
    kind = classifier.chosen(Clues(attributes=tags)).kind if tags else ""
    return "" if kind == SKIP else kind or tagged_kind(tags) or tagged_land(tags)


def read_osm(found: Iterable[Any], options: Options, report: Report) -> Site:
    extract, classifier = _gather(found), Classifier(options, report)
    wanted: list[tuple[str, str, Mapping[str, Any], dict[str, Any], list[Course]]] = []
    outlined: set[tuple[str, str]] = set()
    for key, relation in extract.relations.items():
        tags, kind = _tags(relation), _kind(_tags(relation), classifier)
        if kind and tags.get("type") == "multipolygon":
            wanted.append((f"r{key}", kind, {}, tags, _member_courses(relation, extract)))
            outlined |= {(str(way.get("ref")), kind) for way in _member_ways(relation) if way.get("role") != "inner"}
        else:
            report.skip("not a building, a road or water", f"r{key}")
    for key, way in extract.ways.items():
        kind = _kind(_tags(way), classifier)
        if kind and (kind == "road" or (key, kind) not in outlined):
            wanted.append((f"w{key}", kind, way, _tags(way), [extract.course(way)]))
        elif _tags(way) and not kind:
            report.skip("not a building, a road or water", f"w{key}")

    landmarks = [item for item in wanted if item[1] == "house"] or [i for i in wanted if i[1] not in LAND_USES]
    places = _present([place for *_, courses in landmarks or wanted for course in courses for place in course])
    if wanted and not extract.nodes and not len(places):
        raise InputError("its ways have no nodes; export the extract with its nodes, or with `out geom`")
    frame = degree_frame(places) if len(places) else Frame()
    shapes = []
    for name, kind, way, tags, courses in wanted:
        meaning = meaning_of(kind, tags if way or kind != "road" else {**tags, "area": "yes"}, name, report)
        if meaning.kind != SKIP:
            geometry = (
                _way_geometry(kind, way, courses[0], frame, report)
                if way
                else _relation_geometry(name, courses, frame, report)
            )
            if geometry is not None:
                shapes.append(Shape(kind, name, geometry, *meaning[1:], properties=tags))
    return assemble(shapes, Site(frame=frame, extra=CREDIT), options, report)
