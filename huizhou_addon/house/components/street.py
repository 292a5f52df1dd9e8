"""The parts of a water town's houses: sloping party walls, pent roofs and boarded upper storeys."""

import math
from itertools import pairwise

import numpy as np

from ...geometry.assembly import UNSTAINED, Detail, Role, Vector
from ...geometry.builder import Builder
from ...geometry.shapes import GABLET, height_along
from ...kit.tiles import COPING_HALF_WIDTH_M, COPING_RISE_M, ROW_M, STRIP_ROWS
from ..openings import CORNICE_M
from ..ranges import roof_profile
from ..scheme import LAP_M, LET_IN_M, Unit, Wall
from ..slope import Slope
from ..timbers import even_stations
from .roofs import lay_deck, lay_tiles
from .screens import BOARD_GAP_M, fill_with_leaves
from .walls import COPING_DRIP_M, TUCK_M, USUAL_THICKNESS_M, head_pier

LITTLE_ROOF_SCALE = 0.8  # of a Matou wall's coping
BAND_M = (0.06, 0.07)  # how far the band under it stands out, and its height
PENT_RUN_M = 0.85
PENT_TOP_M = 0.25  # above the upper floor
BRACKET_SPACING_M = 2.2
BOARD_M = 0.3
APRON_M = 0.65
PANEL_M = 2.6
BAND_LAP_M = 0.02  # each length of a little roof runs on into the next: its band, its bed and its tiles
BED_LAP_M = 0.04
TILE_LAP_M = 0.05
PENT_INSET_M = 0.16  # from each end of the wall
PURLIN_INSET_M = 0.2  # from the eave, and from each end
PURLIN_DROP_M = 0.075  # from the deck's top to its axis
PURLIN_M = (0.08, 0.08)
BRACKET_INSET_M = 0.3
BRACKET_DROP_M = 0.07  # 挑木: from the purlin's axis to its own
BRACKET_BED_M = 0.05  # in the wall
BRACKET_NOSE_M = 0.08  # beyond the purlin
BRACKET_M = (0.07, 0.09)
BOARDING_DEPTH_M = 0.1
APRON_PROUD_M = 0.03  # 裙板
BOARD_THICKNESS_M = 0.04
RAIL_M = 0.1  # square, like the posts
POST_M = 0.12
FRAME_PROUD_M = 0.04  # to the axes of rails and posts


def _gable_masonry(out: Builder, wall: Wall, thickness: float) -> None:
    foot, faces = wall.shoulder, list[list[Vector]]()
    for (x0, z0), (x1, z1) in pairwise(wall.gable):
        strip = [(x0, foot), (x1, foot), (x1, z1), (x0, z0)]
        faces += [[(x, 0, z) for x, z in strip], [(x, thickness, z) for x, z in reversed(strip)]]
    rim = [(wall.gable[0][0], foot), *wall.gable, *((x, foot) for x, _ in reversed(wall.gable))]
    faces += [
        [(x0, 0, z0), (x1, 0, z1), (x1, thickness, z1), (x0, thickness, z0)] for (x0, z0), (x1, z1) in pairwise(rim)
    ]
    xs, _, zs = np.array(faces).reshape(-1, 3).T
    below = height_along(wall.gable, xs) - zs
    out.faces(Role.LIME, faces, np.column_stack([below, np.full(len(below), UNSTAINED)]))


def _little_roof(out: Builder, start: Vector, end: Vector, thickness: float) -> None:
    length, pitch = math.dist(start, end), math.atan2(end[2] - start[2], end[0] - start[0])
    girth = LITTLE_ROOF_SCALE * thickness / USUAL_THICKNESS_M

    def at(along: float, up: float) -> Vector:
        cos, sin = math.cos(pitch), math.sin(pitch)
        return start[0] + along * cos - up * sin, start[1], start[2] + along * sin + up * cos

    out.detail, rise = Detail.MASSING, LITTLE_ROOF_SCALE * COPING_RISE_M
    out.bar(Role.PLASTER, at(-BAND_LAP_M, 0.0), at(length + BAND_LAP_M, 0.0), thickness + 2 * BAND_M[0], 2 * BAND_M[1])
    middle = BAND_M[1] + rise / 2 - TUCK_M
    out.bar(
        Role.TILE,
        at(-BED_LAP_M, middle),
        at(length + BED_LAP_M, middle),
        2 * COPING_HALF_WIDTH_M * girth - 2 * COPING_DRIP_M,
        rise,
        GABLET,
    )
    out.detail, length = Detail.EXTERIOR, length + 2 * TILE_LAP_M
    rows = min(STRIP_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / length)))
    scale = (length / (rows * ROW_M), girth, LITTLE_ROOF_SCALE)
    out.place(f"coping_{rows}", at(-TILE_LAP_M, BAND_M[1]), scale, (0.0, -pitch, 0.0))


def party_wall(unit: Unit, out: Builder) -> None:
    """A stepped or level party wall has a Matou wall's copings, and is built as one."""
    p = unit.parameters
    for wall in (wall for wall in unit.walls if wall.gable):
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            out.detail = Detail.MASSING
            out.piece("gable", (wall.length, p.wall_thickness, max(z for _, z in wall.gable) - wall.shoulder))
            _gable_masonry(out, wall, p.wall_thickness)
            for x in ((0.0, wall.gable[0][0]), (wall.length, wall.gable[-1][0])):
                head_pier(p, out, x, wall.shoulder)
            line = [(x, p.wall_thickness / 2, z) for x, z in wall.gable]
            out.piece("little roof", (sum(map(math.dist, line, line[1:])), 2 * COPING_HALF_WIDTH_M, COPING_RISE_M))
            for start, end in pairwise(line):
                _little_roof(out, start, end, p.wall_thickness)


def pent_roof(unit: Unit, out: Builder) -> None:
    """腰檐: a roof on brackets, between the storeys of the street wall."""
    p, wall = unit.parameters, unit.street_wall
    if wall is None or p.floors == 1 or p.pent_roof != "pent":
        return
    profile = roof_profile(p)
    eave = p.platform_height + p.ground_storey + PENT_TOP_M - profile.rise(PENT_RUN_M)
    pent = Slope(PENT_INSET_M, LAP_M - PENT_RUN_M, 0.0, wall.length - 2 * PENT_INSET_M, PENT_RUN_M, eave, profile)
    with out.at(wall.x, wall.y, 0.0, wall.angle):
        out.piece("pent roof", (pent.length, PENT_RUN_M, profile.rise(PENT_RUN_M)))
        lay_deck(out, pent)
        purlin = (PURLIN_INSET_M - PENT_RUN_M, eave + profile.rise(PURLIN_INSET_M) - PURLIN_DROP_M)
        out.bar(Role.SHOP, (PURLIN_INSET_M, *purlin), (wall.length - PURLIN_INSET_M, *purlin), *PURLIN_M)
        for x in even_stations(BRACKET_INSET_M, wall.length - BRACKET_INSET_M, BRACKET_SPACING_M):
            out.bar(
                Role.SHOP,
                (x, BRACKET_BED_M, purlin[1] - BRACKET_DROP_M),
                (x, purlin[0] - BRACKET_NOSE_M, purlin[1] - BRACKET_DROP_M),
                *BRACKET_M,
            )
        lay_tiles(out, pent, p.tile_row)


def boarding(unit: Unit, out: Builder) -> None:
    """The upper storeys in timber: a boarded apron, and a band of lattice windows."""
    p, wall = unit.parameters, unit.street_wall
    if wall is None or p.upper_wall != "timber":
        return
    x = (p.wall_thickness, wall.length - p.wall_thickness)
    for storey in range(p.floors - 1):
        foot = p.platform_height + p.ground_storey + storey * p.upper_storey + PENT_TOP_M
        top = min(foot + p.upper_storey, wall.shoulder - CORNICE_M)
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            out.piece("boarding", (x[1] - x[0], BOARDING_DEPTH_M, top - foot))
            out.box(Role.DOOR, x, (-LET_IN_M, LET_IN_M), (foot, top))
            for low, high in pairwise(even_stations(*x, BOARD_M)):
                middle = (low + high) / 2
                out.bar(
                    Role.SHOP,
                    (middle, -APRON_PROUD_M, foot),
                    (middle, -APRON_PROUD_M, foot + APRON_M),
                    BOARD_THICKNESS_M,
                    high - low - BOARD_GAP_M,
                )
            for z in (foot + APRON_M, top - RAIL_M / 2):
                out.bar(Role.SHOP, (x[0], -FRAME_PROUD_M, z), (x[1], -FRAME_PROUD_M, z), RAIL_M, RAIL_M)
            posts = even_stations(x[0] + RAIL_M / 2, x[1] - RAIL_M / 2, PANEL_M)
            for post in posts:
                out.bar(
                    Role.SHOP, (post, -FRAME_PROUD_M, foot - LAP_M), (post, -FRAME_PROUD_M, top + LAP_M), POST_M, POST_M
                )
            for low, high in pairwise(posts):
                with out.at(low + POST_M / 2, -FRAME_PROUD_M):
                    fill_with_leaves(
                        p, out, "lattice_window", high - low - POST_M, (foot + APRON_M + RAIL_M / 2, top - RAIL_M)
                    )
