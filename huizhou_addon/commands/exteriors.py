"""`huizhou learn exteriors` and `huizhou exterior`."""

from .base import Commands


def declare(commands: Commands) -> None:
    pass


def declare_learning(learn: Commands) -> None:
    pass
