"""Props and plants as a plain list of records, each one kit part, and the Assembly that a list makes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ...geometry.assembly import Assembly, Detail, Element, Role, Vector
from ...geometry.builder import Builder
from ...kit.catalogue import part_size
from ...kit.lettering import write
from ...kit.signs import BANNER_HALF_M, BANNER_HEM_M, BANNER_X, BANNER_Z
from ...site.landscapes import Landscape
from ...site.model import Site
from .surroundings import AGE

TREE, PLANT, PROP = "tree", "plant", "prop"
UNPICKED = ("weeds", "fern", "moss")  # too small and too many to edit one by one
IN_RENDER_ONLY = ("fern", "moss")
PAPER_MARGIN = 0.14  # of its shorter side


@dataclass(frozen=True)
class Prop(Element):
    """Its `kind` is a kit part, which is stretched to its `size`. Its `tag` is its key, and seeds its chances."""

    words: str = ""
    font: str = ""


def season_of(site: Site) -> str:
    return (site.landscape or Landscape()).season


def placed(sort: str, tag: str, part: str, foot: Vector, heading: float, scale: Vector | float = 1.0) -> Prop:
    (x, y, z), (length, width, height) = scale if isinstance(scale, tuple) else (scale,) * 3, part_size(part)
    return Prop(sort, part, foot, heading, (x * length, y * width, z * height), tag)


def _write_on(out: Builder, prop: Prop, scale: Vector) -> None:
    wide, _, high = scale
    if prop.kind == "red_paper":
        margin = PAPER_MARGIN * min(wide, high)
        write(
            out,
            prop.words,
            Role.INK,
            (margin - wide / 2, wide / 2 - margin),
            0.0,
            (margin, high - margin),
            font=prop.font,
        )
    elif prop.kind == "banner":
        half = wide * (BANNER_X[1] - BANNER_X[0]) / 2 - BANNER_HEM_M
        z = (high * BANNER_Z[0] + BANNER_HEM_M, high * BANNER_Z[1] - BANNER_HEM_M)
        for turn in (0.0, math.pi):
            with out.at(wide * sum(BANNER_X) / 2, 0.0, 0.0, turn):
                write(out, prop.words, Role.INK, (-half, half), -BANNER_HALF_M, z, font=prop.font)


def build(out: Builder, thing: Element) -> None:
    """Any element whose kind is a kit part, in the current component."""
    x, y, z = (size / usual for size, usual in zip(thing.size, part_size(thing.kind), strict=True))
    out.detail = Detail.FULL if thing.kind in IN_RENDER_ONLY else Detail.EXTERIOR
    with out.naming(None if thing.kind in UNPICKED else thing):
        out.piece(thing.kind, thing.size)
    out.place(thing.kind, thing.foot, (x, y, z), (0.0, 0.0, thing.heading))
    if isinstance(thing, Prop) and thing.words:
        out.detail = Detail.FULL
        with out.at(*thing.foot, thing.heading):
            _write_on(out, thing, (x, y, z))


def assembly_of(**components: Iterable[Prop]) -> Assembly:
    out = Builder()
    out.age = AGE
    for name, things in components.items():
        out.component(name)
        for thing in things:
            build(out, thing)
    return out.finish()
