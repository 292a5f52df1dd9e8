"""What a modeller is told of one component of an archway. It works in a frame at the centre of the part's box."""

import math
from dataclasses import dataclass
from typing import Any

from ..geometry.assembly import Role, Vector
from .graph import Node

CENTRE: Vector = (0.0, 0.0, 0.0)
FACES = (0.0, math.pi)  # an archway is alike from both sides
FOOTING_M = 0.25


@dataclass(frozen=True)
class Part:
    node: Node
    size: Vector
    detail: Any
    is_stone: bool
    seed: str  # the same for a component and its mirror image

    def role(self, painted: Role) -> Role:
        return Role.CARVED if self.is_stone else painted
