"""The ground of a site as shapely geometry, and the ways in which a town cuts it."""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np
import shapely

from ..arrays import Floats, Shapes
from ..errors import InputError
from ..geometry.overlays import Shape, difference, intersection, union
from ..geometry.polygons import polygons_of
from ..site.memos import remembered
from ..site.model import House, Road, Site
from ..site.outlines import polygon_of
from ..site.plan import Ground
from ..site.plots import FILLED, plot_of, yards_of
from ..site.rings import Ring
from ..ties import settled
from .productions import LANE

BANK_M = 0.45  # the stone edge of water
OUTSKIRTS_M = 16.0  # without a boundary, a town reaches this far from its roads and houses
CANAL_SHAPE = 60.0  # perimeter squared over area, beyond which water is no pond
LEAST_BLOCK_M2 = 20.0
MOST_HECTARES = 100  # about ten thousand houses


def ring_of(line: Shape) -> Ring:
    return tuple((round(x, 3), round(y, 3)) for x, y in shapely.get_coordinates(line).tolist())


def paved(roads: Iterable[Road], least_width: float = 0.0) -> Shape:
    return union(
        [shapely.LineString(road.points).buffer(max(road.width, least_width) / 2, cap_style="flat") for road in roads]
    )


@remembered
def plot_shape(house: House) -> shapely.Polygon:
    """The house with its yards."""
    return polygon_of(plot_of(house))


def plot_shapes(houses: Iterable[House]) -> Shapes:
    return np.array(list(map(plot_shape, houses)), object)


def houses_near(houses: Sequence[House], shape: Shape, distance: float) -> list[House]:
    """Those whose plots lie within a distance of a shape."""
    if not houses or shape.is_empty:
        return []
    x, y, reach = np.array([(h.x, h.y, (h.width + h.depth) / 2 + max(yards_of(h))) for h in houses]).T
    shapely.prepare(shape)
    rough = [houses[k] for k in np.flatnonzero(shapely.dwithin(shape, shapely.points(x, y), reach + distance))]
    return list(compress(rough, shapely.dwithin(shape, plot_shapes(rough), distance)))


def is_canal(water: Shape) -> bool:
    return bool(water.length**2 > CANAL_SHAPE * water.area)


def opened(shape: Shape, radius: float) -> Shape:
    """Without the parts that are narrower than twice the radius."""
    with np.errstate(divide="ignore", invalid="ignore"):  # GEOS divides by zero where a spike closes, and recovers
        return intersection(shape.buffer(-radius, join_style="mitre").buffer(radius, join_style="mitre"), shape)


def town_limits(site: Site, ground: Ground | None = None) -> Shape:
    if site.boundaries:
        return (ground or Ground(Site(boundaries=site.boundaries))).boundary
    drawn = list(Ground(Site(roads=tuple(road for road in site.roads if not road.extra.get(FILLED)))).roads)
    drawn += list(plot_shapes(house for house in site.houses if not (drawn and house.filled)))
    return shapely.GeometryCollection(drawn).convex_hull.buffer(OUTSKIRTS_M, join_style="mitre")


def check_size(limits: Shape) -> None:
    if limits.area / 1e4 > MOST_HECTARES:
        raise InputError(f"the boundary holds {limits.area / 1e4:.0f} hectares; the most is {MOST_HECTARES}")


def blocks_of(site: Site) -> list[Shape]:
    """CITY → ROAD, BLOCK: what the drawn roads and the water leave, from the north-west. Alleys lie within blocks."""
    ground = Ground(site)
    streets = paved(road for road in site.roads if LANE not in road.extra)
    blocks = polygons_of(difference(town_limits(site, ground), streets, ground.water), LEAST_BLOCK_M2)
    return sorted(blocks, key=lambda block: (-round(settled(block.centroid.y) / 20), settled(block.centroid.x)))


def coverage(site: Site) -> float:
    """The share of the blocks that houses and their yards take."""
    blocks = union(blocks_of(site))
    return float(intersection(union(plot_shapes(site.houses)), blocks).area / blocks.area) if blocks.area else 0.0


def axes_along(start: Floats, end: Floats) -> Floats:
    """Unit vectors along a line, and to its left."""
    x, y = (end - start) / np.linalg.norm(end - start)
    return np.array([(x, y), (-y, x)])


def segments_of(shape: Shape) -> Floats:
    """(n, 2, 2): the edges of polygons, each with the inside on its left."""
    rings = [
        shapely.get_coordinates(ring)
        for polygon in map(shapely.geometry.polygon.orient, polygons_of(shape))
        for ring in (polygon.exterior, *polygon.interiors)
    ]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings] or [np.zeros((0, 2, 2))])
