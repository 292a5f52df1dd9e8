"""Blender reports no tool by name, so each update is searched for the traces that they leave."""

from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Object, Scene

from ..common import attributes, library, records
from ..common.refusals import refusal_shown, show_refusal
from ..materials.catalogue import material_tag
from ..materials.previews import vary_tiles
from ..meshes import frames
from ..meshes.arrays import has_attribute
from ..scene import anchors, curves, houses, joins, own_materials
from . import arrivals, conversions, lines

_joined: set[int] = set()  # meshes that the user has been told of


def _follow_mesh(obj: Object) -> None:
    mesh = obj.data
    conversions.drop_fused_parts(obj)
    if conversions.has_lost_parts(obj):
        conversions.restore_parts(mesh)
    frames.align_parts(mesh)
    joins.give_back_record(mesh)
    conversions.remember_parts(mesh)
    if not frames.is_joined(mesh):
        _joined.discard(mesh.session_uid)
        return
    joins.keep_records(mesh)
    if mesh.session_uid not in _joined:
        _joined.add(mesh.session_uid)
        if conversions.has_kit_points(mesh):
            houses.attach([obj])  # the active object of a Join may have been a plain one
        if records.has_record(mesh):
            show_refusal(f"{obj.name!r}: {frames.JOINED}")


def _is_ours(obj: Object) -> bool:
    return obj.type == "MESH" and has_attribute(obj.data, attributes.STAGE) and not library.is_linked(obj)


@persistent
def _after_update(scene: Scene, graph: Depsgraph) -> None:
    updates = [(update.id.original, update) for update in graph.updates if isinstance(update.id, bpy.types.Object)]
    reshaped = [obj for obj, update in updates if update.is_updated_geometry and _is_ours(obj)]
    drawn = [obj for obj, _ in updates if curves.kind_of(obj) and not library.is_linked(obj)]
    with refusal_shown():
        anchors.anchor([obj.data for obj in reshaped])
        for obj in reshaped:
            _follow_mesh(obj)
        for obj in drawn:
            lines.follow(obj)
    if arrivals.settle():
        _take_in()
        own_materials.follow_slots(bpy.data.objects)
    else:
        own_materials.follow_slots(reshaped)


def _take_in() -> None:
    anchors.anchor_all()
    if (tile := library.find(bpy.data.materials, material_tag("tile"))) is not None:
        vary_tiles(tile)  # that of the first release
    for obj in bpy.data.objects:
        if _is_ours(obj):
            conversions.remember_parts(obj.data)
            if frames.is_joined(obj.data):
                _joined.add(obj.data.session_uid)
                joins.keep_records(obj.data)
        elif curves.kind_of(obj) and not library.is_linked(obj):
            lines.note(obj)


@persistent
def take_stock(*_: Any) -> None:
    """Of a file that was just opened."""
    _joined.clear()
    frames.LINKED.clear()
    conversions.forget()
    arrivals.take_stock()
    own_materials.note_as_opened()
    _take_in()


def stop_waiting() -> None:
    if bpy.app.timers.is_registered(take_stock):
        bpy.app.timers.unregister(take_stock)


HANDLERS = (("depsgraph_update_post", _after_update), ("load_post", take_stock))
