"""What a user can ask of the samplers, declared once for the panel, the command line and scripts."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..errors import InputError
from ..site.model import Site
from ..site.slopes import STEEPEST_DEGREES
from ..site.surveys import is_survey

MAX_WEIGHT = 10.0
STRATEGIES = ("equal", "laplace", "softmax")
FEATURE_MOVES = ("random", "increment")


def _number(default: float, label: str, description: str, most: float = MAX_WEIGHT) -> Any:
    return field(default=default, metadata={"label": label, "help": description, "limits": (0.0, most)})


def _choice(default: Any, label: str, description: str, choices: tuple[Any, ...]) -> Any:
    return field(default=default, metadata={"label": label, "help": description, "choices": choices})


@dataclass(frozen=True, kw_only=True)
class LayoutSettings:
    """A weight of 1 is a rule's usual strength, and 0 turns it off. The hard rules have none."""

    stay: float = _number(1.0, "Keep Near Sketch", "How firmly a house holds to where it was drawn")
    road_distance: float = _number(1.0, "Road Distance", "Draws houses up to the edge of their road")
    road_range: float = _number(3.1, "Road Range (m)", "Houses drawn this close to a road belong on it", 30.0)
    rotation: float = _number(1.0, "Square to Road", "Turns houses square to the nearest road")
    neighbour_angle: float = _number(0.0, "Square to Neighbours", "Turns close neighbours square to one another")
    neighbour_distance: float = _number(0.0, "Neighbour Distance", "Draws neighbours together")
    hull_area: float = _number(0.0, "Village Area", "Shrinks the convex hull of the village")
    party_walls: float = _number(1.0, "Party Walls", "Closes gaps too narrow to walk through")
    archway_passage: float = _number(1.0, "Archway Passage", "Keeps the way under an archway clear")
    steep_ground: float = _number(
        1.0, "Off Steep Ground", "How far a house will go to leave steep terrain: 40 m at 1. Keep the Survey moves none"
    )
    steepest: float = _number(STEEPEST_DEGREES, "Steepest Ground (°)", "Terrain that slopes more is steep", 90.0)
    orientation: float = _number(0.0, "Orientation", "Turns the fronts of houses towards one bearing")
    facing: float = _number(180.0, "Facing (°)", "That bearing, clockwise from north (+Y): 180 is south", 360.0)
    resize_tolerance: float = _number(0.0, "Resize Tolerance", "The share by which a side may grow or shrink", 0.5)
    keep_size: float = _number(1.0, "Keep Size", "How firmly a house that may be resized holds to its drawn size")
    through_neighbours: bool = _choice(
        False, "Through Neighbours", "A house may be entered through its neighbour", (True, False)
    )
    strategy: str = _choice("softmax", "Move Strategy", "How moves are shared between shifts and turns", STRATEGIES)
    rotation_priority: bool = _choice(True, "Rotation Priority", "Settle headings before places", (True, False))
    early_stop: bool = _choice(True, "Stop Early", "End a chain once its energy has settled", (True, False))

    def __post_init__(self) -> None:
        for setting in fields(self):
            value, about = getattr(self, setting.name), setting.metadata
            if "choices" in about:
                if value not in about["choices"]:
                    raise InputError(
                        f"{setting.name} is {value!r}; it must be one of {', '.join(map(str, about['choices']))}"
                    )
            elif not isinstance(value, int | float) or not about["limits"][0] <= value <= about["limits"][1]:
                raise InputError(
                    f"{setting.name} is {value!r}; it must be {about['limits'][0]:g} to {about['limits'][1]:g}"
                )

    @classmethod
    def preset(cls, name: str, **changes: Any) -> "LayoutSettings":
        """One of keep_my_sketch, tight_village, along_the_roads and keep_the_survey, with any changes."""
        if name not in PRESETS:
            raise InputError(f"preset is {name!r}; it must be one of {', '.join(PRESETS)}")
        return replace(PRESETS[name], **changes)

    @property
    def turns(self) -> bool:
        """With no rule of heading, every house keeps its angle."""
        return bool(self.rotation or self.neighbour_angle or self.orientation)

    @property
    def only_mends(self) -> bool:
        """Whether nothing but a broken rule is a reason to move."""
        return not (self.turns or self.road_distance or self.neighbour_distance or self.hull_area or self.party_walls)

    @property
    def gathers(self) -> bool:
        """Whether houses are asked to travel, which takes longer than to settle."""
        return self.neighbour_distance > 0 or self.hull_area > 0 or self.road_range > DEFAULTS.road_range + 1


DEFAULTS = LayoutSettings()
PRESETS = {
    "keep_my_sketch": DEFAULTS,
    "tight_village": LayoutSettings(stay=0.3, neighbour_angle=1.0, neighbour_distance=1.0, hull_area=1.0),
    "along_the_roads": LayoutSettings(stay=0.3, road_distance=1.5, road_range=20.0),
    "keep_the_survey": LayoutSettings(road_distance=0.0, rotation=0.0, party_walls=0.0, through_neighbours=True),
}


def usual_preset(site: Site) -> str:
    return "keep_the_survey" if is_survey(site) else "keep_my_sketch"


def checked_feature_move(move: str) -> str:
    if move not in FEATURE_MOVES:
        raise InputError(f"move is {move!r}; it must be one of {', '.join(FEATURE_MOVES)}")
    return move
