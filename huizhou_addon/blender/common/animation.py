"""The curves that animate a data-block. From Blender 4.4 they lie in a slot of its action."""

from typing import Any

import bpy
from bpy.types import ID, FCurve, Object

CONSTRUCTION_GROUP = "Huizhou Construction"  # the channel group of the keys that we set


def _holder(block: ID) -> Any:
    data = block.animation_data
    if data is None or data.action is None:
        return None
    if not hasattr(data, "action_slot"):
        return data.action
    strips = [strip for layer in data.action.layers for strip in layer.strips]
    return strips[0].channelbag(data.action_slot) if strips and data.action_slot else None


def curves_of(block: ID) -> list[FCurve]:
    holder = _holder(block)
    return [] if holder is None else list(holder.fcurves)


def in_group(curve: FCurve, name: str) -> bool:
    return curve.group is not None and curve.group.name == name


def has_group(block: ID, name: str) -> bool:
    return any(in_group(curve, name) for curve in curves_of(block))


def _has_more_than_keys(block: ID) -> bool:
    return bool(block.animation_data.drivers or block.animation_data.nla_tracks)


def has_own_animation(obj: Object) -> bool:
    """Other than that of its being built."""
    if obj.animation_data is None:
        return False
    curves = curves_of(obj)
    return not curves or _has_more_than_keys(obj) or not all(in_group(each, CONSTRUCTION_GROUP) for each in curves)


def remove_group(block: ID, name: str) -> None:
    """An action that this leaves empty goes too."""
    if not (ours := [curve for curve in curves_of(block) if in_group(curve, name)]):
        return
    action = block.animation_data.action
    if len(ours) < len(curves_of(block)) or _has_more_than_keys(block):
        for curve in ours:
            _holder(block).fcurves.remove(curve)
        return
    block.animation_data_clear()
    if not action.users:
        bpy.data.actions.remove(action)
