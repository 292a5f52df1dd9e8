"""The style that a scene's village is in."""

import json
from functools import lru_cache
from typing import Any

from bpy.types import Scene

from ...site.model import naming
from ...style.choice import SITE_KEY, Style, checked_network, in_style
from ...style.network import Network
from ..common import records
from . import sites


@lru_cache(maxsize=2)
def _style_in(record: str) -> Any:
    return json.loads(record)["extra"].get(SITE_KEY) if record else None


def chosen_style(scene: Scene) -> Style | None:
    """It is part of the scene's site, and so of every site file that the scene exports."""
    return None if scene.huizhou.format_version > records.FORMAT_VERSION else _style_in(scene.huizhou.record)


def network_of_scene(scene: Scene) -> Network:
    with naming("the site's style"):
        return checked_network(chosen_style(scene))


def store_style(scene: Scene, style: Style | None) -> None:
    checked_network(style)
    sites.store_record(scene, in_style(sites.stored_site(scene), style))
