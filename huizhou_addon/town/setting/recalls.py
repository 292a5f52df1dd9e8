"""Remember what a part of the setting made for one house, for as long as nothing near that house has changed."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
import shapely

from ...site.memos import remembered_of
from ...site.model import House
from ..land import plot_shape
from ..productions import TOWN
from .placed import season_of
from .surroundings import BESIDE_M, Surroundings
from .walls import Gap

T = TypeVar("T")
WATERSIDE_M = 20.0  # a road may put a bridge or a landing this far along a bank


def by_house(around: Surroundings, gaps: Sequence[Gap], topic: str, make: Callable[[House], T]) -> list[T]:
    """For each of `around.houses`. Uneven ground may have changed unseen, so there nothing is remembered."""
    site, ground = around.site, around.ground
    if not around.is_level:
        return list(map(make, around.houses))
    walls = shapely.STRtree([shapely.LineString([gap.start, gap.end]) for gap in gaps])
    extra = {name: value for name, value in site.extra.items() if name != TOWN}
    everywhere = (site.water, site.archways, extra, season_of(site))

    def recalled(house: House) -> T:
        plot = plot_shape(house)

        def near(tree: shapely.STRtree, distance: float = BESIDE_M) -> list[int]:
            return list(np.sort(tree.query(plot, "dwithin", distance=distance)).tolist())

        reach = WATERSIDE_M if shapely.dwithin(ground.water, plot, BESIDE_M) else BESIDE_M
        state = (
            [site.roads[k] for k in near(ground.road_tree, reach)],
            sorted((*gaps[k].start.tolist(), *gaps[k].end.tolist(), gaps[k].gate) for k in near(walls)),
            around.levels.get(house.id, 0.0),
            around.is_dug and reach == WATERSIDE_M,
            everywhere,
        )
        neighbours = [site.houses[k] for k in near(around.plot_tree)]
        return remembered_of([house, *neighbours], topic, lambda: make(house), state)

    return list(map(recalled, around.houses))
