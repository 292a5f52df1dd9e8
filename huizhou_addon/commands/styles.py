"""`huizhou learn style`, and the choice of a learned style."""

import argparse

from ..site.model import Site
from .base import Commands


def declare_style(parser: argparse.ArgumentParser) -> None:
    pass


def with_style(site: Site, arguments: argparse.Namespace) -> Site:
    return site


def declare_learning(learn: Commands) -> None:
    pass
