"""From a sketch to finished houses: layout, then the features that are missing."""

from ..runs import Run, portion
from ..site.model import Site
from ..site.rules import Outcome
from .features import choose_features
from .launcher import Launcher
from .layout import lay_out
from .settings import FEATURE_MOVES, LayoutSettings

LAYOUT_SHARE = 0.8


def finish_village(
    site: Site, seed: int, launcher: Launcher, settings: LayoutSettings | None = None, move: str = FEATURE_MOVES[0]
) -> Run[Outcome]:
    placed = yield from portion(lay_out(site, seed, launcher, settings), 0, LAYOUT_SHARE)
    through = settings.through_neighbours if settings else None
    run = choose_features(placed.site, seed, launcher, keep_existing=True, move=move, through_neighbours=through)
    dressed = yield from portion(run, LAYOUT_SHARE, 1)
    return Outcome(dressed.site, {**placed.breaks, **dressed.breaks})
