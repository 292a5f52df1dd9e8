"""The plan of a village, as plain values, and what can be read off it."""
