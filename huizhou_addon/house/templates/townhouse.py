"""The house of a Jiangnan water town (Liu et al. 2006): one block between party walls, with its eave to the street."""

import math
from dataclasses import replace

import numpy as np

from ...geometry.shapes import circle
from ...site.rings import Point
from ..enclosure import BASE_PROUD_M, SHOULDER_DROP_M, WINDOWS, facing_door
from ..facades import add_grid_windows, gate_shift
from ..openings import add_back_door, add_entrance, add_windows
from ..parameters import Parameters
from ..ranges import SEALED_EAVE_M, Block, add_block, add_floors, roof_profile, wall_clearance
from ..scheme import Bay, Step, Terrace, Unit, Wall, rectangle
from ..skyline import TILES_M, matou_steps
from ..slope import DECK_M
from ..timbers import FLOOR_M, add_lintels
from ..towers import PAVILION_PROFILE, add_swept_roof

BEARING_M = 0.1  # how far a house reaches into a neighbour's party wall
VERGE_COVER_M = 0.2  # of a flush gable above its tiles
HOOD_SHARE, HOOD_RISE_M, HOOD_SEGMENTS = 0.42, 1.0, 10
LEAST_HIPPED_M = 4.5
CONE_SIDES, CONE_SHARE, CONE_EAVE_M, CONE_OVERHANG_M = 12, 0.24, 1.35, 0.6
NARROWEST_HIPPED = 0.7  # of the depth
HOOD_CURVE = 1.4  # the power of the sine that shapes it
CONE_COLUMN_M = 0.14
MOST_SHIFT_M = 10  # the limit of the rule


def roof_type(p: Parameters) -> str:
    """A hip needs room: a small or narrow house takes the common roof."""
    fits = min(p.width, p.depth) >= LEAST_HIPPED_M and p.width >= NARROWEST_HIPPED * p.depth
    return str(p.roof_type) if fits else "common"


def block_of(p: Parameters) -> Block:
    floor, reach = p.platform_height, p.depth / 2 - BASE_PROUD_M + SEALED_EAVE_M
    *levels, eave = (floor + p.ground_storey + storey * p.upper_storey for storey in range(p.floors))
    return Block(-reach, reach, eave, floor, tuple(levels), p.frame_type == "tailiang")


def roof_height(p: Parameters, y: float) -> float:
    """Of the tiles."""
    block = block_of(p)
    return block.eave + roof_profile(p).rise(max(block.run - abs(y), 0.0)) + TILES_M


def _party_steps(p: Parameters) -> list[Step]:
    block = block_of(p)
    if p.party_outline == "level":
        return [Step(block.front, block.back, roof_height(p, 0.0) + p.matou_clearance)]
    return matou_steps(p, block, 0.0) if p.party_outline == "stepped" else []


def party_outline(p: Parameters) -> list[Point]:
    """The top of a party wall as (y, z): flush with the roof (硬山), hooded (观音兜), stepped or level."""
    if steps := _party_steps(p):
        return [(y, step.top) for step in steps for y in step[:2]]
    run = block_of(p).run
    hood = HOOD_SHARE * run if p.party_outline == "arched" else 0.0
    front = [(y, roof_height(p, y) + VERGE_COVER_M) for y in np.linspace(-run, -hood, 4).tolist()]
    foot, crown = front[-1][1], roof_height(p, 0.0) + HOOD_RISE_M
    turns = np.linspace(0, math.pi / 2, HOOD_SEGMENTS // 2 + 1)[1:].tolist() if hood else []
    front += [
        (-hood * (1 - turn * 2 / math.pi), foot + (crown - foot) * math.sin(turn) ** HOOD_CURVE) for turn in turns
    ]
    return [*front, *((-y, z) for y, z in front[-2::-1])]


def _party_wall(p: Parameters, x: float, side: int) -> Wall:
    face, shoulder = p.depth / 2 - BASE_PROUD_M, block_of(p).eave - SHOULDER_DROP_M
    wall = Wall(x, -side * face, side * math.pi / 2, 2 * face, shoulder, [])

    def steps_at(own: Parameters) -> list[Step]:
        spans = [(*sorted((face + side * step.low, face + side * step.high)), step.top) for step in _party_steps(own)]
        return [Step(*span) for span in sorted(spans)]

    if steps := steps_at(p):
        wall.steps, wall.steps_at = steps, steps_at if p.party_outline == "stepped" else None
    else:
        wall.gable = [(face + y, z) for y, z in party_outline(p)]
    return wall


def _add_hipped_roof(unit: Unit, half: float, *, is_whole: bool) -> None:
    """Half a pyramid ends the common roof on the right; a whole roof has one at each end."""
    p, block = unit.parameters, block_of(unit.parameters)
    clear = wall_clearance(p)
    x, y, overhang = half - clear, p.depth / 2 - BASE_PROUD_M - p.wall_thickness - clear, block.run - p.depth / 2
    overhang += BASE_PROUD_M + p.wall_thickness + clear
    ring = rectangle((-x, x), (-y, y))
    add_swept_roof(
        unit, ring, block.floor, block.eave, overhang, roof_profile(p), butted=None if is_whole else 3, sweep=0.0
    )
    unit.slopes = [replace(slope, sealed=overhang - clear) for slope in unit.slopes]
    unit.ridges = [ridge._replace(kind="main") if ridge.kind == "swept" else ridge for ridge in unit.ridges]
    if block.levels:
        add_lintels(unit, (*ring, ring[0]), block.levels[:-1], block.levels[-1] - FLOOR_M)
        add_floors(unit, block, (-x, x), (-y, y), has_stair=True)


def _cone(p: Parameters) -> Unit:
    """A ring of windows stands through the roof, under a cone of many ribs."""
    unit, radius = Unit(p.changed(column_diameter=CONE_COLUMN_M)), CONE_SHARE * min(p.width, p.depth)
    ring = [(radius * x, radius * y) for x, y in circle(CONE_SIDES, math.pi / CONE_SIDES)]
    crest = block_of(p).eave + roof_profile(p).rise(block_of(p).run - max(p.depth - p.width, 0) / 2)
    eave = crest + CONE_EAVE_M
    soffit = add_swept_roof(
        unit, ring, p.platform_height, eave, CONE_OVERHANG_M, PAVILION_PROFILE, sweep=0.0, ribs=True
    )
    foot = crest - radius * roof_profile(p).steepest
    unit.bays += [Bay(ring[k - 1], ring[k], foot, soffit, "frieze") for k in range(CONE_SIDES)]
    return unit


def _street_front(given: Parameters) -> Parameters:
    """The grid places the gate, and a pent roof leaves no room for a hood."""
    has_pent = given.floors > 1 and given.pent_roof == "pent"
    return given.changed(
        door_bay="centre",
        door_number="none" if given.door_number == "none" else "single",
        door_shift=min(
            max(given.door_shift + (given.frontage == "wall") * gate_shift(given), -MOST_SHIFT_M), MOST_SHIFT_M
        ),
        gatehouse="none" if has_pent or given.upper_wall == "timber" or given.gatehouse == "none" else "hood",
    )


def townhouse(given: Parameters) -> list[Unit]:
    unit = facing_door(given, may_turn=False)
    unit.parameters = p = _street_front(unit.parameters)
    block, roof, turn = block_of(p), roof_type(p), -1 if unit.angle else 1
    hipped = {-1: roof == "cone", 1: roof != "common"}
    shared = {
        side: p.shared_walls in ("both", "right" if side * turn > 0 else "left") and not hipped[side]
        for side in (-1, 1)
    }
    insets = {side: -BASE_PROUD_M - BEARING_M if shared[side] else BASE_PROUD_M + p.wall_thickness for side in (-1, 1)}
    half = (p.width - insets[-1] - insets[1]) / 2
    unit.x = turn * (insets[-1] - insets[1]) / 2
    if roof == "common":
        add_block(unit, block, half, (None, None))
    else:
        _add_hipped_roof(unit, half, is_whole=roof == "cone")

    face, inset = p.depth / 2 - BASE_PROUD_M, p.wall_thickness / 2
    left, right = (side * (half + (0.0 if shared[side] else p.wall_thickness)) for side in (-1, 1))
    unit.terraces.append(Terrace(rectangle((left + inset, right - inset), (inset - face, face - inset)), block.floor))
    under_eave = block.eave + roof_profile(p).rise(SEALED_EAVE_M) - DECK_M / 2
    walls = {
        "front": Wall(left, -face, 0.0, right - left, under_eave, []),
        "back": Wall(right, face, math.pi, right - left, under_eave, []),
    }
    for name, side, x in (("right", 1, right), ("left", -1, left)):
        if hipped[side]:
            walls[name] = Wall(x, -side * face, side * math.pi / 2, 2 * face, under_eave, [])
        elif not shared[side]:
            walls[name] = _party_wall(p, x, side)
    unit.walls = list(walls.values())

    add_entrance(unit, walls.get(p.door_side, walls["front"]))
    add_back_door(unit, walls["back"])
    if p.frontage == "wall" or p.door_side != "front":
        unit.street_wall = walls["front"]
        add_grid_windows(p, walls["front"], () if p.upper_wall == "timber" else block.levels)
    add_grid_windows(p, walls["back"], block.levels, on_ground=p.window_number == "more")
    if p.window_side in ("left", "right") and p.window_side in walls:
        add_windows(unit, walls[p.window_side], WINDOWS[p.window_number][1] // 2, block.levels)
    return [unit, _cone(p)] if roof == "cone" else [unit]
