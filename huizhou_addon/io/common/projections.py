"""Between longitude and latitude and the projections that Chinese surveys and most elevation models are in."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...site.frame import WGS84_RADIUS_M
from .reference_systems import GEOGRAPHIC, WEB_MERCATOR, WktNode, parsed_wkt, system_of

Ellipsoid = tuple[float, float]  # its radius, and the inverse of its flattening
WGS_84: Ellipsoid = (WGS84_RADIUS_M, 298.257223563)
KRASSOVSKY: Ellipsoid = (6378245.0, 298.3)
IAG_75: Ellipsoid = (6378140.0, 298.257)
ELLIPSOID_OF_CODE = {4214: KRASSOVSKY, 4555: KRASSOVSKY, 4610: IAG_75}  # Beijing 1954, its revision, and Xi'an 1980
FALSE_EASTING_M, ZONE_M = 500_000.0, 1_000_000.0
UTM_SCALE, UTM_SOUTH_M = 0.9996, 10_000_000.0
SIX_DEGREE_ZONES, THREE_DEGREE_ZONES = range(13, 24), range(25, 46)  # of China
# The first EPSG code of each run: zones of 6° with and without their number in the easting, then those of 3°.
_GAUSS_KRUGER_CODES = {
    WGS_84: (4491, 4502, 4513, 4534),  # CGCS2000
    IAG_75: (2327, 2338, 2349, 2370),
    KRASSOVSKY: (21413, 21453, 2401, 2422),
}
_UTM_CODES = ((32600, range(1, 61)), (32700, range(1, 61)), (25800, range(28, 39)), (26900, range(1, 24)))


@dataclass(frozen=True)
class Degrees:
    unit: float = 1.0
    ellipsoid: Ellipsoid = WGS_84

    def from_degrees(self, places: Floats) -> Floats:
        return places / self.unit

    def to_degrees(self, points: Floats) -> Floats:
        return points * self.unit


@dataclass(frozen=True)
class WebMercator:
    ellipsoid: Ellipsoid = WGS_84

    def from_degrees(self, places: Floats) -> Floats:
        longitude, latitude = np.radians(places).T
        return WGS84_RADIUS_M * np.column_stack([longitude, np.arcsinh(np.tan(latitude))])

    def to_degrees(self, points: Floats) -> Floats:
        x, y = points.T / WGS84_RADIUS_M
        return np.asarray(np.degrees(np.column_stack([x, np.arctan(np.sinh(y))])))


def _series(north: Floats, east: Floats, terms: tuple[float, ...]) -> tuple[Floats, Floats]:
    pairs = [(2 * k, term) for k, term in enumerate(terms, 1)]
    return (
        north + sum(term * np.sin(k * north) * np.cosh(k * east) for k, term in pairs),
        east + sum(term * np.cos(k * north) * np.sinh(k * east) for k, term in pairs),
    )


@dataclass(frozen=True)
class TransverseMercator:
    """Gauss-Krüger and UTM, by Krüger's series."""

    meridian: float
    easting: float = FALSE_EASTING_M
    northing: float = 0.0
    scale: float = 1.0
    latitude: float = 0.0  # of its origin
    ellipsoid: Ellipsoid = WGS_84
    unit: float = 1.0

    @property
    def _n(self) -> float:
        return 1 / (2 * self.ellipsoid[1] - 1) if self.ellipsoid[1] else 0.0

    @property
    def _radius(self) -> float:
        return self.scale * self.ellipsoid[0] / (1 + self._n) * (1 + self._n**2 / 4 + self._n**4 / 64)

    def _from_equator(self, places: Floats) -> Floats:
        n, (turn, latitude) = self._n, np.radians(places - (self.meridian, 0.0)).T
        eccentricity = 2 * math.sqrt(n) / (1 + n)
        rise = np.sinh(np.arctanh(np.sin(latitude)) - eccentricity * np.arctanh(eccentricity * np.sin(latitude)))
        terms = (n / 2 - 2 * n**2 / 3 + 5 * n**3 / 16, 13 * n**2 / 48 - 3 * n**3 / 5, 61 * n**3 / 240)
        north, east = _series(np.arctan2(rise, np.cos(turn)), np.arctanh(np.sin(turn) / np.hypot(1, rise)), terms)
        return self._radius * np.column_stack([east, north])

    @property
    def _offset(self) -> Floats:
        return np.array([self.easting, self.northing]) - self._from_equator(np.array([[self.meridian, self.latitude]]))

    def from_degrees(self, places: Floats) -> Floats:
        return np.asarray((self._from_equator(places) + self._offset) / self.unit)

    def to_degrees(self, points: Floats) -> Floats:
        n, (east, north) = self._n, ((points * self.unit - self._offset) / self._radius).T
        terms = (-n / 2 + 2 * n**2 / 3 - 37 * n**3 / 96, -(n**2) / 48 - n**3 / 15, -17 * n**3 / 480)
        north, east = _series(north, east, terms)
        conformal = np.arcsin(np.sin(north) / np.cosh(east))
        terms = (2 * n - 2 * n**2 / 3 - 2 * n**3, 7 * n**2 / 3 - 8 * n**3 / 5, 56 * n**3 / 15)
        latitude = _series(conformal, np.zeros_like(east), terms)[0]
        turn = np.arctan2(np.sinh(east), np.cos(north))
        return np.column_stack([np.degrees(turn) + self.meridian, np.degrees(latitude)])

    def wkt(self, title: str) -> str:
        values = {
            "latitude_of_origin": self.latitude,
            "central_meridian": self.meridian,
            "scale_factor": self.scale,
            "false_easting": self.easting / self.unit,
            "false_northing": self.northing / self.unit,
        }
        parameters = "".join(f'PARAMETER["{name}",{value!r}],' for name, value in values.items())
        return (
            f'PROJCS["{title}",GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",{self.ellipsoid[0]!r},'
            f'{self.ellipsoid[1]!r}]],PRIMEM["Greenwich",0],UNIT["degree",{math.radians(1)!r}]],'
            f'PROJECTION["Transverse_Mercator"],{parameters}UNIT["unit",{self.unit!r}]]'
        )


Projection = Degrees | WebMercator | TransverseMercator


def utm(zone: int, *, is_south: bool = False) -> TransverseMercator:
    return TransverseMercator(6.0 * zone - 183, northing=UTM_SOUTH_M * is_south, scale=UTM_SCALE)


def gauss_kruger(zone: int, *, is_numbered: bool) -> TransverseMercator:
    """Of one of China's zones."""
    meridian = 6.0 * zone - 3 if zone in SIX_DEGREE_ZONES else 3.0 * zone
    return TransverseMercator(meridian, FALSE_EASTING_M + ZONE_M * zone * is_numbered)


def _of_code(code: int) -> TransverseMercator | None:
    for base, numbers in _UTM_CODES:
        if code - base in numbers:
            return utm(code - base, is_south=base == 32700)
    for ellipsoid, firsts in _GAUSS_KRUGER_CODES.items():
        for run, first in enumerate(firsts):
            zones = SIX_DEGREE_ZONES if run < 2 else THREE_DEGREE_ZONES
            if 0 <= code - first < len(zones):
                return replace(gauss_kruger(zones[code - first], is_numbered=run % 2 == 0), ellipsoid=ellipsoid)
    return None


def _word(node: WktNode) -> str:
    return re.sub("[^a-z]", "", "".join(node.values[:1]).lower())


def _ellipsoid(nodes: list[WktNode]) -> Ellipsoid | None:
    for node in (node for node in nodes if node.keyword in ("SPHEROID", "ELLIPSOID")):
        flattening = WktNode("", node.values[1:]).number
        if 6e6 < node.number < 7e6 and (flattening == 0 or flattening > 100):
            return node.number, flattening
    return None


def _of_text(nodes: list[WktNode], unit: float) -> TransverseMercator | None:
    methods = {_word(node) for node in nodes if node.keyword in ("PROJECTION", "METHOD")}
    if methods.isdisjoint(("transversemercator", "gausskruger")):
        return None

    def value(pattern: str, default: float, size: float = 1.0) -> float:
        for node in (node for node in nodes if node.keyword == "PARAMETER" and re.match(pattern, _word(node))):
            return node.number * next((own.number for own in node.named("LENGTHUNIT")), size)
        return default

    values = (
        value("centralmeridian|longitudeof", 0.0),
        value("falseeasting", 0.0, unit),
        value("falsenorthing", 0.0, unit),
        value("scalefactor", 1.0),
        value("latitudeof", 0.0),
    )
    is_sound = all(map(math.isfinite, values)) and values[3] > 0
    return TransverseMercator(*values, _ellipsoid(nodes) or WGS_84, unit) if is_sound else None


def projection_of(crs: str) -> Projection | None:
    """Of a code or of WKT. None for any other projection."""
    system, nodes = system_of(crs), list(parsed_wkt(crs).walk())
    if any(node.keyword == "PRIMEM" and node.number for node in nodes):
        return None
    if system.kind == GEOGRAPHIC:
        return Degrees(system.unit, _ellipsoid(nodes) or ELLIPSOID_OF_CODE.get(system.code or 0, WGS_84))
    if system.kind == WEB_MERCATOR:
        return WebMercator()
    return _of_text(nodes, system.unit) or _of_code(system.code or 0)
