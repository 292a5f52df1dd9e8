"""Make Plain Mesh."""

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Menu, Mesh, Object

from ...errors import InputError
from ...io.exporters.model_files import DETAILS
from ...runs import Progress, Run
from ..common import compat, library
from ..common.journal import Journal
from ..common.translation import CONTEXT, say
from ..interface.actions import LongAction, Operator
from ..nodes.building import CONSTRUCTION, CUT_AWAY
from ..scene import curves, own_parts, sites
from .export_operators import DETAIL_ITEMS
from .plain_meshes import plain_mesh
from .scene_items import is_building


def _can_be_plain(obj: Object) -> bool:
    """Under a setting, a road or pond is a bare curve."""
    modifier = library.our_modifier(obj) if curves.kind_of(obj) else None
    return is_building(obj) or (modifier is not None and modifier.show_viewport)


def _likeness(obj: Object) -> tuple[object, ...]:
    """Objects with the same can share a plain mesh."""
    modifier = library.our_modifier(obj)
    if obj.type != "MESH" or modifier is None:
        return (obj,)
    shown = (compat.get_input(modifier, name) for name in (CONSTRUCTION, CUT_AWAY))
    return (obj.data, *shown, *(slot.material for slot in obj.material_slots))


def _become_meshes(context: Context, lines: list[Object]) -> None:
    """Only Blender's own Convert changes the type of an object and keeps its parent, children and animation."""
    selected, active = list(context.view_layer.objects.selected), context.view_layer.objects.active
    for obj in (obj for obj in lines if obj.data.users > 1):
        obj.data = obj.data.copy()
    before = [obj.data for obj in lines]
    sites.select_only(context, lines)
    bpy.ops.object.convert(target="MESH")
    bpy.data.batch_remove([curve for curve in bpy.data.curves if curve in before and not curve.users])
    sites.select_only(context, selected)
    context.view_layer.objects.active = active


def _give(obj: Object, mesh: Mesh) -> None:
    if (modifier := library.our_modifier(obj)) is not None:
        obj.modifiers.remove(modifier)
    for slot in obj.material_slots:
        slot.link = "DATA"
    before, obj.data = obj.data, mesh
    if not before.users:
        bpy.data.meshes.remove(before)
        mesh.name = obj.name
    obj.pop(library.TAG, None)
    for group in ("huizhou", "huizhou_draft"):
        obj.property_unset(group)


class MakePlainMesh(LongAction, Operator):
    """Turn the selected buildings into ordinary meshes with image materials, which any exporter carries"""

    bl_idname, bl_label, bl_options = "huizhou.make_plain_mesh", "Make Plain Mesh", {"REGISTER", "UNDO"}

    detail: EnumProperty(
        name="Model Detail",
        description="How much of each building goes into a model",
        translation_context=CONTEXT,
        items=DETAIL_ITEMS,
        default="full",
    )

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[dict[Object, Mesh]]:
        objects, scene = [obj for obj in context.selected_objects if _can_be_plain(obj)], context.scene
        if not objects:
            raise InputError("select a house, an archway, a road or a pond first")
        if linked := [obj.name for obj in objects if not library.is_local(obj)]:
            raise InputError(f"{linked[0]!r} is linked from another file; make it local first")
        sites.update_layers(scene)

        def run() -> Run[dict[Object, Mesh]]:
            made: dict[tuple[object, ...], Mesh] = {}
            try:
                for number, obj in enumerate(objects):
                    yield Progress("Making plain meshes", number / len(objects))
                    if _likeness(obj) not in made:
                        made[_likeness(obj)] = plain_mesh(obj, scene, DETAILS[self.detail])
            except BaseException:
                bpy.data.batch_remove(list(made.values()))
                raise
            return {obj: made[_likeness(obj)] for obj in objects}

        return run()

    def conclude(self, context: Context, result: dict[Object, Mesh]) -> None:
        if lines := [obj for obj in result if obj.type == "CURVE"]:
            _become_meshes(context, lines)
        for obj, mesh in result.items():
            _give(obj, mesh)
        self.report({"INFO"}, say(f"Plain meshes made: {len(result)}"))
        if theirs := own_parts.names_in_use():
            self.report({"WARNING"}, say(f"Plain meshes have our parts in place of yours: {', '.join(theirs)}"))


def convert_entry(menu: Menu, _: Context) -> None:
    menu.layout.separator()
    menu.layout.operator(MakePlainMesh.bl_idname, icon="OUTLINER_OB_MESH")


CLASSES = (MakePlainMesh,)
