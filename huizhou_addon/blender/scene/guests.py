"""What stands in a scene with no object of its own there. It is in the way of other houses, and never changes."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...errors import InputError
from ...site.model import House
from ..meshes import frames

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


def joined_plots(obj: Object, unit: float) -> Iterator[tuple[House, Matrix]]:
    """A building that was joined to `obj` has lost its record. Here is the box round its walls, and its pose."""
    for number, (points, frame) in enumerate(frames.joined_buildings(obj.data), 2):
        low, high = (height * unit for height in WALLS_M)
        walls = points[(points[:, 2] > low) & (points[:, 2] < high), :2]
        if len(walls):
            width, depth = (np.ptp(walls, axis=0) / unit).tolist()
            centre = Matrix.Translation((*(walls.min(axis=0) + walls.max(axis=0)) / 2, 0))
            with suppress(InputError):  # too thin for a house, as an archway is
                plot = House(f"{obj.name_full}/{number}", 0, 0, width, depth)
                yield plot, obj.matrix_world @ Matrix(frame.tolist()) @ centre
