"""What an import took, repaired and skipped, and why."""

from dataclasses import dataclass, field

from ...site.model import Key, Site

NAMES_SHOWN = 3
NO_SHAPES = "it has no shapes"


class PlanWarning(UserWarning):
    """Something in a plan was repaired, skipped or guessed."""


@dataclass
class Report:
    """Each reason, with the names of the things that it applied to."""

    repaired: dict[str, list[Key]] = field(default_factory=dict)
    skipped: dict[str, list[Key]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)  # the notes that may explain why nothing was taken
    choices_used: set[str] = field(default_factory=set)  # of the user's choices of layers
    is_interpreted: bool = False  # not all of it was a site file's own

    @property
    def is_worth_telling(self) -> bool:
        return bool(self.is_interpreted or self.repaired or self.skipped or self.notes)

    def repair(self, reason: str, *names: Key) -> None:
        if names:
            self.repaired.setdefault(reason, []).extend(names)

    def skip(self, reason: str, *names: Key) -> None:
        if names:
            self.skipped.setdefault(reason, []).extend(names)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def advise(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
            self.advice.append(text)

    def summary(self, site: Site) -> str:
        repaired, skipped = (sum(map(len, reasons.values())) for reasons in (self.repaired, self.skipped))
        others = len(site.boundaries) + len(site.archways) + len(site.land_uses) + len(site.others)
        return (
            f"Taken: houses {len(site.houses)}, roads {len(site.roads)}, water {len(site.water)}, other {others}. "
            f"Repaired: {repaired}. Skipped: {skipped}."
        )

    def details(self) -> list[str]:
        return [
            *(f"Note: {text}" for text in self.notes),
            *(f"Repaired {count}: {reason} [{names}]" for count, reason, names in _rows(self.repaired)),
            *(f"Skipped {count}: {reason} [{names}]" for count, reason, names in _rows(self.skipped)),
        ]

    def why_empty(self) -> str:
        rows = [f"skipped {count}: {reason} [{names}]" for count, reason, names in _rows(self.skipped)[:NAMES_SHOWN]]
        return "; ".join([*(rows or [NO_SHAPES]), *self.advice])


def listed(names: list[Key], most: int = NAMES_SHOWN) -> str:
    distinct = list(dict.fromkeys(names))
    shown = ["".join(filter(str.isprintable, str(name)))[:40] or "?" for name in distinct[:most]]
    return ", ".join(shown) + (", …" if len(distinct) > most else "")


def _rows(reasons: dict[str, list[Key]]) -> list[tuple[int, str, str]]:
    return sorted(((len(names), reason, listed(names)) for reason, names in reasons.items()), key=lambda row: -row[0])
