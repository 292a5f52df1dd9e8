"""Models and plans in other programs' formats."""
