"""Where to stand for a picture. Each kind of view tries many cameras, and scores what their rays meet."""

from ...errors import InputError
from ...site.model import Site
from . import aerial, lane, overlook, portraits, sky_well, waterfront
from .prospect import Prospect, View
from .raster import Raster

_OUT_OF_DOORS = {
    "aerial": aerial.aerial,
    "lane": lane.lane,
    "waterfront": waterfront.waterfront,
    "overlook": overlook.overlook,
    "door": portraits.door,
    "archway": portraits.archway,
}


def check_view(name: str, site: Site, *, has_landscape: bool = True) -> None:
    """Refuse, before anything is built, a view that the plan alone rules out."""
    if name == "lane" and not site.roads:
        raise InputError(lane.NO_ROAD)
    if name == "waterfront" and not (site.water or has_landscape):  # a landscape has a brook
        raise InputError(waterfront.NO_WATER)
    if name == "door" and not any(map(portraits.has_door, site.houses)):
        raise InputError(portraits.NO_DOOR)
    if name == "archway" and not site.archways:
        raise InputError(portraits.NO_ARCHWAY)
    if name == "sky_well" and not any(map(sky_well.may_have_well, site.houses)):
        raise InputError(sky_well.NO_WELL)


def views_of(name: str, prospect: Prospect) -> list[View]:
    """The best few, from the best. There is at least one."""
    check_view(name, prospect.site)
    if name == "sky_well":
        return sky_well.sky_well(prospect)
    if name == "aerial" and len(prospect.site.archways) == 1 and not prospect.site.houses:
        name = "archway"  # from above, there is little of it to see
    return _OUT_OF_DOORS[name](Raster(prospect))
