"""The room that an element of the setting takes, for picking it and for outlining it."""

import math
from collections.abc import Iterable

from ...geometry.assembly import Element
from ...geometry.shapes import circle
from ...house.components.walls import COPING_HEIGHT_M
from ...house.elements.fitting import Prism
from ...house.scheme import rectangle
from ...kit.catalogue import part_bounds, part_size
from ...site.rings import Point
from .bridges import ONTO_BANK_M, PARAPET_M
from .kinds import BRIDGE, WALLS
from .placed import TREE

PROUD_M = 0.05  # so that a paper on a wall is picked before the wall
CROWN_SIDES = 8
CROWN_RADIUS, CROWN_FOOT, TRUNK_RADIUS = 0.45, 0.4, 0.04  # as shares of a tree's spread and height


def _prism(element: Element, plan: Iterable[Point], z: tuple[float, float]) -> Prism:
    (x, y, foot), cos, sin = element.foot, math.cos(element.heading), math.sin(element.heading)
    return Prism([(x + u * cos - v * sin, y + u * sin + v * cos) for u, v in plan], (foot + z[0], foot + z[1]))


def bounds_of(element: Element) -> list[Prism]:
    length, width, height = element.size
    if element.sort in WALLS:
        plan = rectangle((-length / 2, length / 2), (-PROUD_M, width + PROUD_M))
        return [_prism(element, plan, (0.0, height + COPING_HEIGHT_M))]
    if element.sort == BRIDGE:
        reach = length / 2 + ONTO_BANK_M
        return [_prism(element, rectangle((-reach, reach), (-width / 2, width / 2)), (0.0, height + PARAPET_M[1]))]
    scales = [size / usual for size, usual in zip(element.size, part_size(element.kind), strict=True)]
    x, y, z = ((a * k - PROUD_M, b * k + PROUD_M) for a, b, k in zip(*part_bounds(element.kind), scales, strict=True))
    if element.sort != TREE:
        return [_prism(element, rectangle(x, y), z)]
    ring, fork = circle(CROWN_SIDES), CROWN_FOOT * z[1]
    crown = [(sum(x) / 2 + CROWN_RADIUS * length * u, sum(y) / 2 + CROWN_RADIUS * width * v) for u, v in ring]
    trunk = [(TRUNK_RADIUS * length * u, TRUNK_RADIUS * width * v) for u, v in ring[::2]]
    return [_prism(element, crown, (fork, z[1])), _prism(element, trunk, (0.0, fork))]
