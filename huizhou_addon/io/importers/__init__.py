"""Real site plans in: maps, drawings and pictures."""
