"""The light and camera presets, declared once for the panel and the command line."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Light:
    label: str
    help: str
    bearing: float  # of the sun, in degrees anticlockwise from +X
    elevation: float
    strength: float
    colour: tuple[float, float, float]
    softness: float  # the sun's angle
    lanterns: float = 0.0

    @property
    def sun(self) -> tuple[float, float]:
        return math.radians(self.bearing), math.radians(self.elevation)


LIGHTS = {
    "day": Light("Clear Day", "Sun and fair-weather cloud", -118, 34, 5.6, (1.0, 0.93, 0.82), 1.2),
    "mist": Light("Mist", "A soft, white morning", -112, 40, 1.6, (1.0, 0.97, 0.93), 35.0),
    "dusk": Light("Dusk", "The last of the sun, and the lanterns lit", -150, 7.0, 1.3, (1.0, 0.5, 0.24), 8.0, 7.0),
}
CAMERAS = {
    "aerial": ("Aerial", "The whole village, from above"),
    "lane": ("Lane", "At eye level, in a street between walls"),
    "waterfront": ("Waterfront", "Across the water, at the walls that it mirrors"),
}
