"""The built-in components. Each builds its share of a unit's setting-out."""
