"""Use what is already in the scene as part of the sketch."""

from bpy.props import EnumProperty
from bpy.types import Context

from ..interface.actions import Action, Operator
from ..scene import sites
from .existing_shapes import adopt


class UseSelected(Action, Operator):
    """Turn the selected meshes and curves, or else the annotation strokes, into part of the sketch"""

    bl_idname, bl_label = "huizhou.use_selected", "Use Selected As"

    kind: EnumProperty(
        name="Kind",
        description="What the shapes stand for",
        items=(
            ("house", "Houses", "Each outline becomes the smallest rectangle round it"),
            ("road", "Roads", "Each line becomes the centre of a road"),
            ("water", "Water", "Each outline becomes a pond"),
            ("boundary", "Boundary", "Houses stay inside these outlines"),
        ),
    )

    def perform(self, context: Context) -> None:
        context.view_layer.update()
        sites.select_only(context, adopt(context.scene, list(context.view_layer.objects.selected), self.kind))


CLASSES = (UseSelected,)
