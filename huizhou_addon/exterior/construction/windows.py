"""The five styles of window. Each is built about X = 0 in a wall whose outer face is at Y = 0."""

import math
from itertools import pairwise

import shapely

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...house.scheme import FOOTING_M, LAP_M, LET_IN_M
from ...kit.ornaments import EYEBROW_WIDTH_M
from ..roofs import grown
from .finishes import Finish
from .slabs import level_slab
from .walls import PLINTH_M, PLINTH_PROUD_M

REVEAL_M = 0.1
FRAME_M, STILE_M, BAR_M = 0.05, 0.042, 0.02
LIGHTS_M = {"sash": 0.9, "sliding": 0.85, "casement": 0.6, "fixed": 2.2}  # the usual width of one light
TRANSOM_M = 0.38
CASING_M = 0.1
EYEBROW_ROOM_M = 0.75
BAY_REACH_M = 0.55
BAY_SPLAY = 0.2  # of its width, at each side
GROUND_BAY_M = 1.6  # with a higher sill it is an oriel

# A light, in Y from its outer face.
LIGHT_M = 0.035  # its thickness
GLASS_FACE_M = 0.02
GLASS_BACK_M = 0.028
UPRIGHT_BAR_FACE_M = 0.004
LEVEL_BAR_FACE_M = 0.006
FRAME_DEPTH_M = 0.11
LIGHT_SETBACK_M = 0.015  # from the frame's face
MEETING_LAP_M = 0.02  # of two lights that slide
TRACK_M = 0.04  # from one sliding light to the one behind it
CASEMENT_GAP_M = 0.002
TRANSOM_SETBACK_M = 0.012
BACKING_FACE_M = 0.08
BACKING_BACK_M = 0.09

# What surrounds a window.
CASING_Y = (-0.028, 0.03)
CASING_LIP_M = 0.006  # into the opening
HEAD_HORN_M = 0.03  # a plain house's head moulding passes the casing by this
HEAD_PROUD_M = 0.065
HEAD_M = 0.04
SILL_HORN_M = 0.04
SILL_PROUD_M = 0.085
SILL_M = 0.07
SILL_LAP_M = 0.012
EYEBROW_MARGIN_M = 0.35  # 窗楣: both ends together
EYEBROW_RISE_M = 0.1
EYEBROW_SCALE = (1.4, 1.1)

# A bay window: base, sill, lights, a cornice of two courses, and a roof.
BAY_MARGIN_M = 0.06
BAY_BED_M = 0.05
ORIEL_DROP_M = 0.3
BAY_BASE_DROP_M = 0.03
OVER_PLINTH_M = 0.1  # of wall under the sill, or the base has no plinth
PLINTH_DROP_M = 0.004  # under the wall's, or their tops would flicker
BAY_SILL_PROUD_M = 0.06
BAY_SILL_LAP_M = 0.005
FRIEZE_PROUD_M = 0.03
FRIEZE_TOP_M = 0.1  # heights are from the window's head
CORNICE_PROUD_M = 0.1
CORNICE_TOP_M = 0.14
BAY_ROOF_TOP_M = 0.4
BAY_EAVE_M = 0.14
EAVE_AT_WALL = 1.6  # the eave's corners move sideways by these shares of it
EAVE_AT_FRONT = 0.5
EAVE_REACH = 1.26  # of the bay's


def divided(span: Span, count: int) -> list[Span]:
    return list(pairwise(span[0] + (span[1] - span[0]) * k / count for k in range(count + 1)))


def inset(span: Span, by: float) -> Span:
    return span[0] + by, span[1] - by


def surround(out: Builder, role: Role, x: Span, y: Span, z: Span, width: float, *, has_foot: bool = True) -> None:
    """Two stiles, and rails between them, inside a rectangle."""
    for stile in ((x[0], x[0] + width), (x[1] - width, x[1])):
        out.box(role, stile, y, z)
    for rail in ((z[1] - width, z[1]), (z[0], z[0] + width))[: 1 + has_foot]:
        out.box(role, inset(x, width), y, rail)


def _light(out: Builder, finish: Finish, x: Span, y: float, z: Span, panes: tuple[int, int] = (1, 1)) -> None:
    """A sash or leaf: stiles and rails, glass, and glazing bars."""
    stile = min(STILE_M, (x[1] - x[0]) / 4, (z[1] - z[0]) / 4)
    surround(out, finish.frame, x, (y, y + LIGHT_M), z, stile)
    x, z = inset(x, stile), inset(z, stile)
    out.box(Role.GLASS, x, (y + GLASS_FACE_M, y + GLASS_BACK_M), z)
    for low, _ in divided(x, panes[0])[1:]:
        out.box(finish.frame, (low - BAR_M / 2, low + BAR_M / 2), (y + UPRIGHT_BAR_FACE_M, y + GLASS_FACE_M), z)
    for low, _ in divided(z, panes[1])[1:]:
        out.box(finish.frame, x, (y + LEVEL_BAR_FACE_M, y + GLASS_FACE_M), (low - BAR_M / 2, low + BAR_M / 2))


def glaze(out: Builder, finish: Finish, style: str, x: Span, z: Span, y: float = REVEAL_M) -> None:
    surround(out, finish.frame, x, (y, y + FRAME_DEPTH_M), z, FRAME_M)
    x, z, y = inset(x, FRAME_M), inset(z, FRAME_M), y + LIGHT_SETBACK_M
    count = max(round((x[1] - x[0]) / LIGHTS_M[style]), 2 if style == "sliding" else 1)
    for number, light in enumerate(divided(x, count)):
        if style == "sash":
            lower, upper = divided(z, 2)
            _light(out, finish, light, y, (upper[0] - MEETING_LAP_M, upper[1]), (2, 2))
            _light(out, finish, light, y + TRACK_M, (lower[0], lower[1] + MEETING_LAP_M), (2, 1))
        elif style == "sliding":
            _light(out, finish, (light[0] - MEETING_LAP_M * (number > 0), light[1]), y + TRACK_M * (number % 2), z)
        elif style == "casement" and z[1] - z[0] > 3 * TRANSOM_M:
            _light(out, finish, inset(light, CASEMENT_GAP_M), y, (z[0], z[1] - TRANSOM_M))
            _light(
                out,
                finish,
                light,
                y + TRANSOM_SETBACK_M,
                (z[1] - TRANSOM_M, z[1]),
                (3, 2) if finish.is_huizhou else (1, 1),
            )
        else:
            _light(out, finish, light, y, z)
    out.box(finish.frame, x, (y + BACKING_FACE_M, y + BACKING_BACK_M), z)  # no light leaks between the sashes


def add_casing(out: Builder, finish: Finish, x: Span, z: Span) -> None:
    """It laps a little over the opening's edge."""
    outer, top = inset(x, -CASING_M), z[1] + CASING_M
    surround(out, finish.dressing, outer, CASING_Y, (z[0], top), CASING_M + CASING_LIP_M, has_foot=False)
    if not finish.is_huizhou:
        out.box(finish.dressing, inset(outer, -HEAD_HORN_M), (-HEAD_PROUD_M, LET_IN_M), (top, top + HEAD_M))


def add_window(out: Builder, finish: Finish, style: str, width: float, z: Span, headroom: float) -> None:
    x = -width / 2, width / 2
    out.detail = Detail.MASSING
    glaze(out, finish, style, x, z)
    out.detail = Detail.EXTERIOR
    add_casing(out, finish, x, z)
    out.box(
        finish.sill,
        inset(x, -CASING_M - SILL_HORN_M),
        (-SILL_PROUD_M, REVEAL_M + LAP_M),
        (z[0] - SILL_M, z[0] + SILL_LAP_M),
    )
    if finish.is_huizhou and headroom >= EYEBROW_ROOM_M:
        scale = (width + 2 * CASING_M + EYEBROW_MARGIN_M) / EYEBROW_WIDTH_M
        out.place("eyebrow", (0.0, 0.0, z[1] + CASING_M + EYEBROW_RISE_M), (scale, *EYEBROW_SCALE))


def add_bay(out: Builder, finish: Finish, width: float, z: Span) -> None:
    """Three lights on a canted base, under a little hipped roof."""
    half, reach = width / 2 + BAY_MARGIN_M, min(BAY_REACH_M, width / 3)
    corners = [(-half, 0.0), (BAY_SPLAY * width - half, -reach), (half - BAY_SPLAY * width, -reach), (half, 0.0)]
    plan = shapely.Polygon([*corners, (half, BAY_BED_M), (-half, BAY_BED_M)])
    out.detail = Detail.MASSING
    level_slab(
        out, finish.wall, plan, (FOOTING_M if z[0] < GROUND_BAY_M else z[0] - ORIEL_DROP_M, z[0] - BAY_BASE_DROP_M)
    )
    if PLINTH_M + OVER_PLINTH_M < z[0] < GROUND_BAY_M:
        level_slab(out, Role.STONE, grown(plan, PLINTH_PROUD_M), (FOOTING_M - LAP_M, PLINTH_M - PLINTH_DROP_M))
    level_slab(out, finish.sill, grown(plan, BAY_SILL_PROUD_M), (z[0] - SILL_M, z[0] + BAY_SILL_LAP_M))
    for (x0, y0), (x1, y1) in pairwise(corners):
        with out.at(x0, y0, 0.0, math.atan2(y1 - y0, x1 - x0)):
            glaze(out, finish, "casement", (0.0, math.hypot(x1 - x0, y1 - y0)), z, 0.0)
    level_slab(out, finish.trim, grown(plan, FRIEZE_PROUD_M), (z[1], z[1] + FRIEZE_TOP_M))
    level_slab(out, finish.trim, grown(plan, CORNICE_PROUD_M), (z[1] + FRIEZE_TOP_M, z[1] + CORNICE_TOP_M))
    foot, top = z[1] + CORNICE_TOP_M, z[1] + BAY_ROOF_TOP_M
    # The eave runs a, b, c, d from wall to wall, and the roof meets the wall along e, f.
    a, b, c, d = (
        (x + math.copysign(BAY_EAVE_M, x) * (EAVE_AT_WALL if y == 0 else EAVE_AT_FRONT), y * EAVE_REACH + LAP_M, foot)
        for x, y in corners
    )
    e, f = ((x, LAP_M, top) for x, _ in corners[1:3])
    out.faces(Role.TILE, [[a, b, e], [b, c, f, e], [c, d, f], [d, a, e, f], [d, c, b, a]])
