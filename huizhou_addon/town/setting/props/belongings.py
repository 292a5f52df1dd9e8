"""What stands on the ground: in a huddle beside a door, and here and there along a wall."""

import math
import random
from collections.abc import Callable, Mapping

from .facades import LEANING, Facade, lot_of

Rule = Callable[[Facade], None]

# How often each is met with.
BY_DOOR = {
    "potted_shrub": 4, "potted_orchid": 3, "potted_flowers": 3, "vat": 2.5, "bamboo_chair": 2, "bench": 2,
    "stone_bench": 1, "bucket": 1.2, "broom": 1.5, "baskets": 1.2, "jars": 1,
}  # fmt: skip
BY_SHOP = {"jars": 3, "baskets": 4, "bench": 2, "vat": 1, "potted_shrub": 1.5, "bamboo_chair": 1}
BY_WALL = {
    "firewood": 4,
    "leaning_trays": 2,
    "jars": 2,
    "broom": 1.5,
    "vat": 1.5,
    "stone_bench": 1,
    "shrub": 2.5,
    "baskets": 1,
}
SLIM = {
    "potted_orchid": 2,
    "potted_flowers": 2,
    "broom": 0.3,
    "bench": 1.5,
    "leaning_trays": 1,
}  # for where nothing else fits
BESIDE_DOOR_ODDS = (0.85, 0.7, 0.55, 0.45)  # of the first, and of each next one if the last is there
ALONG_WALL_ODDS = (0.36, 0.55, 0.4)
STRETCH_M = 3.2  # of wall, to each chance of a huddle
APART_M = (0.02, 0.22)
SIZES = (0.85, 1.12)
ASKEW = 0.12  # radians


def _stand_one(
    facade: Facade, topic: str, table: Mapping[str, float], edge: float, way: int, chance: random.Random
) -> float | None:
    for choices in (table, SLIM):
        (part,) = chance.choices(list(choices), list(choices.values()))
        turn = chance.uniform(-ASKEW, ASKEW) * (part not in (*LEANING, "firewood")) * (0.3 if "bench" in part else 1)
        turn += math.pi * (part.startswith(("potted", "jars", "shrub")) and chance.random() < 0.5)
        far = facade.stand(topic, part, edge + way * chance.uniform(*APART_M), way, chance.uniform(*SIZES), turn)
        if far is not None:
            return far
    return None


def _huddle(
    facade: Facade, topic: str, table: Mapping[str, float], edge: float, way: int, odds: tuple[float, ...]
) -> None:
    for number, each in enumerate(odds):
        chance = facade.wants(f"{topic}.{number}", each)
        far = _stand_one(facade, f"{topic}.{number}", table, edge, way, chance) if chance else None
        if far is None:
            return
        edge = far


def by_doors(facade: Facade) -> None:
    for number, door in enumerate(opening for opening in facade.wall.openings if opening.kind != "window"):
        table = BY_SHOP if door.kind == "shop" else BY_DOOR
        for side, edge, way in zip(("left", "right"), facade.doorway(door), (-1, 1), strict=True):
            _huddle(facade, f"door{number} {side}", table, edge, way, BESIDE_DOOR_ODDS)


def along_walls(facade: Facade) -> None:
    for number in range(math.ceil(facade.length / STRETCH_M)):
        edge = (number + lot_of(f"{facade.home.name} {facade.key} {number}")) * STRETCH_M
        _huddle(facade, f"foot{number}", BY_WALL, edge, -1 if edge > facade.length / 2 else 1, ALONG_WALL_ODDS)
