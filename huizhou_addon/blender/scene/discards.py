"""Take objects and collections out of a scene without making Blender evaluate all the others again.

Deleting any one of them does that, by way of the kit's collection, and in a town it takes seconds. So there they are
only unlinked and emptied. Nothing uses them then, so they are not saved, and they are deleted in batches.
"""

from collections.abc import Mapping, Sequence

import bpy
from bpy.types import ID, Collection, Object, Scene

from ..common import library

DISCARDED = "Huizhou Discarded"
FEW_OBJECTS = 60  # in a scene: evaluating so many again is not noticed
MOST_WAITING = 300


def _set_aside(block: ID) -> None:
    block.name, block[DISCARDED] = DISCARDED, True


def _delete_if_many() -> None:
    objects, collections = (
        [block for block in blocks if not block.users and DISCARDED in block]
        for blocks in (bpy.data.objects, bpy.data.collections)
    )
    if len(objects) + len(collections) > MOST_WAITING:
        library.remove_objects(objects)
        bpy.data.batch_remove(collections)


def discard_objects(scene: Scene, objects: Sequence[Object]) -> None:
    if not objects:
        return
    if len(scene.objects) <= FEW_OBJECTS:
        library.remove_objects(list(objects))
        return
    for obj in objects:
        for collection in obj.users_collection:
            collection.objects.unlink(obj)
    in_use = [obj for obj in objects if obj.users or obj.data.users > 1]
    for obj in (obj for obj in objects if obj not in in_use):
        if obj.type == "MESH":
            obj.data.clear_geometry()
        obj.data.name = DISCARDED
        _set_aside(obj)
    if in_use:
        library.remove_objects(in_use)
    _delete_if_many()


def discard_collections(scene: Scene, parents: Mapping[Collection, Collection]) -> None:
    """Empty ones, each with the collection that it is in."""
    if parents and len(scene.objects) <= FEW_OBJECTS:
        bpy.data.batch_remove(list(parents))
        return
    for collection, parent in parents.items():
        parent.children.unlink(collection)
        _set_aside(collection)
