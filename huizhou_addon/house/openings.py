"""Set out doors, shop fronts and windows, so that none meets another or leaves its wall."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..site.features import DOOR_BAYS, PAIRED_DOORS_MIN_WALL_M
from .parameters import Parameters
from .scheme import Opening, Stoop, Unit, Wall

CORNER_M = 0.15  # of plain wall, past the thickness of the wall round the corner
CORNICE_M = 0.3  # under a wall's top, kept for its corbels and ink lines
LINTEL_RATIO = 1.35  # to the jamb
HOOD_M = {"none": 0.0, "hood": 1.75, "full": 4.2}  # above the lintel, where the wall allows
SHOP_HEIGHT_M = 2.9
WIDEST_SHOP_M = 11.0
EYEBROW_M = (0.22, 0.42)  # how far a window's hood reaches to each side, and above
GROUND_SILL_M = 2.6
ARC_SEGMENTS = 10
BACK_DOOR_M = (1.0, 0.14)  # its width, and its jambs'
WANTED_HOOD = 0.85  # of its full height
SHOP_DRESSING_M = 0.3  # both ends of its pent roof together
OVER_SHOP_M = 0.8  # of wall, at least
WALL_PER_JAMB = 7  # a jamb takes at most one such part of the door's stretch of wall
LEAST_UPRIGHT_M = 0.3  # a door is this much taller than wide
DRESSING_SPILL_M = 0.1  # a hood may reach this far into the plain corner
HOOD_MARGIN_M = 0.7  # a hood is this much wider than the frame, at least
SILL_M = 0.1
UNDER_SHOULDER_M = 0.15  # of plain wall over an eyebrow
UNDER_FLOOR_M = 0.5  # from the upper floor down to a ground window's head
OUTER_WINDOW_AT = (0.17, 0.27)  # between these shares of the wall, from either end
OVER_BASE_M = 0.2  # from the stone base up to a sill, at least
BACK_DOOR_LOWER_M = 0.15  # than the entrance
BETWEEN_OPENINGS_M = 0.2
MORE_ROUND_SEGMENTS = 6

Rectangle = tuple[float, float, float, float]


def head_of(door: Opening) -> float:
    """The top of a doorway's frame."""
    return door.sill + door.height + door.frame * (LINTEL_RATIO if door.shape == "square" else 1.0)


def wanted_headroom(p: Parameters) -> float:
    """The wall height that the entrance would like."""
    return float(
        p.platform_height + p.door_height + p.door_frame * LINTEL_RATIO + HOOD_M[p.gatehouse] * WANTED_HOOD + CORNICE_M
    )


def outline(opening: Opening, margin: float) -> list[tuple[float, float, float]]:
    """(x, bottom, top) from left to right, `margin` outside the clear opening."""
    half, sill, crown = opening.width / 2 + margin, opening.sill, opening.sill + opening.height
    if opening.shape == "square":
        top = crown + margin * LINTEL_RATIO
        return [(opening.centre - half, sill, top), (opening.centre + half, sill, top)]
    spring = crown - opening.width / 2
    segments = ARC_SEGMENTS + MORE_ROUND_SEGMENTS * (opening.shape == "round")
    arc = [(-math.cos(math.pi * k / segments), math.sin(math.pi * k / segments)) for k in range(segments + 1)]
    if opening.shape == "arched":
        return [(opening.centre + half * x, sill, spring + half * z) for x, z in arc]
    return [(opening.centre + half * x, max(spring - half * z, sill - margin), spring + half * z) for x, z in arc]


def add_entrance(unit: Unit, wall: Wall, *, has_stoop: bool = True) -> None:
    p = unit.parameters
    if p.door_number == "none":
        return
    corner, floor = p.wall_thickness + CORNER_M, p.platform_height
    room = wall.length - 2 * corner
    if p.frontage == "shop":
        width = min(room, WIDEST_SHOP_M)
        slack = (room - width) / 2
        centre = wall.length / 2 + min(max(p.door_shift, -slack), slack)
        top = min(
            wall.headroom(centre - width / 2, centre + width / 2) - CORNICE_M, floor + p.ground_storey + p.upper_storey
        )
        height = min(SHOP_HEIGHT_M, wall.shoulder - floor - OVER_SHOP_M)
        wall.openings.append(Opening("shop", centre, floor, width, height, dressing=(width + SHOP_DRESSING_M, top)))
    else:
        is_pair = p.door_number == "double" and wall.length >= PAIRED_DOORS_MIN_WALL_M
        bays = (DOOR_BAYS["left"], DOOR_BAYS["right"]) if is_pair else (DOOR_BAYS[p.door_bay],)
        share = wall.length / 2 - 2 * corner if is_pair else room
        frame = min(p.door_frame, share / WALL_PER_JAMB)
        height = min(p.door_height, wall.shoulder - floor - frame * LINTEL_RATIO - CORNICE_M)
        shape = p.door_shape if share - 2 * frame >= height or p.door_shape != "round" else "arched"
        width = height if shape == "round" else min(p.door_width, share - 2 * frame, height - LEAST_UPRIGHT_M)
        widest = wall.length / 2 - 2 * (corner - DRESSING_SPILL_M) if is_pair else room + 2 * DRESSING_SPILL_M
        dressed = (
            min(max(p.gatehouse_width, width + 2 * frame + HOOD_MARGIN_M), widest) if p.gatehouse != "none" else 0.0
        )
        dressed = max(dressed, width + 2 * frame)
        edge = corner - DRESSING_SPILL_M + dressed / 2
        shift = min(max(p.door_shift, edge - bays[0] * wall.length), wall.length - edge - bays[-1] * wall.length)
        for bay in bays:
            centre = bay * wall.length + shift
            head = head_of(Opening("door", centre, floor, width, height, frame, shape))
            top = min(head + HOOD_M[p.gatehouse], wall.headroom(centre - dressed / 2, centre + dressed / 2) - CORNICE_M)
            wall.openings.append(Opening("door", centre, floor, width, height, frame, shape, (dressed, max(top, head))))
    if has_stoop and p.step_number:
        unit.stoops += [
            Stoop(*wall.point(door.centre), wall.angle, 0.0, floor, p.step_number) for door in wall.openings
        ]


def claim(opening: Opening) -> Rectangle:
    """The part of the wall that an opening and its ornament take: left, right, bottom, top."""
    width, top = opening.dressing
    return opening.centre - width / 2, opening.centre + width / 2, opening.sill - SILL_M, top


def highest_sill(wall: Wall, height: float) -> float:
    """Of a window so high."""
    return min(wall.shoulder - UNDER_SHOULDER_M, wall.headroom(0, wall.length) - CORNICE_M) - height - EYEBROW_M[1]


def add_windows(unit: Unit, wall: Wall, count: int, levels: Sequence[float]) -> None:
    """Up to `count` windows, high ones first, in the first places that are free."""
    p = unit.parameters
    chance = p.chance(f"windows {wall.angle:.1f}")
    dressed = p.window_width + 2 * EYEBROW_M[0]
    edge = p.wall_thickness + CORNER_M + dressed / 2
    highest = highest_sill(wall, p.window_height)
    sills = [min(level + p.window_sill, highest) for level in reversed(levels)]
    sills.append(
        min(
            p.platform_height + GROUND_SILL_M,
            highest,
            (levels[0] - UNDER_FLOOR_M - p.window_height) if levels else math.inf,
        )
    )
    outer = chance.uniform(*OUTER_WINDOW_AT)
    pair = chance.sample([outer, 1 - outer], 2)
    places = [(sill, share) for sill in sills for share in pair]
    places.insert(chance.randint(2, len(places)), (sills[0], 0.5))
    for sill, share in places:
        centre = min(max(share * wall.length, edge), wall.length - edge)
        top = sill + p.window_height + EYEBROW_M[1]
        window = Opening("window", centre, sill, p.window_width, p.window_height, dressing=(dressed, top))
        fits = wall.length >= 2 * edge and sill > p.wall_base_height + OVER_BASE_M
        if count > 0 and fits and is_clear(wall, window):
            wall.openings.append(window)
            count -= 1


def add_back_door(unit: Unit, wall: Wall) -> None:
    """A plain door to the yard behind."""
    p = unit.parameters
    width, frame = BACK_DOOR_M
    height = min(
        p.door_height - BACK_DOOR_LOWER_M, wall.shoulder - p.platform_height - frame * LINTEL_RATIO - CORNICE_M
    )
    door = Opening("door", wall.length / 2, p.platform_height, width, height, frame)
    door = replace(door, dressing=(width + 2 * frame, head_of(door)), is_plain=True)
    if (
        p.back_door == "plain"
        and wall.length >= door.dressing[0] + 2 * (p.wall_thickness + CORNER_M)
        and is_clear(wall, door)
    ):
        wall.openings.append(door)


def is_clear(wall: Wall, opening: Opening) -> bool:
    return not any(_meet(claim(opening), claim(other)) for other in wall.openings)


def _meet(a: Rectangle, b: Rectangle, gap: float = BETWEEN_OPENINGS_M) -> bool:
    return a[0] < b[1] + gap and b[0] < a[1] + gap and a[2] < b[3] + gap and b[2] < a[3] + gap
