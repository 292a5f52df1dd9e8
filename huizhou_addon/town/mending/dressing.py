"""Choose the features of new houses among neighbours that keep theirs."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from ...runs import Run
from ...sampler.features import CONFLICT_RULES, choose_features
from ...sampler.launcher import Launcher
from ...site.model import House, Key, Site
from ...site.rules import Breaks, Outcome
from ..productions import Productions
from ..skyline import Ratios, floor_odds, with_storeys

BLOCKED_DOOR = CONFLICT_RULES["door_side"]


def _pinning(house: House, names: Collection[str]) -> House:
    pins = [*house.pinned, *names, *(["family"] if house.family is not None else [])]
    return replace(house, pinned=tuple(dict.fromkeys(pins)))


def frozen(house: House) -> House:
    """No sampler changes anything of it."""
    return _pinning(house, house.features)


def _fresh_families(houses: Sequence[House]) -> Iterator[str]:
    used = {house.family for house in houses}
    return (name for number in count(1) if (name := f"family {number}") not in used)


def dressed(
    around: Site,
    giving_way: Collection[Key],
    ratios: Ratios,
    town: Sequence[House],
    rules: Productions,
    seed: int,
    launcher: Launcher,
) -> Run[Outcome]:
    """Of the finished houses, only those `giving_way` change, and only a feature that has come into conflict."""
    shown = [
        house if not house.is_finished else _pinning(house, ["host"]) if house.id in giving_way else frozen(house)
        for house in around.houses
    ]
    odds = [floor_odds(shown, ratios, rules.floors)]
    chosen = yield from choose_features(
        replace(around, houses=tuple(shown)), seed, launcher, keep_existing=True, odds=odds
    )
    known, names = {house.family for house in around.houses}, _fresh_families(town)
    families: dict[Key | None, Key] = {}

    def taken(old: House, new: House) -> House:
        if old.is_finished:
            is_changed = old.id in giving_way and new.features != old.features
            return replace(old, features=new.features, door_edge=new.door_edge) if is_changed else old
        if new.family not in known and new.family not in families:
            families[new.family] = next(names)
        return replace(new, pinned=old.pinned, family=families.get(new.family, new.family))

    houses = tuple(map(taken, around.houses, chosen.site.houses))
    ours = {house.id for house in around.houses if not house.is_finished}
    breaks: Breaks = {
        rule: own
        for rule, keys in chosen.breaks.items()
        if (own := tuple(key for key in keys if key in ours or rule == BLOCKED_DOOR))
    }
    return Outcome(with_storeys(replace(around, houses=houses), ratios), breaks)
