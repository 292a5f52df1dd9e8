"""How a site's local metres lie in the coordinates of its file."""

import math
from dataclasses import dataclass

WGS84_RADIUS_M = 6378137.0
WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3
NEAR_ORIGIN_M = 2000.0  # further out, Blender's single precision begins to show


@dataclass(frozen=True)
class Frame:
    """file = origin + local / metres_per_unit, on each axis."""

    origin: tuple[float, float] = (0.0, 0.0)
    metres_per_unit: tuple[float, float] = (1.0, 1.0)
    is_local: bool = True  # the file says "units": "m"

    def to_local(self, x: float, y: float) -> tuple[float, float]:
        return (x - self.origin[0]) * self.metres_per_unit[0], (y - self.origin[1]) * self.metres_per_unit[1]

    def to_file(self, x: float, y: float) -> tuple[float, float]:
        return self.origin[0] + x / self.metres_per_unit[0], self.origin[1] + y / self.metres_per_unit[1]


def _metres_per_radian(latitude: float) -> tuple[float, float]:
    """East and north, on the ellipsoid."""
    flattening = 1 - WGS84_ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    across = WGS84_RADIUS_M / math.sqrt(flattening)
    return across * math.cos(latitude), across * (1 - WGS84_ECCENTRICITY_SQUARED) / flattening


def geographic_frame(longitude: float, latitude: float) -> Frame:
    east, north = _metres_per_radian(math.radians(latitude))
    return Frame((longitude, latitude), (math.radians(east), math.radians(north)), is_local=False)


def web_mercator_frame(x: float, y: float) -> Frame:
    latitude = math.atan(math.sinh(y / WGS84_RADIUS_M))
    east, north = _metres_per_radian(latitude)
    return Frame((x, y), (east / WGS84_RADIUS_M, north * math.cos(latitude) / WGS84_RADIUS_M), is_local=False)


def mercator_frame(x: float, y: float) -> Frame:
    """Mercator on the ellipsoid, which unlike Web Mercator has one scale in all directions."""
    eccentricity, latitude = math.sqrt(WGS84_ECCENTRICITY_SQUARED), 0.0
    for _ in range(5):
        stretch = eccentricity * math.atanh(eccentricity * math.sin(latitude))
        latitude = math.atan(math.sinh(y / WGS84_RADIUS_M + stretch))
    scale = _metres_per_radian(latitude)[0] / WGS84_RADIUS_M
    return Frame((x, y), (scale, scale), is_local=False)


def local_frame(x: float, y: float) -> Frame:
    """For a site in metres that lies round this point."""
    return Frame() if max(abs(x), abs(y)) <= NEAR_ORIGIN_M else Frame((float(round(x)), float(round(y))))
