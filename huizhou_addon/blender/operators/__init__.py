"""Operators. Each is a thin call into a function that works without a window."""
