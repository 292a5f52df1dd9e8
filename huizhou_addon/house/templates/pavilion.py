"""The square or hexagonal pavilion (亭)."""

import math

from ...geometry.shapes import circle
from ...site.features import SIDES, STEP_TREAD_M
from ..parameters import Parameters
from ..scheme import Bay, Stoop, Terrace, Unit
from ..towers import PAVILION_PROFILE, add_swept_roof

OVERHANG_SHARE = 0.36  # of the distance from the centre to the eave
COLUMN_HEIGHT = {4: 0.8, 6: 1.5}  # over the side
LEAST_COLUMN_M = 2.7
TALLEST_COLUMN_M = 4.6
SEAT_BACK_M = 0.85
WIDEST_OVERHANG_M = 1.2
LEAST_LIP = 0.8  # of platform beyond the columns' axes, in diameters
FRIEZE_M = 0.3  # 挂落
HOOK_M = 0.05  # up into the cross beam


def pavilion(given: Parameters) -> list[Unit]:
    unit = Unit(given, angle=SIDES.index(given.door_side) * math.pi / 2)
    p, sides = given, 4 if given.pavilion_plan == "square" else 6
    cosine = math.cos(math.pi / sides)
    to_eave = min(p.width, p.depth) / 2 * (1 if sides == 4 else cosine)
    overhang = min(OVERHANG_SHARE * to_eave, WIDEST_OVERHANG_M)
    to_columns = to_eave - overhang
    directions = circle(sides, -math.pi / 2 - math.pi / sides)
    ring = [(x * to_columns / cosine, y * to_columns / cosine) for x, y in directions]
    to_edge = to_columns + max(overhang - STEP_TREAD_M, LEAST_LIP * p.column_diameter)
    floor = p.platform_height
    unit.terraces.append(Terrace(tuple((x * to_edge / cosine, y * to_edge / cosine) for x, y in directions), floor))
    height = min(max(COLUMN_HEIGHT[sides] * math.dist(ring[0], ring[1]), LEAST_COLUMN_M), TALLEST_COLUMN_M)
    soffit = add_swept_roof(unit, ring, floor, floor + height, overhang, PAVILION_PROFILE)
    for k in range(sides):
        ends = ring[k], ring[(k + 1) % sides]
        unit.bays.append(Bay(*ends, soffit - FRIEZE_M, soffit, "frieze"))
        if k not in (0, sides // 2):
            unit.bays.append(Bay(*ends, floor, floor + SEAT_BACK_M, "seat"))
    if p.step_number:
        unit.stoops += [
            Stoop(0.0, y * to_edge, turn, 0.0, floor, p.step_number) for y, turn in ((-1, 0.0), (1, math.pi))
        ]
    unit.hooks.append((0.0, 0.0, soffit + HOOK_M))
    return [unit]
