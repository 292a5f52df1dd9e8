"""Whole towns: filling, the tree, and the XML."""

from typing import Any

from ..hooks import Hooks

CLASSES: tuple[Any, ...] = ()


def register(hooks: Hooks) -> None:
    pass
