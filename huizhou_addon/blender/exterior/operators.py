"""Learned exteriors as houses of the scene."""

from dataclasses import replace

from bpy.props import IntProperty
from bpy.types import Context, Object
from mathutils import Matrix

from ...exterior.placement import finish_of, new_house, replaced, with_finish
from ...runs import Progress, Run
from ...site.model import House, naming
from ...site.plots import turned
from ...style.recommender import completed
from ..common import library, records
from ..common.journal import Journal
from ..common.translation import say
from ..interface.actions import Action, HouseAction, LongAction, Operator, edited_houses
from ..meshes import frames
from ..scene import houses, sites
from ..scene.style import network_of_scene
from .properties import finish_choice, model_of


def _learned(context: Context) -> list[tuple[Object, House]]:
    """The houses being edited that are learned exteriors."""
    found = [(obj, records.read_house(obj.data, obj.name)) for obj in edited_houses(context)]
    return [(obj, house) for obj, house in found if house.exterior is not None]


class AddExterior(Action, Operator):
    """Add a newer house, drawn from the learned model, at the 3D cursor"""

    bl_idname, bl_label = "huizhou.add_exterior", "Add Exterior"

    seed: IntProperty(name="Seed", description="Each number gives another building", min=0, options={"SKIP_SAVE"})

    def perform(self, context: Context) -> None:
        scene = context.scene
        if not self.properties.is_property_set("seed"):
            self.seed = len(sites.house_objects(scene))
        house = new_house(houses.fresh_name(), model_of(scene), self.seed, scene.huizhou_exteriors.finish)
        x, y, z = scene.cursor.location / library.units_per_metre(scene)
        sites.select_only(context, [houses.new_house(scene, replace(house, x=x, y=y), z)])


class ReplaceWithExterior(HouseAction, LongAction, Operator):
    """Put a newer house, drawn from the learned model, on the plot of each selected house"""

    bl_idname, bl_label, bl_options = "huizhou.replace_with_exterior", "Replace Selected Houses", {"UNDO"}

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[None]:
        model, scene, objects = model_of(context.scene), context.scene, edited_houses(context)

        def run() -> Run[None]:
            for number, obj in enumerate(objects):
                yield Progress("Building exteriors", number / len(objects))
                house = records.read_house(obj.data, obj.name)
                if house.exterior is not None:
                    house = replace(house, seed=houses.next_seed(house.variation))
                if house.exterior is None and obj.data.users == 1:
                    house = turned(house, str(house.features.get("door_side", "front")))
                    house = replace(house, features={**house.features, "door_side": "front"})
                with naming(f"house {house.id!r}"):
                    house = replaced(house, model, house.variation, finish_of(house) or scene.huizhou_exteriors.finish)
                journal.note_mesh(obj.data)
                houses.change(obj, house, scene)
                if house.heading:  # a stored house has none of its own
                    journal.note_pose(obj)
                    frame = Matrix(frames.frame_of(obj.data).tolist())
                    obj.matrix_basis @= frame @ Matrix.Rotation(house.heading, 4, "Z") @ frame.inverted()

        return run()

    def conclude(self, context: Context, result: None) -> None:
        for _, house in _learned(context):
            if house.outline is not None:
                self.report({"WARNING"}, f"{house.id}: {say('It takes the rectangle round the outline')}")


class SetExteriorFinish(HouseAction, Operator):
    """Give the selected learned exteriors this finish"""

    bl_idname, bl_label = "huizhou.set_exterior_finish", "Set Finish"

    finish: finish_choice()

    def perform(self, context: Context) -> None:
        for obj, house in [(obj, with_finish(house, self.finish)) for obj, house in _learned(context)]:
            houses.change(obj, house, context.scene)


class RemoveExterior(HouseAction, Operator):
    """Put a traditional house on the plot of each selected learned exterior"""

    bl_idname, bl_label = "huizhou.remove_exterior", "Back to a Traditional House"

    def perform(self, context: Context) -> None:
        for obj, house in _learned(context):
            houses.change(obj, completed(replace(house, exterior=None), network_of_scene(context.scene)), context.scene)


CLASSES = (AddExterior, ReplaceWithExterior, SetExteriorFinish, RemoveExterior)
