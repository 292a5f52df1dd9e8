"""The finishes of newer houses."""

from ..nodes.tree import Wire
from .shading import Surface

GLASS, STUCCO, TRIM = "27323A", "D8D0BE", "E6E4DE"


def glass(s: Surface) -> Wire:
    return s.principled(GLASS, 0.03, 1.0)


def stucco(s: Surface) -> Wire:
    return s.principled(STUCCO, 0.9)


def trim(s: Surface) -> Wire:
    return s.principled(TRIM, 0.5)
