"""The move strategies over 20 seeds, with a plot after Fig. 16 of Li et al. 2017."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from huizhou_addon import LayoutSettings, optimize_layout
from huizhou_addon.runs import finish
from huizhou_addon.sampler.annealer import run_chains
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.layout import FIRST_PASS
from huizhou_addon.sampler.layout_arrays import pack
from huizhou_addon.sampler.layout_problem import LayoutProblem
from huizhou_addon.sampler.regions import split_regions
from huizhou_addon.sampler.settings import STRATEGIES

from .measuring import row, site_of, table, timed

SEEDS = 20
PLOT = Path("out/strategies.png")
CASES = {name: LayoutSettings(strategy=name) for name in STRATEGIES} | {
    "default, no rotation priority": LayoutSettings(rotation_priority=False),
    "default, no early stop": LayoutSettings(early_stop=False),
}


def _traces(site, settings):
    """(seed, sweep): the first pass's energies, summed over regions and averaged over chains."""
    problem = LayoutProblem.of(site, settings)
    packed = pack(
        problem,
        problem.sketch,
        split_regions(problem.sketch, ~problem.sketch.locked, 0, at_roads=True),
        (),
        FIRST_PASS.roam,
    )
    traces = np.array(
        [finish(run_chains(problem, packed, FIRST_PASS, seed, CpuLauncher())).traces for seed in range(SEEDS)]
    )
    return [traces[name].sum(axis=1).mean(axis=1) for name in ("position", "rotation")]


def strategies():
    table("Site", "Strategy", "Final energy ± standard error", "Sweeps to within 10% of it", "Whole call (ms)")
    figure = Figure(figsize=(11, 6), layout="constrained")
    for axes, count in zip(figure.subplots(2, 3).T, (27, 161, 213), strict=True):
        name, site = site_of(count)
        for label, settings in CASES.items():
            position, rotation = _traces(site, settings)
            total = position + rotation
            settled = (total > 1.1 * total[:, -1:]).sum(axis=1).mean()
            seconds, _ = timed(
                lambda seed, site=site, settings=settings: optimize_layout(
                    site, seed=seed, backend="cpu", settings=settings
                ),
                SEEDS,
            )
            row(
                name,
                label,
                f"{total[:, -1].mean():.1f} ± {total[:, -1].std(ddof=1) / SEEDS**0.5:.1f}",
                f"{settled:.1f}",
                f"{1000 * seconds:.1f}",
            )
            for panel, energies, kind in zip(axes, (position, rotation), ("Position", "Rotation"), strict=True):
                panel.semilogy(np.arange(1, FIRST_PASS.sweeps + 1), energies.mean(axis=0), label=label, linewidth=1.1)
                panel.set(xlabel="Sweep", ylabel=f"{kind} energy", title=f"{count} houses")
    figure.axes[0].legend(fontsize=8)
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, dpi=100)
    print(f"\nWrote {PLOT}")
