"""What fills the openings: doors and windows."""

from itertools import pairwise

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED
from ...kit.joinery import HEIGHTS_M, LEAF_M
from ...kit.ornaments import EYEBROW_WIDTH_M
from ..murals import OVER_WINDOW_M, over_window
from ..openings import head_of, outline
from ..scheme import FOOTING_M, LAP_M, LET_IN_M, Opening, Unit

FRAME_PROUD_M = 0.045
LEAF_THICKNESS_M = 0.06
PLANK_M = 0.22
THRESHOLD_M = 0.09
PULL_HEIGHT_M = 1.25
BRACKET_REACH_M = 0.2  # into the doorway
BRACKET_DEPTH_M = 0.14
BRACKET_HEIGHT_M = 0.15
# Its two lobes, in shares of that reach and height, from inside the corner.
BRACKET_EDGE = ((-0.1, -0.1), (-0.1, 1), (0.15, 0.95), (0.3, 0.75), (0.36, 0.48), (0.65, 0.45), (0.9, 0.28), (1, -0.1))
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


def _square_frame(out: Builder, door: Opening, y: tuple[float, float]) -> None:
    half, crown = door.width / 2, door.sill + door.height
    for side in (-1, 1):
        out.box(Role.STONE, (side * half, side * (half + door.frame)), y, (FOOTING_M, crown), DRESSED)
        # A small bracket (雀替) eases each corner.
        edge = [(side * (half - BRACKET_REACH_M * x), crown - BRACKET_HEIGHT_M * z) for x, z in BRACKET_EDGE]
        out.prism(Role.STONE, [(x, 0.0, z) for x, z in edge[::side]], (0, BRACKET_DEPTH_M, 0))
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
    for wall, opening in unit.openings("window"):
        part = "bars" if (opening.grille or p.window_grille) == "bars" else "lattice_window"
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
            rise = EYEBROW_RISE_M + (OVER_WINDOW_M if over_window(p, wall, opening) else 0.0)
            out.place("eyebrow", (0.0, 0.0, top + rise), (opening.dressing[0] / EYEBROW_WIDTH_M, 1.0, 1.0))
