"""Write the landscape's skins and plantings into Blender's meshes. They stay in metres; objects scale them."""

import bpy
import numpy as np
from bpy.types import Collection, Material, Mesh

from ...arrays import Floats
from ...landscape.plant_models import PLANTS, plant_skin, stand_in
from ...landscape.planting import Planting
from ...landscape.skins import Skin
from ..common import attributes, library
from ..materials.land import COLOUR, TINT, woods_material
from .arrays import set_attribute, write_faces

PLANT = "huizhou_plant"  # point: the place in PLANTS of what stands here
NURSERY_TAG = "nursery 1"
RANK = "huizhou_rank"  # point: the viewport shows it once it shows this share of the plants


def write_skin(target: Mesh, skin: Skin, material: Material, colours: Floats | None = None) -> None:
    """A material of the user's stays in the place of ours."""
    write_faces(target, skin.vertices, skin.face_sizes, skin.corners)
    if len(skin.face_sizes):
        set_attribute(target, "sharp_face", "BOOLEAN", "FACE", ~skin.smooth)
        layer = target.attributes.get(COLOUR) or target.attributes.new(COLOUR, "BYTE_COLOR", "POINT")
        layer.data.foreach_set("color", (skin.colours if colours is None else colours).astype(np.float32).ravel())
    # Changing a slot makes Blender evaluate every house again.
    if list(target.materials) != [material] and all(slot is None or library.tag_of(slot) for slot in target.materials):
        target.materials.clear()
        target.materials.append(material)


def write_planting(target: Mesh, planting: Planting, ranks: Floats) -> None:
    write_faces(target, planting.feet, np.zeros(0, int), np.zeros(0, int))
    if len(ranks):
        set_attribute(target, PLANT, "INT", "POINT", planting.plants)
        set_attribute(target, RANK, "FLOAT", "POINT", ranks)
        vectors = {attributes.ROTATION: planting.rotations, attributes.SCALE: planting.scales, TINT: planting.tints}
        for name, values in vectors.items():
            set_attribute(target, name, "FLOAT_VECTOR", "POINT", values)


def ensure_nursery(unit: float) -> Collection:
    """Each plant and then its stand-in, in a collection that no scene shows. Their names carry that order."""
    nursery = library.ensure(bpy.data.collections, NURSERY_TAG, lambda: bpy.data.collections.new("Huizhou Plants"))
    present = {library.tag_of(obj): obj for obj in nursery.objects}
    for number, name in enumerate(PLANTS):
        for place, tag in enumerate((name, f"{name} stand-in"), 2 * number):
            prefix, obj = f"Huizhou Plant {place:02} ", present.get(tag)
            if obj is None:
                skin = plant_skin(name) if tag == name else stand_in(name)
                obj = bpy.data.objects.new(prefix + tag, bpy.data.meshes.new(f"Huizhou far {tag}"))
                obj[library.TAG], halved = tag, skin.colours.copy()
                halved[:, :3] *= 1 - skin.colours[:, 3:] / 2
                write_skin(obj.data, skin, woods_material(unit), halved)
                nursery.objects.link(obj)
            elif not obj.name.startswith(prefix):
                obj.name = prefix + tag
    return nursery
