"""What becomes of a scene's landscape when another site comes into the scene."""

from dataclasses import replace

from ....site.landscapes import Landscape
from ....site.model import Site


def merged(first: Landscape | None, second: Landscape | None) -> Landscape | None:
    """The first, with the second's real ground if it has none."""
    return replace(first, survey=first.survey or second.survey) if first and second else first or second


def left_to(site: Site, before: Site) -> Landscape | None:
    """The landscape of a site whose place this one takes. Its basin was shaped to another village."""
    if before.landscape is None:
        return None
    return replace(before.landscape, basin=None).moved(*site.frame.to_local(*before.frame.origin))
