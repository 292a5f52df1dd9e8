"""Set out a walled enclosure round a run of blocks and courts, with its axis along Y."""

import math
from collections.abc import Callable, Sequence

from ..site.features import MATOU, SIDES
from ..site.model import DWELLING
from .gables import add_gabled_block, add_gabled_wings, add_lean_to
from .hips import add_hipped_block, add_hipped_wings
from .openings import add_back_door, add_entrance, add_windows, wanted_headroom
from .parameters import Parameters
from .rakes import rakes_under
from .ranges import SEALED_EAVE_M, Block, Court, Range, add_block, add_wings, roof_profile
from .scheme import Step, Terrace, Unit, Wall, rectangle
from .skyline import merged, side_skyline
from .slope import DECK_M

BASE_PROUD_M = 0.035  # the stone base stands on the outline, and the lime wall this far inside it
WELL_SINK_M = 0.2
LOWEST_PAVING_M = 0.09  # above the lanes
WELL_WALK_M = 0.7
MITRE_M = 0.011  # two copings that cross are not quite level, or their faces would flicker
WINDOWS = {"none": (0, 0), "few": (2, 1), "more": (3, 2)}  # on the window side, and by the entrance
SHOULDER_DROP_M = 0.05  # from the eave down to a side wall's shoulder
GATE_SHOULDER_DROP_M = 0.3  # likewise from its lowest coping, beside a gate
PARAPET_M = 0.1  # the least masonry between a wall's shoulder and its coping
FLANK_MARGIN_M = 0.1  # the wall before a well stays high this far past a wing
SCREEN_DIP_M = (-0.2, 0.7)  # its middle stands between these heights above the eave
LEAST_DIP_M = 0.5
COURT_WALL_M = 0.3  # above the eaves, where no roof covers a court's wall: its coping must clear their tiles
LEAN_TO = "lean_to"
BLOCK_ROOFS = {MATOU: add_block, "plain": add_gabled_block, "overhanging": add_gabled_block, "hipped": add_hipped_block}
WING_ROOFS: dict[str, Callable[[Unit, Court, float, tuple[bool, bool]], None]] = {
    MATOU: add_wings,
    "plain": add_gabled_wings,
    "overhanging": add_gabled_wings,
    "hipped": add_hipped_wings,
}


def inner_half_width(p: Parameters) -> float:
    return float(p.width / 2 - BASE_PROUD_M - p.wall_thickness)


def facing_door(p: Parameters, *, may_turn: bool) -> Unit:
    """A unit turned so that its Matou walls are its sides, and its front holds the door if it can."""
    door = SIDES.index(p.door_side)
    first = 1 if may_turn and p.matou_position == "front_back" else 0
    turns = door if door % 2 == first else first
    width, depth = (p.depth, p.width) if turns % 2 else (p.width, p.depth)
    sides = {name: SIDES[(SIDES.index(getattr(p, name)) - turns) % 4] for name in ("door_side", "window_side")}
    return Unit(p.changed(width=width, depth=depth, **sides), angle=turns * math.pi / 2)


def enclose(
    unit: Unit, ranges: Sequence[Range], front: float, *, gate_top: float | None = None, roof: str = MATOU
) -> None:
    """`front` is the front wall's outer face. With a `gate_top` that wall is low, to pass under a gate's roofs.

    `roof` is a gable or LEAN_TO. Any but Matou walls needs ranges whose eaves are level with one another.
    """
    p = unit.parameters
    half, back = inner_half_width(p), p.depth / 2 - BASE_PROUD_M
    for index, part in enumerate(ranges):
        before, after = ranges[index - 1] if index else None, ranges[index + 1] if index + 1 < len(ranges) else None
        if isinstance(part, Court):
            if part.wing:
                WING_ROOFS[roof](unit, part, half, (before is not None, after is not None))
        elif roof == LEAN_TO:
            add_lean_to(unit, part, half)
        else:
            BLOCK_ROOFS[roof](unit, part, half, (_as_court(before), _as_court(after)))
    _pave(unit, ranges, (front, back))
    if roof == MATOU:
        _add_walls(unit, ranges, (front, back), gate_top)
    else:
        _add_roofed_walls(unit, ranges, (front, back), roof)

    entrance = unit.walls[SIDES.index(p.door_side)]
    add_entrance(unit, entrance, has_stoop=gate_top is None or p.door_side != "front")
    if gate_top is None and p.template == DWELLING:
        add_back_door(unit, unit.walls[(2 - round(unit.angle / (math.pi / 2))) % 4])
    levels = ranges[-1].levels if gate_top is None else ()
    main, by_entrance = WINDOWS[p.window_number]
    window_wall = unit.walls[SIDES.index(p.window_side)]
    add_windows(unit, window_wall, main, levels)
    if window_wall is not entrance:
        add_windows(unit, entrance, by_entrance, levels)


def _as_court(part: Range | None) -> Court | None:
    return part if isinstance(part, Court) else None


def _pave(unit: Unit, ranges: Sequence[Range], faces: tuple[float, float]) -> None:
    """Floors run half-way into the walls. Under each opening to the sky they sink, to catch the rain."""
    p = unit.parameters
    inset = p.wall_thickness / 2
    half, low = inner_half_width(p) + inset, faces[0] + inset
    for part in ranges:
        high = faces[1] - inset if part is ranges[-1] else part.back
        if isinstance(part, Block):
            unit.terraces.append(Terrace(rectangle((-half, half), (low, high)), part.floor))
        else:
            walk = min(WELL_WALK_M, (part.back - part.front) / 3)
            basin = (part.front + walk * (part is ranges[0]), part.back - walk * (part is ranges[-1]))
            edge = half - inset - max(part.wing, min(WELL_WALK_M, half / 3))
            strips = [((-half, -edge), (low, high)), ((edge, half), (low, high))]
            strips += [((-edge, edge), y) for y in ((low, basin[0]), (basin[1], high)) if y[1] - y[0] > 1e-6]
            unit.terraces += [Terrace(rectangle(x, y), part.floor) for x, y in strips]
            sunk = max(part.floor - WELL_SINK_M, LOWEST_PAVING_M)
            unit.terraces.append(Terrace(rectangle((-edge, edge), basin), sunk, "sky well"))
        low = high


def _add_walls(unit: Unit, ranges: Sequence[Range], faces: tuple[float, float], gate_top: float | None) -> None:
    """In the order of SIDES."""
    p, (front, back) = unit.parameters, faces
    half = p.width / 2 - BASE_PROUD_M
    skyline = side_skyline(p, ranges, front, back)
    under_eave = roof_profile(p).rise(SEALED_EAVE_M) - DECK_M / 2
    # An overhanging head is corbelled out below its eave, so the side walls' shoulders are no higher.
    shoulder = min(part.eave for part in ranges) - SHOULDER_DROP_M
    if gate_top is not None:
        shoulder = min(step.top for step in skyline) - GATE_SHOULDER_DROP_M

    def end_wall(x: float, y: float, angle: float, part: Range, corner: float, *, has_door: bool) -> Wall:
        if isinstance(part, Block):
            return Wall(x, y, angle, 2 * half, part.eave + under_eave, [])
        steps = (
            [Step(0, 2 * half, gate_top)] if gate_top else _screen_steps(p, part, corner - MITRE_M, has_door=has_door)
        )
        return Wall(x, y, angle, 2 * half, min(step.top for step in steps) - PARAPET_M, steps, free_ends=False)

    def side_wall(side: int) -> Wall:
        def laid_out(steps: list[Step]) -> list[Step]:
            if side > 0:
                return [Step(step.low - front, step.high - front, step.top) for step in steps]
            return [Step(back - step.high, back - step.low, step.top) for step in reversed(steps)]

        def steps_at(own: Parameters) -> list[Step]:
            """It stays as high as the screen walls that end against it, and above its own shoulder."""
            screens = (skyline[end].top for end in (0, -1) if isinstance(ranges[end], Court) and gate_top is None)
            steps = side_skyline(own, ranges, front, back, max(screens, default=0.0))
            return laid_out([step._replace(top=max(step.top, shoulder + GATE_SHOULDER_DROP_M)) for step in steps])

        start = (side * half, front if side > 0 else back, side * math.pi / 2)
        return Wall(*start, back - front, shoulder, laid_out(skyline), steps_at=steps_at)

    unit.walls += [
        end_wall(-half, front, 0.0, ranges[0], skyline[0].top, has_door=p.door_side == "front"),
        side_wall(1),
        end_wall(half, back, math.pi, ranges[-1], skyline[-1].top, has_door=False),
        side_wall(-1),
    ]


def _add_roofed_walls(unit: Unit, ranges: Sequence[Range], faces: tuple[float, float], roof: str) -> None:
    """In the order of SIDES. A wall carries a sealed eave or rises to the roof; only before a court has it a coping."""
    p, (front, back), eave = unit.parameters, faces, ranges[0].eave
    half = p.width / 2 - BASE_PROUD_M
    is_hipped = roof == "hipped"
    is_sealed = [isinstance(ranges[0], Block), is_hipped, isinstance(ranges[-1], Block) and roof != LEAN_TO, is_hipped]
    corners = rectangle((-half, half), (front, back))
    has_wings = all(part.wing for part in ranges if isinstance(part, Court))
    for k, corner in enumerate(corners):
        length = back - front if k % 2 else 2 * half
        wall = Wall(*corner, math.remainder(k * math.pi / 2, math.tau), length, eave - SHOULDER_DROP_M, [], False)
        unit.walls.append(wall)
        if is_sealed[k]:
            wall.shoulder = eave + roof_profile(p).rise(SEALED_EAVE_M) - DECK_M / 2
            before, after = ("hip" if is_sealed[(k + turn) % 4] else "verge" for turn in (-1, 1))
            wall.eave_ends = (before, after)
            continue
        wall.under_roof = rakes_under(wall, unit.slopes, p.wall_thickness)
        edges = [0.0, *(stretch[end].along for stretch in wall.under_roof for end in (0, -1)), length]
        top = eave + COURT_WALL_M - MITRE_M * (k % 2)
        wall.steps = [Step(low, high, top) for low, high in zip(edges[::2], edges[1::2], strict=True) if high > low]
        if has_wings and SIDES[k] == p.door_side and k % 2 == 0:
            wall.steps = [_over_gate(p, step) for step in wall.steps]


def _over_gate(p: Parameters, step: Step) -> Step:
    """The wall between two wings rises to take a hood, if the door is there and the hood fits."""
    is_there = p.frontage == "wall" and p.door_number == "single" and p.door_bay == "centre"
    fits = step.high - step.low >= p.gatehouse_width + 2 * abs(p.door_shift)
    return step._replace(top=max(step.top, wanted_headroom(p))) if is_there and fits else step


def _screen_steps(p: Parameters, court: Court, corner: float, *, has_door: bool) -> list[Step]:
    """The wall before a sky well hides the wings, and dips between them to let the light in."""
    length = p.width - 2 * BASE_PROUD_M
    if not court.wing:
        return [Step(0, length, corner)]
    flank = p.wall_thickness + court.wing + FLANK_MARGIN_M
    middle = max(court.eave + p.chance("screen").uniform(*SCREEN_DIP_M), wanted_headroom(p) if has_door else 0.0)
    if has_door and (p.frontage == "shop" or p.door_number == "double" or p.door_bay != "centre"):
        middle = min(middle, corner)
    if abs(middle - corner) < LEAST_DIP_M:
        return [Step(0, length, corner)]
    return merged([Step(0, flank, corner), Step(flank, length - flank, middle), Step(length - flank, length, corner)])
