"""Edits to one window, door, lantern, Matou wall or annex, applied to a house as it is set out."""
