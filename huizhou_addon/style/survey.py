"""A survey: what is known of each of some houses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Ints
from ..errors import InputError
from ..site.model import House
from ..site.outlines import area_of
from .network import FOOTPRINT, VALUES, footprint_classes

EMPTY = -1
NAMES = tuple(VALUES)
LEAST_HOUSES = 5


@dataclass(frozen=True)
class Survey:
    cells: Ints  # (house, variable): a place in VALUES, or EMPTY
    unread: tuple[str, ...] = ()  # headings that name no feature

    @classmethod
    def of_houses(cls, houses: Sequence[House]) -> "Survey":
        """Those that have any feature yet."""
        rows = [
            [VALUES[name].index(house.features[name]) if name in house.features else EMPTY for name in NAMES]
            for house in houses
            if house.features
        ]
        cells = np.array(rows, int).reshape(-1, len(NAMES))
        areas = [area_of(house) for house in houses if house.features]
        cells[:, NAMES.index(FOOTPRINT)] = footprint_classes(np.array(areas))
        return cls(cells)

    def column(self, name: str) -> Ints:
        return self.cells[:, NAMES.index(name)]

    def seen(self, name: str) -> Ints:
        """The different values in a column."""
        return np.setdiff1d(self.column(name), EMPTY)

    def require_houses(self, least: int = LEAST_HOUSES) -> None:
        if len(self.cells) < least:
            raise InputError(f"too few houses with features ({len(self.cells)}); add some, to make at least {least}")

    def source(self, table: str | None, prior: float) -> str:
        """For a style to carry. With no `table`, the houses were those of a scene."""
        count = len(self.cells)
        data = f"{count} houses of a scene, which are no survey" if table is None else f"{count} rows of {table!r}"
        is_filled = prior > 0 or not all(len(self.seen(name)) for name in NAMES)
        return f"Learned from {data}" + "; model-authored tables fill the gaps" * is_filled

    def remarks(self) -> list[str]:
        """What its owner should know before trusting a style that was learned from it."""
        remarks = []
        constant = [f"{name} = {VALUES[name][self.seen(name)[0]]}" for name in NAMES if len(self.seen(name)) == 1]
        if constant:
            remarks.append(
                f"The same in every house: {', '.join(constant)}. Other values will be rare;"
                " for variety, add houses that differ or clear the column"
            )
        if absent := [name for name in NAMES if not len(self.seen(name))]:
            remarks.append(f"Never given, so left as shipped: {', '.join(absent)}")
        if self.unread:
            remarks.append(f"Columns that name no feature, and were not read: {', '.join(map(repr, self.unread))}")
        return remarks
