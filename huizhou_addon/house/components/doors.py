"""What fills the openings: doors, windows and shop fronts, and the lanterns beside them."""

from itertools import pairwise

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED
from ...kit.joinery import HEIGHTS_M, LEAF_M
from ...kit.ornaments import EYEBROW_WIDTH_M, LANTERN_DROP
from ..openings import head_of, outline
from ..parameters import Parameters
from ..scheme import FOOTING_M, Opening, Unit

FRAME_PROUD_M = 0.045
LEAF_THICKNESS_M = 0.06
PLANK_M = 0.22
THRESHOLD_M = 0.09
PULL_HEIGHT_M = 1.25
LANTERN_ARM_M = 0.42


def _square_frame(out: Builder, door: Opening, y: tuple[float, float]) -> None:
    half, crown = door.width / 2, door.sill + door.height
    for side in (-1, 1):
        out.box(Role.STONE, (side * half, side * (half + door.frame)), y, (FOOTING_M, crown), DRESSED)
        # A small bracket (雀替) eases each corner.
        out.box(
            Role.STONE, (side * (half - 0.13), side * (half + 0.02)), (0.0, 0.14), (crown - 0.07, crown + 0.02), DRESSED
        )
    out.box(Role.STONE, (-half - door.frame, half + door.frame), y, (crown, head_of(door)), DRESSED)


def _curved_frame(out: Builder, door: Opening, y: tuple[float, float]) -> None:
    """Voussoirs between the clear outline and the frame's."""
    rings = []
    for margin in (0.0, door.frame):
        edge = [(x - door.centre, low, high) for x, low, high in outline(door, margin)]
        ring = [(x, high) for x, _, high in edge]
        if door.shape == "round":
            ring += [(x, low) for x, low, _ in edge[-2::-1]]
        else:
            ring = [(ring[0][0], FOOTING_M), *ring, (ring[-1][0], FOOTING_M)]
        rings.append(ring)
    for (inner0, inner1), (outer0, outer1) in zip(*map(pairwise, rings), strict=True):
        out.prism(Role.BRICK, [(x, y[0], z) for x, z in (inner0, outer0, outer1, inner1)], (0, y[1] - y[0], 0))


def door(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for wall, opening in unit.openings("door"):
        half, back = opening.width / 2, p.wall_thickness
        with out.at(*wall.point(opening.centre), 0.0, wall.angle):
            out.piece(f"{opening.shape} door", (opening.width, back, opening.height))
            through = (-FRAME_PROUD_M, back + 0.008)
            (_square_frame if opening.shape == "square" else _curved_frame)(out, opening, through)
            if opening.is_open:
                continue
            sill = opening.sill + (0.012 if opening.shape == "round" else THRESHOLD_M)
            out.box(Role.STONE, (-half - 0.02, half + 0.02), (-FRAME_PROUD_M - 0.006, back), (FOOTING_M, sill), DRESSED)
            face, planks = back - LEAF_THICKNESS_M - 0.01, max(2, round(half / PLANK_M))
            z = (opening.sill, opening.sill + opening.height + 0.03)
            out.box(Role.DOOR, (-half, half), (face + 0.03, face + 0.05), z)  # no daylight between the planks
            for side in (-1, 1):
                for plank in range(planks):
                    x = side * (0.004 + (plank + 0.5) * (half + 0.02) / planks)
                    y = face + LEAF_THICKNESS_M / 2 + 0.002 * (plank % 2)
                    out.bar(Role.DOOR, (x, y, z[0]), (x, y, z[1]), LEAF_THICKNESS_M, (half + 0.02) / planks - 0.002)
                out.place("ring_pull", (side * 0.13, face + 0.003, opening.sill + PULL_HEIGHT_M))


def window(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    part = "bars" if p.window_grille == "bars" else "lattice_window"
    for wall, opening in unit.openings("window"):
        half, top = opening.width / 2, opening.sill + opening.height
        with out.at(*wall.point(opening.centre), 0.0, wall.angle):
            out.piece("window", (opening.width, p.wall_thickness, opening.height))
            out.box(
                Role.BRICK,
                (-half - 0.07, half + 0.07),
                (-0.03, 0.1),
                (opening.sill - 0.05, opening.sill + 0.008),
                DRESSED,
            )
            for side in (-1, 1):
                out.box(
                    Role.BRICK,
                    (side * (half - 0.006), side * (half + 0.045)),
                    (-0.006, 0.2),
                    (opening.sill, top - 0.006),
                )
            out.box(Role.BRICK, (-half - 0.045, half + 0.045), (-0.006, 0.2), (top - 0.006, top + 0.045))
            out.place(
                part, (-half, 0.15, opening.sill), (opening.width / LEAF_M, 1.0, opening.height / HEIGHTS_M[part])
            )
            out.place("eyebrow", (0.0, 0.0, top + 0.16), (opening.dressing[0] / EYEBROW_WIDTH_M, 1.0, 1.0))


def _hang(p: Parameters, out: Builder, x: float, y: float, z: float) -> None:
    size = p.lantern_size
    out.place("lantern", (x, y, z), (size, size, size))


def lantern(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    if p.lanterns == "none":
        return
    size = (p.lantern_size, p.lantern_size, LANTERN_DROP * p.lantern_size)
    arm = max(LANTERN_ARM_M, p.lantern_size / 2 + 0.2)
    for wall, opening in unit.entrances("door", "shop"):
        beside = opening.width / 2 + (opening.frame + 0.25 if opening.kind == "door" else -0.3)
        z = opening.sill + opening.height + (0.3 if opening.kind == "door" else -0.1)
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            for side in (-1, 1):
                x = min(max(opening.centre + side * beside, 0.2), wall.length - 0.2)
                out.piece("lantern", size)
                out.bar(Role.METAL, (x, 0.12, z), (x, -arm - 0.03, z), 0.018, 0.018)
                _hang(p, out, x, -arm, z)
    for hook in unit.hooks:
        out.piece("lantern", size)
        out.cylinder(Role.INK, hook[0], hook[1], (hook[2] - 0.3, hook[2]), 0.012)
        _hang(p, out, hook[0], hook[1], hook[2] - 0.3)
