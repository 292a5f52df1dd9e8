"""Arrays as text."""

from ...arrays import Floats


def rows_as_text(pattern: str, rows: Floats) -> str:
    """The %-pattern once for each row. One call is several times as fast as a loop."""
    return pattern * len(rows) % tuple(rows.ravel().tolist())
