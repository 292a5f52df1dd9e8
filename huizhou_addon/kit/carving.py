"""Compose carved panels on a surface that faces -Y. One building keeps to a few motifs, as one workshop would."""

import random
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ..geometry.builder import Builder, Span
from .reliefs import ASPECTS, BORDERS, FIELD, FIELDS, MEDALLIONS

BED_M = 0.001  # a panel's back lies this far inside its surface
GAP = 0.12  # of plain surface between panels, in their heights
LEAST_PANEL_M = 0.02


@dataclass(frozen=True)
class Repertoire:
    border: str
    fields: tuple[str, ...]  # the first is the chief one
    medallions: tuple[str, ...]
    layout: str

    @classmethod
    def drawn(cls, chance: random.Random) -> "Repertoire":
        fields, medallions = (tuple(chance.sample(list(parts), 3)) for parts in (FIELDS, MEDALLIONS))
        return cls(chance.choice(list(BORDERS)), fields, medallions, chance.choice(("row", "apron", "jewel")))

    def turned(self) -> "Repertoire":
        """The same motifs in other places, for the next beam."""
        fields, medallions = ((*parts[1:], parts[0]) for parts in (self.fields, self.medallions))
        return Repertoire(self.border, fields, medallions, self.layout)

    def sequence(self, length: float) -> list[str]:
        """Panels for a beam of this many heights, the same from each end."""
        (chief, lesser, *_), (jewel, stud, *_) = self.fields, self.medallions
        if length < FIELD + 1.5:
            return [chief if length > 1.7 else jewel]
        middle, onward = {
            "row": (chief, (jewel, chief, stud, chief)),  # 枋心 and small panels in turn
            "apron": (chief, (jewel, lesser, lesser, lesser)),  # 包袱: one scene, on a diaper
            "jewel": (jewel, (chief, lesser, stud, lesser)),
        }[self.layout]
        taken, half = ASPECTS[middle], list[str]()
        while taken + ASPECTS[part := onward[len(half) % len(onward)]] < length:
            half.append(part)
            taken += 2 * (ASPECTS[part] + GAP)
        return [*half[::-1], middle, *half]


def carve_panel(out: Builder, part: str, x: Span, y: float, z: Span, depth: float) -> None:
    if min(x[1] - x[0], z[1] - z[0]) > LEAST_PANEL_M:
        out.place(part, (sum(x) / 2, y + BED_M, sum(z) / 2), (x[1] - x[0], depth, z[1] - z[0]))


def carve_run(out: Builder, part: str, x: Span, y: float, z: Span, depth: float) -> None:
    """One panel, end to end as often as keeps its shape."""
    count = max(1, round((x[1] - x[0]) / (ASPECTS[part] * (z[1] - z[0]))))
    for span in pairwise(x[0] + (x[1] - x[0]) * k / count for k in range(count + 1)):
        carve_panel(out, part, span, y, z, depth)


def carve_beam(out: Builder, repertoire: Repertoire, x: Span, y: float, z: Span, depth: float) -> None:
    parts = repertoire.sequence((x[1] - x[0]) / (z[1] - z[0]))
    ends = list(accumulate((ASPECTS[part] + GAP for part in parts), initial=0.0))
    scale = (x[1] - x[0]) / (ends[-1] - GAP)
    for part, (start, end) in zip(parts, pairwise(ends), strict=True):
        carve_panel(out, part, (x[0] + scale * start, x[0] + scale * (end - GAP)), y, z, depth)
