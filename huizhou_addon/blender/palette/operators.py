"""Choose a palette, use one's own materials and parts, animate the building, and update an old file's look."""

from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import ID, Context, Event, Object

from ...errors import InputError
from ...geometry.assembly import Role
from ...site.palettes import OF_A_HOUSE, PRESETS, preset_palette
from ..common import records
from ..common.translation import CONTEXT, say
from ..interface.actions import Action, HouseAction, Operator, edited_houses, selected_houses
from ..meshes.editions import has_old_look
from ..scene import archways, construction, own_materials, own_parts
from ..scene.looks import update_look
from ..scene.palettes import store_palette
from .choices import part_items, role_items
from .properties import colour_houses, require_todays_look

NAMES_SHOWN = 5
FITS = (
    ("size", "Same Size", "Scale it evenly to the size of our part, and stand or hang it as ours is"),
    ("box", "Fill the Box", "Stretch it to the length, width and height of our part, as tiles and lattices need"),
    ("none", "As Modelled", "Keep its size, and put its origin where our part has its own"),
)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:NAMES_SHOWN]) + (", …" if len(names) > NAMES_SHOWN else "")


def _named(blocks: Any, name: str) -> ID:
    if name not in blocks:
        raise InputError(f"this file has nothing of that kind called {name!r}")
    return blocks[name]


def _selected_buildings(context: Context) -> list[Object]:
    found = [obj for obj in context.view_layer.objects.selected if records.is_house(obj) or archways.is_archway(obj)]
    if not found:
        raise InputError("select a house or an archway first")
    return found


def _selection_only() -> Any:
    words = {"name": "Selected Buildings Only", "description": "Leave the rest of the village as it is"}
    return BoolProperty(options={"SKIP_SAVE"}, **words)


def _part() -> Any:
    return EnumProperty(name="Kit Part", description="One of our parts or plants, wherever it stands", items=part_items)


class SetPalette(Action, Operator):
    """Give the village one of the ready palettes"""

    bl_idname, bl_label = "huizhou.set_palette", "Palette Presets"

    preset: EnumProperty(
        name="Palette",
        description="Colours, moss, damp and weathering that go together",
        items=[(name, label, about) for name, (label, about, _) in PRESETS.items()],
        translation_context=CONTEXT,
    )
    selected_only: _selection_only()  # type: ignore[valid-type]

    def perform(self, context: Context) -> None:
        require_todays_look()
        if not self.selected_only:
            store_palette(context.scene, preset_palette(self.preset))
        elif chosen := selected_houses(context):
            colour_houses(context.scene, (obj.data for obj in chosen), self.preset)
        else:
            raise InputError("select a house first")


class ResetHousePalette(HouseAction, Operator):
    """Let the selected houses follow the village's palette again"""

    bl_idname, bl_label = "huizhou.reset_house_palette", "Follow the Village"

    setting: StringProperty(options={"HIDDEN", "SKIP_SAVE"})  # all of them, if empty

    def perform(self, context: Context) -> None:
        if self.setting not in ("", *OF_A_HOUSE):
            raise InputError(f"this palette has no {self.setting!r}; it has {', '.join(OF_A_HOUSE)}")
        names = (self.setting,) if self.setting else OF_A_HOUSE
        colour_houses(context.scene, (obj.data for obj in edited_houses(context)), **dict.fromkeys(names))


class UseMaterial(Action, Operator):
    """Put a material of yours in the place of one of ours, on the tiles and other parts too. With none, ours is back"""

    bl_idname, bl_label = "huizhou.use_material", "Use Own Material"

    role: EnumProperty(name="In Place Of", description="What the material is for", items=role_items)
    material: StringProperty(name="Your Material", description="A material of this file", options={"SKIP_SAVE"})
    selected_only: _selection_only()  # type: ignore[valid-type]

    def invoke(self, context: Context, _: Event) -> set[str]:
        return set(context.window_manager.invoke_props_dialog(self))

    def draw(self, _: Context) -> None:
        self.layout.use_property_split = True
        self.layout.prop(self, "role")
        self.layout.prop_search(self, "material", bpy.data, "materials")
        self.layout.prop(self, "selected_only")

    def perform(self, context: Context) -> None:
        role, chosen = Role[self.role.upper()], _named(bpy.data.materials, self.material) if self.material else None
        if self.selected_only:
            own_materials.use_in_buildings(_selected_buildings(context), role, chosen)
        else:
            own_materials.use_in_village(role, chosen)


class UsePart(Action, Operator):
    """Put an object or a collection of yours in the place of one of our parts or plants, all through the village"""

    bl_idname, bl_label = "huizhou.use_part", "Use Own Part"

    part: _part()  # type: ignore[valid-type]
    object: StringProperty(
        name="Your Object", description="It stays where it is, and may be hidden", options={"SKIP_SAVE"}
    )
    collection: StringProperty(
        name="Or Collection", description="All that is in it, as one part", options={"SKIP_SAVE"}
    )
    fit: EnumProperty(name="Fitting", description="How it is sized and placed", items=FITS, translation_context=CONTEXT)

    def invoke(self, context: Context, _: Event) -> set[str]:
        if context.object is not None and own_parts.can_be_part(context.object):
            self.object = context.object.name
        return set(context.window_manager.invoke_props_dialog(self))

    def draw(self, _: Context) -> None:
        self.layout.use_property_split = True
        self.layout.prop(self, "part")
        row = self.layout.row()
        row.active = not self.collection
        row.prop_search(self, "object", bpy.data, "objects")
        self.layout.prop_search(self, "collection", bpy.data, "collections")
        self.layout.prop(self, "fit")

    def perform(self, context: Context) -> None:
        if not (self.collection or self.object):
            raise InputError("choose an object or a collection")
        blocks = bpy.data.collections if self.collection else bpy.data.objects
        own_parts.replace_part(context.scene, self.part, _named(blocks, self.collection or self.object), self.fit)
        if self.part.startswith(own_parts.FAR):
            self.report({"INFO"}, say("Far plants show in a render, or with Viewport Leaves on their modifier"))


class RestorePart(Action, Operator):
    """Put our own part back"""

    bl_idname, bl_label = "huizhou.restore_part", "Restore the Part"

    part: _part()  # type: ignore[valid-type]

    def perform(self, _: Context) -> None:
        own_parts.restore_part(self.part)


class AnimateConstruction(Action, Operator):
    """Set keyframes that build the village over the scene's frames, from its middle outwards"""

    bl_idname, bl_label = "huizhou.animate_construction", "Animate Construction"

    def perform(self, context: Context) -> None:
        if theirs := construction.animate_construction(context.scene):
            self.report({"WARNING"}, say(f"These keep your own keyframes for Construction: {_listed(theirs)}"))
        else:
            self.report({"INFO"}, say("Play the timeline to see the village being built"))


class ClearConstruction(Action, Operator):
    """Remove the keyframes that build the village, and show it whole. Your own keyframes stay"""

    bl_idname, bl_label = "huizhou.clear_construction", "Clear Construction"

    def perform(self, context: Context) -> None:
        if not construction.clear_construction(context.scene):
            raise InputError("the construction is not animated")


class UpdateLook(Action, Operator):
    """Replace our old materials, parts and sky, with any edits to them, and rebuild every house. Your materials stay"""

    bl_idname, bl_label = "huizhou.update_look", "Update Look"

    def perform(self, context: Context) -> None:
        if not has_old_look():
            raise InputError("this file has today's look already")
        left = update_look()
        # As when a light is chosen: this turns the new sky to the sun, and lights the new lanterns.
        context.scene.huizhou.light = context.scene.huizhou.light
        if left:
            self.report({"WARNING"}, say(f"These cannot be built again, and keep their shape: {_listed(left)}"))


CLASSES = (
    *(SetPalette, ResetHousePalette, UseMaterial, UsePart, RestorePart),
    *(AnimateConstruction, ClearConstruction, UpdateLook),
)
