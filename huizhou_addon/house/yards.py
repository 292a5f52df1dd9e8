"""Set out the walled yards (院) before and behind a house, and the side houses (厢房) in the one behind."""

import math
from dataclasses import replace

from ..site.plots import LEAST_YARD_M, YARD_TEMPLATES
from .enclosure import BASE_PROUD_M, LOWEST_PAVING_M, MITRE_M, PARAPET_M, inner_half_width
from .openings import add_entrance, wanted_headroom
from .parameters import Parameters
from .ranges import Court, add_wings, roof_profile
from .scheme import Garden, Step, Terrace, Unit, Wall, rectangle
from .skyline import merged

SETBACK_M = 0.012  # a yard's wall stands this far inside the house's, or their faces would flicker
GATE_SILL_M = 0.14
SIDE_HOUSE_EAVE_M = 2.75
SIDE_HOUSE_FLOOR_M = 0.24
SIDE_HOUSE_COVER_M = 0.3  # of wall above the top of its roof
LEAST_SIDE_HOUSE_M = 1.8
LEAST_OPEN_M = 1.2  # of yard, between side houses
LEAST_GATE_WALL_M = 2.6
HOODED_WALL_M = 6.0
GATE_MARGIN_M = 0.35  # of raised wall, beyond each end of the hood
PAVING_LAP_M = 0.1  # under the walls
DRIP_M = 0.2  # a side house's floor stops this far inside its eave
YARD_SIZES_M = {
    "door_height": 2.1,
    "door_width": 1.15,
    "door_frame": 0.18,
    "gatehouse_width": 2.5,
    "wall_base_height": 0.4,
    "column_diameter": 0.17,
}


def side_houses(p: Parameters) -> tuple[float, float]:
    """The run of the roof on the left and on the right, as far as the back yard has room for them."""
    most = inner_half_width(p) - LEAST_OPEN_M / 2
    fits = p.back_yard >= 2 * LEAST_YARD_M and most >= LEAST_SIDE_HOUSE_M
    left, right = (
        min(run, most) if fits and run >= LEAST_SIDE_HOUSE_M else 0.0 for run in (p.left_side_house, p.right_side_house)
    )
    return left, right


def _gate_steps(p: Parameters, length: float, top: float) -> list[Step]:
    """The wall rises over a hooded gate."""
    if p.gatehouse == "none":
        return [Step(0, length, top)]
    flank = (length - p.gatehouse_width) / 2 - GATE_MARGIN_M
    return merged(
        [Step(0, flank, top), Step(flank, length - flank, wanted_headroom(p)), Step(length - flank, length, top)]
    )


def _yard(given: Parameters, depth: float, wings: tuple[float, float], *, end: str) -> Unit:
    """With the house's wall along Y = 0, and the yard towards -Y. It ends in a gate, a wall, or another house."""
    is_hooded = end == "gate" and given.gatehouse != "none" and given.width >= HOODED_WALL_M
    p = given.changed(
        frontage="wall", door_number="single", door_bay="centre", door_shift=0.0, platform_height=GATE_SILL_M,
        gatehouse="hood" if is_hooded else "none", drum_stones="none", matou_type="plain", **YARD_SIZES_M,
    )  # fmt: skip
    unit, half, thickness = Unit(p), p.width / 2 - BASE_PROUD_M - SETBACK_M, p.wall_thickness
    near = BASE_PROUD_M + thickness / 2  # into the house's wall, where a coping stops short
    far = -depth - near if end == "house" else BASE_PROUD_M - depth
    inner, open_from = half - thickness, -depth if end == "house" else far + thickness
    left, right = (
        SIDE_HOUSE_EAVE_M + roof_profile(p).rise(run) + SIDE_HOUSE_COVER_M if run else p.yard_wall_height
        for run in wings
    )
    length = near - far
    unit.walls += [
        Wall(half, far, math.pi / 2, length, right - PARAPET_M, [Step(0, length, right)], free_ends=False),
        Wall(-half, near, -math.pi / 2, length, left - PARAPET_M, [Step(0, length, left)], free_ends=False),
    ]
    if end != "house":
        top = max(left, right) - MITRE_M
        steps = _gate_steps(p, 2 * half, top)
        unit.walls.append(
            Wall(-half, far, 0.0, 2 * half, min(step.top for step in steps) - PARAPET_M, steps, free_ends=False)
        )
        if end == "gate" and 2 * half >= LEAST_GATE_WALL_M:
            add_entrance(unit, unit.walls[-1], has_stoop=False)

    paved = (open_from - PAVING_LAP_M, PAVING_LAP_M)
    edges = [-inner - PAVING_LAP_M, inner + PAVING_LAP_M]
    for index, (side, run) in enumerate(zip((-1, 1), wings, strict=True)):
        if run:
            add_wings(unit, Court(open_from, 0.0, run, SIDE_HOUSE_EAVE_M, SIDE_HOUSE_FLOOR_M), inner, sides=(side,))
            edge = side * (inner - run + DRIP_M)
            across = (min(edge, edges[index]), max(edge, edges[index]))
            unit.terraces.append(Terrace(rectangle(across, paved), SIDE_HOUSE_FLOOR_M, "side house"))
            edges[index] = edge
    unit.terraces.append(Terrace(rectangle((edges[0], edges[1]), paved), LOWEST_PAVING_M, "yard"))
    unit.gardens.append(Garden((wings[0] - inner, inner - wings[1]), (open_from, 0.0), LOWEST_PAVING_M))
    return unit


def yard_units(p: Parameters) -> list[Unit]:
    units = []
    if p.template in YARD_TEMPLATES and p.front_yard >= LEAST_YARD_M:
        units.append(replace(_yard(p, p.front_yard, (0.0, 0.0), end="gate"), y=-p.depth / 2))
    if p.template in YARD_TEMPLATES and p.back_yard >= LEAST_YARD_M:
        left, right = side_houses(p)
        units.append(replace(_yard(p, p.back_yard, (right, left), end=p.yard_end), y=p.depth / 2, angle=math.pi))
    return units
