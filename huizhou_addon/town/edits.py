"""Change a town at the level of its city or of one patch."""

from dataclasses import replace

from ..errors import InputError
from ..house.assembly import GRAMMAR
from ..site.model import DWELLING, House, Key, Site
from .flat_site import divided
from .hierarchy import patches_of
from .holds import as_unedited
from .productions import as_town, town_styles


def styled(house: House, template: str) -> House:
    """A house too large for the style's template is a dwelling."""
    sizes = GRAMMAR.templates[template]
    fits = sizes.widths[0] <= house.width <= sizes.widths[1] and sizes.depths[0] <= house.depth <= sizes.depths[1]
    return replace(house, template=template if fits else DWELLING)


def restyled(site: Site, style: str) -> Site:
    """The plan stays. Halls, pavilions and locked houses stay too."""
    styles = town_styles()
    ordinary, template = {rules.template for rules in styles.values()}, styles[style].template
    houses = (styled(h, template) if h.template in ordinary and not h.locked else h for h in site.houses)
    return as_unedited(site, as_town(replace(site, houses=tuple(houses)), town_style=style))


def redivided(site: Site, key: Key, topology: int, style: str) -> Site:
    """With new houses in the patch of the house `key`."""
    patch = next(patch for patch in patches_of(site.houses) if any(house.id == key for house in patch.houses))
    if any(house.locked for house in patch.houses):
        raise InputError(f"house {key!r}: it is locked")
    first = patch.houses[0]
    others = [house for house in site.houses if house not in patch.houses]
    made = divided(patch.name, topology, patch.outline, style).houses
    return replace(site, houses=(*others, *(replace(house, block=first.block, filled=first.filled) for house in made)))
