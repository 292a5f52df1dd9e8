"""Each block, patch and house draws its random numbers from a key of its own, and not from its place in a list."""

import random

from ..geometry.overlays import Shape
from ..site.rings import Point
from ..ties import settled


def chance_at(seed: int, topic: str, place: Point | Shape) -> random.Random:
    """The key is where it lies, to the metre, so that a change elsewhere in the town leaves it as it was."""
    x, y = place if isinstance(place, tuple) else place.centroid.coords[0]
    return random.Random(f"{seed} {topic} {int(settled(x) // 1)} {int(settled(y) // 1)}")
