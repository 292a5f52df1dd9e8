"""Tell the first release's materials and kit from today's. A file keeps those until the user asks for the new."""

import bpy
from bpy.types import Material

from ..common import library
from ..materials.catalogue import RECIPES, material_tag
from ..materials.palette_nodes import READS
from .kit import EDITION, find_kit

NEEDS_UPDATE = "this file has the materials of an earlier Huizhou, which ignore the palette; press Update Look first"
RECIPE_NAMES = {material_tag(name): name for name in RECIPES}


def is_old(each: Material) -> bool:
    return library.tag_of(each) in RECIPE_NAMES and READS not in each and library.is_local(each)


def old_materials() -> list[Material]:
    """That something shows."""
    return [each for each in bpy.data.materials if each.users and is_old(each)]


def has_old_kit() -> bool:
    return (kit := find_kit()) is not None and EDITION not in kit


def has_old_look() -> bool:
    return has_old_kit() or bool(old_materials())
