"""The records that tell the layout kernel each house's shape."""

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..site.plan import HALF_WIDTH, Plan, into_frames
from . import layout_records as records
from .convex_pieces import STEPS_PER_M, convex_pieces

SQUARE = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])


def _record(ring: Floats, half_sizes: Floats, slack: float) -> tuple[object, ...]:
    low, high = ring.min(axis=0), ring.max(axis=0)
    middle, half = (low + high) / 2, (high - low) / 2
    corners = (ring - middle) / half
    if len(ring) == len(SQUARE) and (np.abs(SQUARE[:, None] - corners) * half <= slack).all(axis=2).any(axis=1).all():
        corners = SQUARE
    rows = np.minimum(np.arange(records.PIECE_CORNERS), len(corners) - 1)
    edges = corners[(rows + 1) % len(corners)] - corners[rows]
    return (*(middle / half_sizes), *(half / half_sizes), corners is SQUARE, *corners[rows].T, *edges.T)


class PieceTables:
    """A house is cut up when a region first sees it, since mending a large survey sees few."""

    def __init__(self, sketch: Plan, slack: float, *, keeps_courts: bool) -> None:
        self._sketch, self._slack, self._keeps_courts = sketch, slack, keeps_courts
        self._known: dict[int, Floats] = {}

    def _solid(self, house: int) -> shapely.Polygon:
        """With no way into it, a court has room only for a pond that was drawn there."""
        sketch = self._sketch
        form, size = sketch.forms[house], 2 * sketch.boxes[house, HALF_WIDTH:]
        if form.interiors and not self._keeps_courts:
            ponds = shapely.get_parts(sketch.ground.water)
            if not shapely.Polygon(sketch.outlines[house].exterior).contains(ponds).any():
                form = shapely.Polygon(form.exterior)
        return shapely.transform(form, lambda points: points * size)

    def _pieces_of(self, house: int) -> Floats:
        if house not in self._known:
            half_sizes, slack = self._sketch.boxes[house, HALF_WIDTH:], max(self._slack, 1 / STEPS_PER_M)
            rings = convex_pieces(self._solid(house), slack)
            self._known[house] = np.array([_record(ring, half_sizes, slack) for ring in rings], records.PIECE)
        return self._known[house]

    def of(self, sources: Ints) -> tuple[Floats, Floats]:
        """The form of each of these boxes, which are houses and then obstacles, and the pieces of those forms."""
        sketch, forms = self._sketch, np.zeros(len(sources), records.FORM)
        forms["pieces"] = 1
        rows = np.flatnonzero(np.append(sketch.is_shaped, False)[np.minimum(sources, len(sketch.boxes))])
        if not len(rows):
            return forms, _SQUARE_PIECE
        houses, which = np.unique(sources[rows], return_inverse=True)
        pieces = [self._pieces_of(house) for house in houses.tolist()]
        counts, boxes = np.array([len(own) for own in pieces]), sketch.boxes[houses]
        hearts = into_frames(boxes, sketch.hearts[houses]) / boxes[:, HALF_WIDTH:]
        forms["first_piece"][rows], forms["pieces"][rows] = (1 + np.cumsum(counts) - counts)[which], counts[which]
        forms["heart_x"][rows], forms["heart_y"][rows] = hearts[which].T
        return forms, np.concatenate([_SQUARE_PIECE, *pieces])


_SQUARE_PIECE = np.array([_record(SQUARE, np.ones(2), 0.0)], records.PIECE)
