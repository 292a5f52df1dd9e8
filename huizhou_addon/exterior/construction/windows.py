"""The five styles of window. Each is built about X = 0 in a wall whose outer face is at Y = 0."""

import math
from itertools import pairwise

import shapely

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...house.scheme import FOOTING_M
from ...kit.ornaments import EYEBROW_WIDTH_M
from ..roofs import grown
from .finishes import Finish
from .slabs import level_slab
from .walls import PLINTH_M

REVEAL_M = 0.1
FRAME_M, STILE_M, BAR_M = 0.05, 0.042, 0.02
LIGHTS_M = {"sash": 0.9, "sliding": 0.85, "casement": 0.6, "fixed": 2.2}  # the usual width of one light
TRANSOM_M = 0.38
CASING_M = 0.1
EYEBROW_ROOM_M = 0.75
BAY_REACH_M = 0.55
BAY_SPLAY = 0.2  # of its width, at each side
GROUND_BAY_M = 1.6  # with a higher sill it is an oriel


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
    surround(out, finish.frame, x, (y, y + 0.035), z, stile)
    x, z = inset(x, stile), inset(z, stile)
    out.box(Role.GLASS, x, (y + 0.02, y + 0.028), z)
    for low, _ in divided(x, panes[0])[1:]:
        out.box(finish.frame, (low - BAR_M / 2, low + BAR_M / 2), (y + 0.004, y + 0.02), z)
    for low, _ in divided(z, panes[1])[1:]:
        out.box(finish.frame, x, (y + 0.006, y + 0.02), (low - BAR_M / 2, low + BAR_M / 2))


def glaze(out: Builder, finish: Finish, style: str, x: Span, z: Span, y: float = REVEAL_M) -> None:
    surround(out, finish.frame, x, (y, y + 0.11), z, FRAME_M)
    x, z, y = inset(x, FRAME_M), inset(z, FRAME_M), y + 0.015
    count = max(round((x[1] - x[0]) / LIGHTS_M[style]), 2 if style == "sliding" else 1)
    for number, light in enumerate(divided(x, count)):
        if style == "sash":
            lower, upper = divided(z, 2)
            _light(out, finish, light, y, (upper[0] - 0.02, upper[1]), (2, 2))
            _light(out, finish, light, y + 0.04, (lower[0], lower[1] + 0.02), (2, 1))
        elif style == "sliding":
            _light(out, finish, (light[0] - 0.02 * (number > 0), light[1]), y + 0.04 * (number % 2), z)
        elif style == "casement" and z[1] - z[0] > 3 * TRANSOM_M:
            _light(out, finish, inset(light, 0.002), y, (z[0], z[1] - TRANSOM_M))
            _light(out, finish, light, y + 0.012, (z[1] - TRANSOM_M, z[1]), (3, 2) if finish.is_huizhou else (1, 1))
        else:
            _light(out, finish, light, y, z)
    out.box(finish.frame, x, (y + 0.08, y + 0.09), z)  # no light leaks between the sashes


def add_casing(out: Builder, finish: Finish, x: Span, z: Span) -> None:
    """It laps a little over the opening's edge."""
    outer, top = inset(x, -CASING_M), z[1] + CASING_M
    surround(out, finish.dressing, outer, (-0.028, 0.03), (z[0], top), CASING_M + 0.006, has_foot=False)
    if not finish.is_huizhou:
        out.box(finish.dressing, inset(outer, -0.03), (-0.065, 0.02), (top, top + 0.04))


def add_window(out: Builder, finish: Finish, style: str, width: float, z: Span, headroom: float) -> None:
    x = -width / 2, width / 2
    out.detail = Detail.MASSING
    glaze(out, finish, style, x, z)
    out.detail = Detail.EXTERIOR
    add_casing(out, finish, x, z)
    out.box(finish.sill, inset(x, -CASING_M - 0.04), (-0.085, REVEAL_M + 0.01), (z[0] - 0.07, z[0] + 0.012))
    if finish.is_huizhou and headroom >= EYEBROW_ROOM_M:
        scale = (width + 2 * CASING_M + 0.35) / EYEBROW_WIDTH_M
        out.place("eyebrow", (0.0, 0.0, z[1] + CASING_M + 0.1), (scale, 1.4, 1.1))


def add_bay(out: Builder, finish: Finish, width: float, z: Span) -> None:
    """Three lights on a canted base, under a little hipped roof."""
    half, reach = width / 2 + 0.06, min(BAY_REACH_M, width / 3)
    corners = [(-half, 0.0), (BAY_SPLAY * width - half, -reach), (half - BAY_SPLAY * width, -reach), (half, 0.0)]
    plan = shapely.Polygon([*corners, (half, 0.05), (-half, 0.05)])
    out.detail = Detail.MASSING
    level_slab(out, finish.wall, plan, (FOOTING_M if z[0] < GROUND_BAY_M else z[0] - 0.3, z[0] - 0.03))
    if PLINTH_M + 0.1 < z[0] < GROUND_BAY_M:
        level_slab(out, Role.STONE, grown(plan, 0.035), (FOOTING_M - 0.01, PLINTH_M - 0.004))
    level_slab(out, finish.sill, grown(plan, 0.06), (z[0] - 0.07, z[0] + 0.005))
    for (x0, y0), (x1, y1) in pairwise(corners):
        with out.at(x0, y0, 0.0, math.atan2(y1 - y0, x1 - x0)):
            glaze(out, finish, "casement", (0.0, math.hypot(x1 - x0, y1 - y0)), z, 0.0)
    level_slab(out, finish.trim, grown(plan, 0.03), (z[1], z[1] + 0.1))
    level_slab(out, finish.trim, grown(plan, 0.1), (z[1] + 0.1, z[1] + 0.14))
    foot, top = z[1] + 0.14, z[1] + 0.4
    a, b, c, d = ((x + math.copysign(0.14, x) * (1.6 if y == 0 else 0.5), y * 1.26 + 0.01, foot) for x, y in corners)
    e, f = ((x, 0.01, top) for x, _ in corners[1:3])
    out.faces(Role.TILE, [[a, b, e], [b, c, f, e], [c, d, f], [d, a, e, f], [d, c, b, a]])
