"""Trace houses, roads and water from a picture of a plan."""

import math
import struct
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ...site.model import DEFAULT_ROAD_WIDTH_M, Site
from .assembler import assemble
from .centre_lines import between_edges, centre_lines, is_road_like, mean_width
from .options import SKIP, Options
from .rasters import labelled, patches, shrunk
from .rectangles import outlines, wings
from .regions import LARGEST_PLAIN_HOUSE_M2, LEAST_CONTRAST, Picture, Region, find_regions, scaled
from .report import Report
from .shapes import POLYGON, Shape, parts
from .words import kind_of_colour

PixelReader = Callable[[bytes], Floats]
MAX_MEGAPIXELS = 80
WORKING_PIXELS = 12e6
FINEST_PIXEL_M = 0.12
COARSEST_PIXEL_M = 1.5
LEAST_HOUSE_M2 = 7.0
LEAST_ROAD_M = 15.0
WIDEST_ROAD_M = 14.0
THIN_LINE_M = 1.2
ROUND = 0.8  # of the circle round it, which a tree fills and a house does not
MARGIN = 0.08  # of the page, where a frame runs
TRACING_ERROR = 0.1  # of a house's area
BUILT = 0.72  # the share of a house's outline that rectangles cover


def checked_size(raw: bytes) -> tuple[int, int]:
    """From the header, before anything is unpacked."""
    try:
        if raw.startswith(b"\x89PNG"):
            width, height = struct.unpack_from(">II", raw, 16)
        else:
            at = 2
            while raw[at + 1] not in (0xC0, 0xC1, 0xC2):
                at += 1 if raw[at + 1] == 0xFF else 2 + struct.unpack_from(">H", raw, at + 2)[0]
            height, width = struct.unpack_from(">HH", raw, at + 5)
    except (struct.error, IndexError):
        raise InputError("the picture is damaged") from None
    if width * height > MAX_MEGAPIXELS * 1e6:
        raise InputError(f"the picture has more than {MAX_MEGAPIXELS} million pixels; cut out the part that you need")
    return width, height


def _is_strip(polygon: Any, page: Any) -> bool:
    """A road that leaves the picture may show only a short stretch."""
    width = mean_width(polygon)
    is_leaving = width <= WIDEST_ROAD_M and polygon.distance(page.exterior) < 0.5
    return is_road_like(polygon) or (is_leaving and polygon.area > 4 * width**2)


def _is_built(polygon: Any) -> bool:
    return bool(shapely.area(outlines(wings(polygon))).sum() >= BUILT * polygon.area)


def _is_rectangle(polygon: Any) -> bool:
    return bool(polygon.area >= 0.88 * polygon.oriented_envelope.area and polygon.area < 600)


def _plainest(polygon: Any) -> Any:
    """Tracing cannot tell a chipped corner or a slight skew from its own error."""
    boxes = outlines(wings(polygon))
    is_box = len(boxes) == 1 and boxes[0].symmetric_difference(polygon).area <= TRACING_ERROR * polygon.area
    return boxes[0] if is_box else polygon


def _beside_road(polygon: Any) -> list[Any]:
    """Houses in the road's own colour that touch it are the lumps that are wider than it."""
    lines = centre_lines(polygon)
    if not lines:
        return []
    widths = np.repeat([width for _, width in lines], [math.ceil(line.length) + 1 for line, _ in lines])
    reach = 0.6 * float(np.percentile(widths, 35))
    lumps = parts(polygon.buffer(-reach, join_style="mitre").buffer(reach, join_style="mitre"), POLYGON)
    houses = []
    for lump in lumps:
        # A lump takes in the road that it stands on, which is the band that runs on beyond it.
        rest = polygon.difference(lump.buffer(reach / 4, join_style="mitre"))
        stubs = parts(rest.intersection(lump.buffer(2 * reach, join_style="mitre")), POLYGON)
        if 1 <= len(stubs) <= 2:
            through = shapely.MultiPolygon(stubs).convex_hull.buffer(reach / 20)
            houses += [
                house
                for core in parts(lump.difference(through).buffer(-reach / 2, join_style="mitre"), POLYGON)
                if _is_rectangle(house := core.buffer(reach / 2, join_style="mitre"))
                and house.area >= 2 * LEAST_HOUSE_M2
                and not is_road_like(house)
                and mean_width(house) > 2 * reach
            ]
    return houses


def _sorted(regions: list[Region], page: Any, report: Report) -> dict[str, list[Any]]:
    """The surfaces of each kind."""
    found: dict[str, list[Any]] = {"house": [], "road": [], "water": [], SKIP: []}
    hues = [kind_of_colour(region.colour.tolist()) if not region.is_plain else "" for region in regions]
    rectangular = [hue for hue, region in zip(hues, regions, strict=True) if _is_rectangle(region.polygon)]
    # On some plans it is the houses that are blue or green.
    of_houses = {hue for hue in set(rectangular) if rectangular.count(hue) > max(len(rectangular), 4) / 2}
    for number, (region, hue) in enumerate(zip(regions, hues, strict=True), 1):
        polygon = region.polygon
        if hue and not (hue in of_houses and _is_built(polygon)):
            found[hue].append(polygon)
            report.skip("green, so taken for plants", *[f"#{number}"] * (hue == SKIP))
        elif _is_strip(polygon, page):
            found["road"] += [] if region.is_plain else [polygon]
        elif polygon.area < LEAST_HOUSE_M2 * (4 if polygon.distance(page.exterior) < 0.5 else 1):
            continue
        elif not region.is_square and polygon.area > ROUND * shapely.minimum_bounding_circle(polygon).area:
            found[SKIP].append(polygon)
            report.skip("a patch that is not shaped like a building", f"#{number}")
        elif region.is_plain:
            is_inside = polygon.distance(page.exterior) > 0.5
            if region.is_outlined and is_inside and _is_built(polygon):
                found["house"].append(polygon)
        elif len(polygon.interiors) <= 2 and polygon.area < page.area / 3 and _is_built(polygon):
            found["house"].append(polygon)
        else:
            found[SKIP].append(polygon)
            report.skip("a patch that is not shaped like a building", f"#{number}")
    return found


def _leftover_ink(picture: Picture, taken: list[Any], pixel_m: float) -> list[Any]:
    """Lines too thin, and hatching too busy, to have a flat middle."""
    ink, margin = picture.ink, 2.5 * picture.blur_m + 2 * pixel_m
    free = np.ones(ink.shape, bool)
    for polygon in taken:
        grown = scaled(polygon.buffer(margin, quad_segs=2), 1 / pixel_m)
        left, bottom, right, top = np.clip(grown.bounds, 0, np.tile(ink.shape[::-1], 2)).astype(int)
        shapely.prepare(grown)
        ys, xs = np.ogrid[bottom:top, left:right]
        free[bottom:top, left:right] &= ~shapely.contains_xy(grown, xs + 0.5, ys + 0.5)
    marked = ink[free & (ink > max(1.5 * LEAST_CONTRAST, 3 * np.median(ink)))]
    if not len(marked):
        return []
    labels = labelled(free & (ink > max(np.percentile(marked, 85) / 2, marked.min())))
    labels *= (np.bincount(labels.ravel()) * pixel_m**2 >= LEAST_HOUSE_M2 / 2)[labels]
    return [scaled(polygon.simplify(0.8), pixel_m) for polygon in patches(labels)[0]]


def _without_specks(surface: Any) -> Any:
    holes = [ring for ring in surface.interiors if shapely.Polygon(ring).area > 4 * LEAST_HOUSE_M2]
    return shapely.Polygon(surface.exterior, holes)


def _roads(surfaces: list[Any], houses: list[Any], page: Any, thin_m: float, report: Report) -> list[Shape]:
    """A band is a road of its own width, two thin lines side by side are its edges, and one alone is its axis."""
    bands, thin = [], []
    fringes = shapely.STRtree(shapely.buffer(np.array(houses, object), thin_m, quad_segs=2))
    middle = page.buffer(-MARGIN * math.sqrt(page.area))
    joined = shapely.union_all(shapely.buffer(surfaces, thin_m / 2, quad_segs=2)).buffer(-thin_m / 2, quad_segs=2)
    for number, surface in enumerate(parts(joined, POLYGON), 1):
        left, bottom, right, top = surface.bounds
        if math.hypot(right - left, top - bottom) < LEAST_ROAD_M:
            report.skip("lettering, a symbol or a frame", f"line {number}")
            continue
        for line, width in centre_lines(_without_specks(surface)):
            beside = shapely.union_all(fringes.geometries[fringes.query(line)])
            if width > thin_m:
                if line.intersection(beside).length < 0.8 * line.length or surface.area > LARGEST_PLAIN_HOUSE_M2 / 4:
                    bands.append((line, width))
            elif line.intersection(middle).length < 0.1 * line.length:
                report.skip("lettering, a symbol or a frame", f"line {number}")
            elif line.intersection(beside).length < 0.8 * line.length:  # or it is the houses' own outline
                thin.append(line.simplify(thin_m / 3))
    between, is_edge = between_edges(thin, np.array(houses, object), WIDEST_ROAD_M)
    bands += [band for surface in between for band in centre_lines(surface) if band[0].length > band[1]]
    roads = [Shape("road", "", line, width) for line, width in bands]
    roads += [
        Shape("road", "", line, DEFAULT_ROAD_WIDTH_M, True)
        for line, paired in zip(thin, is_edge, strict=True)
        if not paired and line.length >= LEAST_ROAD_M
    ]
    return [replace(road, id=f"road {number}") for number, road in enumerate(roads, 1)]


def trace(image: Floats, pixel_m: float, report: Report) -> list[Shape]:
    """`image` is RGB from 0 to 1, from the bottom row up. Its lower left corner is the origin."""
    picture, page = find_regions(image, pixel_m), shapely.box(0, 0, image.shape[1] * pixel_m, len(image) * pixel_m)
    found = _sorted(picture.regions, page, report)
    houses, strips = found["house"], []
    for surface in found["road"]:
        lumps = _beside_road(surface)
        houses += lumps
        strips += (
            parts(surface.difference(shapely.union_all(shapely.buffer(lumps, pixel_m))), POLYGON)
            if lumps
            else [surface]
        )
    for blot in _leftover_ink(picture, [*houses, *found["water"], *found[SKIP], *strips], pixel_m):
        whole = _without_specks(blot)
        if not _is_strip(whole, page) and whole.area >= 4 * LEAST_HOUSE_M2 and _is_rectangle(whole):
            houses.append(whole)
        else:
            strips.append(blot)
    thin_m = max(THIN_LINE_M, 3 * picture.blur_m + pixel_m)
    return [
        *(Shape("house", f"house {k}", _plainest(polygon), is_guess=True) for k, polygon in enumerate(houses, 1)),
        *_roads(strips, houses, page, thin_m, report),
        *(Shape("water", f"water {k}", polygon) for k, polygon in enumerate(found["water"], 1)),
    ]


def read_picture(raw: bytes, options: Options, report: Report, read_pixels: PixelReader) -> Site:
    width, height = checked_size(raw)
    if options.scale is None:
        raise InputError(
            f"a picture needs a scale: the metres to one of its pixels, of which it has {width} × {height}"
        )
    factor = max(round(FINEST_PIXEL_M / options.scale), math.ceil(math.sqrt(width * height / WORKING_PIXELS)), 1)
    pixel_m = options.scale * factor
    if pixel_m > COARSEST_PIXEL_M:
        raise InputError(f"at {pixel_m:g} m to a pixel a house is too small to trace; the most is {COARSEST_PIXEL_M} m")
    if min(width, height) < 16 * factor:
        raise InputError(f"at this scale the picture is only {min(width, height) * options.scale:g} m across")
    image = shrunk(read_pixels(raw), factor) / 255
    shapes = trace(1 - image[..., 3:] * (1 - image[..., :3]), pixel_m, report)
    if not shapes:
        raise InputError("no house or road can be made out in the picture; check its scale")
    return assemble(shapes, Site(), options, report)
