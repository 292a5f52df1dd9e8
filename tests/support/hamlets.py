"""The least site whose setting has one of everything."""

from dataclasses import replace
from functools import cache

from huizhou_addon import House
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.productions import as_town
from support.towns import crossing


@cache
def two_houses():
    """With a gap between them for a wall, open ground for trees, and a canal for a bridge."""
    features = {"door_side": "front", "frontage": "wall", "floors": 1, "plan": "block"}
    houses = (
        House(name, x, 6.4, 7, 7, features=features, seed=1 + k) for k, (name, x) in enumerate((("a", 9), ("b", 20)))
    )
    return as_town(replace(crossing(), houses=tuple(map(completed, houses))))
