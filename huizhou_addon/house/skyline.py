"""The level tops of the walls that hide the roofs."""

from collections.abc import Sequence
from itertools import pairwise

from .parameters import Parameters
from .ranges import Block, Court, Range, roof_profile
from .scheme import Step

TILES_M = 0.1  # above a roof's deck
VERGE_M = 0.2
LEAST_JUMP_M = 0.45  # a coping's own height: two tops closer than this become one


def matou_steps(p: Parameters, block: Block, lowest: float) -> list[Step]:
    """Divide a gable into the level copings of a Matou wall (马头墙), front to back.

        ____======____        the crown is `matou_crown` runs long on each side of the ridge,
    ____   .-'  '-.   ____    and each step clears the roof at its upper end
        .-'        '-.
    """
    profile = roof_profile(p)
    run = block.run / (p.matou_level - 1 + p.matou_crown)
    edges = [k * run for k in range(p.matou_level)] + [block.run]
    rising: list[Step] = []
    for low, high in pairwise(edges):
        least = rising[-1].top + p.matou_rise if rising else lowest
        rising.append(Step(low, high, max(least, block.eave + profile.rise(high) + TILES_M + p.matou_clearance)))
    *lower, crown = rising
    front = [Step(block.front + step.low, block.front + step.high, step.top) for step in lower]
    if p.wall_type == "stepped":
        return [*front, Step(block.front + crown.low, block.back, crown.top)]
    back = [Step(block.back - step.high, block.back - step.low, step.top) for step in reversed(lower)]
    return [*front, Step(block.front + crown.low, block.back - crown.low, crown.top), *back]


def _court_top(p: Parameters, court: Court) -> float:
    return float(court.eave + roof_profile(p).rise(court.wing) + TILES_M + p.matou_clearance)


def side_skyline(p: Parameters, ranges: Sequence[Range], front: float, back: float, least: float = 0.0) -> list[Step]:
    """A side wall's steps, by Y. Round sky wells, the lowest Matou steps and the wings' walls share one coping,
    which is no lower than `least`.
    """
    wells = [_court_top(p, court) for court in ranges if isinstance(court, Court) and court.has_valleys]
    blocks = [block for block in ranges if isinstance(block, Block)]
    lowest = max([*wells, least])
    if wells and p.matou_level > 1:
        lowest = max(lowest, *(matou_steps(p, block, 0.0)[0].top for block in blocks))
    steps: list[Step] = []
    for part in ranges:
        if isinstance(part, Block):
            steps += matou_steps(p, part, lowest + (p.matou_rise if wells and p.matou_level == 1 else 0))
        else:
            low = steps[-1].high if steps else front
            steps.append(
                Step(
                    low, back if part is ranges[-1] else part.back, lowest if part.has_valleys else _court_top(p, part)
                )
            )
    steps = merged(steps)
    # Over a low gallery, a gable runs on a little, to cover the ends of its eave's tiles.
    eaves = {y for part in ranges if isinstance(part, Court) and not part.has_valleys for y in (part.front, part.back)}
    for index, (left, right) in enumerate(pairwise(list(steps))):
        if any(abs(left.high - y) < 1e-6 for y in eaves):
            edge = left.high + (VERGE_M if left.top > right.top else -VERGE_M)
            steps[index], steps[index + 1] = steps[index]._replace(high=edge), right._replace(low=edge)
    return steps


def merged(steps: Sequence[Step]) -> list[Step]:
    result: list[Step] = []
    for given in steps:
        step = given
        while result and abs(result[-1].top - step.top) < LEAST_JUMP_M:
            before = result.pop()
            step = Step(before.low, step.high, max(before.top, step.top))
        result.append(step)
    return result
