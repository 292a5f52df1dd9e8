"""A town's setting: lanes, water, bridges, walls in the gaps, trees and platforms. All follow from the site."""

from collections.abc import Mapping

from ...geometry.assembly import Assembly
from ...site.model import Key, Site
from .bridges import bridges
from .lanes import paving
from .plants import planting
from .platforms import platforms
from .surroundings import Heights, Surroundings
from .walls import gap_walls, walls
from .waters import waters


def setting_of(
    site: Site, heights: Heights | None = None, levels: Mapping[Key, float] | None = None
) -> list[tuple[str, Assembly]]:
    """Each part by name. `heights` gives a terrain, and `levels` how high each building stands on it."""
    around = Surroundings(site, heights, levels or {})
    gaps = gap_walls(around)
    parts = {
        "Lanes": paving(around),
        "Waters": waters(around),
        "Bridges": bridges(around),
        "Walls": walls(around, gaps),
        "Trees": planting(around, gaps),
        "Platforms": platforms(around),
    }
    return [(name, assembly) for name, assembly in parts.items() if assembly.pieces]
