"""The manual's plan of what each layout rule does, after Fig. 10 of Li et al. 2017."""

import random
from dataclasses import replace
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from huizhou_addon import Archway, Area, House, LayoutSettings, Road, Site, optimize_layout
from huizhou_addon.site.plan import Plan, wall_points


def _sketch() -> Site:
    chance = random.Random(4)
    places = [(x, y) for y in (-8, 7, 20) for x in (-24, -12.5, -2, 9, 22)]
    houses = (
        House(
            k,
            x + chance.gauss(0, 1),
            y + chance.gauss(0, 1),
            chance.uniform(7.5, 11),
            chance.uniform(7, 10),
            chance.gauss(0, 0.22),
        )
        for k, (x, y) in enumerate(places)
        if k not in (10, 3)
    )
    return Site(tuple(houses), (Road("road", ((-42, -5), (0, 0), (42, -1))),))


def _draw(axes: Any, title: str, site: Site, sketch: Site) -> None:
    plan = Plan.of(site)
    for shape in plan.ground.roads:
        axes.fill(*shape.exterior.xy, color="#d5d2c8")
    for shape in Plan.of(sketch).outlines:
        axes.plot(*shape.exterior.xy, color="#b9c4d0", linewidth=0.6, zorder=1)
    for shape in plan.outlines:
        axes.fill(*shape.exterior.xy, facecolor="#3b3e4230", edgecolor="#222326", linewidth=0.9, zorder=2)
    axes.plot(*wall_points(plan.boxes, (0.5,), -0.9)[:, 0, 0].T, "o", color="#b5301f", markersize=2)
    for shape in (*plan.ground.archway_passages, *([plan.ground.boundary] if site.boundaries else [])):
        axes.plot(*shape.exterior.xy, "--", color="#b5301f", linewidth=0.9)
    axes.set(xlim=(-42, 42), ylim=(-23, 32), aspect=1, xticks=[], yticks=[])
    axes.set_title(title, fontsize=10)


def draw_rules(path: Path) -> None:
    sketch = _sketch()
    bare = LayoutSettings(road_distance=0, rotation=0, party_walls=0)
    fenced = replace(sketch, boundaries=(Area("edge", ((-29, -17), (26, -17), (26, 24), (-29, 24))),))
    cases = {
        "Overlap alone": (sketch, bare),
        "+ Road Distance": (sketch, replace(bare, road_distance=1)),
        "+ Square to Road": (sketch, replace(bare, rotation=1)),
        "+ Square to Neighbours": (sketch, replace(bare, neighbour_angle=2)),
        "+ Neighbour Distance": (sketch, replace(bare, neighbour_distance=2)),
        "+ Village Area": (sketch, replace(bare, hull_area=2)),
        "+ Party Walls": (sketch, replace(bare, party_walls=4)),
        "+ Orientation (facing east)": (sketch, replace(bare, orientation=2, facing=90)),
        "+ Archway Passage": (replace(sketch, archways=(Archway("arch", -7, -0.8, 1.69),)), bare),
        "+ Boundary": (fenced, bare),
        "+ Boundary and Resize Tolerance 0.25": (fenced, replace(bare, resize_tolerance=0.25, keep_size=0.05)),
        "Preset: Keep My Sketch": (sketch, LayoutSettings()),
        "Preset: Tight Village": (sketch, LayoutSettings.preset("tight_village")),
        "Preset: Along the Roads": (sketch, LayoutSettings.preset("along_the_roads")),
    }
    figure = Figure(figsize=(10.5, 12.4), layout="constrained")
    first, *others = figure.subplots(5, 3).flat
    _draw(first, "The sketch (dots mark fronts)", sketch, sketch)
    for axes, (title, (site, settings)) in zip(others, cases.items(), strict=True):
        _draw(axes, title, optimize_layout(site, backend="cpu", settings=settings), sketch)
    figure.savefig(path, dpi=100)
