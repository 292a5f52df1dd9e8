"""What a DTD cannot say of a town: its ratios, and what may stand where."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.overlays import Shape, difference, intersection
from ..site.outlines import site_rings
from ..site.plan import Ground
from .flat_site import houses_of
from .hierarchy import SIDE_HOUSES, Allotment, Patch, Town
from .members import HAIR_M, extents_in
from .topologies import HOUSE, YARD, topologies

ROUNDING_M2 = 0.005


@dataclass(frozen=True, order=True)
class Fault:
    line: int
    element: str
    message: str

    def __str__(self) -> str:
        return f"line {self.line}, {self.element}: {self.message}"


def _listed(kinds: Counter[str]) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items())) or "0"


def patch_faults(patch: Patch) -> Iterator[str]:
    topology, found = topologies()[patch.topology], Counter(allotment.kind for allotment in patch.allotments)
    wanted = Counter([*topology.rows, *(SIDE_HOUSES[side] for side in topology.side_houses)])
    # The paper leaves open what stands in a yard that no second house closes.
    counted = found if topology.houses > 1 or not topology.yards else Counter({k: found[k] for k in (HOUSE, YARD)})
    if counted != wanted:
        yield f"topology {topology.number} takes {_listed(wanted)}, but it has {_listed(found)}"
        return
    try:
        houses = houses_of(patch)
    except InputError as error:
        yield str(error)
        return
    if houses:
        near, far = extents_in(houses[0], next(a.outline for a in patch.allotments if a.house is not None))[1]
        (left, right), (front, back) = extents_in(houses[0], patch.outline)
        sizes, house_length = {"length": right - left, "width": back - front}, far - near
        if not topology.allows(sizes["length"], sizes["width"], house_length):
            side, low, high = topology.rules[0]
            yield (
                f"its {side} is {sizes[side] / house_length:.3f} house lengths; "
                f"topology {topology.number} needs more than {low:g} and less than {high:g}"
            )


def _shape(allotment: Allotment) -> Shape:
    """Another house may stand in a house's court."""
    courts = [] if allotment.house is None or not allotment.house.courts else site_rings(allotment.house)[1:]
    return difference(shapely.Polygon(allotment.outline), *map(shapely.Polygon, courts))


def _place_faults(town: Town) -> Iterator[tuple[Allotment, str]]:
    members = [(allotment, patch) for patch in town.patches for allotment in patch.allotments]
    if not members:
        return
    # Shrunk, since GEOS can misjudge edges that coincide all but exactly.
    shapes = shapely.buffer([_shape(allotment) for allotment, _ in members], -HAIR_M, join_style="mitre")
    ground = Ground(town.ground)
    tree = shapely.STRtree(shapes)

    def overlapping(others: list[shapely.Geometry]) -> list[list[int]]:
        pairs = tree.query(others, "intersects") if others else np.zeros((2, 0), int)
        areas = shapely.area(intersection(np.array(others, object)[pairs[0]], shapes[pairs[1]]))
        return list(pairs.T[areas > ROUNDING_M2].tolist())

    for first, second in overlapping(list(shapes)):
        (one, patch), (other, its_patch) = members[first], members[second]
        # A file may draw a yard right across its patch, with the side houses in it.
        in_own_yard = patch is its_patch and HOUSE not in (one.kind, other.kind) and YARD in (one.kind, other.kind)
        if first < second and not in_own_yard:
            yield other, f"it overlaps {one.name!r} of line {one.line}"
    for road, index in overlapping(list(ground.roads)):
        yield members[index][0], f"it stands on the road {town.ground.roads[road].id!r}"
    for _, index in overlapping([ground.water]):
        yield members[index][0], "it stands in water"
    for (allotment, patch), shape in zip(members, shapes, strict=True):
        if difference(shape, shapely.Polygon(patch.outline)).area > ROUNDING_M2:
            yield allotment, "it reaches outside its patch"
        if not ground.boundary.is_empty and difference(shape, ground.boundary).area > ROUNDING_M2:
            yield allotment, "it reaches outside the city"


def town_faults(town: Town) -> list[Fault]:
    faults = [Fault(p.line, f"Patch {p.name!r}", message) for p in town.patches for message in patch_faults(p)]
    return faults + [Fault(a.line, f"Allotment {a.name!r}", message) for a, message in _place_faults(town)]
