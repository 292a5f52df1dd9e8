"""Optimize Layout, for a site that may be a filled town."""

from collections.abc import Callable
from dataclasses import replace

from ..runs import Run, portion
from ..sampler.launcher import Launcher
from ..sampler.layout import lay_out
from ..sampler.settings import LayoutSettings
from ..site.model import Site
from ..site.rules import Outcome, layout_breaks
from .holds import as_unedited, held_keys
from .mending import Mended, mend_town
from .productions import Productions

SKETCH_SHARE = 0.3


def _with_sketches_placed(site: Site, seed: int, launcher: Launcher, settings: LayoutSettings | None) -> Run[Site]:
    """Among the held houses alone, since the fill's own give way."""
    sketches = {house.id for house in site.houses if not (house.filled or house.locked or house.is_finished)}
    if not sketches:
        return site
    held = held_keys(site)
    shown = tuple(replace(house, locked=house.id not in sketches) for house in site.houses if house.id in held)
    outcome = yield from lay_out(replace(site, houses=shown), seed, launcher, settings)
    placed = {house.id: house for house in outcome.site.houses if house.id in sketches}
    return replace(site, houses=tuple(placed.get(house.id, house) for house in site.houses))


def mended_first(
    site: Site, seed: int, launcher: Launcher, settings: LayoutSettings | None, rules: Productions | None = None
) -> Run[tuple[Mended, bool]]:
    """The site with whatever was changed in it mended, and whether the layout sampler has work to do after that.

    It has if it is asked to gather the houses, or if there was nothing to mend and not all is the fill's and in order.
    """
    if not any(house.filled for house in site.houses):
        return Mended(site, {}, is_needed=False), True
    site = yield from portion(_with_sketches_placed(site, seed, launcher, settings), 0, SKETCH_SHARE)
    mended = yield from portion(mend_town(site, seed, launcher, rules), SKETCH_SHARE, 1)
    if mended.is_needed or (settings and settings.gathers):
        return mended, bool(settings and settings.gathers and mended.site.houses)
    return mended, not all(house.filled for house in site.houses) or bool(layout_breaks(site))


def optimised(
    site: Site, seed: int, launcher: Launcher, settings: LayoutSettings | None, sample: Callable[[Site], Run[Outcome]]
) -> Run[Mended]:
    """Mend it if it is a filled town, and then `sample` it if that has work to do."""
    mended, is_unfinished = yield from mended_first(site, seed, launcher, settings)
    if not is_unfinished:
        return mended
    outcome = yield from unedited(mended.site, sample(mended.site))
    return replace(mended, site=outcome.site, breaks=outcome.breaks)


def unedited(site: Site, run: Run[Outcome]) -> Run[Outcome]:
    """A sampler's run on a site, after which no more houses are held than before."""
    outcome = yield from run
    return replace(outcome, site=as_unedited(site, outcome.site))
