"""A site carries its own style, whole, so that the style follows it into a site file or a .blend."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..errors import InputError
from ..site.model import Site, naming
from .inference import largest_table
from .network import Network, default_network, parse_network

SITE_KEY = "huizhou_village_style"
MAX_TABLE = 20_000  # cells: the shipped style needs a few hundred
Style = Mapping[str, Any]  # as a style file holds it


@lru_cache(maxsize=8)
def _network(text: str) -> Network:
    network = parse_network(json.loads(text))
    if largest_table(network) > MAX_TABLE:
        raise InputError("the style has too many links for exact inference; give its nodes fewer parents")
    return network


def checked_network(style: Style | None) -> Network:
    return default_network() if style is None else _network(json.dumps(style))


def network_of(site: Site) -> Network:
    with naming("the site's style"):
        return checked_network(site.extra.get(SITE_KEY))


def in_style(site: Site, style: Style | None) -> Site:
    """None is the shipped style."""
    others = {key: value for key, value in site.extra.items() if key != SITE_KEY}
    return replace(site, extra=others if style is None else {**others, SITE_KEY: style})
