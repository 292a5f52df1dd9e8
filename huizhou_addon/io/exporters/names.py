"""Users' names, made safe for the formats that carry them."""

import re
from pathlib import Path

MAX_LETTERS = 120


def printable(value: object) -> str:
    """Without the control characters and lone surrogates that would end a line or spoil a file."""
    return "".join(letter if letter.isprintable() else " " for letter in str(value))


def one_word(value: object) -> str:
    """Letters and digits of any script, and underscores."""
    return re.sub(r"\W", "_", printable(value))[:MAX_LETTERS] or "_"


def side_name(model: Path) -> str:
    """The stem of the files that go with a model. Not every format can refer to a name with a space in it."""
    return re.sub(r"[^\w.-]", "_", printable(model.stem))


class Names:
    """Hands out each name once, whatever its letter case."""

    def __init__(self, *taken: str) -> None:
        self._uses = dict.fromkeys((name.casefold() for name in taken), 1)

    def unique(self, name: str) -> str:
        key, found = name.casefold(), name
        while found.casefold() in self._uses:
            self._uses[key] += 1
            found = f"{name}_{self._uses[key]}"
        self._uses[found.casefold()] = 1
        return found
