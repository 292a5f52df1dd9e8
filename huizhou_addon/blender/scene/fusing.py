"""Blender outlines each instance of a selected object. A building that is *fused* into one mesh gets one outline.

It is an input of the modifier that acts in the viewport alone, so it can never reach a render.
"""

from collections.abc import Collection, Iterable
from itertools import islice

import bpy
from bpy.types import Object, ViewLayer

from ..common import compat, library, records
from ..nodes import building

MOST_FUSED = 8  # each is a few hundred thousand faces


def _can_fuse(obj: Object) -> bool:
    """The user's own modifiers would go to work on every tile, and fusing merges slots that hold one material."""
    modifier, slots = library.our_modifier(obj), obj.data.materials
    is_alone = modifier is not None and len(obj.modifiers) == 1 and building.is_building_group(modifier.node_group)
    return is_alone and obj.mode == "OBJECT" and len(set(slots)) == len(slots)


def _buildings(objects: Iterable[Object]) -> Iterable[Object]:
    return (obj for obj in objects if obj.type == "MESH" and records.has_record(obj.data))


def worth_fusing(layer: ViewLayer) -> list[Object]:
    """The selected buildings, unless they are many."""
    selected = list(islice(_buildings(filter(None, layer.objects.selected)), MOST_FUSED + 1))
    return [obj for obj in selected if _can_fuse(obj)] if len(selected) <= MOST_FUSED else []


def fuse_only(wanted: Collection[Object] = ()) -> None:
    """Every other building goes back to its instances."""
    for obj in _buildings(bpy.data.objects):
        modifier, is_wanted = library.our_modifier(obj), obj in wanted
        if modifier is None or library.is_linked(obj):
            continue
        if is_wanted:
            building.offer_fusing(modifier.node_group)
        if building.has_input(modifier.node_group, building.FUSED) and is_fused(obj) != is_wanted:
            compat.set_input(modifier, building.FUSED, is_wanted)


def is_fused(obj: Object) -> bool:
    modifier = library.our_modifier(obj)
    has_input = modifier is not None and building.has_input(modifier.node_group, building.FUSED)
    return has_input and bool(compat.get_input(modifier, building.FUSED))
