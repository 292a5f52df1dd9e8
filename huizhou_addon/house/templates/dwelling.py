"""The house (民居), on any of its five plans."""

from ...site.house_plans import PLANS, WELL, fitting_plan
from ..enclosure import BASE_PROUD_M, enclose, facing_door, inner_half_width
from ..parameters import Parameters
from ..ranges import SEALED_EAVE_M, Block, Court, Range
from ..scheme import Unit

LEAST_WELL_WIDTH_M = 1.8
LEAST_WING_ROOM_M = 0.9  # behind its eave
LEAST_BLOCK_M = 3.4
VALLEY_MARGIN_M = 0.3  # a valley ends this far short of the ridge


def dwelling(given: Parameters) -> list[Unit]:
    unit = facing_door(given, may_turn=True)
    p = unit.parameters
    sequence = PLANS[fitting_plan(p.plan, p.depth)].sequence
    face = p.depth / 2 - BASE_PROUD_M
    front, back = (face + (-p.wall_thickness if end == WELL else SEALED_EAVE_M) for end in (sequence[0], sequence[-1]))
    wells, smallest = sequence.count(WELL), min(share for share in sequence if share)
    well = min(p.well_depth, (front + back - LEAST_BLOCK_M / smallest) / wells) if wells else 0.0
    roofed = front + back - wells * well
    wing = min(p.wing_width, inner_half_width(p) - LEAST_WELL_WIDTH_M / 2, roofed * smallest / 2 - VALLEY_MARGIN_M)
    wing = wing if wing >= p.eave_overhang + LEAST_WING_ROOM_M else 0.0

    floor = p.platform_height
    *levels, eave = (floor + p.ground_storey + storey * p.upper_storey for storey in range(p.floors))
    ranges: list[Range] = []
    y = -front
    for share in sequence:
        if share == WELL:
            ranges.append(Court(y, y + well, wing, eave, floor, tuple(levels)))
        else:
            ranges.append(Block(y, y + share * roofed, eave, floor, tuple(levels), p.frame_type == "tailiang"))
        y = ranges[-1].back
    enclose(unit, ranges, -face)
    return [unit]
