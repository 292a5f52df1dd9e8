"""What grows by itself: creepers over yard walls and up houses, and ferns and moss in the joints."""

import math

from ....house.components.walls import COPING_HEIGHT_M
from ....kit.catalogue import part_bounds
from ....kit.herbs import CLIMBER_M, CREEPER_M
from .facades import UNDER_TOP_M, Facade

CREEPER_ODDS = 0.42  # of a whole wall
HIGHEST_YARD_WALL_M = 4.2
CREEPER_LAP = 0.8  # from one to the next, in their lengths
CURTAIN_M = 0.26  # its depth, below the coping
CURTAINS = ("creeper", "creeper_ragged")
CLIMBER_ODDS = 0.32
CLIMBER_STRETCH_M = 6.0
JOINT_STRETCH_M = 3.0
DAMP_ODDS, FERN_SHARE, WEEDS_SHARE, MOSS_SHARE = 0.7, 0.6, 0.85, 0.5
WEEDS_DEPTHS = (0.9, 0.5)  # of their usual one
FERN_M = (0.1, 0.75)  # above the ground


def creepers(facade: Facade) -> None:
    """From end to end of a low wall. Where something is in its way, it only fringes the coping."""
    if not facade.wall.steps or not (chance := facade.wants("creeper", CREEPER_ODDS)):
        return
    covered = []
    for place, step in enumerate(facade.wall.steps):
        low, high = max(step.low * facade.stretch, facade.ends[0]), min(step.high * facade.stretch, facade.ends[1])
        if step.top > HIGHEST_YARD_WALL_M or high - low < 0.6 * CREEPER_M[0]:
            continue
        count = math.ceil((high - low) / (CREEPER_LAP * CREEPER_M[0]) - 0.5)
        length, tall = (high - low) / (1 + CREEPER_LAP * (count - 1)), (step.top + COPING_HEIGHT_M) / CREEPER_M[1]
        for number in range(count):
            left = low + number * CREEPER_LAP * length
            along = (left + 0.01, left + length - 0.01)
            for part in (chance.choice((*CURTAINS, *CURTAINS, "creeper_fringe")), "creeper_fringe"):
                patch = (*along, tall * part_bounds(part)[0][2], step.top + COPING_HEIGHT_M)
                if facade.is_free(patch) and facade.room(along, CURTAIN_M, is_low=part in CURTAINS):
                    facade.add(
                        f"creeper{place}.{number}",
                        part,
                        (left + length / 2, 0.0, 0.0),
                        (length / CREEPER_M[0], 1.0, tall),
                    )
                    covered.append(patch)
                    break
    facade.taken += covered


def climbers(facade: Facade) -> None:
    for number in range(math.ceil(facade.length / CLIMBER_STRETCH_M)):
        if chance := facade.wants(f"climber{number}", CLIMBER_ODDS):
            along, size = (number + chance.random()) * CLIMBER_STRETCH_M, chance.uniform(0.7, 1.15)
            ground = facade.ground_at(along)
            size = min(size, (facade.wall.shoulder - ground - 2 * UNDER_TOP_M) / CLIMBER_M)
            if size > 0.6:
                facade.hang(f"climber{number}", "climber", along, ground, (size, 1.0, size))


def in_joints(facade: Facade) -> None:
    """In damp stretches, with dry ones between."""
    for number in range(math.ceil(facade.length / JOINT_STRETCH_M)):
        if not (chance := facade.wants(f"damp{number}", DAMP_ODDS)):
            continue
        start = number * JOINT_STRETCH_M
        if chance.random() < WEEDS_SHARE:
            along, size = start + chance.uniform(0, JOINT_STRETCH_M), chance.uniform(0.8, 1.5)
            ground, scales = facade.ground_at(along), ((size, depth, size) for depth in WEEDS_DEPTHS)
            any(facade.hang(f"damp{number} weeds", "weeds", along, ground, scale) for scale in scales)
        for k in range(2):
            along, size = start + chance.uniform(0, JOINT_STRETCH_M), chance.uniform(0.5, 1.05)
            if chance.random() < FERN_SHARE:
                z = facade.ground_at(along) + chance.uniform(*FERN_M) * chance.random() + FERN_M[0]
                facade.hang(f"damp{number} fern{k}", "fern", along, z, (size, 0.7 * size, size))
        if chance.random() < MOSS_SHARE:
            facade.stand(f"damp{number} moss", "moss", start + chance.uniform(0, 1.5), 1, chance.uniform(0.8, 1.5))
