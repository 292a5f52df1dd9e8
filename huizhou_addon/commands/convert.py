"""`huizhou convert`: a plan in any format that we read, as a site."""

from .base import Commands


def declare(commands: Commands) -> None:
    pass
