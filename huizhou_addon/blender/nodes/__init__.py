"""Geometry Nodes groups, as Python source, one to a file."""
