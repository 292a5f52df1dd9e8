"""Paint a town with houses, garden or open ground. Each takes the place of the others."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Any

import shapely

from ..errors import InputError
from ..geometry.overlays import Shape, difference, intersection, union
from ..geometry.polygons import polygons_of
from ..runs import Run
from ..sampler.launcher import Launcher
from ..site.model import LAND_USES, Area, Key, Site
from ..site.rings import Ring, as_ring, check_points
from .ledger import NOWHERE, ledger_of, with_ledger
from .mending import Mended, mend_town
from .productions import Productions

HOUSES, GARDEN, OPEN_GROUND = "houses", "garden", "open_ground"
PAINTS = {
    HOUSES: ("Houses", "Build on open land, as far as the boundary"),
    GARDEN: ("Garden", "Put a garden in place of the houses that are not held"),
    OPEN_GROUND: ("Open Ground", "Clear away the houses that are not held, and keep the ground bare"),
}
RADII_M = (2.0, 50.0)
SMOOTHING_M = 0.25
LEAST_AREA_M2 = 4.0


def stroke_shape(points: Ring, radius: float) -> Shape:
    if not points:
        raise InputError("the stroke has no points")
    check_points(points)
    line = shapely.LineString(points) if len(points) > 1 else shapely.Point(points[0])
    return line.buffer(radius, quad_segs=4).simplify(SMOOTHING_M)


def _polygon(area: Area) -> shapely.Polygon:
    return shapely.Polygon(area.outline, area.holes)


def _areas(shape: Shape, names: Iterator[Key], extra: Any) -> list[Area]:
    rings = [
        [as_ring(ring.coords[:-1]) for ring in (p.exterior, *p.interiors)] for p in polygons_of(shape, LEAST_AREA_M2)
    ]
    return [Area(next(names), outline, tuple(holes), extra) for outline, *holes in rings]


def _names(site: Site, kind: str, own: Key | None = None) -> Iterator[Key]:
    taken = {area.id for area in site.land_uses}
    yield from [] if own is None else [own]
    yield from (name for number in count(1) if (name := f"{kind.title()} {number}") not in taken)


def _without(site: Site, stroke: Shape, kinds: list[str]) -> Site:
    for kind in kinds:
        for area in getattr(site, LAND_USES[kind]):
            if intersection(_polygon(area), stroke).area:
                rest = _areas(difference(_polygon(area), stroke), _names(site, kind, area.id), area.extra)
                others = [other for other in getattr(site, LAND_USES[kind]) if other is not area]
                changed: dict[str, Any] = {LAND_USES[kind]: (*others, *rest)}
                site = replace(site, **changed)
    return site


def _with_garden(site: Site, stroke: Shape) -> Site:
    """It joins the gardens that it touches, unless they carry properties of the user's."""
    joined = [area for area in site.gardens if not area.extra and _polygon(area).intersects(stroke)]
    names = _names(site, GARDEN, joined[0].id if joined else None)
    made = _areas(union([stroke, *map(_polygon, joined)]), names, {})
    return replace(site, gardens=(*(area for area in site.gardens if area not in joined), *made))


def painted(
    site: Site, paint: str, stroke: Shape, seed: int, launcher: Launcher, rules: Productions | None = None
) -> Run[Mended]:
    if not site.roads:
        raise InputError("a town needs a road; draw one first")
    ledger = ledger_of(site)
    bare = union([ledger.open_ground, stroke]) if paint == OPEN_GROUND else difference(ledger.open_ground, stroke)
    site = _without(site, stroke, [kind for kind in LAND_USES if kind != paint])
    site = _with_garden(site, stroke) if paint == GARDEN else site
    site = with_ledger(site, replace(ledger, open_ground=union([NOWHERE, *polygons_of(bare, LEAST_AREA_M2)])))
    return (yield from mend_town(site, seed, launcher, rules, wanted=stroke if paint == HOUSES else NOWHERE))
