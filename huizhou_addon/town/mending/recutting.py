"""Cut freed land into patches again. Each takes the name and the look of the one that stood nearest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
import shapely

from ...geometry.overlays import Shape
from ...runs import Progress, Run
from ...site.model import House, Road, Site
from ...ties import settled_order
from ..frontages import Lanes
from ..hierarchy import patch_name
from ..parcels import can_be_shop, houses_on, main_streets, parcels_in, shops_among
from ..patches import Parcel
from ..productions import Productions, TownSettings
from ..skyline import Ratios, patch_ratios

HEIR_M = 40.0  # the furthest that a patch may lie from the one whose name it takes
LOOKS = ("host", "cost", "floors", "matou_type", "door_shape", "lanterns")
NARROWINGS = (0.4, 0.1)  # of the range of a patch's length, from its shortest
LEAST_KEPT = 0.9  # of the land that wider patches would cover


def _households(parcels: Sequence[Parcel]) -> int:
    return sum(parcel.topology.houses for parcel in parcels)


def _area(parcels: Sequence[Parcel]) -> float:
    return sum(parcel.lot.area for parcel in parcels)


@dataclass(frozen=True)
class Recutter:
    site: Site  # as it was, with all its houses
    roads: Sequence[Road]  # hereabouts, as they are now
    settings: TownSettings
    rules: Productions
    seed: int

    @property
    def _main(self) -> list[Road]:
        return main_streets(self.site.roads) if self.settings.shops else []

    def parcels(self, blocks: Sequence[Shape], wanted: int) -> Run[list[Parcel]]:
        """Narrower ones, block by block, for as long as they house fewer than are `wanted`."""
        lanes, cut = Lanes(self.roads), []
        for number, block in enumerate(blocks):
            cut.append(parcels_in(block, lanes, self.rules, self.seed, self._main))
            yield Progress("Cutting blocks into patches", number / len(blocks))
        for share in NARROWINGS:
            lengths = {kind: (low, low + share * (high - low)) for kind, (low, high) in self.rules.lengths.items()}
            for index in settled_order(-shapely.area(np.array(blocks, object))).tolist():
                if cut[index] and sum(map(_households, cut)) < wanted:
                    other = parcels_in(
                        blocks[index], lanes, replace(self.rules, lengths=lengths), self.seed, self._main
                    )
                    if _households(other) > _households(cut[index]) and _area(other) > LEAST_KEPT * _area(cut[index]):
                        cut[index] = other
        return [parcel for parcels in cut for parcel in parcels]

    def _fresh_names(self) -> Iterator[str]:
        used = {name for house in self.site.houses for name in (house.patch, str(house.id).removesuffix(" House"))}
        numbers = [int(last) for name in used if (last := str(name).removeprefix("Patch ")).isdecimal()]
        return (f"Patch {number}" for number in count(max(numbers, default=0) + 1))

    def houses(
        self, parcels: Sequence[Parcel], removed: Sequence[House], limits: Shape, *, keeps_looks: bool
    ) -> tuple[list[House], Ratios]:
        forebears, names = _forebears(parcels, removed), self._fresh_names()
        new = [k for k in range(len(parcels)) if k not in forebears]
        shops = {new[k] for k in shops_among([parcels[k] for k in new], self.settings.shops, self._main, limits)}
        shops |= {
            k for k, old in forebears.items() if old.features.get("frontage") == "shop" and can_be_shop(parcels[k])
        }
        middles = [(house.x, house.y) for house in self.site.houses]
        houses, ratios = list[House](), list[float]()
        for index, ratio in enumerate(patch_ratios(self.rules, parcels, limits, middles)):
            old = forebears.get(index)
            name = next(names) if old is None else patch_name(old)
            first, *rear = houses_on(parcels[index], name, self.rules, self.seed, is_shop=index in shops)
            houses += [_like(first, old) if old and keeps_looks else first, *rear]
            ratios += [ratio, ratio * self.rules.rear_height][: 1 + len(rear)]
        houses = list(_named(houses, {house.id for house in self.site.houses} - {house.id for house in removed}))
        return houses, {house.id: ratio for house, ratio in zip(houses, ratios, strict=True)}


def _named(houses: Sequence[House], taken: set[str | int]) -> Iterator[House]:
    for house in houses:
        key = next(key for n in count(1) if (key := house.id if n == 1 else f"{house.id} ({n})") not in taken)
        taken.add(key)
        yield replace(house, id=key, filled=True)


def _forebears(parcels: Sequence[Parcel], removed: Sequence[House]) -> dict[int, House]:
    """For each parcel that has one, the first house of a removed patch. The nearest pair off first."""
    firsts = list({patch_name(house): house for house in reversed(removed)}.values())
    found: dict[int, House] = {}
    if firsts and parcels:
        middles = np.array([parcel.lot.middle for parcel in parcels])
        gaps = np.linalg.norm(middles[:, None] - [(house.x, house.y) for house in firsts], axis=2)
        taken = set()
        for parcel, old in (divmod(pair, len(firsts)) for pair in settled_order(gaps.ravel()).tolist()):
            if gaps[parcel, old] > HEIR_M:
                break
            if parcel not in found and old not in taken:
                found[parcel] = firsts[old]
                taken.add(old)
    return found


def _like(house: House, old: House) -> House:
    looks = {name: old.features[name] for name in LOOKS if name in old.features and name not in house.pinned}
    return replace(house, seed=old.variation, features={**house.features, **looks})
