"""Users' names, made safe for the formats that carry them."""


def printable(value: object) -> str:
    """Without the control characters and lone surrogates that would end a line or spoil a file."""
    return "".join(letter if letter.isprintable() else " " for letter in str(value))
