"""Plans in each format, drawn from a Site so that the right answer is known."""

import io
import json
import math

import ezdxf
import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFilter

from huizhou_addon import Area, House, Road, Site
from huizhou_addon.blender.decoders import DECODERS
from huizhou_addon.io.importers.options import Options
from huizhou_addon.io.importers.plan_files import read_plan
from huizhou_addon.site.frame import geographic_frame
from huizhou_addon.site.plan import Plan, box_corners, house_boxes

HONGCUN = geographic_frame(117.98, 30.0)
PAGE_M = (150, 110)
# Paper, house, its outline, road, its edge.
STYLES = {
    "filled": ("white", "#303030", None, "#a0a0a0", None),
    "outlined": ("white", None, "black", "#909090", None),
    "black": ("white", "black", None, "black", None),
    "map": ("#f2efe9", "#d0c0b0", "#806858", "#f7d070", None),
    "line drawing": ("white", None, "black", None, "black"),
    "blueprint": ("#102040", None, "white", "#8090a0", None),
}


def load(path, content=None, **options):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_plan(path, Options(**options), DECODERS)


def counts(reasons):
    return {reason: len(names) for reason, names in reasons.items()}


def counted(reasons, words):
    return sum(len(names) for reason, names in reasons.items() if words in reason)


def box(x, y, width, depth):
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]


def sizes(site):
    return sorted(tuple(sorted((round(house.width, 1), round(house.depth, 1)))) for house in site.houses)


def rings(site):
    return box_corners(house_boxes(site.houses)).tolist()


def built(site):
    return shapely.union_all(Plan.of(site).outlines)


def hamlet(seed=0, count=27, gap=1.5):
    """Houses of 5 to 14 m at any angle, clear of one another, of two roads and of a pond."""
    random = np.random.default_rng(seed)
    roads = (Road("street", ((0, 50), (70, 58), (150, 48)), 4.0), Road("lane", ((70, 58), (78, 110)), 2.5))
    pond = shapely.Point(30, 20).buffer(11)
    site = Site(roads=roads, water=(Area("pond", tuple(pond.exterior.coords[:-1])),))
    taken, houses = [*Plan.of(site).ground.roads, pond], []
    while len(houses) < count:
        house = House(len(houses), *random.uniform((12, 12, 5, 5, 0), (138, 98, 14, 12, math.pi)).tolist())
        outline = built(Site((house,)))
        if shapely.distance(outline, taken).min() >= gap:
            taken.append(outline)
            houses.append(house)
    return Site(tuple(houses), site.roads, site.water)


def picture(site, style="filled", pixel_m=0.2, blur=0.0, noise=0.0, shade=0.0, kind="PNG"):
    """`blur` is in pixels, `noise` in shares of white, and `shade` darkens one side as a lamp would."""
    paper, fill, outline, road, edge = STYLES[style]
    fine = 3 / pixel_m
    size = [round(side / pixel_m) for side in PAGE_M]
    image = Image.new("RGB", (size[0] * 3, size[1] * 3), paper)
    draw = ImageDraw.Draw(image)

    def paint(polygon, inside, line):
        points = [(x * fine - 0.5, (PAGE_M[1] - y) * fine - 0.5) for x, y in polygon.exterior.coords]
        if inside:
            draw.polygon(points, inside)
        if line:
            draw.line([*points, points[1]], line, round(max(0.35 * fine, 4)), joint="curve")

    plan = Plan.of(site)
    lines = shapely.transform(plan.ground.centre_lines, lambda points: points + (points - (70, 58)) * 0.1)
    paint(shapely.union_all(shapely.buffer(lines, plan.ground.road_widths / 2)), road, edge)
    paint(plan.ground.water, "#70b0e8", None)
    for house in plan.outlines:
        paint(house, fill, outline)
    values = np.asarray(image.resize(size, Image.BOX).filter(ImageFilter.GaussianBlur(blur))) / 255
    values *= np.linspace(1 - shade, 1, size[0])[:, None]
    values += np.random.default_rng(1).normal(0, noise, values.shape[:2])[..., None]
    file = io.BytesIO()
    Image.fromarray((values.clip(0, 1) * 255).round().astype(np.uint8)).save(file, kind)
    return file.getvalue()


def misses(drawn, traced):
    """For each house drawn, how far the worst point of its outline is from the best match's, in metres."""
    found = shapely.boundary(Plan.of(traced).outlines)
    return np.array(
        [shapely.hausdorff_distance(house.boundary, found).min(initial=np.inf) for house in Plan.of(drawn).outlines]
    )


def feature(geometry, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": geometry, "coordinates": coordinates}}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": features}, ensure_ascii=False)


def closed(ring):
    return [*ring, ring[0]]


def degrees(points):
    return [HONGCUN.to_file(*point) for point in points]


def as_geojson(site):
    return collection(
        *(feature("Polygon", [degrees(closed(ring))], building="yes") for ring in rings(site)),
        *(feature("LineString", degrees(road.points), highway="path", width=road.width) for road in site.roads),
        *(feature("Polygon", [degrees(closed(area.outline))], natural="water") for area in site.water),
    )


class Osm:
    def __init__(self):
        self.nodes, self.parts = {}, []

    def way(self, points, **tags):
        """A point that is None is a node that the extract lacks."""
        refs = [self.nodes.setdefault(tuple(point), len(self.nodes) + 1) if point else -1 for point in points]
        return self._add("way", "".join(f'<nd ref="{ref}"/>' for ref in refs), tags)

    def relation(self, members, **tags):
        listed = "".join(f'<member type="way" ref="{ref}" role="{role}"/>' for ref, role in members)
        return self._add("relation", listed, {"type": "multipolygon", **tags})

    def _add(self, kind, body, tags):
        tagged = "".join(f'<tag k="{key.replace("__", ":")}" v="{value}"/>' for key, value in tags.items())
        self.parts.append(f'<{kind} id="{len(self.parts) + 1}">{body}{tagged}</{kind}>\n')
        return len(self.parts)

    def text(self, encoding="UTF-8"):
        places = enumerate(degrees(self.nodes), 1)
        nodes = "".join(f'<node id="{key}" lat="{lat:.9f}" lon="{lon:.9f}"/>\n' for key, (lon, lat) in places)
        return f'<?xml version="1.0" encoding="{encoding}"?>\n<osm version="0.6">\n{nodes}{"".join(self.parts)}</osm>'


def as_osm(site):
    osm = Osm()
    for ring in rings(site):
        osm.way(closed(ring), building="yes")
    for road in site.roads:
        osm.way(road.points, highway="path", width=road.width)
    for area in site.water:
        osm.relation([(osm.way(closed(area.outline)), "outer")], natural="water")
    return osm.text()


class Dxf:
    def __init__(self, units=6, version="R2010"):
        self.document = ezdxf.new(version, units=units)
        self.space = self.document.modelspace()

    def line(self, points, layer="JMD", close=True, **more):
        return self.space.add_lwpolyline(points, "xyb", close=close, dxfattribs={"layer": layer, **more})

    def label(self, text, x, y):
        self.space.add_text(text, height=1, dxfattribs={"insert": (x, y)})

    def text(self):
        stream = io.StringIO()
        self.document.write(stream)
        return stream.getvalue()


def as_dxf(site):
    dxf = Dxf()
    for house, ring in zip(site.houses, rings(site), strict=True):
        dxf.line(ring)
        dxf.label("砖2", house.x, house.y)
    for road in site.roads:
        dxf.line(road.points, "道路", False, const_width=road.width)
    for area in site.water:
        dxf.line(area.outline, "SXSS")
    return dxf.text()


def svg(body, head='viewBox="0 0 150 110"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {head}>{body}</svg>'


def as_svg(site):
    def spelled(points):
        return " ".join(f"{x:.3f},{PAGE_M[1] - y:.3f}" for x, y in points)

    return svg(
        "".join(f'<path d="M{spelled(ring)}z"/>\n' for ring in rings(site))
        + "".join(
            f'<polyline points="{spelled(road.points)}" fill="none" stroke="grey" stroke-width="{road.width}"/>\n'
            for road in site.roads
        )
        + "".join(f'<polygon points="{spelled(area.outline)}" fill="#70b0e8"/>\n' for area in site.water)
    )


WRITERS = {"geojson": as_geojson, "osm": as_osm, "dxf": as_dxf, "svg": as_svg}
