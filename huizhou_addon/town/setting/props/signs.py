"""What is red, or is written on: couplets round a door, a shop's banner, and lanterns along a wall."""

import math
from dataclasses import replace

import shapely

from ....geometry.assembly import Vector
from ....house.components.doors import FRAME_PROUD_M
from ....house.openings import LINTEL_RATIO
from ....kit.lettering import couplet_lines
from ....kit.phrases import NAME_BOARDS
from ....kit.signs import BANNER_X, BANNER_Z
from .facades import OFF_PLOT_M, Facade
from .street import HEADROOM_M

COUPLET_ODDS, CROSS_STRIP_SHARE = 0.42, 0.5
JAMB_SHARE, WIDEST_PAPER_M = 0.82, 0.24
PAPER_PROUD_M = 0.006
PAPER_FOOT_M = 0.85  # above the sill, and so above a drum stone
LEAST_PAPER_M = 0.6
CROSS_STRIPS = tuple(phrase for phrase in NAME_BOARDS if len(phrase) == 4)  # 横批
BANNER_ODDS = 1.2
BANNER_INSET_M, UNDER_LINTEL_M = 0.9, 0.04
WATERSIDE_M = 5.5
LANTERN_ODDS = {True: 0.6, False: 0.1}  # on a wall that looks on water, and on any other
LANTERNS = {"wall_lantern": 2, "lantern_pair": 4, "lantern_string": 1}
LANTERN_GAPS_M = (0.6, 0.8, 1.1, 1.9, 3.0)
HOOK_M = (2.55, 3.15)


def _inscribe(facade: Facade, words: str) -> None:
    """On the prop that was added last."""
    facade.home.props[-1] = replace(facade.home.props[-1], words=words, font=facade.unit.parameters.font)


def _paste(facade: Facade, topic: str, words: str, at: Vector, size: tuple[float, float]) -> None:
    along, out = facade.leaning(at[0], (at[2], at[2] + size[1]))
    facade.add(topic, "red_paper", (at[0] + along, at[1] + out, at[2]), (size[0], 1.0, size[1]))
    _inscribe(facade, words)


def couplets(facade: Facade) -> None:
    """春联, pasted on the jambs. A house whose owner chose the words always has them."""
    p, house = facade.unit.parameters, facade.home.house
    odds = math.inf if house and "door_couplet" in house.overrides else COUPLET_ODDS
    for number, door in enumerate(each for each in facade.wall.openings if each.kind == "door" and not each.is_plain):
        top = door.sill + door.height - (0.08 if door.shape == "square" else door.width / 2)
        foot, width = door.sill + PAPER_FOOT_M, min(JAMB_SHARE * door.frame, WIDEST_PAPER_M) * facade.stretch
        chance, out = facade.wants(f"couplet{number}", odds), FRAME_PROUD_M + PAPER_PROUD_M
        if not chance or door.shape == "round" or top - foot < LEAST_PAPER_M:
            continue
        for side, name, words in zip((1, -1), ("right", "left"), couplet_lines(p.door_couplet), strict=True):
            along = (door.centre + side * (door.width + door.frame) / 2) * facade.stretch
            _paste(facade, f"couplet{number} {name}", words, (along, out, foot), (width, top - foot))
        if door.shape == "square" and chance.random() < CROSS_STRIP_SHARE:
            at = (door.centre * facade.stretch, out, door.sill + door.height + (LINTEL_RATIO * door.frame - width) / 2)
            _paste(facade, f"couplet{number} top", chance.choice(CROSS_STRIPS), at, (4 * width, width))


def banners(facade: Facade) -> None:
    house = facade.home.house
    odds = math.inf if house and "shop_sign" in house.overrides else BANNER_ODDS
    for shop in (each for each in facade.wall.openings if each.kind == "shop"):
        if chance := facade.wants("banner", odds):
            along = (shop.centre + chance.choice((-1, 1)) * max(shop.width / 2 - BANNER_INSET_M, 0.0)) * facade.stretch
            z = shop.sill + shop.height - UNDER_LINTEL_M
            is_high = z + BANNER_Z[0] - facade.ground_at(along) > HEADROOM_M + 0.15
            if is_high and facade.room((along - 0.05, along + 0.05), BANNER_X[1], is_low=False):
                facade.add("banner", "banner", (along, 0.0, z), turn=-math.pi / 2)
                _inscribe(facade, facade.unit.parameters.shop_sign)


def lanterns(facade: Facade) -> None:
    """In twos and threes, at uneven heights, and mostly where the water mirrors them."""
    street = facade.home.street
    sight = shapely.LineString([facade.point(facade.length / 2, out) for out in (OFF_PLOT_M, WATERSIDE_M)])
    by_water = bool(street.around.ground.water.intersects(sight))
    if not (chance := facade.wants("lanterns", LANTERN_ODDS[by_water])):
        return
    (part,), hook = chance.choices(list(LANTERNS), list(LANTERNS.values())), chance.uniform(*HOOK_M)
    along = chance.uniform(0.4, 1.5 if by_water else max(facade.length - 2, 0.5))
    for number in range(math.ceil(facade.length) if by_water else 2):
        size, z = chance.uniform(0.9, 1.1), min(hook, facade.wall.shoulder - 0.4) + chance.uniform(-0.12, 0.12)
        facade.hang(f"lantern{number}", part, along, z, (size, size, size))
        along += chance.choice(LANTERN_GAPS_M) * chance.uniform(0.85, 1.15)
