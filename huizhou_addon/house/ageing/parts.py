"""What ageing needs to know of the kit's parts."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats
from ...geometry.assembly import WOODS
from ...kit.catalogue import part_mesh


class Parts(NamedTuple):
    """A row for each placement."""

    boxes: Floats  # its middle and half its size, as modelled
    is_wood: Flags
    is_patch: Flags  # of a roof's tiles
    is_eave: Flags


@cache
def _facts(name: str) -> list[float]:
    mesh = part_mesh(name)
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    sorts = (name.startswith(start) for start in ("tiles_", "eave_"))
    return [*(low + high) / 2, *(high - low) / 2, mesh.roles[0] in WOODS, *sorts]


def parts_named(names: tuple[str, ...]) -> Parts:
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    rows = np.array([_facts(name) for name in numbers], float).reshape(-1, 9)[[numbers[name] for name in names]]
    return Parts(rows[:, :6].reshape(-1, 2, 3), *(rows[:, 6:].T > 0))
