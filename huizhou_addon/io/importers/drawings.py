"""Make sense of a drawing: lines on named layers, and labels, as DXF and SVG have them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from ...site.frame import Frame
from ...site.model import DEFAULT_ROAD_WIDTH_M, MIN_ROAD_WIDTH_M, Key, Point, Site
from ...ties import settled_order
from .assembler import PLOT_M2, assemble, check_footprints
from .centre_lines import between_edges, is_road_like, mean_width
from .options import SKIP, Options
from .rectangles import LEAST_WING_M
from .report import Report, listed
from .shapes import LINE, POLYGON, Shape, geometries, in_frame, parts, polygon_of
from .streets import MAX_LENGTH_M
from .tags import STREAM_WIDTH_M
from .words import OPEN_GROUND, chosen_kind, is_centre_line, kind_of_name, storeys_of

NEARLY_CLOSED = 0.04  # the gap, against the length
SNAP_M = 0.3
WIDEST_M = {"road": 14.0, "water": 40.0}  # between two lines that are taken for its edges
LEAST_BAND_M = 1.0  # a line drawn this wide is a road, whatever its layer
LAYERS_SHOWN = 12


@dataclass(frozen=True)
class Stroke:
    id: Key
    names: tuple[str, ...]  # its layer, and whatever else may say what it is, the most telling first
    points: Floats
    is_closed: bool = False
    width: float = 0.0
    hint: str = ""  # the kind that its code or colour gives it
    holes: tuple[Floats, ...] = ()
    is_detail: bool = False  # by its survey code, though it shares the layer of the houses

    @property
    def gap(self) -> float:
        return float(np.hypot(*(self.points[0] - self.points[-1])))

    @property
    def is_outline(self) -> bool:
        if len(self.points) < 4:
            return self.is_closed and len(self.points) == 3
        return self.is_closed or self.gap <= NEARLY_CLOSED * np.hypot(*np.diff(self.points, axis=0).T).sum()


@dataclass(frozen=True)
class Label:
    text: str
    place: Point


def sort_strokes(strokes: list[Stroke], options: Options, report: Report) -> dict[str, list[Stroke]]:
    """By kind. Those under "" are on layers whose names say nothing, in a drawing that has no layer of houses."""
    known: dict[tuple[tuple[str, ...], str], tuple[str, str]] = {}
    by_kind: dict[str, list[Stroke]] = defaultdict(list)
    layers: dict[str, list[Key]] = defaultdict(list)
    for stroke in strokes:
        key = stroke.names, stroke.hint
        if key not in known:
            chosen = [(chosen_kind(name, options.layers), name) for name in stroke.names]
            named = [(kind_of_name(name), name) for name in stroke.names]
            known[key] = next((pair for pair in (*chosen, *named) if pair[0]), (stroke.hint, stroke.names[0]))
        kind, layer = known[key]
        if stroke.is_detail and kind != SKIP:
            report.skip("a wall, a step or another detail, by its survey code", stroke.id)
        elif kind == SKIP:
            report.skip("on a layer of other things", layer or stroke.id)
        else:
            by_kind[kind].append(stroke)
            layers[kind].append(layer or "-")
    for pattern in options.layers:
        if not any(chosen_kind(name, {pattern: SKIP}) for names, _ in known for name in names):
            report.note(f"nothing is on the layer {pattern!r}")
    if by_kind["house"]:
        report.skip("on a layer whose name does not say what it holds", *layers.pop("", []))
        by_kind[""] = []
    for kind, names in layers.items():
        if kind:
            report.note(f"taken as {kind}: layers {listed(names, LAYERS_SHOWN)}")
        else:
            report.note(f"no layer is named for houses, so outlines were taken from {listed(names, LAYERS_SHOWN)}")
    return by_kind


def _outline(stroke: Stroke, report: Report) -> Any:
    if not stroke.is_closed and stroke.gap > 0:
        report.repair("an outline that was not closed, closed", stroke.id)
    is_overshot = not stroke.is_closed and len(stroke.points) > 4 and stroke.gap < SNAP_M
    return polygon_of([stroke.points[:-1] if is_overshot else stroke.points, *stroke.holes], stroke.id, report)


def _line(stroke: Stroke) -> Any:
    return shapely.LineString(np.vstack([stroke.points, stroke.points[:1]]) if stroke.is_closed else stroke.points)


def _enclosed(strokes: list[Stroke], neighbours: Shapes, report: Report) -> list[tuple[Key, Any]]:
    """The faces that loose lines close, among themselves or against a neighbour's wall."""
    if not strokes:
        return []
    lines = np.array([_line(stroke) for stroke in strokes], dtype=object)
    beside = neighbours[np.unique(shapely.STRtree(neighbours).query(lines, "dwithin", distance=SNAP_M)[1])]
    walls = np.concatenate([lines, shapely.boundary(beside)])
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end, wall = shapely.STRtree(walls).query(ends, "dwithin", distance=SNAP_M)
    links = shapely.get_coordinates(shapely.shortest_line(ends[end], walls[wall])).reshape(-1, 2, 2)
    links = links[(links[:, 0] != links[:, 1]).any(axis=1)]
    # A little too long, so that each surely crosses.
    links[:, 1] += (links[:, 1] - links[:, 0]) / np.hypot(*(links[:, 1] - links[:, 0]).T)[:, None] * 0.005
    noded = shapely.union_all([*walls, *shapely.linestrings(links)], grid_size=0.001)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    faces = np.delete(faces, shapely.STRtree(beside).query(shapely.point_on_surface(faces), "within")[0])
    faces = faces[shapely.area(faces) >= 1.0]
    face, line = shapely.STRtree(lines).query(shapely.boundary(faces), "dwithin", distance=0.01)
    shared = shapely.length(shapely.intersection(lines[line], shapely.buffer(faces, 0.01, quad_segs=1)[face]))
    is_own = np.bincount(face, shared, len(faces)) >= shapely.length(faces) / 2
    used = is_own[face] & (shared > 0.05)
    report.skip("a line that encloses nothing", *(strokes[k].id for k in np.setdiff1d(range(len(lines)), line[used])))
    first = dict(zip(face[used][::-1].tolist(), line[used][::-1].tolist(), strict=True))
    found = [(strokes[line].id, faces[face]) for face, line in sorted(first.items(), key=lambda pair: pair[::-1])]
    report.repair("an outline in loose lines, joined", *(name for name, _ in found))
    return found


def _sky_wells(houses: list[Shape], tree: Any, labelled: set[int]) -> set[int]:
    """One or two bare outlines in a house, with room for its wings all round them."""
    polygons = tree.geometries
    outer, inner = tree.query(polygons, "contains_properly")
    is_well = shapely.distance(shapely.get_exterior_ring(polygons[outer]), polygons[inner]) >= LEAST_WING_M
    is_well &= np.bincount(outer, minlength=len(houses))[outer] <= 2
    is_well &= shapely.area(polygons[outer]) <= 25 * shapely.area(polygons[inner])
    return {index for index in inner[is_well].tolist() if index not in labelled and not houses[index].is_guess}


def _labelled(houses: list[Shape], labels: list[Label], report: Report) -> list[Shape]:
    """A label belongs to the smallest outline round it. A yard is cut out of the house that it lies in."""
    polygons = geometries(houses)
    tree = shapely.STRtree(polygons)
    label, house = tree.query(shapely.points(np.reshape([label.place for label in labels], (-1, 2))), "within")
    order = settled_order(-shapely.area(polygons)[house])
    texts: dict[int, list[str]] = defaultdict(list)
    for number, index in dict(zip(label[order].tolist(), house[order].tolist(), strict=True)).items():
        texts[index].append(labels[number].text.strip())
    houses, yards = list(houses), set()
    for index, said in texts.items():
        # A bare number may as well be a house number or a spot height, unless a structure stands beside it.
        marks = [count for text in said if not text.isdecimal() and (count := storeys_of(text))]
        numbers = [int(text) for text in said if marks and text.isdecimal() and len(text) == 1]
        names = [text for text in said if storeys_of(text) is None and text]
        if not marks and any(text.lower() in OPEN_GROUND for text in said):
            yards.add(index)
        else:
            properties = {**houses[index].properties, **({"label": " ".join(names)} if names else {})}
            houses[index] = replace(houses[index], floors=max(marks + numbers, default=None), properties=properties)
    yards |= _sky_wells(houses, tree, set(texts))
    for yard in sorted(yards):
        around = [index for index in tree.query(polygons[yard], "covered_by").tolist() if index != yard]
        for index in around:
            houses[index] = replace(houses[index], geometry=houses[index].geometry.difference(polygons[yard]))
        report.skip("a yard or a sky well", houses[yard].id)
    return [house for index, house in enumerate(houses) if index not in yards]


def _houses(strokes: list[Stroke], labels: list[Label], is_guess: bool, report: Report) -> list[Shape]:
    closed = [stroke for stroke in strokes if stroke.is_outline]
    houses = [
        Shape("house", stroke.id, _outline(stroke, report), is_guess=is_guess, properties=_layer(stroke))
        for stroke in closed
    ]
    check_footprints(int((shapely.area(geometries(houses)) >= 4).sum()))
    sound = geometries([house for house in houses if not house.geometry.is_empty and not is_guess])
    loose = _enclosed([stroke for stroke in strokes if not stroke.is_outline], sound, report)
    return _labelled(houses + [Shape("house", *face, is_guess=is_guess) for face in loose], labels, report)


def _layer(stroke: Stroke) -> dict[str, str]:
    return {"layer": stroke.names[0]} if stroke.names[0] else {}


def _is_surface(kind: str, polygon: Any, buildings: Any) -> bool:
    """A closed line on a layer of roads is a road's outline if it is thin, and else runs round a block."""
    if kind == "water" or polygon.is_empty:
        return True
    return mean_width(polygon) <= WIDEST_M[kind] and not len(buildings.query(polygon, "contains"))


def _ways(kind: str, strokes: list[Stroke], footprints: Shapes, report: Report) -> list[Shape]:
    """Roads or water: drawn as surfaces, as bands of a given width, as pairs of edges or as centre lines."""
    shapes, thin = [], []
    buildings = shapely.STRtree(shapely.centroid(footprints))
    usual = DEFAULT_ROAD_WIDTH_M if kind == "road" else STREAM_WIDTH_M
    for stroke in strokes:
        line, is_pond = _line(stroke), kind == "water" and stroke.is_outline
        if line.length > MAX_LENGTH_M:
            report.skip("a line longer than any site", stroke.id)
        elif stroke.width >= (LEAST_BAND_M if stroke.is_outline else MIN_ROAD_WIDTH_M) and not is_pond:
            shapes.append(Shape(kind, stroke.id, line, round(stroke.width, 3), properties=_layer(stroke)))
        elif any(map(is_centre_line, stroke.names)):
            shapes.append(Shape(kind, stroke.id, line, usual, True, properties=_layer(stroke)))
        elif stroke.is_outline and _is_surface(kind, polygon := _outline(stroke, report), buildings):
            shapes.append(Shape(kind, stroke.id, polygon, properties=_layer(stroke)))
        elif line.length > 0:
            thin.append((stroke, line))
        else:
            report.skip("a line with no length", stroke.id)
    surfaces, is_edge = between_edges([line for _, line in thin], footprints, WIDEST_M[kind])
    shapes += [Shape(kind, f"{kind} {number}", surface) for number, surface in enumerate(surfaces, 1)]
    shapes += [
        Shape(kind, stroke.id, line, usual, True, properties=_layer(stroke))
        for (stroke, line), paired in zip(thin, is_edge, strict=True)
        if not paired
    ]
    return _once(shapes, report)


def _once(shapes: list[Shape], report: Report) -> list[Shape]:
    """A line along a surface is its axis, or a scrap of its edge."""
    surfaces = shapely.STRtree(shapely.buffer(geometries([s for s in shapes if parts(s.geometry, POLYGON)]), SNAP_M))
    kept = []
    for shape in shapes:
        if shape.is_guess and parts(shape.geometry, LINE):
            under = shapely.union_all(surfaces.geometries[surfaces.query(shape.geometry)])
            if shape.geometry.intersection(under).length > shape.geometry.length / 2:
                report.skip("a line along a road or water that is already taken", shape.id)
                continue
        kept.append(shape)
    return kept


def _is_band(stroke: Stroke) -> bool:
    """Whether it is a road by its looks alone."""
    if not stroke.is_outline:
        return stroke.width >= LEAST_BAND_M
    polygon = shapely.Polygon(stroke.points, stroke.holes)
    return polygon.area > 0 and mean_width(polygon) >= LEAST_BAND_M and is_road_like(polygon)


def _boundaries(strokes: list[Stroke], options: Options, report: Report) -> list[Shape]:
    is_guess = "boundary" not in options.layers.values()
    found = [(stroke.id, _outline(stroke, report)) for stroke in strokes if stroke.is_outline]
    found += _enclosed([stroke for stroke in strokes if not stroke.is_outline], geometries([]), report)
    return [Shape("boundary", name, polygon, is_guess=is_guess) for name, polygon in found]


def read_drawing(
    by_kind: dict[str, list[Stroke]],
    labels: list[Label],
    placing: Frame,
    frame: Frame,
    options: Options,
    report: Report,
) -> Site:
    """`placing` takes the drawing's units to local metres, and `frame` is what the site keeps."""

    def placed(kind: str) -> list[Stroke]:
        return [
            replace(
                stroke,
                points=in_frame(placing, stroke.points),
                width=stroke.width * placing.metres_per_unit[1],
                holes=tuple(in_frame(placing, hole) for hole in stroke.holes),
            )
            for stroke in by_kind[kind]
        ]

    labels = [Label(label.text, placing.to_local(*label.place)) for label in labels]
    unnamed = placed("")
    is_band = [_is_band(stroke) for stroke in unnamed]
    bands = [stroke for stroke, band in zip(unnamed, is_band, strict=True) if band]
    rest = [stroke for stroke, band in zip(unnamed, is_band, strict=True) if not band]
    houses = _houses(placed("house") or rest, labels, not by_kind["house"], report)
    footprints = geometries([house for house in houses if not house.is_guess or house.geometry.area < PLOT_M2])
    roads = _ways("road", placed("road") + bands, footprints, report)
    water = _ways("water", placed("water"), footprints, report)
    return assemble(
        houses + roads + water + _boundaries(placed("boundary"), options, report), Site(frame=frame), report
    )
