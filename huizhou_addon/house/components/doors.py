"""What fills the openings: doors, windows and shop fronts, and the lanterns beside them."""

from itertools import pairwise

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED
from ...kit.joinery import HEIGHTS_M, LEAF_M
from ...kit.ornaments import EYEBROW_WIDTH_M, LANTERN_DROP
from ..openings import head_of, outline
from ..parameters import Parameters
from ..scheme import FOOTING_M, LAP_M, LET_IN_M, Opening, Unit

FRAME_PROUD_M = 0.045
LEAF_THICKNESS_M = 0.06
PLANK_M = 0.22
THRESHOLD_M = 0.09
PULL_HEIGHT_M = 1.25
LANTERN_ARM_M = 0.42
BRACKET_REACH_M = 0.13  # into the doorway
BRACKET_DEPTH_M = 0.14
BRACKET_HEIGHT_M = 0.07
FRAME_INSIDE_M = 0.008  # proud of the wall's inner face
MOON_THRESHOLD_M = 0.012  # of a round door (月洞门)
THRESHOLD_PROUD_M = 0.006  # 门槛, beyond the frame
LEAF_LAP_M = 0.03  # behind the lintel
BACKING_M = (0.03, 0.05)  # behind the leaves' face
HALF_LEAF_GAP_M = 0.004
PLANK_JOINT_M = 0.002  # between planks, which also lie this far out of true
PULL_OFFSET_M = 0.13  # 门环, from the middle
PULL_BED_M = 0.003

# A window: a brick sill and surround, a grille deep in the wall, and an eyebrow (窗楣).
SILL_HORN_M = 0.07
SILL_Y = (-0.03, 0.1)
SILL_M = 0.05
SILL_LAP_M = 0.008
SURROUND_LIP_M = 0.006  # into the opening
SURROUND_M = 0.045
SURROUND_Y = (-0.006, 0.2)
GRILLE_Y = 0.15
EYEBROW_RISE_M = 0.16

# A lantern (灯笼) hangs on an iron arm, beside a door or inside a shop's corner; or on a cord from a beam.
LANTERN_CLEARANCE_M = 0.2  # from the wall, and from its ends
BESIDE_DOOR_M = 0.25
INSIDE_SHOP_M = 0.3
ABOVE_DOOR_M = 0.3
UNDER_SHOP_LINTEL_M = 0.1
ARM_BED_M = 0.12
ARM_NOSE_M = 0.03
ARM_SECTION_M = (0.018, 0.018)
CORD_M = 0.3
CORD_THICKNESS_M = 0.012


def _square_frame(out: Builder, door: Opening, y: tuple[float, float]) -> None:
    half, crown = door.width / 2, door.sill + door.height
    for side in (-1, 1):
        out.box(Role.STONE, (side * half, side * (half + door.frame)), y, (FOOTING_M, crown), DRESSED)
        # A small bracket (雀替) eases each corner.
        out.box(
            Role.STONE,
            (side * (half - BRACKET_REACH_M), side * (half + LET_IN_M)),
            (0.0, BRACKET_DEPTH_M),
            (crown - BRACKET_HEIGHT_M, crown + LET_IN_M),
            DRESSED,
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
            through = (-FRAME_PROUD_M, back + FRAME_INSIDE_M)
            (_square_frame if opening.shape == "square" else _curved_frame)(out, opening, through)
            if opening.is_open:
                continue
            sill = opening.sill + (MOON_THRESHOLD_M if opening.shape == "round" else THRESHOLD_M)
            out.box(
                Role.STONE,
                (-half - LET_IN_M, half + LET_IN_M),
                (-FRAME_PROUD_M - THRESHOLD_PROUD_M, back),
                (FOOTING_M, sill),
                DRESSED,
            )
            face, planks = back - LEAF_THICKNESS_M - LAP_M, max(2, round(half / PLANK_M))
            z = (opening.sill, opening.sill + opening.height + LEAF_LAP_M)
            out.box(
                Role.DOOR, (-half, half), (face + BACKING_M[0], face + BACKING_M[1]), z
            )  # no daylight between the planks
            for side in (-1, 1):
                for plank in range(planks):
                    x = side * (HALF_LEAF_GAP_M + (plank + 0.5) * (half + LET_IN_M) / planks)
                    y = face + LEAF_THICKNESS_M / 2 + PLANK_JOINT_M * (plank % 2)
                    out.bar(
                        Role.DOOR,
                        (x, y, z[0]),
                        (x, y, z[1]),
                        LEAF_THICKNESS_M,
                        (half + LET_IN_M) / planks - PLANK_JOINT_M,
                    )
                out.place("ring_pull", (side * PULL_OFFSET_M, face + PULL_BED_M, opening.sill + PULL_HEIGHT_M))


def window(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    part = "bars" if p.window_grille == "bars" else "lattice_window"
    for wall, opening in unit.openings("window"):
        half, top = opening.width / 2, opening.sill + opening.height
        with out.at(*wall.point(opening.centre), 0.0, wall.angle):
            out.piece("window", (opening.width, p.wall_thickness, opening.height))
            out.box(
                Role.BRICK,
                (-half - SILL_HORN_M, half + SILL_HORN_M),
                SILL_Y,
                (opening.sill - SILL_M, opening.sill + SILL_LAP_M),
                DRESSED,
            )
            for side in (-1, 1):
                out.box(
                    Role.BRICK,
                    (side * (half - SURROUND_LIP_M), side * (half + SURROUND_M)),
                    SURROUND_Y,
                    (opening.sill, top - SURROUND_LIP_M),
                )
            out.box(
                Role.BRICK,
                (-half - SURROUND_M, half + SURROUND_M),
                SURROUND_Y,
                (top - SURROUND_LIP_M, top + SURROUND_M),
            )
            out.place(
                part, (-half, GRILLE_Y, opening.sill), (opening.width / LEAF_M, 1.0, opening.height / HEIGHTS_M[part])
            )
            out.place("eyebrow", (0.0, 0.0, top + EYEBROW_RISE_M), (opening.dressing[0] / EYEBROW_WIDTH_M, 1.0, 1.0))


def _hang(p: Parameters, out: Builder, x: float, y: float, z: float) -> None:
    size = p.lantern_size
    out.place("lantern", (x, y, z), (size, size, size))


def lantern(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    if p.lanterns == "none":
        return
    size = (p.lantern_size, p.lantern_size, LANTERN_DROP * p.lantern_size)
    arm = max(LANTERN_ARM_M, p.lantern_size / 2 + LANTERN_CLEARANCE_M)
    for wall, opening in unit.entrances("door", "shop"):
        beside = opening.width / 2 + (opening.frame + BESIDE_DOOR_M if opening.kind == "door" else -INSIDE_SHOP_M)
        z = opening.sill + opening.height + (ABOVE_DOOR_M if opening.kind == "door" else -UNDER_SHOP_LINTEL_M)
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            for side in (-1, 1):
                x = min(max(opening.centre + side * beside, LANTERN_CLEARANCE_M), wall.length - LANTERN_CLEARANCE_M)
                out.piece("lantern", size)
                out.bar(Role.METAL, (x, ARM_BED_M, z), (x, -arm - ARM_NOSE_M, z), *ARM_SECTION_M)
                _hang(p, out, x, -arm, z)
    for hook in unit.hooks:
        out.piece("lantern", size)
        out.cylinder(Role.INK, hook[0], hook[1], (hook[2] - CORD_M, hook[2]), CORD_THICKNESS_M)
        _hang(p, out, hook[0], hook[1], hook[2] - CORD_M)
