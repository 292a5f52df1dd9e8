"""The platform, and the stones that stand on or before it."""

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED, DRUM
from ...site.features import STEP_TREAD_M
from ..scheme import FOOTING_M, LET_IN_M, Unit

COLUMN_BASE_WIDTH = 1.4  # column diameters
DRUM_STONE_HEIGHT = 1.67  # drum diameters
SQUARE_BASE_WIDTH = 1.2  # column diameters
STEP_MARGIN_M = 0.4  # the steps are this much narrower than the house, at least
STEP_SPREAD_M = 0.02  # each is this much wider, at each end, than the one above
STEP_LAP_M = 0.03  # under the one above

# A drum stone (抱鼓石) and its plinth, in drum diameters.
DRUM_STONE_OFFSET = 0.25  # from the doorway
DRUM_STONE_LENGTH = 1.1
PLINTH_HALF_WIDTH = 0.28
PLINTH_LENGTH = 1.12
PLINTH_LAP_M = 0.012


def platform(unit: Unit, out: Builder) -> None:
    for terrace in unit.terraces:
        xs, ys = zip(*terrace.outline, strict=True)
        out.piece(terrace.kind, (max(xs) - min(xs), max(ys) - min(ys), terrace.top - FOOTING_M))
        out.prism(Role.PAVING, [(x, y, FOOTING_M) for x, y in terrace.outline], (0, 0, terrace.top - FOOTING_M))


def column_base(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    is_drum = p.column_base_style == "drum"
    width = p.column_diameter * (COLUMN_BASE_WIDTH if is_drum else SQUARE_BASE_WIDTH)
    size = (width, width, p.column_base_height)
    for column in unit.columns.values():
        out.piece(p.column_base_style, size)
        out.stamp(DRUM if is_drum else DRESSED, Role.STONE, (column.x, column.y, column.foot + size[2] / 2), size)


def door_step(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for stoop in unit.stoops:
        riser = (stoop.top - stoop.foot) / (stoop.steps + 1)
        with out.at(stoop.x, stoop.y, 0.0, stoop.angle):
            for step in range(stoop.steps, 0, -1):
                half, top = (
                    min(p.step_width, p.width - STEP_MARGIN_M) / 2 + STEP_SPREAD_M * step,
                    stoop.top - step * riser,
                )
                out.piece("step", (2 * half, STEP_TREAD_M, riser))
                out.box(
                    Role.STONE,
                    (-half, half),
                    (-step * STEP_TREAD_M, STEP_LAP_M - (step - 1) * STEP_TREAD_M),
                    (FOOTING_M, top),
                    DRESSED,
                )


def drum_stone(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    if p.drum_stones == "none":
        return
    size = p.drum_stone_size
    for wall, door in unit.entrances("door"):
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            for side in (-1, 1):
                x = door.centre + side * (door.width / 2 + max(door.frame / 2, DRUM_STONE_OFFSET * size))
                out.piece("drum stone", (DRUM_STONE_LENGTH * size, size / 2, DRUM_STONE_HEIGHT * size))
                out.box(
                    Role.STONE,
                    (x - PLINTH_HALF_WIDTH * size, x + PLINTH_HALF_WIDTH * size),
                    (-PLINTH_LENGTH * size, LET_IN_M),
                    (FOOTING_M, door.sill + PLINTH_LAP_M),
                    DRESSED,
                )
                out.place("drum_stone", (x, 0.0, door.sill), (size, size, size))
