"""Use what is already in the scene as part of the sketch."""

from bpy.props import BoolProperty, EnumProperty
from bpy.types import Context

from ..common.translation import CONTEXT, say
from ..interface.actions import Action, Operator
from ..scene import sites
from .existing_shapes import adopt


class UseSelected(Action, Operator):
    """Turn the selected meshes, curves and Grease Pencil strokes, or else the annotations, into part of the sketch"""

    bl_idname, bl_label = "huizhou.use_selected", "Use Selected As"

    kind: EnumProperty(
        name="Kind",
        description="What the shapes stand for",
        items=(
            ("house", "Houses", "Each outline becomes a house, and each hole in it a court"),
            ("road", "Roads", "Each line becomes the centre of a road"),
            ("water", "Water", "Each outline becomes a pond"),
            ("boundary", "Boundary", "Houses stay inside these outlines"),
            ("field", "Fields", "Each outline becomes farmland"),
            ("forest", "Forests", "Each outline becomes a wood"),
            ("garden", "Gardens", "Each outline becomes vegetable plots"),
        ),
        translation_context=CONTEXT,
    )
    straighten: BoolProperty(
        name="Straighten Houses",
        description="Make nearly straight walls straight, and nearly square corners square",
        options={"SKIP_SAVE"},
    )

    def perform(self, context: Context) -> None:
        context.view_layer.update()
        selected = list(context.view_layer.objects.selected)
        made, notes = adopt(context.scene, selected, self.kind, straighten=self.straighten)
        sites.select_only(context, made)
        for name, note in notes:
            self.report({"WARNING"}, f"{name}: {say(note)}")


CLASSES = (UseSelected,)
