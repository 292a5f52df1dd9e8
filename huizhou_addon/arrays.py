"""Short names for array types."""

from typing import Any

from numpy.typing import NDArray

Floats = NDArray[Any]
Ints = NDArray[Any]
Flags = NDArray[Any]
Shapes = NDArray[Any]  # shapely geometries, for its vectorised functions
