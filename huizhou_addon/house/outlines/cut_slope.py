"""A face of a roof that is cut to a convex shape, as a tiler cuts each row to a slanting wall."""

from dataclasses import dataclass
from itertools import pairwise

from ...site.rings import Ring
from ..slope import LEAST_BAND_M, Slope

DRIP_START_M = 0.1  # a row that starts within this of the edge starts at it
ON_EDGE_M = 1e-6


@dataclass(frozen=True)
class CutSlope(Slope):
    ring: Ring = ()  # in S and D
    has_eave: bool = False  # its lower edge is free, and not in a valley

    def _across(self, axis: int, at: float) -> tuple[float, float]:
        """Where a line of one S or one D enters and leaves."""
        values = [point[axis] for point in self.ring]
        at, found = min(max(at, min(values)), max(values)), []
        for a, b in pairwise((*self.ring, self.ring[0])):
            if abs(a[axis] - at) <= LEAST_BAND_M * axis + ON_EDGE_M:
                found.append(a[1 - axis])
            elif (a[axis] - at) * (b[axis] - at) < 0:
                found.append(a[1 - axis] + (b[1 - axis] - a[1 - axis]) * (at - a[axis]) / (b[axis] - a[axis]))
        return min(found), max(found)

    def span(self, d: float) -> tuple[float, float]:
        return self._across(1, d)

    def reach(self, s: float) -> tuple[float, float]:
        """To the centimetre, so that rows along a square edge are alike and share a patch of tiles."""
        start, end = self._across(0, s)
        return round(start, 2), round(end, 2)

    def stations(self) -> list[float]:
        ds = sorted(d for _, d in self.ring)
        bends = [low for low, _ in self.bands() if ds[0] < low < ds[-1] and self.profile.steepening]
        kept = [ds[0]]
        for d in sorted([*ds, *bends]):
            if min(d - kept[-1], ds[-1] - d) > LEAST_BAND_M:
                kept.append(d)
        return [*kept, ds[-1]]

    def rows(self, spacing: float) -> tuple[list[float], float]:
        rows, pitch = super().rows(spacing)
        low, high = min(s for s, _ in self.ring), max(s for s, _ in self.ring)
        return [s for s in rows if low <= s < high], pitch

    def drips_at(self, s: float, d: float) -> bool:
        return self.has_eave and d - self.reach(s)[0] < DRIP_START_M
