"""What each release promised and stored, and the tests that hold later code to it."""

from pathlib import Path

FIXTURES = Path(__file__).parents[1] / "fixtures"
RELEASES = sorted(FIXTURES.glob("release_*"))
