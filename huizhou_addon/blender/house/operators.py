"""Operators on the selected houses."""

from collections.abc import Callable
from dataclasses import replace

from bpy.props import EnumProperty, StringProperty
from bpy.types import Context

from ...house.brushwork import TEXT_NAMES
from ...house.edits import edited, without_override
from ...house.presets import preset
from ...site.features import FEATURES
from ...site.model import House
from ...style.recommender import completed, randomised
from ..common import library, records
from ..common.translation import say
from ..interface.actions import Action, HouseAction, Operator, edited_houses
from ..scene import additions, houses, sites
from ..scene.style import network_of_scene
from . import guide
from .properties import stretch_note

INTERNAL = {"UNDO", "INTERNAL"}
SITE_BOUND = ("door_side", "door_bay", "window_side")  # chosen for the neighbours, which one house cannot see


def _with_door_following(before: House, after: House) -> House:
    """A numbered edge would hold the door on its old side."""
    if after.door_edge != before.door_edge or after.features.get("door_side") == before.features.get("door_side"):
        return after
    return (
        after if "door_edge" in after.pinned or "door_side" not in before.features else replace(after, door_edge=None)
    )


def _change_each(operator: Action, context: Context, change: Callable[[House], House]) -> None:
    """Work out every change before making any."""
    stored = [(obj, records.read_house(obj.data, obj.name)) for obj in edited_houses(context)]
    for obj, before, after in [(obj, house, change(house)) for obj, house in stored]:
        houses.change(obj, _with_door_following(before, after), context.scene)
        if note := stretch_note(before, after):
            operator.report({"WARNING"}, say(note))


class AddHouse(Action, Operator):
    """Add a finished building at the 3D cursor"""

    bl_idname, bl_label = "huizhou.add_house", "Add House"

    preset: StringProperty(
        name="Preset", description="Name of a preset; with none, a usual house", options={"SKIP_SAVE"}
    )

    def perform(self, context: Context) -> None:
        place = context.scene.cursor.location / library.units_per_metre(context.scene)
        sites.select_only(context, [additions.add_house(context.scene, self.preset, place)])


class ApplyPreset(HouseAction, Operator):
    """Give the selected houses a preset's type and choices. Each keeps its place and, if it can, its size"""

    bl_idname, bl_label = "huizhou.apply_preset", "Apply Preset"

    preset: StringProperty(name="Preset", description="Name of a preset")

    def perform(self, context: Context) -> None:
        chosen = preset(self.preset)

        def change(house: House) -> House:
            kept = {name: house.features[name] for name in SITE_BOUND if name in house.features}
            pinned = tuple(name for name in house.pinned if name in kept or name not in FEATURES)
            words = {name: value for name, value in house.overrides.items() if name in TEXT_NAMES}
            bare = edited(replace(house, features=kept, pinned=pinned, overrides=words), "template", chosen.template)
            return completed(chosen.beneath(bare), network_of_scene(context.scene))

        _change_each(self, context, change)


class Randomise(HouseAction, Operator):
    """Draw anew everything that is not pinned, without regard to the neighbours"""

    bl_idname, bl_label = "huizhou.randomise", "Randomise"

    def perform(self, context: Context) -> None:
        def change(house: House) -> House:
            seed = houses.next_seed(house.variation)
            return randomised(replace(house, seed=seed), seed, network_of_scene(context.scene))

        _change_each(self, context, change)


class Choose(HouseAction, Operator):
    """Set this value on the selected houses, and pin it"""

    bl_idname, bl_label, bl_options = "huizhou.choose", "Choose", INTERNAL

    parameter: StringProperty(options={"HIDDEN"})
    value: StringProperty(options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        _change_each(self, context, lambda house: edited(house, self.parameter, self.value))


class ResetParameter(HouseAction, Operator):
    """Let the rule work this value out again"""

    bl_idname, bl_label, bl_options = "huizhou.reset_parameter", "Reset Parameter", INTERNAL

    parameter: StringProperty(options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        _change_each(self, context, lambda house: without_override(house, self.parameter))


class Rebuild(HouseAction, Operator):
    """Build the selected houses again from their parameters, with any lost material or modifier"""

    bl_idname, bl_label = "huizhou.rebuild", "Rebuild"

    def perform(self, context: Context) -> None:
        for obj in edited_houses(context):
            houses.rebuild_mesh(obj.data, context.scene)
            houses.attach(houses.users_of(obj.data))


class StepByStep(HouseAction, Operator):
    """Build the house one component at a time, with a recommendation for each choice"""

    bl_idname, bl_label, bl_options = "huizhou.step_by_step", "Step by Step", {"UNDO"}

    action: EnumProperty(
        name="Action",
        description="Which way to go",
        items=(
            ("START", "Step by Step", "Begin with the platform"),
            ("BACK", "Back", "Return to the component before"),
            ("NEXT", "Next", "Pin this component's choices, and build the next"),
            ("FINISH", "Finish", "Build the rest as recommended"),
        ),
    )

    def perform(self, context: Context) -> None:
        step = context.object.data.huizhou_house.guided_step
        guide.go_to(
            context.object,
            {"START": 1, "BACK": max(step - 1, 1), "NEXT": step + 1, "FINISH": 0}[self.action],
            context.scene,
        )


CLASSES = (AddHouse, ApplyPreset, Randomise, Choose, ResetParameter, Rebuild, StepByStep)
