"""Semantic towns (Liu et al. 2006), and their setting."""
