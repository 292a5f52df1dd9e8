"""What stands in a scene with no object of its own there. It is in the way of other houses, and never changes."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...arrays import Floats
from ...errors import InputError
from ...site.model import House
from ..common import attributes, records
from ..meshes import frames
from ..meshes.arrays import per_point
from . import joins, recall

WALLS_M = (0.3, 1.8)  # between these heights a house reaches no further than its walls


def _instanced_by(holder: Object, world: Matrix, path: str) -> Iterator[tuple[str, Object, Matrix]]:
    collection = holder.instance_collection if holder.instance_type == "COLLECTION" else None
    if collection is not None:
        world = world @ Matrix.Translation(-collection.instance_offset)
        for obj in collection.all_objects:
            yield f"{path}/{obj.name}", obj, world
            yield from _instanced_by(obj, world @ obj.matrix_world, f"{path}/{obj.name}")


def instanced(scene: Scene) -> Iterator[tuple[str, Object, Matrix]]:
    """Each object of each collection instance, such as Link makes: a key, and the matrix that carries it here."""
    for holder in scene.objects:
        if holder.instance_type == "COLLECTION":
            yield from _instanced_by(holder, holder.matrix_world, holder.name_full)


def _box_round(points: Floats, unit: float) -> tuple[House, Matrix]:
    low, high = (height * unit for height in WALLS_M)
    walls = points[(points[:, 2] > low) & (points[:, 2] < high), :2]
    least, most = (walls.min(axis=0), walls.max(axis=0)) if len(walls) else np.zeros((2, 2))
    return House("", 0, 0, *((most - least) / unit).tolist()), Matrix.Translation((*(least + most) / 2, 0))


def joined_houses(obj: Object, unit: float) -> Iterator[tuple[House, Matrix]]:
    """Each house that was joined to `obj`, and its pose. One whose record is lost is the box round its walls."""
    joined = recall.recalled(obj, "joined", recall.state_of(obj), lambda: frames.joined_buildings(obj.data))
    for number, (run, frame) in enumerate(joined, 2):
        record, pose = joins.kept_house(obj.data, run.start), obj.matrix_world @ Matrix(frame.tolist())
        with suppress(InputError):  # too thin for a house, as an archway is
            if record is None:
                house, centre = _box_round(per_point(obj.data, attributes.REST)[run], unit)
            else:
                house, centre = records.house_in(record), Matrix()
            yield replace(house, id=f"{obj.name_full}/{number}"), pose @ centre
