"""Facades for a mass model, by a genetic algorithm (Fan and Wonka 2016, section 6.2).

Each piece has a pool of fitted layouts, and a genome picks one from each. So a whole generation is scored by look-up.
"""

import random
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from .attributes import FACADE_MEASURES, part
from .building import SIDES, WINDOWS, Element, Exterior, from_side
from .frontages import Frontage, frontages_of
from .layouts import Taste, drawn_layout, layout_above
from .pieces import Layout, Piece, are_aligned, centres_within, glazed_area, is_symmetric, stacked_pairs

POPULATION = 100
GENERATIONS = 50
POOL = 36
LEAST_TARGETS = (0.05, 0.4, 0.4)  # equation 4 divides by the target, which may be zero
WEIGHTS = (3.0, 1.0, 1.0)
MISSING_STYLE_COST = 0.3
BLANK_COST = 0.004  # for each square metre of a piece that has no opening, on a side that has some


def piece_below(pieces: Sequence[Piece]) -> dict[int, int]:
    """For each upper piece, the longest one under it."""
    return {j: i for i, j in sorted(stacked_pairs(pieces), key=lambda pair: pieces[pair[0]].length)}


def with_layouts(exterior: Exterior, frontages: Sequence[Frontage], layouts: Sequence[Layout]) -> Exterior:
    added = [
        Element(o.style, f.piece.side, *from_side(f.piece.side, o.along, f.piece.plane), o.sill, o.width, o.height)
        for f, layout in zip(frontages, layouts, strict=True)
        for o in layout
        if not any(f.piece.holds(mark) and mark.along == o.along for mark in exterior.elements)
    ]
    return replace(exterior, elements=(*exterior.elements, *added))


def _pools(frontages: Sequence[Frontage], ratios: Floats, taste: Taste, chance: random.Random) -> list[list[Layout]]:
    """Every second layout of an upper piece follows the one of the same number below it."""
    below, pools = piece_below([frontage.piece for frontage in frontages]), list[list[Layout]]()
    for number, frontage in enumerate(frontages):
        ratio = float(ratios[SIDES.index(frontage.piece.side)])
        pools.append(
            [
                layout_above(frontage, pools[below[number]][k], taste)
                if number in below and k % 2
                else drawn_layout(frontage, ratio * chance.lognormvariate(0, 0.4), taste, chance)
                for k in range(POOL)
            ]
        )
    return pools


class _Energy:
    def __init__(self, pieces: Sequence[Piece], pools: Sequence[Sequence[Layout]], target: Floats) -> None:
        self._wanted = np.array([part(target, measure) for measure in FACADE_MEASURES])
        self._wanted_styles = part(target, "windows") > 0.5
        on_side = np.array([[piece.side == side for side in SIDES] for piece in pieces], float)
        areas = np.array([piece.area for piece in pieces])
        self._shares = on_side / (areas @ on_side)
        self._blank_costs = BLANK_COST * areas * (on_side @ self._wanted[0] > 0)
        self._glazed = np.array([[glazed_area(layout) for layout in pool] for pool in pools])
        self._symmetric = np.array(
            [[p.area * is_symmetric(p, layout) for layout in pool] for p, pool in zip(pieces, pools, strict=True)]
        )
        styles = [[{opening.style for opening in layout} for layout in pool] for pool in pools]
        self._styles = np.array([[[style in own for style in WINDOWS] for own in pool] for pool in styles])
        self._pairs = stacked_pairs(pieces)
        pair_sides = on_side[[i for i, _ in self._pairs]]
        self._pair_shares = pair_sides / np.maximum(pair_sides.sum(axis=0), 1)
        self._aligned = []
        for i, j in self._pairs:
            lower, upper = ([centres_within(one, pieces[b]) for one in pools[a]] for a, b in ((i, j), (j, i)))
            self._aligned.append(np.array([[are_aligned(a, b) for b in upper] for a in lower]))

    def __call__(self, genomes: Ints) -> Floats:
        chosen = np.arange(genomes.shape[1]), genomes
        aligned = np.zeros((len(genomes), len(self._pairs)))
        for number, ((i, j), table) in enumerate(zip(self._pairs, self._aligned, strict=True)):
            aligned[:, number] = table[genomes[:, i], genomes[:, j]]
        got = self._glazed[chosen] @ self._shares, self._symmetric[chosen] @ self._shares, aligned @ self._pair_shares
        errors = sum(
            weight * (((values - wanted) / np.maximum(wanted, least)) ** 2).sum(axis=1)
            for values, wanted, least, weight in zip(got, self._wanted, LEAST_TARGETS, WEIGHTS, strict=True)
        )
        missing = (self._wanted_styles & ~self._styles[chosen].any(axis=1)).sum(axis=1)
        return errors + MISSING_STYLE_COST * missing + (self._glazed[chosen] == 0) @ self._blank_costs


def _evolved(energy: _Energy, count: int, below: dict[int, int], chance: np.random.Generator) -> Ints:
    genomes, each = chance.integers(POOL, size=(POPULATION, count)), np.arange(POPULATION)
    for _ in range(GENERATIONS):
        energies = energy(genomes)
        # Each parent is the fitter of two, and each piece comes from either parent.
        rivals = chance.integers(POPULATION, size=(2, 2, POPULATION))
        mothers, fathers = genomes[np.where(energies[rivals[0]] < energies[rivals[1]], *rivals)]
        children = np.where(chance.random(genomes.shape) < 0.5, mothers, fathers)
        mutated = np.zeros(genomes.shape, bool)
        mutated[each, chance.integers(count, size=POPULATION)] = True
        for upper, lower in below.items():
            mutated[:, upper] |= mutated[:, lower] & (each % 2 == 0)
        children = np.where(mutated & (each % 5 > 0)[:, None], chance.integers(POOL, size=(POPULATION, 1)), children)
        children[0], genomes = genomes[energies.argmin()], children
    return genomes[energy(genomes).argmin()]


def _taste(target: Floats, marks: Sequence[Element], chance: random.Random) -> Taste:
    styles = [style for style, flag in zip(WINDOWS, part(target, "windows"), strict=True) if flag > 0.5]
    styles.sort(key=lambda style: (-sum(mark.style == style for mark in marks), style == "fixed", chance.random()))
    return Taste(
        tuple(styles or ["casement"]), 1 + int(part(target, "window_ratio").mean() > chance.uniform(0.1, 0.16))
    )


def with_facades(exterior: Exterior, target: Floats, seed: int) -> Exterior:
    """Whatever elements it has are kept."""
    chance, frontages = random.Random(seed), frontages_of(exterior)
    pieces = [frontage.piece for frontage in frontages]
    pools = _pools(frontages, part(target, "window_ratio"), _taste(target, exterior.elements, chance), chance)
    best = _evolved(_Energy(pieces, pools, target), len(pieces), piece_below(pieces), np.random.default_rng(seed))
    return with_layouts(exterior, frontages, [pool[k] for pool, k in zip(pools, best, strict=True)])
