"""The operators of a completion, from its first box to the house that is kept."""

from pathlib import Path

import bpy
from bpy.props import BoolProperty, FloatVectorProperty, IntProperty, StringProperty
from bpy.types import Context
from bpy_extras.io_utils import ImportHelper
from mathutils import Matrix, Vector

from ...errors import InputError
from ...exterior.building import Box, Exterior, extent, floors_in, seen_from
from ...exterior.completion import OFFERED
from ...exterior.placement import exterior_of
from ...runs import Run
from ..common import library, records
from ..common.journal import Journal
from ..common.translation import say
from ..interface.actions import Action, LongAction, Operator
from ..meshes import frames
from ..scene import houses, sites
from . import drafts, suggestions
from .properties import kind_choice, side_choice

FIRST_BOX = Box((-5.5, 5.5), (-4.0, 4.0), 6.2)
NEW_SIZES_M = {"house": (5.0, 5.0), "garage": (6.4, 6.6), "porch": (4.0, 2.0)}


class DraftAction(Action):
    @classmethod
    def poll(cls, context: Context) -> bool:
        if drafts.draft_of(context.scene) is None:
            cls.poll_message_set(say("Start a completion first"))  # type: ignore[attr-defined]
            return False
        return super().poll(context)


def current_boxes(context: Context) -> tuple[Box, ...]:
    context.view_layer.update()
    return drafts.boxes_in(drafts.draft_of(context.scene), library.units_per_metre(context.scene))


class StartCompletion(Action, Operator):
    """Place the boxes and mark the windows that you know of, and let the model suggest the rest"""

    bl_idname, bl_label = "huizhou.start_completion", "Start a Completion"

    from_active: BoolProperty(
        name="From the Active House",
        description="Begin with the boxes of the active learned exterior, instead of one box at the 3D cursor",
        options={"SKIP_SAVE"},
    )

    def perform(self, context: Context) -> None:
        scene, obj = context.scene, context.object
        if drafts.draft_of(scene) is not None:
            raise InputError("a completion is in hand; finish that one first")
        if not self.from_active:
            draft = drafts.new_draft(scene, Matrix.Translation(scene.cursor.location))
            sites.select_only(context, [drafts.add_box(scene, draft, FIRST_BOX)])
            return
        if not records.is_house(obj) or (house := records.read_house(obj.data, obj.name)).exterior is None:
            raise InputError("the active object is not a learned exterior")
        exterior = exterior_of(house)
        houses.change(obj, house, scene)  # refuses one that is linked from another file
        scene.huizhou_exteriors.finish = exterior.finish
        draft = drafts.new_draft(scene, frames.pose_of(obj))
        boxes = [drafts.add_box(scene, draft, box) for box in exterior.boxes]
        obj.data = obj.data.copy() if obj.data.users > 1 else obj.data
        frames.drop_frame(obj)
        sites.select_only(context, boxes[-1:])
        suggestions.adopt(draft, obj)
        suggestions.offer(scene, draft, [exterior])


class AddBox(DraftAction, Operator):
    """Add a box that every suggestion keeps. Move and scale it as any object"""

    bl_idname, bl_label = "huizhou.add_draft_box", "Add Box"

    kind: kind_choice()
    centre: FloatVectorProperty(
        name="Box Centre", description="In metres from the draft's origin", size=2, options={"SKIP_SAVE"}
    )
    size: FloatVectorProperty(
        name="Box Size", description="Width, depth and height to the eaves, in metres", options={"SKIP_SAVE"}
    )

    def perform(self, context: Context) -> None:
        """By default a porch stands before the other boxes, and anything else to their right."""
        boxes = current_boxes(context) or (FIRST_BOX,)
        rooms = tuple(box for box in boxes if box.kind == "house") or boxes
        (x, y), height = extent(rooms if self.kind == "porch" else boxes), max(box.height for box in boxes)
        if not self.properties.is_property_set("size"):
            self.size = (*NEW_SIZES_M[self.kind], height / floors_in(height))
        width, depth, height = (round(value, 4) for value in self.size)
        if not self.properties.is_property_set("centre"):
            front = extent(rooms)[1][0]
            self.centre = (
                (sum(x) / 2, y[0] - depth / 2) if self.kind == "porch" else (x[1] + width / 2, front + depth / 2)
            )
        u, v = self.centre
        box = Box((u - width / 2, u + width / 2), (v - depth / 2, v + depth / 2), height, self.kind)
        sites.select_only(context, [drafts.add_box(context.scene, drafts.draft_of(context.scene), box)])


class AddPhotograph(DraftAction, ImportHelper, Operator):
    """Stand a rectified photograph against one side, to trace. It shows when that side is seen square on"""

    bl_idname, bl_label = "huizhou.add_photograph", "Reference Photograph"

    filter_glob: StringProperty(default="*.jpg;*.jpeg;*.png;*.tif;*.tiff;*.webp;*.bmp", options={"HIDDEN"})
    side: side_choice()

    def perform(self, context: Context) -> None:
        path, draft = Path(bpy.path.abspath(self.filepath)), drafts.draft_of(context.scene)
        along, (plane, _) = seen_from(self.side, *extent(current_boxes(context) or (FIRST_BOX,)))
        image = bpy.data.images.load(str(path)) if path.is_file() else None
        if image is None or not min(image.size):
            bpy.data.batch_remove([image] if image else [])
            raise InputError(f"{path}: Blender cannot read it as a picture")
        photograph = drafts.add_photograph(context.scene, draft, image, self.side, along, plane)
        sites.select_only(context, [photograph])
        reach = photograph.empty_display_size
        for area in context.screen.areas if context.screen else ():
            if area.type == "VIEW_3D":
                view = area.spaces.active.region_3d
                view.view_rotation, view.view_perspective = photograph.matrix_world.to_quaternion(), "ORTHO"
                view.view_location, view.view_distance = (
                    photograph.matrix_world @ Vector((0, reach / 3, 0)),
                    1.6 * reach,
                )


class Suggest(DraftAction, LongAction, Operator):
    """Offer the five likeliest buildings that keep the boxes and marks. Pressed again, it finds five others"""

    bl_idname, bl_label, bl_options = "huizhou.suggest_completions", "Suggest Completions", {"UNDO"}

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[list[Exterior]]:
        context.view_layer.update()
        draft = drafts.draft_of(context.scene)
        stored = draft.huizhou_draft
        self._seed = stored.seed + (stored.asked == suggestions.question(context.scene, draft))
        return suggestions.suggestions_for(context.scene, draft, self._seed)

    def conclude(self, context: Context, result: list[Exterior]) -> None:
        draft = drafts.draft_of(context.scene)
        draft.huizhou_draft.seed = self._seed
        suggestions.offer(context.scene, draft, result)


class ChooseCompletion(DraftAction, Operator):
    """Show this suggestion. The first is the likeliest"""

    bl_idname, bl_label = "huizhou.choose_completion", "Show Suggestion"

    number: IntProperty(name="Suggestion", description="Its rank, from 1", default=1, min=1, max=OFFERED)

    def perform(self, context: Context) -> None:
        draft = drafts.draft_of(context.scene)
        if self.number > len(suggestions.stored_suggestions(draft)):
            raise InputError("there is no such suggestion yet; press Suggest Completions")
        suggestions.show(context.scene, draft, self.number - 1)


class FinishCompletion(DraftAction, Operator):
    """Keep the suggestion on show as a house, and remove the boxes, marks and photographs"""

    bl_idname, bl_label = "huizhou.finish_completion", "Finish the Completion"

    def perform(self, context: Context) -> None:
        context.view_layer.update()
        draft = drafts.draft_of(context.scene)
        kept = drafts.parts_of(draft, "SUGGESTION")
        drafts.dissolve(context.scene, draft)
        sites.select_only(context, kept)


CLASSES = (StartCompletion, AddBox, AddPhotograph, Suggest, ChooseCompletion, FinishCompletion)
