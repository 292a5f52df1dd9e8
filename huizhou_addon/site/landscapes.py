"""What a site stores of the land round it: a seed and a few values, and any real ground."""

import math
from dataclasses import astuple, dataclass, replace

from ..errors import InputError
from ..geometry.height_grid import HeightGrid
from .features import checked_seed

AUTOMATIC = "automatic"
# Each with its label and its help.
LANDSCAPES = {
    AUTOMATIC: ("Automatic", "A valley shaped to your roads and water; a water town gets the plain"),
    "valley": ("Valley", "Level ground, with hills behind and fields in front"),
    "hillside": ("Hillside", "Houses on platforms up a slope, among terraces"),
    "lakeside": ("Lakeside", "A lake in front, and hills behind"),
    "plain": ("Open Plain", "Fields to the horizon, with hills far off"),
}
SEASONS = {
    "spring": ("Spring", "Yellow rape and blossom"),
    "summer": ("Summer", "Green rice"),
    "autumn": ("Autumn", "Stubble, red trees, and drying trays on the roofs"),
    "winter": ("Winter", "Snow on tiles, copings and fields"),
}
RELIEF_M = (0.0, 600.0)
USUAL_RELIEF_M = 86.0  # the median of 29 Huizhou villages


@dataclass(frozen=True)
class Basin:
    """Where the land was shaped round the village. It is kept, so that an edit to the plan moves no hill."""

    x: float
    y: float
    facing: float  # from the hill behind to the open side, in degrees anticlockwise from +X
    length: float  # along the valley
    width: float

    def __post_init__(self) -> None:
        is_numeric = all(type(value) in (int, float) and math.isfinite(value) for value in astuple(self))
        if not is_numeric or min(self.length, self.width) <= 0:
            raise InputError("the landscape's basin needs x, y and facing, and a length and a width above zero")


@dataclass(frozen=True)
class Landscape:
    """`relief` is how far the ground rises within 500 m of the village, in metres."""

    kind: str = AUTOMATIC
    relief: float = USUAL_RELIEF_M
    seed: int = 0
    season: str = "summer"
    basin: Basin | None = None
    survey: HeightGrid | None = None  # real ground, in its own heights. It takes the place of kind and relief

    def __post_init__(self) -> None:
        for name, value, choices in (("landscape", self.kind, LANDSCAPES), ("season", self.season, SEASONS)):
            if not isinstance(value, str) or value not in choices:
                raise InputError(f"{name} is {value!r}; it must be one of {', '.join(choices)}")
        if type(self.relief) not in (int, float) or not RELIEF_M[0] <= self.relief <= RELIEF_M[1]:
            raise InputError(f"relief is {self.relief!r}; it must be {RELIEF_M[0]:g} to {RELIEF_M[1]:g} m")
        checked_seed(self.seed)

    @property
    def is_level(self) -> bool:
        """Under the village."""
        return self.survey is None and self.kind != "hillside"

    def moved(self, dx: float, dy: float) -> "Landscape":
        basin, survey = self.basin, self.survey
        return replace(
            self,
            basin=basin and replace(basin, x=basin.x + dx, y=basin.y + dy),
            survey=survey and replace(survey, x=survey.x + dx, y=survey.y + dy),
        )
