"""The platform, and the stones that stand on or before it."""

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED, DRUM
from ...site.features import STEP_TREAD_M
from ..scheme import FOOTING_M, Unit

COLUMN_BASE_WIDTH = 1.4  # column diameters
DRUM_STONE_HEIGHT = 1.67  # drum diameters


def platform(unit: Unit, out: Builder) -> None:
    for terrace in unit.terraces:
        xs, ys = zip(*terrace.outline, strict=True)
        out.piece(terrace.kind, (max(xs) - min(xs), max(ys) - min(ys), terrace.top - FOOTING_M))
        out.prism(Role.PAVING, [(x, y, FOOTING_M) for x, y in terrace.outline], (0, 0, terrace.top - FOOTING_M))


def column_base(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    is_drum = p.column_base_style == "drum"
    width = p.column_diameter * (COLUMN_BASE_WIDTH if is_drum else 1.2)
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
                half, top = min(p.step_width, p.width - 0.4) / 2 + 0.02 * step, stoop.top - step * riser
                out.piece("step", (2 * half, STEP_TREAD_M, riser))
                out.box(
                    Role.STONE,
                    (-half, half),
                    (-step * STEP_TREAD_M, 0.03 - (step - 1) * STEP_TREAD_M),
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
                x = door.centre + side * (door.width / 2 + max(door.frame / 2, 0.25 * size))
                out.piece("drum stone", (1.1 * size, size / 2, DRUM_STONE_HEIGHT * size))
                out.box(
                    Role.STONE,
                    (x - 0.28 * size, x + 0.28 * size),
                    (-1.12 * size, 0.02),
                    (FOOTING_M, door.sill + 0.012),
                    DRESSED,
                )
                out.place("drum_stone", (x, 0.0, door.sill), (size, size, size))
