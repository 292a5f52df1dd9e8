"""Set out ink paintings (墨绘): under the copings, and between a window and its eyebrow."""

from collections.abc import Iterator
from typing import NamedTuple

from ..kit.paintings import ASPECT
from .openings import CORNICE_M, claim
from .parameters import Parameters
from .scheme import Opening, Wall

OVER_WINDOW_M = 0.2  # the height of a painting, by which it lifts the eyebrow
WINDOW_HEAD_M = 0.065  # from the opening up to the painting
WINDOW_SPREAD_M = 0.16  # on each side
UNDER_TOP_M = 0.26  # clear of the ink lines
LONG_M = 2.4
LEAST_LONG_M = 1.0
LONG_SHARE = 0.5  # of its step
CORNER_M = 0.46
CLEAR_M = 0.05


class Mural(NamedTuple):
    """A box on a wall."""

    left: float
    right: float
    foot: float
    top: float
    kind: str = "scene"  # or the left or right corner under a coping


def _is_free(wall: Wall, mural: Mural, beside: Opening | None = None) -> bool:
    claims = (claim(opening) for opening in wall.openings if opening is not beside)
    return not any(
        mural.left < right + CLEAR_M
        and left < mural.right + CLEAR_M
        and mural.foot < top + CLEAR_M
        and foot < mural.top + CLEAR_M
        for left, right, foot, top in claims
    )


def is_painted(p: Parameters) -> bool:
    return bool(p.ink_paintings == "painted" or p.wall_painting)


def over_window(p: Parameters, wall: Wall, window: Opening) -> Mural | None:
    """None where the eyebrow has no room to rise."""
    left, right, _, top = claim(window)
    lifted = Mural(left, right, top, top + OVER_WINDOW_M)
    if not is_painted(p) or lifted.top > wall.headroom(left, right) - CORNICE_M or not _is_free(wall, lifted, window):
        return None
    half, foot = window.width / 2 + WINDOW_SPREAD_M, window.sill + window.height + WINDOW_HEAD_M
    return Mural(window.centre - half, window.centre + half, foot, foot + OVER_WINDOW_M)


def _under_copings(wall: Wall) -> Iterator[Mural]:
    """A scene under the highest and under any long one, and scrolls in each corner that stands free."""
    highest = max(wall.steps, key=lambda step: (round(step.top, 3), round(step.high - step.low, 3)))
    for index, step in enumerate(wall.steps):
        top, length = step.top - UNDER_TOP_M, min(LONG_M, LONG_SHARE * (step.high - step.low))
        has_scene = length >= (LEAST_LONG_M if step is highest else LONG_M)
        if has_scene:
            middle = (step.low + step.high) / 2
            yield Mural(middle - length / 2, middle + length / 2, top - length / ASPECT, top)
        if step.high - step.low < length + 2 * (UNDER_TOP_M + CORNER_M) * has_scene or length < CORNER_M + UNDER_TOP_M:
            continue
        before, after = (wall.steps[k].top if 0 <= k < len(wall.steps) else 0.0 for k in (index - 1, index + 1))
        if before < step.top:
            yield Mural(step.low + UNDER_TOP_M, step.low + UNDER_TOP_M + CORNER_M, top - CORNER_M, top, "left")
        if after < step.top:
            yield Mural(step.high - UNDER_TOP_M - CORNER_M, step.high - UNDER_TOP_M, top - CORNER_M, top, "right")


def murals_of(p: Parameters, wall: Wall) -> list[Mural]:
    if not is_painted(p):
        return []
    windows = [over_window(p, wall, opening) for opening in wall.openings if opening.kind == "window"]
    # An eyebrow that was lifted reaches above its window's claim.
    under = _under_copings(wall) if wall.steps else ()
    return [*filter(None, windows), *(m for m in under if _is_free(wall, m._replace(foot=m.foot - OVER_WINDOW_M)))]
