"""The shop front: shutter boards below, and a timber upper floor jettied over the street."""

from itertools import pairwise

from ...geometry.assembly import Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRESSED
from ..parameters import Parameters
from ..ranges import roof_profile
from ..scheme import FOOTING_M, LAP_M, LET_IN_M, Opening, Unit
from ..slope import DECK_M, Slope
from ..timbers import even_stations
from .roofs import lay_deck, lay_tiles
from .screens import BOARD_GAP_M, fill_with_leaves

SHOP_BAY_M = 3.4
SHUTTER_M = 0.3
POST_M = 0.2
LINTEL_M = 0.3
DOORWAY_M = 1.2
PENT_M = 0.45  # the pent roof's reach beyond what it covers
LEAST_UPPER_FLOOR_M = 1.7
APRON_M = 0.75
SILL_Y = (-0.04, 0.26)  # the stone that the shutters (排门板) stand in
SILL_M = 0.05
POST_Y = 0.07
DOORWAY_HEIGHT_M = 2.2
TRANSOMED_M = 2.4  # a lower shop has no boards over its doorway
SHUTTER_Y = 0.1
SHUTTER_THICKNESS_M = 0.04
LINTEL_Y = (-0.05, 0.2)
JETTY_LIP_M = 0.06  # of its floor, beyond its posts
JETTY_BEAM_M = 0.12  # the depth of its floor, and of its head beam
STRUT_FOOT_M = 0.03  # 斜撑: out from the wall
STRUT_DROP_M = 0.6
STRUT_HEAD_M = 0.08  # back from the jetty's front
STRUT_M = (0.08, 0.1)
JETTY_POST_M = (0.11, 0.11)
LEAF_INSET_M = 0.05  # from a post's axis to the lattice's edge, and to the dark behind it
HEAD_BEAM_M = (0.04, 0.06)  # before and behind the posts' axes
THREE_BAYS = 2.2  # usual bays; a narrower shop has one
PENT_TILES_M = 0.12  # above the deck, where it meets the wall
PENT_MARGIN_M = 0.15  # beyond the shutters, in front and at each end
LOW_PENT_M = 0.55  # above the lintel, with no jetty


def _shutters(out: Builder, shop: Opening, posts: list[float]) -> None:
    """The boards in the middle are down, for the way in."""
    z = (shop.sill, shop.sill + shop.height)
    out.box(Role.STONE, (posts[0], posts[-1]), SILL_Y, (FOOTING_M, z[0] + SILL_M), DRESSED)
    for x in posts:
        out.bar(Role.SHOP, (x, POST_Y, z[0]), (x, POST_Y, z[1]), POST_M, POST_M)
    for left, right in pairwise(posts):
        for low, high in pairwise(even_stations(left + POST_M / 2, right - POST_M / 2, SHUTTER_M)):
            x = (low + high) / 2
            foot = z[0] + DOORWAY_HEIGHT_M if abs(x) < DOORWAY_M / 2 and z[1] - z[0] > TRANSOMED_M else z[0]
            out.bar(
                Role.SHOP, (x, SHUTTER_Y, foot), (x, SHUTTER_Y, z[1]), SHUTTER_THICKNESS_M, high - low - BOARD_GAP_M
            )
    out.box(Role.SHOP, (posts[0] - POST_M, posts[-1] + POST_M), LINTEL_Y, (z[1] - LET_IN_M, z[1] + LINTEL_M))


def _jetty(p: Parameters, out: Builder, posts: list[float], z: Span) -> None:
    front = -p.shop_jetty
    out.box(
        Role.SHOP,
        (posts[0] - JETTY_LIP_M, posts[-1] + JETTY_LIP_M),
        (front - JETTY_LIP_M, LET_IN_M),
        (z[0] - LET_IN_M, z[0] + JETTY_BEAM_M),
    )
    for x in posts:
        out.bar(Role.SHOP, (x, -STRUT_FOOT_M, z[0] - STRUT_DROP_M), (x, front + STRUT_HEAD_M, z[0]), *STRUT_M)
        out.bar(Role.SHOP, (x, front, z[0]), (x, front, z[1]), *JETTY_POST_M)
    out.box(Role.DOOR, (posts[0], posts[-1]), (front + LEAF_INSET_M, LET_IN_M), (z[0], z[1]))
    out.box(
        Role.SHOP,
        (posts[0], posts[-1]),
        (front - HEAD_BEAM_M[0], front + HEAD_BEAM_M[1]),
        (z[1] - JETTY_BEAM_M, z[1] + LAP_M),
    )
    for left, right in pairwise(posts):
        with out.at(left + LEAF_INSET_M, front):
            fill_with_leaves(
                p, out, "balustrade", right - left - 2 * LEAF_INSET_M, (z[0] + JETTY_BEAM_M, z[0] + APRON_M)
            )
            fill_with_leaves(
                p, out, "lattice_window", right - left - 2 * LEAF_INSET_M, (z[0] + APRON_M, z[1] - JETTY_BEAM_M)
            )


def shop_front(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    profile = roof_profile(p)
    for wall, shop in unit.openings("shop"):
        half, lintel = shop.width / 2, shop.sill + shop.height + LINTEL_M
        bays = 1 if shop.width < THREE_BAYS * SHOP_BAY_M else 3
        posts = even_stations(-half + POST_M / 2 - LAP_M, half - POST_M / 2 + LAP_M, shop.width / bays)
        top = shop.dressing[1] - PENT_TILES_M
        is_jettied = top - profile.rise(p.shop_jetty) - lintel >= LEAST_UPPER_FLOOR_M
        run = PENT_M + (p.shop_jetty if is_jettied else PENT_MARGIN_M)
        top = top if is_jettied else min(top, lintel + LOW_PENT_M)
        with out.at(*wall.point(shop.centre), 0.0, wall.angle):
            out.piece("shutters", (shop.width, POST_M, shop.height))
            _shutters(out, shop, posts)
            eave = top - profile.rise(run)
            if is_jettied:
                under_pent = eave + profile.rise(PENT_M - JETTY_LIP_M) - DECK_M
                out.piece("jetty", (shop.width, p.shop_jetty, under_pent - lintel))
                _jetty(p, out, posts, (lintel, under_pent))
            if top > lintel:
                pent = Slope(
                    -half - PENT_MARGIN_M, LAP_M - run, 0.0, shop.width + 2 * PENT_MARGIN_M, run, eave, profile
                )
                out.piece("pent roof", (pent.length, run, top - eave))
                lay_deck(out, pent)
                lay_tiles(out, pent, p.tile_row)
