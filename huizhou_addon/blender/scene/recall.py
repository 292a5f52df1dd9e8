"""Remember what was read from a building's object, for as long as nothing that it was read from has changed.

Reading a building's frame goes through all its points. Apply, Set Origin, Join and Separate each change how many there
are or where the first and the last lie, so those stand for them all. Nothing here can go stale through undo.
"""

from collections.abc import Callable
from typing import Any

from bpy.types import Object

from ..common import library

MOST_KEPT = 200_000

_kept: dict[tuple[int, str], tuple[object, Any]] = {}


def state_of(obj: Object) -> tuple[object, ...]:
    mesh = obj.data
    points = mesh.vertices
    ends = (points[0].co[:], points[-1].co[:]) if len(points) else ()
    return mesh.session_uid, len(points), ends, mesh.is_editmode, obj.matrix_world.copy(), library.is_linked(obj)


def recalled(obj: Object, topic: str, state: object, read: Callable[[], Any]) -> Any:
    key = (obj.session_uid, topic)
    if key not in _kept or _kept[key][0] != state:
        if len(_kept) > MOST_KEPT:
            _kept.clear()
        _kept[key] = (state, read())
    return _kept[key][1]
