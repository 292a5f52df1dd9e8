"""What has changed in a town's plan since it was last filled."""

from dataclasses import dataclass

from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import polygons_of
from ...site.model import Road, Site
from ..land import paved
from ..ledger import NOWHERE, Ledger, unmatched
from ..stamps import SAME_M

LEAST_M2 = 0.01
OUTSKIRTS_M = 25.0  # of a new road: with no boundary, the town grows only so far from it


def beyond(shape: Shape, other: Shape) -> Shape:
    """Without the hairs that rounding leaves."""
    rest = polygons_of(difference(shape, other), LEAST_M2)
    return union([NOWHERE, *(part for part in rest if not part.buffer(-SAME_M / 2).is_empty)])


@dataclass(frozen=True)
class Changes:
    come: list[Road]  # new, or not as they were
    gone: list[Road]
    paved: Shape
    vacated: Shape  # by roads
    flooded: Shape
    drained: Shape
    closed: Shape  # now outside the boundary, or a field, forest, garden or open ground
    opened: Shape  # the reverse

    @classmethod
    def between(cls, then: Ledger, now: Ledger, site: Site) -> "Changes":
        come, gone = unmatched(now.roads, then.roads), unmatched(then.roads, now.roads)
        new, old = paved(come), paved(gone)
        lost, gained = beyond(then.limits, now.limits), beyond(now.limits, then.limits)
        if not site.boundaries:
            lost, gained = NOWHERE, intersection(gained, new.buffer(OUTSKIRTS_M))
        return cls(
            come,
            gone,
            paved=beyond(new, old),
            vacated=beyond(old, new),
            flooded=beyond(now.water, then.water),
            drained=beyond(then.water, now.water),
            closed=union([lost, beyond(now.unbuilt, then.unbuilt)]),
            opened=union([gained, beyond(then.unbuilt, now.unbuilt)]),
        )

    @property
    def everywhere(self) -> Shape:
        return union([self.paved, self.vacated, self.flooded, self.drained, self.closed, self.opened])
