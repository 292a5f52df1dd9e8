"""Choosing and learning a village's style."""

from typing import Any

from ..hooks import Hooks

CLASSES: tuple[Any, ...] = ()


def register(hooks: Hooks) -> None:
    pass
