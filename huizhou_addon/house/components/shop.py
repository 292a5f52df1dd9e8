"""The shop front: shutter boards below, and a timber upper floor jettied over the street."""

from itertools import pairwise

from ...geometry.assembly import Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRESSED
from ..parameters import Parameters
from ..ranges import roof_profile
from ..scheme import FOOTING_M, Opening, Unit
from ..slope import Slope
from ..timbers import even_stations
from .roofs import lay_deck, lay_tiles
from .screens import fill_with_leaves

SHOP_BAY_M = 3.4
SHUTTER_M = 0.3
POST_M = 0.2
LINTEL_M = 0.3
DOORWAY_M = 1.2
PENT_M = 0.45  # the pent roof's reach beyond what it covers
LEAST_UPPER_FLOOR_M = 1.7
APRON_M = 0.75


def _shutters(out: Builder, shop: Opening, posts: list[float]) -> None:
    """The boards in the middle are down, for the way in."""
    z = (shop.sill, shop.sill + shop.height)
    out.box(Role.STONE, (posts[0], posts[-1]), (-0.04, 0.26), (FOOTING_M, z[0] + 0.05), DRESSED)
    for x in posts:
        out.bar(Role.SHOP, (x, 0.07, z[0]), (x, 0.07, z[1]), POST_M, POST_M)
    for left, right in pairwise(posts):
        for low, high in pairwise(even_stations(left + POST_M / 2, right - POST_M / 2, SHUTTER_M)):
            x = (low + high) / 2
            foot = z[0] + 2.2 if abs(x) < DOORWAY_M / 2 and z[1] - z[0] > 2.4 else z[0]
            out.bar(Role.SHOP, (x, 0.1, foot), (x, 0.1, z[1]), 0.04, high - low - 0.008)
    out.box(Role.SHOP, (posts[0] - POST_M, posts[-1] + POST_M), (-0.05, 0.2), (z[1] - 0.02, z[1] + LINTEL_M))


def _jetty(p: Parameters, out: Builder, posts: list[float], z: Span) -> None:
    front = -p.shop_jetty
    out.box(Role.SHOP, (posts[0] - 0.06, posts[-1] + 0.06), (front - 0.06, 0.02), (z[0] - 0.02, z[0] + 0.12))
    for x in posts:
        out.bar(Role.SHOP, (x, -0.03, z[0] - 0.6), (x, front + 0.08, z[0]), 0.08, 0.1)
        out.bar(Role.SHOP, (x, front, z[0]), (x, front, z[1]), 0.11, 0.11)
    out.box(Role.DOOR, (posts[0], posts[-1]), (front + 0.05, 0.02), (z[0], z[1]))
    out.box(Role.SHOP, (posts[0], posts[-1]), (front - 0.04, front + 0.06), (z[1] - 0.12, z[1] + 0.01))
    for left, right in pairwise(posts):
        with out.at(left + 0.05, front):
            fill_with_leaves(p, out, "balustrade", right - left - 0.1, (z[0] + 0.12, z[0] + APRON_M))
            fill_with_leaves(p, out, "lattice_window", right - left - 0.1, (z[0] + APRON_M, z[1] - 0.12))


def shop_front(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    profile = roof_profile(p)
    for wall, shop in unit.openings("shop"):
        half, lintel = shop.width / 2, shop.sill + shop.height + LINTEL_M
        bays = 1 if shop.width < 2.2 * SHOP_BAY_M else 3
        posts = even_stations(-half + POST_M / 2 - 0.01, half - POST_M / 2 + 0.01, shop.width / bays)
        top = shop.dressing[1] - 0.12
        is_jettied = top - profile.rise(p.shop_jetty) - lintel >= LEAST_UPPER_FLOOR_M
        run = PENT_M + (p.shop_jetty if is_jettied else 0.15)
        top = top if is_jettied else min(top, lintel + 0.55)
        with out.at(*wall.point(shop.centre), 0.0, wall.angle):
            out.piece("shutters", (shop.width, POST_M, shop.height))
            _shutters(out, shop, posts)
            eave = top - profile.rise(run)
            if is_jettied:
                under_pent = eave + profile.rise(PENT_M - 0.06) - 0.04
                out.piece("jetty", (shop.width, p.shop_jetty, under_pent - lintel))
                _jetty(p, out, posts, (lintel, under_pent))
            if top > lintel:
                pent = Slope(-half - 0.15, 0.01 - run, 0.0, shop.width + 0.3, run, eave, profile)
                out.piece("pent roof", (pent.length, run, top - eave))
                lay_deck(out, pent)
                lay_tiles(out, pent, p.tile_row)
