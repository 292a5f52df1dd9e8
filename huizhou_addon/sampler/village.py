"""From a sketch to finished houses: layout, then the features that are missing."""

from ..runs import Run, portion
from ..site.model import Site
from ..site.rules import Outcome
from .features import choose_features
from .launcher import Launcher
from .layout import lay_out
from .settings import DEFAULTS, FEATURE_MOVES, LayoutSettings

LAYOUT_SHARE = 0.8


def finish_village(
    site: Site, seed: int, launcher: Launcher, settings: LayoutSettings = DEFAULTS, move: str = FEATURE_MOVES[0]
) -> Run[Outcome]:
    placed = yield from portion(lay_out(site, seed, launcher, settings), 0, LAYOUT_SHARE)
    dressed = yield from portion(
        choose_features(placed.site, seed, launcher, keep_existing=True, move=move), LAYOUT_SHARE, 1
    )
    return Outcome(dressed.site, {**placed.breaks, **dressed.breaks})
