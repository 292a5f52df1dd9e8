"""The objects that Set Up Render adds, each found by its tag."""

from collections.abc import Callable

import bpy
from bpy.types import ID, Object, Scene

from ..common import library

COLLECTION = "Scenery"
GROUND = "Huizhou Ground"
STAMP = "huizhou_land"  # on the ground: what it was built for. The first release's ground has none
UNEVEN = "huizhou_uneven"  # on the ground: houses were stood on its slopes


def our_object(scene: Scene, name: str, make_data: Callable[[str], ID]) -> tuple[Object, bool]:
    """The object, and whether it is new."""
    obj = library.find(scene.objects, name)
    if obj is not None:
        return obj, False
    obj = bpy.data.objects.new(name, make_data(name))
    obj[library.TAG] = name
    library.scene_collection(scene, COLLECTION).objects.link(obj)
    return obj, True


def has_first_ground(scene: Scene) -> bool:
    """Then the file is an old one, and keeps its look until the user asks for a landscape."""
    ground = library.find(scene.objects, GROUND)
    return ground is not None and STAMP not in ground
