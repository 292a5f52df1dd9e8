"""Layouts of one facade piece: genes drawn by chance, then sizes fitted by a quadratic programme."""

import random
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from ..geometry.builder import Span
from .building import shared
from .frontages import THRESHOLD_M, Frontage
from .pieces import Layout, Opening, without

# Five sub-styles of each, as width and height, smallest first. Model-authored.
SIZES_M = {
    "sash": ((0.7, 1.1), (0.85, 1.4), (1.0, 1.55), (1.75, 1.55), (2.5, 1.55)),
    "sliding": ((0.9, 0.7), (1.3, 1.25), (1.55, 1.45), (1.9, 1.45), (2.5, 1.55)),
    "casement": ((0.62, 1.0), (1.1, 1.3), (1.25, 1.5), (1.8, 1.5), (2.4, 1.6)),
    "bay": ((1.9, 1.5), (2.1, 1.55), (2.4, 1.6), (2.7, 1.65), (3.0, 1.7)),
    "fixed": ((0.65, 0.9), (0.8, 1.6), (1.4, 1.6), (2.0, 1.7), (2.7, 1.85)),
}
DOOR_WIDTHS_M = (1.05, 1.15, 1.7)
STRETCH = (0.5, 1.5)  # of an element's own width
PIER_M = 0.5  # the least wall between elements, and beside a corner
LEAST_WINDOW_M = 0.5
ACCENT_SHARE = 0.35


class Gene(NamedTuple):
    style: str
    width: float
    height: float


class Taste(NamedTuple):
    """What a building's facades have in common."""

    styles: tuple[str, ...]  # of windows; the first is the usual one
    size: int  # the usual sub-style
    evenness: float = 0.5  # the share of layouts that are spaced evenly


def fitted_widths(wanted: Sequence[float], limits: Sequence[Span], total: float) -> list[float] | None:
    """The widths nearest to those wanted, in least squares, that keep within limits and fill the total (eq. 5).

    At the optimum each is its wish plus one common shift, clipped. The sum is piecewise linear in that shift.
    """

    def shifted(by: float) -> list[float]:
        return [min(max(wish + by, low), high) for wish, (low, high) in zip(wanted, limits, strict=True)]

    kinks = sorted({limit - wish for wish, span in zip(wanted, limits, strict=True) for limit in span})
    last, below = kinks[0], sum(shifted(kinks[0]))
    for kink in kinks if below <= total else ():
        if (above := sum(shifted(kink))) >= total:
            return shifted(last + (kink - last) * (total - below) / (above - below or 1.0))
        last, below = kink, above
    return None


def _window(frontage: Frontage, along: float, gene: Gene) -> Opening:
    sill = max(frontage.head - gene.height, frontage.least_sill)
    return Opening(along, gene.width, sill, frontage.head - sill, gene.style)


def _usual(taste: Taste, step: int = 0) -> Gene:
    style = next((style for style in taste.styles if style != "bay"), "fixed")
    return Gene(style, *SIZES_M[style][min(max(taste.size + step, 0), 4)])


def _genes(length: float, area: float, taste: Taste, chance: random.Random, *, is_even: bool) -> list[Gene]:
    """Windows of about this area in all. The usual size is used, unless it is too large or too small for that."""

    def most(gene: Gene) -> int:
        return int((length - PIER_M) / (gene.width + 1.4 * PIER_M) + 0.15)

    gene = _usual(taste)
    if area < 0.6 * gene.width * gene.height or not most(gene):
        gene = _usual(taste, -4)
    elif area > 0.8 * most(gene) * gene.width * gene.height and most(_usual(taste, 1)):
        gene = _usual(taste, 1 + (chance.random() < 0.4 and most(_usual(taste, 2)) > 0))
    genes = [gene] * min(int(area / (gene.width * gene.height) + chance.uniform(0.25, 0.75)), most(gene))
    if genes and chance.random() < ACCENT_SHARE:
        style, place = chance.choice(taste.styles), chance.randrange(len(genes))
        genes[place] = Gene(style, *SIZES_M[style][chance.choice((0, taste.size, 3, 4))])
        if is_even:
            genes[-1 - place] = genes[place]
    return genes


def _spaced(frontage: Frontage, span: Span, genes: list[Gene], chance: random.Random, *, is_even: bool) -> Layout:
    length, ends = span[1] - span[0], chance.choice((0.6, 0.8, 1.0))
    gaps = [ends, *[1.0] * (len(genes) - 1), ends]
    gaps = gaps if is_even else [gap * chance.uniform(0.55, 1.6) for gap in gaps]
    spare = max(length - sum(gene.width for gene in genes), len(gaps) * PIER_M)
    wanted = [gap * spare / sum(gaps) for gap in gaps] + [gene.width for gene in genes]
    limits = [(PIER_M, max(length, PIER_M))] * len(gaps)
    limits += [(max(STRETCH[0] * g.width, LEAST_WINDOW_M), STRETCH[1] * g.width) for g in genes]
    if not genes or (fitted := fitted_widths(wanted, limits, length)) is None:
        return ()
    widths = fitted[len(gaps) :]
    rights = accumulate(gap + width for gap, width in zip(fitted, widths, strict=False))
    return tuple(
        _window(frontage, span[0] + right - width / 2, gene._replace(width=width))
        for right, width, gene in zip(rights, widths, genes, strict=True)
    )


def _door(frontage: Frontage, span: Span, chance: random.Random, *, is_even: bool) -> Opening:
    width = chance.choice([width for width in DOOR_WIDTHS_M if width + PIER_M <= span[1] - span[0]])
    reach = min(width / 2 + PIER_M, (span[1] - span[0]) / 2)
    low, high, middle = span[0] + reach, span[1] - reach, sum(frontage.piece.span) / 2
    along = (middle if low <= middle <= high else (low + high) / 2) if is_even else chance.uniform(low, high)
    sill = min(THRESHOLD_M, max(frontage.head - 2.0, 0.05))
    return Opening(along, width, sill, frontage.head - sill, "door")


def _finished(frontage: Frontage, openings: Sequence[Opening]) -> Layout:
    """A bay stands on the ground, clear of any porch."""

    def is_cramped(opening: Opening) -> bool:
        return bool(frontage.piece.floor) or any(shared(opening.span, porch) > -0.4 for porch in frontage.porches)

    fitting = [o for o in openings if o.height >= LEAST_WINDOW_M and not (o.style == "bay" and is_cramped(o))]
    return tuple(sorted((*frontage.kept, *fitting)))


def drawn_layout(frontage: Frontage, ratio: float, taste: Taste, chance: random.Random) -> Layout:
    """With about this window-to-wall ratio."""
    is_even, piece = chance.random() < taste.evenness, frontage.piece
    doors = [] if frontage.door is None else [_door(frontage, frontage.door, chance, is_even=is_even)]
    openings, seed = list(doors), chance.random()
    for span in without(frontage.free, [door.span for door in doors]):
        own = random.Random(seed) if is_even and doors else chance  # both sides of a door alike
        area = ratio * (span[1] - span[0]) * (piece.z[1] - piece.z[0])
        genes = _genes(span[1] - span[0], area, taste, own, is_even=is_even)
        openings += _spaced(frontage, span, genes, own, is_even=is_even)
    return _finished(frontage, openings)


def layout_above(frontage: Frontage, below: Layout, taste: Taste) -> Layout:
    """A window over each element of the floor below, where there is room."""
    openings: list[Opening] = []
    for lower in below:
        is_window = lower.style in SIZES_M and lower.style != "bay"
        gene = Gene(lower.style, lower.width, lower.height) if is_window else _usual(taste, int(lower.width > 2))
        opening = _window(frontage, lower.along, gene)
        room = without(frontage.free, [other.span for other in openings])
        if any(low + 0.8 * PIER_M <= opening.span[0] and opening.span[1] <= high - 0.8 * PIER_M for low, high in room):
            openings.append(opening)
    return _finished(frontage, openings)
