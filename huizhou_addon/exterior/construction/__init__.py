"""From a parametric building to an Assembly."""
