"""Complete a building of which some boxes and elements are given (Fan and Wonka 2016, section 7)."""

import random
from collections.abc import Iterable, Sequence
from itertools import islice, product

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError
from ..geometry.builder import Span
from ..runs import Progress, Run
from ..site.model import MAX_SIDE_M
from ..ties import settled_order
from .attributes import ATTRIBUTES, FLAGGED_ROOFS, INDEX, indices, part, row_of
from .building import CLOSE_M, WINDOWS, Box, Element, Exterior, extent, floors_in, shared
from .generation import generated
from .measurements import annex_of, attributes_of, facade_attributes
from .model import Model, log_likelihood
from .pieces import pieces_of
from .roofs import plan_of, roof_styles
from .targets import drawn_targets, settled

OFFERED, TRIED, CONSIDERED = 5, 7, 40
TELLING = ("garage_width", "back_porch_width", "floor_2_share", "flat_roof", "gable_roof", "hip_roof", "tower")
MOST_FAILURES = 3  # before any success
DRAWS = 1200
SAME_AREA_M2 = 20.0
MAX_BOXES = 10
LEAST_GROWTH_M = 1.5  # the building grows past the given boxes by this much on a side, or not at all
LEAST_ADDED_M = 4.0  # beside a lone garage or porch
TELLING_MARKS = 3  # on one side, to show its window-to-wall ratio


def _annexes(boxes: Sequence[Box]) -> dict[str, Box]:
    rooms = tuple(box for box in boxes if box.kind == "house") or tuple(boxes)
    middle = sum(extent(rooms)[1]) / 2
    return {annex_of(box, middle): box for box in sorted(boxes, key=lambda box: box.plan.area) if box.kind != "house"}


def _observed(boxes: Sequence[Box], marks: Sequence[Element]) -> Floats:
    """The attributes that the given parts settle. The highest box is taken to be the highest of the house."""
    known: dict[str, float] = {f"{box.roof}_roof": 1.0 for box in boxes if box.roof in FLAGGED_ROOFS}
    known |= {f"{mark.style}_window": 1.0 for mark in marks if mark.style in WINDOWS}
    # A side with marks has been seen, and so would a porch on it have been.
    for side in {mark.side for mark in marks} & {"front", "back"}:
        known |= dict.fromkeys(ATTRIBUTES[f"{side}_porch"].columns, 0.0)
    for name, box in _annexes(boxes).items():
        known |= dict.fromkeys(ATTRIBUTES[name].columns, np.nan)
        known |= {f"{name}_width": box.width, f"{name}_depth": box.depth}
    if any(box.kind == "house" for box in boxes):
        given = Exterior(tuple(boxes), tuple(marks))
        known |= {"height": given.height} | dict.fromkeys(
            ATTRIBUTES["floor_shares"].columns[floors_in(given.height) :], 0.0
        )
        seen = [
            piece
            for piece in pieces_of(given)
            if sum(mark.side == piece.side for mark in marks) >= TELLING_MARKS and any(map(piece.holds, marks))
        ]
        known |= {name: value for name, value in facade_attributes(seen, marks).items() if name.endswith("ratio")}
    return row_of(known)


def _spread(given: Span, size: float, before: float, is_closed: tuple[bool, bool]) -> Span:
    """A span of about this size round the given one, with about `before` of what is spare at its start."""
    spare = max(size - (given[1] - given[0]), 0.0)
    before = 0.0 if is_closed[0] else spare if is_closed[1] else min(max(before, 0.0), spare)
    before = 0.0 if before < LEAST_GROWTH_M else before
    after = 0.0 if is_closed[1] or spare - before < LEAST_GROWTH_M else spare - before
    return given[0] - before, given[1] + after


def _plot(target: Floats, boxes: Sequence[Box], marks: Sequence[Element], chance: random.Random) -> tuple[Span, Span]:
    """Where the whole building lies. It does not grow out from a side that has marks."""
    (x, y), size, annexes = extent(tuple(boxes)), part(target, "size")[:2], _annexes(boxes)
    if all(box.kind != "house" for box in boxes):
        size = np.maximum(size, np.array([x[1] - x[0], y[1] - y[0]]) + LEAST_ADDED_M)
    seen = {mark.side for mark in marks} | {name.removesuffix("_porch") for name in annexes}
    garage_x = target[INDEX["garage_x"]] if part(target, "garage").any() else chance.random()
    before = [size[0] * (garage_x < 0.5), target[INDEX["front_porch_depth"]]]
    if garage := annexes.get("garage"):
        before = (part(target, "garage")[:2] * size - garage.centre + (x[0], y[0])).tolist()
    return (
        _spread(x, float(size[0]), float(before[0]), ("left" in seen, "right" in seen)),
        _spread(y, float(size[1]), float(before[1]), ("front" in seen, "back" in seen)),
    )


def _check(boxes: Sequence[Box]) -> None:
    if not 1 <= len(boxes) <= MAX_BOXES:
        raise InputError(f"there are {len(boxes)} boxes; a completion needs 1 to {MAX_BOXES}")
    if max(high - low for low, high in extent(tuple(boxes))) > MAX_SIDE_M:
        raise InputError("these boxes could not be joined into one building; move them closer together")
    for a, b in product(boxes, repeat=2):
        if (a.kind, b.kind) == ("garage", "porch") and min(shared(a.x, b.x), shared(a.y, b.y)) > CLOSE_M:
            raise InputError("a garage runs through a porch; move one of them")


def _varied(targets: Iterable[Floats]) -> list[Floats]:
    """Those to build. One of a kind that has come up already waits behind the others."""
    drawn = list(targets)
    kinds = [(*np.sign(target[indices(*TELLING)]), target[INDEX["garage_x"]] > 0.5) for target in drawn]
    return [drawn[k] for k in sorted(range(len(drawn)), key=lambda k: kinds.index(kinds[k]) != k)[:TRIED]]


def _likeliest(model: Model, found: Sequence[Exterior]) -> list[Exterior]:
    """In order. One that has the plan and roofs of a likelier one is offered only for want of others."""
    ranked = [found[k] for k in settled_order(-log_likelihood(model, np.array([attributes_of(one) for one in found])))]
    looks = [
        (round(plan_of(one.boxes).area / SAME_AREA_M2), {box.kind for box in one.boxes}, roof_styles(one))
        for one in ranked
    ]
    chosen = sorted(range(len(ranked)), key=lambda k: looks.index(looks[k]) != k)[:OFFERED]
    return [ranked[k] for k in sorted(chosen)]


def completions(model: Model, boxes: Sequence[Box], marks: Sequence[Element], seed: int) -> Run[list[Exterior]]:
    """The likeliest five that were found. Each begins with the given boxes and elements, unchanged."""
    _check(boxes)
    known, chance, found = _observed(boxes, marks), random.Random(seed), list[Exterior]()
    least = [high - low - LEAST_GROWTH_M for low, high in extent(tuple(boxes))]
    height, size = max(box.height for box in boxes), indices("width", "depth")

    def suits(rows: Floats) -> Flags:
        has_floors = part(rows, "floor_shares")[:, 1 : floors_in(height)].all(axis=1)
        return has_floors & (rows[:, size] >= least).all(axis=1)

    for number, target in enumerate(_varied(islice(drawn_targets(model, known, seed, suits, DRAWS), CONSIDERED))):
        yield Progress("Completing the building", number / TRIED)
        plot = _plot(target, boxes, marks, chance)
        known_size = row_of({"height": max(target[INDEX["height"]], height)})
        target[size] = known_size[size] = [min(high - low, MAX_SIDE_M) for low, high in plot]
        target[INDEX["height"]] = known_size[INDEX["height"]]
        try:
            found.append(generated(settled(target, known_size), chance.getrandbits(31), plot, boxes, marks))
        except InputError:
            if not found and number + 1 >= MOST_FAILURES:
                raise
    return _likeliest(model, found)
