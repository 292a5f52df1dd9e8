"""The ancestral hall (祠堂) and the yamen (衙署): a gate, then halls and galleried courts on one axis."""

from collections.abc import Sequence

from ...site.features import STEP_TREAD_M
from ..enclosure import BASE_PROUD_M, WELL_SINK_M, enclose, facing_door, inner_half_width
from ..parameters import Parameters
from ..ranges import HOOK_DEPTH, SEALED_EAVE_M, Block, Court, Range
from ..scheme import Bay, Boarding, Flight, Stoop, Terrace, Unit, rectangle
from ..timbers import FLOOR_M, add_lintels, tie_depth
from ..towers import GATE_PROFILE, add_swept_roof

GATE_WALL_M = 3.7
GATE_OVERHANG_M = 1.15
GATE_EAVE_M = 5.3  # of the lowest tier, whose lintels pass over the gate wall's coping
TIER_M = 1.65
GALLERY_EAVE_M = 3.3
GALLERY_ROOM_M = 1.7
SHRINE_STEPS = 5
SHRINE_RISE_M = 0.9
PORCH_LIP_M = 0.6  # of terrace before the gate's columns
FORECOURT_STEPS = 3  # the most that the outline makes room for

# The ancestral hall.
HALL_GATE_REACH_M = 1.25  # from the gate wall to each row of columns
GATE_CLEARANCE_M = 0.7  # from the lowest roofs to the side walls
TIER_ENDS = (0.34, 0.68, 1.0)  # as shares of the gate's half width
GATE_BEAM_DROP_M = 1.0  # from the lowest eave to the side bays' beams
MIDDLE_BEAM_RISE_M = 0.6
FRIEZE_LAP_M = 0.05  # into its beam
HALL_LANTERN_SPREAD = 0.6  # of the middle bay's half width
BEHIND_HALL_GATE_M = 0.5  # to where the galleries begin
HALL_SHARES = (12.0, 13.0, 3.5, 9.5)  # of the depth: court, open hall (享堂), well, shrine (寝堂)
OPEN_HALL_HEIGHT = 1.45  # ground storeys

# The yamen.
TOWER_REACH_M = 2.0  # from the gate wall to each row of columns
TOWER_HALF_WIDTH_M = 3.4
TOWER_CLEARANCE_M = 1  # from its skirt to the side walls
TOWER_FLOOR_M = 0.85  # above the skirt's eave
TOWER_ROOM_LOWER_M = 0.2  # than an upper storey
TOWER_EAVE_WIDER_M = 0.2  # than the skirt
TOWER_FRIEZE_M = 0.45
TOWER_LANTERN_SPREAD = 0.7  # of its half width
STAIR_INSET_M = 0.4  # from the columns
TOWER_LANDING_M = 1.0
BEHIND_TOWER_M = 1.4  # to where the galleries begin
YAMEN_SHARES = (5.5, 6.0, 10.0, 11.0, 4.5, 8.5)  # of the depth: a court before each of three blocks
CEREMONIAL_GATE = (1.15, 5.2)  # 仪门: its height in ground storeys, and the least in metres
MAIN_HALL = (1.4, 5.6)  # 大堂, likewise


def _forecourt(unit: Unit, reach: float) -> float:
    """The terrace under the gate's front half. Returns the Y of the gate wall's face."""
    p = unit.parameters
    edge = -p.depth / 2 + min(p.step_number, FORECOURT_STEPS) * STEP_TREAD_M
    face = edge + PORCH_LIP_M + reach
    half = p.width / 2 - BASE_PROUD_M
    unit.terraces.append(Terrace(rectangle((-half, half), (edge, face + p.wall_thickness / 2)), p.platform_height))
    if p.step_number:
        unit.stoops.append(Stoop(0.0, edge, 0.0, 0.0, p.platform_height, p.step_number))
    return float(face)


def _gallery(p: Parameters, front: float, back: float, floor: float) -> Court:
    return Court(front, back, p.eave_overhang + GALLERY_ROOM_M, floor + GALLERY_EAVE_M, floor, has_valleys=False)


def _cuts(start: float, end: float, shares: Sequence[float]) -> list[float]:
    return [start + (end - start) * sum(shares[:k]) / sum(shares) for k in range(len(shares) + 1)]


def ancestral_hall(given: Parameters) -> list[Unit]:
    unit = facing_door(given, may_turn=False)
    p, floor, reach = unit.parameters, unit.parameters.platform_height, HALL_GATE_REACH_M
    face = _forecourt(unit, reach)
    y = (face + p.wall_thickness / 2 - reach, face + p.wall_thickness / 2 + reach)

    # The five-phoenix gate (五凤楼): its roof steps down twice on each side.
    outermost = inner_half_width(p) - GATE_OVERHANG_M - GATE_CLEARANCE_M
    xs = [outermost * share for share in TIER_ENDS]
    for tier in range(3):
        eave = floor + GATE_EAVE_M + (2 - tier) * TIER_M
        spans = (
            [((-xs[0], xs[0]), None)] if tier == 0 else [((xs[tier - 1], xs[tier]), 3), ((-xs[tier], -xs[tier - 1]), 1)]
        )
        for x, butted in spans:
            ring = rectangle(x, y)
            soffit = add_swept_roof(unit, ring, floor, eave, GATE_OVERHANG_M, GATE_PROFILE, butted=butted)
            low = floor + GATE_EAVE_M - GATE_BEAM_DROP_M + max(0, 1 - tier) * MIDDLE_BEAM_RISE_M
            for k in (0, 2):
                ends = ring[k], ring[k + 1]
                add_lintels(unit, ends, (), low, plump=True)
                unit.bays.append(Bay(*ends, low - FRIEZE_LAP_M, soffit, "frieze"))
            if tier == 0:
                unit.hooks += [
                    (side * HALL_LANTERN_SPREAD * xs[0], y[0], low - HOOK_DEPTH * p.beam_depth) for side in (-1, 1)
                ]

    cuts = _cuts(y[1] + BEHIND_HALL_GATE_M, p.depth / 2 - BASE_PROUD_M + SEALED_EAVE_M, HALL_SHARES)
    raised = floor + SHRINE_RISE_M
    ranges: list[Range] = [
        _gallery(p, cuts[0], cuts[1], floor),
        Block(cuts[1], cuts[2], floor + OPEN_HALL_HEIGHT * p.ground_storey, floor, is_stacked=True),
        _gallery(p, cuts[2], cuts[3], floor),
        Block(
            cuts[3], cuts[4], raised + p.ground_storey + p.upper_storey, raised, (raised + p.ground_storey,), True, True
        ),
    ]
    enclose(unit, ranges, face, gate_top=floor + GATE_WALL_M)
    unit.stoops.append(Stoop(0.0, cuts[3], 0.0, floor - WELL_SINK_M, raised, SHRINE_STEPS))
    return [unit]


def yamen(given: Parameters) -> list[Unit]:
    unit = facing_door(given, may_turn=False)
    p, floor, reach = unit.parameters, unit.parameters.platform_height, TOWER_REACH_M
    face = _forecourt(unit, reach)
    middle = face + p.wall_thickness / 2
    half = min(TOWER_HALF_WIDTH_M, inner_half_width(p) - GATE_OVERHANG_M - TOWER_CLEARANCE_M)
    x, y = (-half, half), (middle - reach, middle + reach)

    # The gate tower (谯楼): a room over the gate, above a skirt of roof.
    ring, level = rectangle(x, y), floor + GATE_EAVE_M + TOWER_FLOOR_M
    skirt = add_swept_roof(unit, ring, floor, floor + GATE_EAVE_M, GATE_OVERHANG_M, GATE_PROFILE, is_skirt=True)
    soffit = add_swept_roof(
        unit,
        ring,
        floor,
        level + p.upper_storey - TOWER_ROOM_LOWER_M,
        GATE_OVERHANG_M + TOWER_EAVE_WIDER_M,
        GATE_PROFILE,
    )
    for ends in zip(ring, (*ring[1:], ring[0]), strict=True):
        add_lintels(unit, ends, (), level - FLOOR_M)
        unit.bays.append(Bay(*ends, level, soffit, "windows"))
    unit.bays.append(Bay(ring[0], ring[1], skirt - TOWER_FRIEZE_M, skirt, "frieze"))
    unit.hooks += [(side * TOWER_LANTERN_SPREAD * half, y[0], skirt + HOOK_DEPTH * tie_depth(p)) for side in (-1, 1)]
    well, landing = (y[1] - STAIR_INSET_M - p.stair_width, y[1] - STAIR_INSET_M), half - TOWER_LANDING_M
    unit.flights.append(Flight((-half + STAIR_INSET_M, landing), well, (floor, level)))
    unit.floors += [
        Boarding(x, (y[0], well[0]), level),
        Boarding((landing, half), well, level),
        Boarding(x, (well[1], y[1]), level),
    ]

    cuts = _cuts(y[1] + BEHIND_TOWER_M, p.depth / 2 - BASE_PROUD_M + SEALED_EAVE_M, YAMEN_SHARES)
    upper = floor + p.ground_storey
    gate, hall = (max(storeys * p.ground_storey, least) for storeys, least in (CEREMONIAL_GATE, MAIN_HALL))
    ranges: list[Range] = [
        _gallery(p, cuts[0], cuts[1], floor),
        Block(cuts[1], cuts[2], floor + gate, floor, is_stacked=True),
        _gallery(p, cuts[2], cuts[3], floor),
        Block(cuts[3], cuts[4], floor + hall, floor, is_stacked=True),
        _gallery(p, cuts[4], cuts[5], floor),
        Block(cuts[5], cuts[6], upper + p.upper_storey, floor, (upper,), is_closed=True),  # the rear hall
    ]
    enclose(unit, ranges, face, gate_top=floor + GATE_WALL_M)
    return [unit]
