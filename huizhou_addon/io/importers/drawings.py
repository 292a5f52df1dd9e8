"""Make sense of a drawing: lines on named layers, and labels, as DXF and SVG have them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from ...site.frame import Frame
from ...site.model import DEFAULT_ROAD_WIDTH_M, LAND_USES, MIN_ROAD_WIDTH_M, Key, Site
from ...site.rings import Point
from ...ties import settled_order
from .assembler import assemble
from .centre_lines import between_edges, is_road_like, mean_width
from .classifier import WORDS_SHOWN, Basis, Classifier, Clues, Ruling
from .footprints import PLOT_M2, check_footprints
from .options import SKIP, Options
from .rectangles import LEAST_WING_M
from .report import Report, listed
from .shapes import LINE, POLYGON, Shape, geometries, in_frame, parts, polygon_of
from .storeys import storeys_of_label
from .streets import MAX_LENGTH_M
from .tags import STREAM_WIDTH_M
from .vocabulary import SHOP, YARD
from .words import is_centre_line, kind_of_land, kind_of_noun

NEARLY_CLOSED = 0.04  # the gap, against the length
SNAP_M = 0.3
WIDEST_M = {"road": 14.0, "water": 40.0}  # between two lines that are taken for its edges
LEAST_LAND_M2 = 20.0  # a smaller outline among plants is a symbol
LEAST_BAND_M = 1.0  # a line drawn this wide is a road, whatever its layer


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
    properties: Mapping[str, Any] | None = None  # of a GIS feature
    floors: int | None = None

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
    classifier, rulings = Classifier(options, report), dict[tuple[tuple[str, ...], str], Ruling]()
    by_kind: dict[str, list[Stroke]] = defaultdict(list)
    for stroke in strokes:
        if (key := (stroke.names, stroke.hint)) not in rulings:
            rulings[key] = classifier.rule(Clues(stroke.names, hint=stroke.hint))
        if stroke.is_detail and (rulings[key].kind != SKIP or rulings[key].basis == Basis.LOOKS):
            report.skip("a wall, a step or another detail, by its survey code", stroke.id)
        elif classifier.admits(rulings[key], stroke.id):
            is_shop = rulings[key].kind == SHOP
            by_kind[rulings[key].shape_kind].append(replace(stroke, names=(rulings[key].word,)) if is_shop else stroke)
    classifier.conclude()
    unnamed: list[Key] = [stroke.names[0] or "-" for stroke in by_kind[""]]
    if by_kind["house"]:
        report.skip("on a layer whose name does not say what it holds", *unnamed)
        by_kind[""] = []
    elif unnamed:
        report.note(f"no layer is named for houses, so outlines were taken from {listed(unnamed, WORDS_SHOWN)}")
    return by_kind


def _outline(stroke: Stroke, report: Report) -> Any:
    if not stroke.is_closed and stroke.gap > 0:
        report.repair("an outline that was not closed, closed", stroke.id)
    is_overshot = not stroke.is_closed and len(stroke.points) > 4 and stroke.gap < SNAP_M
    return polygon_of([stroke.points[:-1] if is_overshot else stroke.points, *stroke.holes], stroke.id, report)


def _line(stroke: Stroke) -> Any:
    return shapely.LineString(np.vstack([stroke.points, stroke.points[:1]]) if stroke.is_closed else stroke.points)


def _enclosed(strokes: list[Stroke], neighbours: Shapes, report: Report) -> list[tuple[Stroke, Any]]:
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
    found = [(strokes[line], faces[face]) for face, line in sorted(first.items(), key=lambda pair: pair[::-1])]
    report.repair("an outline in loose lines, joined", *(stroke.id for stroke, _ in found))
    return found


def _sky_wells(houses: list[Shape], tree: Any, labelled: set[int]) -> set[int]:
    """One or two bare outlines in a house, with room for its wings all round them."""
    polygons = tree.geometries
    outer, inner = tree.query(polygons, "contains_properly")
    is_well = shapely.distance(shapely.get_exterior_ring(polygons[outer]), polygons[inner]) >= LEAST_WING_M
    is_well &= np.bincount(outer, minlength=len(houses))[outer] <= 2
    is_well &= shapely.area(polygons[outer]) <= 25 * shapely.area(polygons[inner])
    return {index for index in inner[is_well].tolist() if index not in labelled and not houses[index].is_guess}


def _texts_in(tree: Any, labels: list[Label]) -> dict[int, list[str]]:
    """A label belongs to the smallest outline round it."""
    label, house = tree.query(shapely.points(np.reshape([label.place for label in labels], (-1, 2))), "within")
    order = settled_order(-shapely.area(tree.geometries)[house])
    texts: dict[int, list[str]] = defaultdict(list)
    for number, index in dict(zip(label[order].tolist(), house[order].tolist(), strict=True)).items():
        texts[index].append(labels[number].text.strip())
    return texts


def _as_labelled(house: Shape, said: list[str]) -> Shape:
    # A bare number may as well be a house number or a spot height, unless a structure stands beside it.
    marks = [count for text in said if (count := storeys_of_label(text))]
    numbers = [int(text) for text in said if marks and text.isdecimal() and len(text) == 1]
    names = [text for text in said if text and not text.isdecimal() and storeys_of_label(text) is None]
    kinds = set() if marks else set(map(kind_of_noun, names))
    kind = YARD if YARD in kinds else next((k for k in ("water", SKIP) if house.is_guess and kinds == {k}), house.kind)
    kind = kind_of_land(names[0]) if kind == SKIP else kind
    properties = {**house.properties, **({"label": " ".join(names)} if names else {})}
    return replace(house, kind=kind, floors=house.floors or max(marks + numbers, default=None), properties=properties)


def _labelled(houses: list[Shape], labels: list[Label], first_drawn: int, report: Report) -> list[Shape]:
    """A yard is cut out of the house that it lies in. Only an outline that was drawn as a line can be a sky well."""
    polygons = geometries(houses)
    tree = shapely.STRtree(polygons)
    texts = _texts_in(tree, labels)
    houses = [_as_labelled(house, texts[index]) if index in texts else house for index, house in enumerate(houses)]
    yards = {index for index, house in enumerate(houses) if house.kind == YARD}
    yards |= _sky_wells(houses, tree, {*texts, *range(first_drawn)}) if first_drawn < len(houses) else set()
    for yard in sorted(yards):
        around = [index for index in tree.query(polygons[yard], "covered_by").tolist() if index != yard]
        for index in around:
            houses[index] = replace(houses[index], geometry=houses[index].geometry.difference(polygons[yard]))
        report.skip("a yard or a sky well", houses[yard].id)
    others = (house.properties["label"] for house in houses if house.kind == SKIP)
    report.skip("not a building, a road or water", *others)
    return [house for index, house in enumerate(houses) if index not in yards and house.kind != SKIP]


def _outlined(kind: str, strokes: list[Stroke], beside: list[Shape], is_guess: bool, report: Report) -> list[Shape]:
    def shape(stroke: Stroke, polygon: Any) -> Shape:
        return Shape(kind, stroke.id, polygon, 0.0, is_guess, stroke.floors, _properties(stroke))

    closed = [shape(stroke, _outline(stroke, report)) for stroke in strokes if stroke.is_outline]
    check_footprints(int((shapely.area(geometries(closed)) >= 4).sum()))
    sound = geometries([house for house in (*beside, *closed) if not house.geometry.is_empty and not house.is_guess])
    faces = _enclosed([stroke for stroke in strokes if not stroke.is_outline], sound, report)
    return closed + [shape(*face) for face in faces]


def _land(kind: str, strokes: list[Stroke], is_chosen: bool, report: Report) -> list[Shape]:
    """Loose lines among plants are symbols, unless the user named their layer. A hatch repeats its outline."""
    loose = [stroke for stroke in strokes if not stroke.is_outline]
    found = [(stroke, _outline(stroke, report)) for stroke in strokes if stroke.is_outline]
    if is_chosen:
        found += _enclosed(loose, geometries([]), report)
    else:
        report.skip("a line that encloses nothing", *(stroke.id for stroke in loose))
    report.skip("a symbol among plants", *(stroke.id for stroke, polygon in found if polygon.area < LEAST_LAND_M2))
    distinct = {
        tuple(np.round([polygon.area, *polygon.bounds], 1)): Shape(
            kind, stroke.id, polygon, properties=_properties(stroke)
        )
        for stroke, polygon in found
        if polygon.area >= LEAST_LAND_M2
    }
    return list(distinct.values())


def _properties(stroke: Stroke) -> Mapping[str, Any]:
    if stroke.properties is not None:
        return stroke.properties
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
            shapes.append(Shape(kind, stroke.id, line, round(stroke.width, 3), properties=_properties(stroke)))
        elif any(map(is_centre_line, stroke.names)):
            shapes.append(Shape(kind, stroke.id, line, usual, True, properties=_properties(stroke)))
        elif stroke.is_outline and _is_surface(kind, polygon := _outline(stroke, report), buildings):
            shapes.append(Shape(kind, stroke.id, polygon, properties=_properties(stroke)))
        elif line.length > 0:
            thin.append((stroke, line))
        else:
            report.skip("a line with no length", stroke.id)
    surfaces, is_edge = between_edges([line for _, line in thin], footprints, WIDEST_M[kind])
    shapes += [Shape(kind, f"{kind} {number}", surface) for number, surface in enumerate(surfaces, 1)]
    if kind == "water":
        report.repair(
            "water drawn by its banks, filled between them", *(f"water {k + 1}" for k in range(len(surfaces)))
        )
    shapes += [
        Shape(kind, stroke.id, line, usual, True, properties=_properties(stroke))
        for (stroke, line), paired in zip(thin, is_edge, strict=True)
        if not paired
    ]
    return shapes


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


def drawn_shapes(
    by_kind: dict[str, list[Stroke]], labels: list[Label], options: Options, report: Report, ready: Sequence[Shape] = ()
) -> list[Shape]:
    """All in local metres. `ready` are shapes of the same plan that need no reading."""
    is_band = [_is_band(stroke) for stroke in by_kind[""]]
    bands = [stroke for stroke, band in zip(by_kind[""], is_band, strict=True) if band]
    rest = [stroke for stroke, band in zip(by_kind[""], is_band, strict=True) if not band]
    given = [shape for shape in ready if shape.kind in ("house", YARD)]
    drawn = _outlined("house", by_kind["house"] or rest, given, not by_kind["house"], report)
    houses = _labelled(given + drawn + _outlined(YARD, by_kind[YARD], [], False, report), labels, len(given), report)
    built = [
        house for house in houses if house.kind == "house" and (not house.is_guess or house.geometry.area < PLOT_M2)
    ]
    roads = [shape for shape in ready if shape.kind == "road"]
    roads += _ways("road", by_kind["road"] + bands, geometries(built), report)
    water = _ways("water", by_kind["water"], geometries(built), report)
    limits = _outlined("boundary", by_kind["boundary"], [], "boundary" not in options.layers.values(), report)
    others = [shape for shape in ready if shape.kind in ("water", "boundary", *LAND_USES)]
    others += [s for kind in LAND_USES for s in _land(kind, by_kind[kind], kind in options.layers.values(), report)]
    return houses + _once(roads, report) + _once(water, report) + others + limits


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
    shapes = drawn_shapes(defaultdict(list, {kind: placed(kind) for kind in by_kind}), labels, options, report)
    return assemble(shapes, Site(frame=frame), options, report)
