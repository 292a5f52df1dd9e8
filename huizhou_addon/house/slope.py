"""One face of a roof, in its own frame: S runs along the eave, and D inward from it on plan."""

import math
from dataclasses import dataclass
from itertools import pairwise

DECK_M = 0.04  # boards and bedding, under the surface that `height` gives
VALLEY, VERGE = 1.0, 0.0  # how an end of a slope flares; a hip is negative
LEAST_BAND_M = 0.015  # a narrower strip of deck joins the one below
SWEEP_REACH_M = 2.0  # how far from a hip the eave begins to lift


@dataclass(frozen=True)
class Profile:
    """A concave section (举折): straight in each band, and steeper band by band."""

    eave_slope: float
    steepening: float = 0.035
    steepest: float = 0.62
    band: float = 1.2

    def slope(self, d: float) -> float:
        return min(self.eave_slope + self.steepening * int(d / self.band), self.steepest)

    def rise(self, d: float) -> float:
        height, start = 0.0, 0.0
        while d - start > self.band:
            height += self.band * self.slope(start + self.band / 2)
            start += self.band
        return height + (d - start) * self.slope(start + self.band / 2)


@dataclass(frozen=True)
class Slope:
    x: float
    y: float
    angle: float
    length: float  # of the eave
    run: float
    eave: float
    profile: Profile
    flares: tuple[float, float] = (VERGE, VERGE)
    spread: tuple[float, float] = (0.0, 0.0)  # how far each valley widens the slope, before a wall stops it
    lift: float = 0.0  # of the eave's tip at a hip
    sealed: float = 0.0  # the depth of eave that a wall carries, with no rafters
    bedded: tuple[float, float, float] = (0.0, 0.0, 0.0)  # likewise at its start, at its end and along its top
    hips_from: tuple[float, float] = (math.inf, math.inf)  # the D above which a hip cuts each end, past a lower ridge
    verges: tuple[str, str] = ("", "")  # the trim of each end: none, flush or boarded

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest S."""
        return -self.spread[0], self.length + self.spread[1]

    def span(self, d: float) -> tuple[float, float]:
        low, high = self.flares
        cut = [max(d - start, 0.0) for start in self.hips_from]
        return -(min(low * d, self.spread[0]) - cut[0]), self.length + min(high * d, self.spread[1]) - cut[1]

    def reach(self, s: float) -> tuple[float, float]:
        """Where the row at `s` starts and ends."""
        start, end = 0.0, self.run
        for flare, inside in zip(self.flares, (s, self.length - s), strict=True):
            if flare > 0:
                start = max(start, -inside / flare)
            elif flare < 0:
                end = min(end, inside / -flare)
        low, high = self.extent
        return start, min(end, self.hips_from[0] + s - low, self.hips_from[1] + high - s)

    def height(self, s: float, d: float) -> float:
        z = self.eave + self.profile.rise(d)
        if self.lift:
            (low, high), reach = self.span(d), min(SWEEP_REACH_M, self.length / 2)
            from_hip = min(s - low if self.flares[0] < 0 else reach, high - s if self.flares[1] < 0 else reach)
            z += self.lift * (max(0.0, 1 - from_hip / reach) * max(0.0, 1 - d / min(SWEEP_REACH_M, self.run))) ** 2
        return z

    def bands(self) -> list[tuple[float, float]]:
        """The straight stretches from eave to top."""
        count = max(1, math.ceil(self.run / self.profile.band - 0.02))
        return list(pairwise([*(k * self.profile.band for k in range(count)), self.run]))

    def stations(self) -> list[float]:
        """Each distance from the eave at which the slope bends, or its edge does."""
        bends = (*(low for low, _ in self.bands()), *(d for d in (*self.spread, *self.hips_from) if 0 < d < self.run))
        return sorted({round(d, 2) for d in bends if d < self.run - LEAST_BAND_M} | {self.run})

    def drips_at(self, s: float, d: float) -> bool:
        """Whether a row that starts here starts at an eave."""
        return d == 0

    def rows(self, spacing: float) -> tuple[list[float], float]:
        """The middles of evenly spaced rows, and their pitch."""
        low, high = self.extent
        count = max(1, round((high - low) / spacing))
        pitch = (high - low) / count
        return [low + (row + 0.5) * pitch for row in range(count)], pitch

    def local(self, x: float, y: float) -> tuple[float, float]:
        """(S, D) of a point in the building's frame."""
        cos, sin, dx, dy = math.cos(self.angle), math.sin(self.angle), x - self.x, y - self.y
        return dx * cos + dy * sin, dy * cos - dx * sin

    def point(self, s: float, d: float) -> tuple[float, float, float]:
        """In the building's frame."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.x + s * cos - d * sin, self.y + s * sin + d * cos, self.height(s, d)
