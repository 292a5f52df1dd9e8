r"""The courses of carved brick (砖雕) that door hoods and gatehouses are stacked from.

Y is negative out of the wall, so each stands out by its `PROUD`:

     \_____________/     roof       ⎫
       ===========       cornice    ⎬ crown
        n n n n n        brackets   ⎭
       [~~~~~~~~~]       beam       ⎫
       [# name  #]       panel      ⎬ frieze
       [~~~~~~~~~]       beam       ⎭
"""

import math
from dataclasses import replace

import numpy as np

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import Shape, loft
from ...kit.carving import Repertoire, carve_beam, carve_panel, carve_run
from ...kit.lettering import write
from ...kit.pictures import aspect_of, carve_picture
from ...kit.tiles import HOOD_ROWS, ROW_M
from ..parameters import Parameters
from ..scheme import LET_IN_M
from ..toukung import Toukung, add_toukung

BRICK_TOUKUNG = Toukung(level=3, ang=4.2)
BEAM_M = 0.22
PANEL_M = 0.42
LEAST_PANEL_M = 0.22
BRACKETS_M = 0.12
CORNICE_M = 0.17
ROOF_M = 0.38
CROWN_M = BRACKETS_M + CORNICE_M + ROOF_M
FRIEZE_M = 2 * BEAM_M + PANEL_M
JOINT_LAP_M = 0.005

# The carved beam (额枋), between two fillets (线脚).
BEAM_PROUD_M = 0.08
FILLET_M = 0.028
FILLET_PROUD_M = 0.115
PLAIN_END_M = 0.14
RELIEF_M = 0.04

# The name panel (字牌): a white field in a raised frame, with a carved block (兜肚) at each end.
GROUND_INSET_M = 0.06
GROUND_PROUD_M = 0.035
FIELD_PROUD_M = 0.045
FRAME_PROUD_M = 0.07
FRAME_M = 0.03
FRAME_MARGIN_M = 0.02
LETTERS = Role.DOOR  # black lacquer: ink would fade with the wall, and a name is kept legible
BESIDE_BLOCK_M = 0.06
WORDS_MARGIN_M = (0.08, 0.012)
BLOCK_INSET_M = 0.16
BLOCK_RELIEF_M = 0.075
WIDE_PICTURE = 1.8  # a user's picture that is longer than this, in heights, takes a beam and not the blocks

# The crown: brackets, a cornice of corbelled mouldings (叠涩) and a roof. Insets are from the roof's ends.
CROWN_INSET_M = 0.16
BRACKET_GROUND_M = 0.1
HALF_TOUKUNG_SPACING_M = 0.2
HALF_INGOT_SPACING_M = 0.32
BRACKET_INSET_M = 0.3
TOUKUNG_FIT = 0.98  # of the height of their course
HALF_INGOT_M = 0.085  # 元宝, the carved block that serves a hood for a bracket
INGOT_PROUD_M = 0.17
# How far the cornice stands out, at each share of its height.
CORNICE_PROFILE = (
    *((0.19, 0.0), (0.19, 0.3), (0.235, 0.31), (0.235, 0.42), (0.25, 0.43), (0.3, 0.52), (0.315, 0.68)),
    *((0.35, 0.69), (0.35, 0.82), (0.4, 0.83), (0.4, 1.0)),
)
CORNICE_RETURN = 0.6  # of that, at its ends
DENTIL_RELIEF_M = 0.02
ROOF_BED_M = 0.015
ROOF_SCALE = (1.2, 0.9)  # the depth and height of the kit's roof
ROOF_REACH_M = 0.6


def _cornice() -> Shape:
    """Its mouldings are offsets, so they keep their size at any length."""
    reaches = [reach for reach, _ in CORNICE_PROFILE]
    unit = loft([[(x, 0.0, z - 0.5) for x in (-0.5, 0.5, 0.5, -0.5)] for _, z in CORNICE_PROFILE], smooth=False)
    ends = [(reach - reaches[0]) * CORNICE_RETURN for reach in reaches]
    rings = [
        [(-end, -reach, 0), (end, -reach, 0), (end, LET_IN_M, 0), (-end, LET_IN_M, 0)]
        for end, reach in zip(ends, reaches, strict=True)
    ]
    offsets = np.array(rings, float).reshape(-1, 3)
    return replace(unit, offsets=offsets, uv_axes=loft((unit.vertices + offsets).reshape(-1, 4, 3).tolist()).uv_axes)


CORNICE = _cornice()


class Carver:
    """Lays the courses of one gate, in its house's motifs. Each course returns its top."""

    def __init__(self, p: Parameters, out: Builder) -> None:
        self.p, self.out, self.motifs = p, out, Repertoire.drawn(p.chance("brick carving"))
        self._picture_on = "" if not p.door_relief else "beam" if aspect_of(p.door_relief) > WIDE_PICTURE else "blocks"

    def slab(self, x: Span, proud: float, z: Span, role: Role = Role.BRICK) -> None:
        self.out.box(role, x, (-proud, LET_IN_M), z)

    def stud(self, x: Span, proud: float, z: Span, motif: int = 1) -> None:
        """A small block with a medallion on its face."""
        self.slab(x, proud, z, Role.CARVED)
        if self.p.carving != "plain":
            self.out.detail = Detail.FULL
            carve_panel(self.out, self.motifs.medallions[motif], x, -proud, z, RELIEF_M / 2)
            self.out.detail = Detail.EXTERIOR

    def beam(self, half: float, z: float, *, is_chief: bool = True) -> float:
        top, x = z + BEAM_M, (PLAIN_END_M - half, half - PLAIN_END_M)
        face = (z + FILLET_M, top - FILLET_M)
        self.slab((-half, half), BEAM_PROUD_M, face)
        for fillet in ((z, face[0]), (face[1], top)):
            self.slab((-half - JOINT_LAP_M, half + JOINT_LAP_M), FILLET_PROUD_M, fillet, Role.CARVED)
        if is_chief and self._picture_on == "beam":
            carve_picture(self.out, self.p.door_relief, x, -BEAM_PROUD_M, face, RELIEF_M / 2)
        elif self.p.carving == "rich" or (is_chief and self.p.carving == "modest"):
            motifs = self.motifs if is_chief else self.motifs.turned()
            carve_beam(self.out, motifs, x, -BEAM_PROUD_M, face, RELIEF_M)
        elif self.p.carving == "modest" or is_chief:
            carve_run(self.out, self.motifs.border, x, -BEAM_PROUD_M, face, RELIEF_M / 2)
        return top

    def _blocks(self, half: float, z: Span, side: float) -> None:
        middle = sum(z) / 2
        for centre in (side / 2 - half, half - side / 2):
            x, z = (centre - side / 2, centre + side / 2), (middle - side / 2, middle + side / 2)
            if self._picture_on == "blocks":
                carve_picture(self.out, self.p.door_relief, x, -GROUND_PROUD_M, z, BLOCK_RELIEF_M / 3)
            else:
                carve_panel(self.out, self.motifs.medallions[0], x, -GROUND_PROUD_M, z, BLOCK_RELIEF_M)

    def panel(self, half: float, z: float, height: float, words: str | None) -> float:
        """With no words, it is carved."""
        self.slab((GROUND_INSET_M - half, half - GROUND_INSET_M), GROUND_PROUD_M, (z, z + height))
        low, high = z + FRAME_MARGIN_M, z + height - FRAME_MARGIN_M
        block = min(high - low, half / 3)
        self._blocks(half - BLOCK_INSET_M, (low, high), block)
        end = half - BLOCK_INSET_M - block - BESIDE_BLOCK_M
        if words is None:
            carve_run(self.out, self.motifs.fields[2], (-end, end), -GROUND_PROUD_M, (low, high), BLOCK_RELIEF_M)
            return z + height
        for rail in ((low, low + FRAME_M), (high - FRAME_M, high)):
            self.slab((-end, end), FRAME_PROUD_M, rail)
        low, high = low + FRAME_M, high - FRAME_M
        for side in (-1, 1):
            self.slab((side * end, side * (end - FRAME_M)), FRAME_PROUD_M, (low, high))
        self.slab((FRAME_M - end, end - FRAME_M), FIELD_PROUD_M, (low, high), Role.PLASTER)
        along, up = WORDS_MARGIN_M
        write(
            self.out,
            words,
            LETTERS,
            (along - end, end - along),
            -FIELD_PROUD_M,
            (low + up, high - up),
            font=self.p.font,
        )
        return z + height

    def frieze(self, half: float, z: float, room: float) -> float:
        """As much of beam, panel and beam as there is room for."""
        if room >= 2 * BEAM_M + LEAST_PANEL_M:
            z, room = self.beam(half, z, is_chief=False), room - BEAM_M
        if room >= BEAM_M + LEAST_PANEL_M:
            z = self.panel(half, z, min(room - BEAM_M, PANEL_M), self.p.name_board)
        return self.beam(half, z) if room >= BEAM_M else z

    def _brackets(self, centre: float, half: float, z: float, has_toukungs: bool) -> None:
        count = max(2, round(half / (HALF_TOUKUNG_SPACING_M if has_toukungs else HALF_INGOT_SPACING_M)))
        for x in (centre + (half - BRACKET_INSET_M) * (2 * k / (count - 1) - 1) for k in range(count)):
            if has_toukungs:
                with self.out.at(x, -BRACKET_GROUND_M / 2, z):
                    add_toukung(self.out, BRICK_TOUKUNG, BRACKETS_M / BRICK_TOUKUNG.height * TOUKUNG_FIT)
            else:
                self.stud(
                    (x - HALF_INGOT_M, x + HALF_INGOT_M), INGOT_PROUD_M, (z - JOINT_LAP_M, z + BRACKETS_M + JOINT_LAP_M)
                )

    def crown(self, centre: float, half: float, z: float, *, has_toukungs: bool = True) -> None:
        out, x = self.out, (centre - half + CROWN_INSET_M, centre + half - CROWN_INSET_M)
        self.slab(x, BRACKET_GROUND_M / (1 + has_toukungs), (z, z + BRACKETS_M), Role.PLASTER)
        self._brackets(centre, half, z, has_toukungs)
        z += BRACKETS_M
        out.stamp(CORNICE, Role.TILE, (centre, 0.0, z + CORNICE_M / 2), (x[1] - x[0], 1.0, CORNICE_M))
        if self.p.carving == "rich":
            (reach, _), (_, share) = CORNICE_PROFILE[:2]
            out.detail = Detail.FULL
            carve_run(out, self.motifs.border, x, -reach, (z, z + share * CORNICE_M), DENTIL_RELIEF_M)
            out.detail = Detail.EXTERIOR
        rows = min(HOOD_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / (2 * half))))
        scale = (2 * half / (rows * ROW_M), *ROOF_SCALE)
        out.place(f"hood_{rows}", (centre, JOINT_LAP_M, z + CORNICE_M + ROOF_BED_M), scale)
