"""A town's setting: lanes, water, bridges, walls in the gaps, trees, platforms and props. All follow from the site."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...geometry.assembly import Assembly
from ...geometry.overlays import Shape
from ...site.model import Key, Site
from .bridges import bridges
from .edits import unedited_gaps, with_edits
from .kinds import BRIDGE, WALLS
from .landings import landings
from .lanes import paving
from .marks import LAND, LIMITS, LOOK, PLOT, ROAD, WATER
from .placed import PLANT, PROP, TREE
from .plants import planting
from .platforms import platforms
from .props import furnishing
from .surroundings import Heights, Surroundings
from .walls import GAP_M, Gap, gap_walls, walls
from .waters import waters
from .wear import with_wear


@dataclass(frozen=True)
class Part:
    """After an edit, it is built again only within its `reach`, in metres, of the kinds of thing that it `follows`.

    Those include the sorts of element whose edits change it. It `holds` the edited elements of some of them.
    """

    name: str
    build: Callable[[Surroundings, list[Gap]], Assembly]
    follows: tuple[str, ...]
    reach: float
    holds: tuple[str, ...] = ()


PARTS = (
    Part("Lanes", lambda around, _: paving(around), (ROAD, WATER, PLOT, LIMITS), 4.5),
    Part("Waters", lambda around, _: waters(around), (WATER, LIMITS), 6.0),
    Part("Landings", lambda around, _: landings(around), (WATER, LIMITS, ROAD, PLOT), 12.0),
    Part("Bridges", lambda around, _: bridges(around), (ROAD, WATER, BRIDGE), 10.0, (BRIDGE,)),
    Part("Walls", walls, (ROAD, WATER, PLOT, *WALLS), GAP_M[1], WALLS),
    Part("Trees", planting, (ROAD, WATER, PLOT, LIMITS, LAND, TREE, PLANT, *WALLS), GAP_M[1], (TREE, PLANT)),
    Part("Platforms", lambda around, _: platforms(around), (ROAD, PLOT), 6.0),
    Part("Props", furnishing, (ROAD, WATER, PLOT, LOOK, PROP, PLANT, *WALLS), GAP_M[1], (PROP,)),
)


def parts_of(around: Surroundings, windows: Mapping[str, Shape] | None = None) -> list[tuple[str, Assembly]]:
    """With `windows`, only the parts that have one, and each need only be right within its own."""
    edits = around.site.setting_edits
    gaps = unedited_gaps(gap_walls(around), edits)

    def built(part: Part) -> Assembly:
        own = around if windows is None else around.within(windows[part.name])
        return with_edits(part.build(own, gaps), part.holds, edits, around)

    return [(part.name, built(part)) for part in PARTS if windows is None or part.name in windows]


def setting_of(
    site: Site, heights: Heights | None = None, levels: Mapping[Key, float] | None = None
) -> list[tuple[str, Assembly]]:
    """Each part by name. `heights` gives a terrain, and `levels` how high each building stands on it."""
    parts = parts_of(Surroundings(site, heights, levels or {}))
    return [(name, with_wear(assembly, site)) for name, assembly in parts if assembly.pieces]
