"""Leaves and bark."""

from ..nodes.tree import Wire
from . import palette
from .shading import Surface


def foliage(s: Surface) -> Wire:
    return s.principled(palette.FOREST, 0.6)


def bark(s: Surface) -> Wire:
    return s.principled(palette.BLEACHED_TIMBER, 0.9)
