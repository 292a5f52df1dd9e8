"""What the user touched is theirs: a house that was drawn, locked or edited is held, and survives every fill."""

from collections.abc import Collection
from dataclasses import replace

from ..errors import InputError
from ..site.model import House, Key, Site
from .ledger import has_ledger, ledger_of, with_ledger
from .stamps import HELD, stamp_of


def held_keys(site: Site) -> set[Key]:
    if not any(house.filled for house in site.houses):
        return {house.id for house in site.houses}
    ledger = ledger_of(site)
    return {house.id for house in site.houses if ledger.holds(house)}


def houses_called(site: Site, keys: Collection[Key]) -> list[House]:
    """A command gives a number as text."""
    by_name = {str(house.id): house for house in site.houses}
    if isinstance(keys, str) or not keys:
        raise InputError(f"the houses are {keys!r}; they must be a list of ids")
    if missing := [key for key in keys if str(key) not in by_name]:
        raise InputError(f"there is no house {missing[0]!r}")
    return [by_name[str(key)] for key in keys]


def holding(site: Site, keys: Collection[Key]) -> Site:
    """For an edit that does not show in the site, such as a material of the user's own."""
    if not keys:
        return site
    ledger, names = ledger_of(site), set(map(str, keys))
    stamps = {name: stamp._replace(checksum=HELD) if name in names else stamp for name, stamp in ledger.stamps.items()}
    return with_ledger(site, replace(ledger, stamps=stamps))


def released(site: Site, keys: Collection[Key]) -> Site:
    """These stay as they are, but unlocked, until a fill takes their ground."""
    if not keys:
        return site
    ledger, keys = ledger_of(site), set(keys)
    houses = tuple(replace(house, locked=False, filled=True) if house.id in keys else house for house in site.houses)
    freed = [house for house in houses if house.id in keys]
    stamps = {**ledger.stamps, **{str(house.id): stamp_of(house) for house in freed}}
    unmended = (*ledger.unmended, *(str(house.id) for house in freed if ledger.has_moved(house)))
    return with_ledger(replace(site, houses=houses), replace(ledger, stamps=stamps, unmended=unmended))


def with_released(site: Site, only: Collection[Key] | None) -> Site:
    """Those houses, or else every one that a fill made."""
    houses = [house for house in site.houses if house.filled] if only is None else houses_called(site, only)
    return released(site, [house.id for house in houses])


def as_unedited(before: Site, after: Site) -> Site:
    """`after` is what a sampler made of `before`. That is no edit of the user's, so it makes no house held."""
    if not has_ledger(before):
        return after
    ledger = ledger_of(before)
    free = {house.id for house in before.houses if not ledger.holds(house)}
    stamps = {str(house.id): stamp_of(house) for house in after.houses if house.id in free}
    return with_ledger(after, replace(ledger, stamps={**ledger.stamps, **stamps}))
