"""The house (民居), on any of its five plans."""

from ...site.features import MATOU
from ...site.house_plans import PLANS, WELL, fitting_plan
from ..enclosure import BASE_PROUD_M, LEAN_TO, enclose, facing_door, inner_half_width
from ..parameters import Parameters
from ..ranges import SEALED_EAVE_M, Block, Court, Range
from ..scheme import Unit

LEAST_WELL_WIDTH_M = 1.8
LEAST_WING_ROOM_M = 0.9  # behind its eave
LEAST_BLOCK_M = 3.4
VALLEY_MARGIN_M = 0.3  # a valley ends this far short of the ridge


def _wing(p: Parameters, least_block: float) -> float:
    """The run of the wings' roofs, or 0 where there is no room. Over a wall, a wing's valley is longer."""
    over_wall = p.wall_thickness if p.gable in ("plain", "overhanging") else 0.0
    wing = min(
        p.wing_width, inner_half_width(p) - LEAST_WELL_WIDTH_M / 2, least_block / 2 - VALLEY_MARGIN_M - over_wall
    )
    return float(wing) if wing >= p.eave_overhang + LEAST_WING_ROOM_M else 0.0


def _roof(p: Parameters, wells: int, wing: float) -> str:
    """Hips must go all the way round, so a well with no wings takes plain gables."""
    if p.gable == "hipped":
        return "plain" if wells and not wing else "hipped"
    return LEAN_TO if p.gable != MATOU and not wells and p.roof_form == "one_slope" else str(p.gable)


def dwelling(given: Parameters) -> list[Unit]:
    unit = facing_door(given, may_turn=True)
    p = unit.parameters
    sequence = PLANS[fitting_plan(p.plan, p.depth)].sequence
    face = p.depth / 2 - BASE_PROUD_M
    front, back = (face + (-p.wall_thickness if end == WELL else SEALED_EAVE_M) for end in (sequence[0], sequence[-1]))
    wells, smallest = sequence.count(WELL), min(share for share in sequence if share)
    well = min(p.well_depth, (front + back - LEAST_BLOCK_M / smallest) / wells) if wells else 0.0
    roofed = front + back - wells * well
    wing = _wing(p, roofed * smallest)
    roof = _roof(p, wells, wing)
    if roof == LEAN_TO:
        roofed = front + p.depth / 2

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
    enclose(unit, ranges, -face, roof=roof)
    return [unit]
