"""How many props a site asks for. It is a member of the site, so every file that holds a site holds it."""

from dataclasses import replace

from ..errors import InputError
from .model import Site

PROPS_KEY = "huizhou_props"
USUAL_AMOUNT = 0.5
AMOUNT_HELP = "How many pots, benches, lanterns, creepers and boats the lanes have: 0 for none, and 1 for the most"


def checked_amount(amount: object) -> float:
    if isinstance(amount, bool) or not isinstance(amount, int | float) or not 0 <= amount <= 1:
        raise InputError(f"props is {amount!r}; it must be {0} to {1}")
    return round(float(amount), 3)


def prop_amount(site: Site) -> float:
    return checked_amount(site.extra.get(PROPS_KEY, USUAL_AMOUNT))


def with_props(site: Site, amount: float) -> Site:
    """A new Site whose setting has so many props: 0 for none, 0.5 as usual, and 1 for the most."""
    return replace(site, extra={**site.extra, PROPS_KEY: checked_amount(amount)})
