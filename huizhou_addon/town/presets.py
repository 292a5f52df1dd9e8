"""The light and camera presets, declared once for the panel and the command line."""

from dataclasses import dataclass

MOST_VIEWS = 5  # of each kind, for Next View
HIGH_SUN = 52.0  # degrees: by day it stands here for a view that a lower one would not reach


@dataclass(frozen=True)
class Light:
    label: str
    help: str
    elevation: float  # of the sun, in degrees. Its bearing follows the view
    strength: float
    colour: tuple[float, float, float]
    softness: float  # the sun's angle
    sky: float  # the radiance that the sky lights the scene with
    lanterns: float = 0.0
    adaptation: float = 0.9  # how fully the exposure makes up for shade

    def sun_elevation(self, *, is_enclosed: bool) -> float:
        return HIGH_SUN if is_enclosed and not self.lanterns else self.elevation


LIGHTS = {
    "day": Light("Clear Day", "Sun and fair-weather cloud", 35, 4.2, (1.0, 0.95, 0.87), 3.0, 1.15),
    "mist": Light("Mist", "A soft, white morning", 35, 1.6, (1.0, 0.97, 0.93), 25.0, 1.5),
    "dusk": Light(
        "Dusk", "The last of the sun, and the lanterns lit", 12, 1.2, (1.0, 0.55, 0.28), 8.0, 0.45, 7.0, 0.75
    ),
}
# A .blend stores the choice by its place here, so new ones go at the end.
CAMERAS = {
    "aerial": ("Aerial", "The whole village, from above"),
    "lane": ("Lane", "At eye level, in a street between walls"),
    "waterfront": ("Waterfront", "Across the water, at the walls that it mirrors"),
    "overlook": ("Overlook", "From a hill, with the village in its valley"),
    "sky_well": ("Sky Well", "Inside a house, across its sky well into the hall; in a selected house if there is one"),
    "door": ("Door", "Before a fine doorway; that of a selected house if there is one"),
    "archway": ("Archway", "Before an archway; a selected one if there is one"),
}
