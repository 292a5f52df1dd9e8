"""The materials of a plain mesh: those of our exports, each one image packed in the file."""

import bpy
from bpy.types import Image, Material

from ...io.exporters.finishes import Finish, texture_png
from ..common import compat, library
from ..common.node_tree import Tree, Wire

PREFIX = "Huizhou Plain "
SPECULAR = 0.25


def packed_image(finish: Finish) -> Image:
    content, image = texture_png(finish), bpy.data.images.new(f"huizhou_{finish.name}", 1, 1)
    image.pack(data=content, data_len=len(content))
    image.source, image.filepath_raw = "FILE", f"//textures/huizhou_{finish.name}.png"
    return image


def picture_material(finish: Finish) -> Material:
    """It bears no tag of ours, so it is found by name, and one that the user has renamed is theirs."""
    name = PREFIX + finish.name.replace("_", " ").title()
    found = next((each for each in bpy.data.materials if each.name == name and library.is_local(each)), None)
    if found is not None:
        return found
    made = bpy.data.materials.new(name)
    made.diffuse_color, made.roughness, made.metallic = (*finish.linear, 1.0), finish.roughness, finish.metallic
    tree = Tree(compat.shader_tree(made))
    colour: Wire | str = tree.node("ShaderNodeTexImage", image=packed_image(finish)) if finish.paint else finish.colour
    looks = {"Roughness": finish.roughness, "Metallic": finish.metallic, "Specular_IOR_Level": SPECULAR}
    tree.node("ShaderNodeOutputMaterial", tree.node("ShaderNodeBsdfPrincipled", Base_Color=colour, **looks))
    tree.arrange()
    return made
