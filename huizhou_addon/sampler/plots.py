"""What the layout sampler is shown of a site: plots in place of houses, and a town's fitted houses held still."""

from dataclasses import replace

import numpy as np

from ..site.model import Site
from ..site.plan import Plan
from ..site.plots import as_plots
from ..site.rules import broken_rules

GIVING_WAY_M = 2.0


def shown_to_sampler(site: Site, *, holds_fitted: bool) -> Site:
    """A fill leaves houses flush, and annealing would only part them. They move only near a broken rule."""
    plots = as_plots(site)
    is_fitted = np.array([house.filled for house in site.houses])
    if not holds_fitted or not is_fitted.any():
        return plots
    plan = Plan.of(plots)
    is_held = is_fitted & ~plan.around(np.any(list(broken_rules(plan).values()), axis=0), GIVING_WAY_M)
    pairs = zip(plots.houses, is_held.tolist(), strict=True)
    return replace(plots, houses=tuple(replace(plot, locked=True) if held else plot for plot, held in pairs))
