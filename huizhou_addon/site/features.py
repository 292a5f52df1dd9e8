"""A house's features (Li et al. 2017, Table 2), declared once.

The panel, the site file and the style network all derive from this table. A .blend stores a
choice by its place in `values`, so new values go at the end.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ..errors import InputError

Value = str | int

SIDES = ("front", "right", "back", "left")
# Where along a wall a door can stand, left to right as seen from outside.
DOOR_BAYS = {"left": 0.25, "centre": 0.5, "right": 0.75}
PAIRED_DOORS_MIN_WALL_M = 7.0
STEP_TREAD_M = 0.28
MATOU = "matou"
OVERHANG_M = 0.6  # of an overhanging gable, beyond the house's outline


@dataclass(frozen=True)
class Feature:
    name: str
    label: str
    values: tuple[Value, ...]
    default: Value
    component: str  # the component that it shapes; none for the top level
    help: str

    @property
    def is_count(self) -> bool:
        return isinstance(self.default, int)

    def parse(self, given: object) -> Value:
        """The value that a person meant: `Official` and `2.0` are accepted."""
        text = str(given).strip().lower().removesuffix(".0")
        for value in self.values:
            if text == str(value):
                return value
        if self.is_count:
            allowed = f"a whole number from {self.values[0]} to {self.values[-1]}"
        else:
            allowed = "one of " + ", ".join(map(str, self.values))
        raise InputError(f"{self.name} is {given!r}; it must be {allowed}")


# fmt: off
FEATURES = {feature.name: feature for feature in (
    Feature("host", "Host", ("commoner", "scholar", "merchant", "official"), "merchant", "",
            "Standing of the family that built the house"),
    Feature("cost", "Cost", ("poor", "medium", "rich"), "medium", "",
            "What the family could spend: richer houses are taller and better kept"),
    Feature("floors", "Floors", (1, 2, 3), 2, "",
            "Number of storeys"),
    Feature("plan", "Plan", ("block", "ao", "hui", "h", "ri"), "ao", "platform",
            "How blocks and sky wells follow one another; a house too shallow for it takes a simpler one"),
    Feature("frame_type", "Frame", ("chuandou", "tailiang"), "chuandou", "beam",
            "Inner frames of posts threaded by ties, or of stacked beams that leave the hall open"),
    Feature("gable", "Gable", (MATOU, "plain", "overhanging", "hipped"), MATOU, "matou_wall",
            "How the roof ends: behind Matou walls, flush with the walls, beyond them, or in hips"),
    Feature("matou_level", "Matou Level", (1, 2, 3, 4, 5), 3, "matou_wall",
            "Number of steps in each Matou wall, from the eave to the ridge"),
    Feature("matou_position", "Matou Sides", ("left_right", "front_back"), "left_right", "matou_wall",
            "Which pair of sides carries the Matou walls; the ridge runs between them"),
    Feature("wall_type", "Wall Type", ("symmetric", "stepped"), "symmetric", "matou_wall",
            "Whether a Matou wall steps down on both sides of the ridge, or rises one way"),
    Feature("matou_type", "Matou Heads", ("plain", "seal", "magpie_tail", "beast"), "magpie_tail", "matou_wall",
            "Ornament on the free end of each coping"),
    Feature("door_side", "Door Side", SIDES, "front", "door",
            "Wall that holds the entrance"),
    Feature("door_bay", "Door Bay", tuple(DOOR_BAYS), "centre", "door",
            "Where a single door stands along its wall, seen from outside"),
    Feature("door_number", "Doors", ("none", "single", "double"), "single", "door",
            "No door, one, or a pair on a wall that is wide enough"),
    Feature("door_shape", "Door Shape", ("square", "arched", "round"), "square", "door",
            "Outline of the doorway"),
    Feature("frontage", "Frontage", ("wall", "shop"), "wall", "shop_front",
            "A blank wall with a door, or a shuttered shop under a jettied upper floor"),
    Feature("gatehouse", "Gatehouse", ("none", "hood", "full"), "hood", "gatehouse",
            "Brick ornament over the door: a hood, or an archway applied to the wall"),
    Feature("step_number", "Steps", (0, 1, 2, 3, 4, 5), 1, "door_step",
            "Number of steps up to the door; each one raises the floor"),
    Feature("window_side", "Window Side", SIDES, "left", "window",
            "Wall that holds the main windows"),
    Feature("window_number", "Windows", ("none", "few", "more"), "more", "window",
            "How many windows there are on the window side, and by the entrance"),
    Feature("drum_stones", "Drum Stones", ("none", "pair"), "none", "drum_stone",
            "Carved stone drums beside the door, a mark of rank"),
    Feature("lanterns", "Lanterns", ("none", "pair"), "pair", "lantern",
            "Red lanterns beside the door"),
)}
# fmt: on

PINNABLE = (*FEATURES, "family", "door_edge")
MAX_SEED = 2**31 - 1


def with_implied_gable(features: Mapping[str, Value], pinned: Collection[str]) -> Mapping[str, Value]:
    """A house that lacks only its gable has Matou walls. So has one whose Matou level is pinned, and its gable not."""
    if "gable" in features:
        is_implied = features["gable"] != MATOU and "matou_level" in pinned and "gable" not in pinned
    else:
        is_implied = len(features) == len(FEATURES) - 1
    return {**features, "gable": MATOU} if is_implied else features


def checked_seed(seed: object) -> int:
    if isinstance(seed, bool) or not hasattr(seed, "__index__") or not 0 <= seed.__index__() <= MAX_SEED:
        raise InputError(f"seed is {seed!r}; it must be a whole number from 0 to {MAX_SEED}")
    return int(seed.__index__())
