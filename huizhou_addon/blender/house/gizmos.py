"""Arrows on the active house that drag its walls and its Matou level."""

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Event, Object
from bpy_extras import view3d_utils
from mathutils import Matrix, Vector

from ...errors import InputError
from ...house.edits import edited, fitted
from ...site.features import FEATURES
from ..common import library, records
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..interface.actions import HouseAction, Operator
from ..meshes import frames
from ..scene import houses

# Each handle's parameter, direction on the house and colour.
HANDLES = {
    "RIGHT": ("width", (1, 0, 0), (1.0, 0.25, 0.3)),
    "LEFT": ("width", (-1, 0, 0), (1.0, 0.25, 0.3)),
    "BACK": ("depth", (0, 1, 0), (0.5, 0.85, 0.1)),
    "FRONT": ("depth", (0, -1, 0), (0.5, 0.85, 0.1)),
    "MATOU": ("matou_level", (0, 0, 1), (0.2, 0.55, 1.0)),
}
HANDLE_HEIGHT_M = 1.0
PIXELS_PER_LEVEL = 30
SIZE_STEP_M = 0.05


def handle_position(obj: Object, handle: str, unit: float) -> Vector:
    house, (x, y, z) = records.read_house(obj.data), HANDLES[handle][1]
    height = obj.bound_box[6][2] - frames.frame_of(obj.data)[2, 3] if z else HANDLE_HEIGHT_M * unit
    return frames.pose_of(obj) @ Vector((x * house.width / 2 * unit, y * house.depth / 2 * unit, height))


class DragHandle(HouseAction, Operator):
    """Drag to move this wall, or up and down to change the Matou level"""

    bl_idname, bl_label, bl_options = "huizhou.drag_handle", "Adjust House", {"UNDO", "INTERNAL", "BLOCKING"}

    handle: EnumProperty(items=[(name, name, "") for name in HANDLES], options={"HIDDEN"})

    def invoke(self, context: Context, event: Event) -> set[str]:
        obj = context.object
        self._unit = library.units_per_metre(context.scene)
        self._house, self._location = records.read_house(obj.data, obj.name), obj.location.copy()
        self._start = Vector((event.mouse_region_x, event.mouse_region_y))
        origin = handle_position(obj, self.handle, self._unit)
        onward = origin + frames.pose_of(obj).to_3x3() @ Vector(HANDLES[self.handle][1]) * self._unit
        near, far = (
            view3d_utils.location_3d_to_region_2d(context.region, context.region_data, point)
            for point in (origin, onward)
        )
        self._metre = far - near if near and far else Vector((0, 0))  # on the screen
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def _drag(self, context: Context, travel: Vector) -> None:
        obj, house, (name, direction, _) = context.object, self._house, HANDLES[self.handle]
        if name == "matou_level":
            levels = FEATURES[name].values
            level = min(
                max(int(house.features[name]) + round(travel.y / PIXELS_PER_LEVEL), int(levels[0])), int(levels[-1])
            )
            house, text = edited(house, name, level), f"{say(FEATURES[name].label)}: {level}"
        else:
            grown = round(travel.dot(self._metre) / max(self._metre.length_squared, 1.0) / SIZE_STEP_M) * SIZE_STEP_M
            house = fitted(house, house.width + grown * abs(direction[0]), house.depth + grown * abs(direction[1]))
            # The opposite wall stays where it is.
            shift = (getattr(house, name) - getattr(self._house, name)) / 2 * self._unit
            axes = obj.matrix_basis @ Matrix(frames.frame_of(obj.data).tolist())
            obj.location = self._location + axes.to_3x3() @ Vector(direction) * shift
            text = f"{house.width:.2f} m × {house.depth:.2f} m"
        houses.store(obj.data, house, context.scene)
        context.area.header_text_set(text)

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.type == "MOUSEMOVE":
            try:
                self._drag(context, Vector((event.mouse_region_x, event.mouse_region_y)) - self._start)
            except REFUSALS as error:
                self.cancel(context)
                return self.refuse(error)
        elif event.type == "LEFTMOUSE" and event.value == "RELEASE":
            context.area.header_text_set(None)
            return {"FINISHED"}
        elif event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        context.object.location = self._location
        houses.store(context.object.data, self._house, context.scene)
        context.area.header_text_set(None)


class HouseGizmos(bpy.types.GizmoGroup):
    bl_idname, bl_label = "HUIZHOU_GGT_house", "Adjust House"
    bl_space_type, bl_region_type, bl_options = "VIEW_3D", "WINDOW", {"3D", "PERSISTENT"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj, tool = context.object, context.workspace.tools.from_space_view3d_mode(context.mode)
        is_drawing = (tool is not None and tool.idname.startswith("huizhou.")) or any(
            operator.bl_idname.startswith(("HUIZHOU_OT_draw", "HUIZHOU_OT_reshape"))
            for operator in context.window.modal_operators
        )
        if is_drawing or context.mode != "OBJECT" or not records.is_house(obj) or not obj.select_get():
            return False
        if obj.huizhou_draft.role == "SUGGESTION":  # its boxes set its size
            return False
        try:
            records.read_house(obj.data)
        except InputError:
            return False
        return True

    def setup(self, context: Context) -> None:
        self._arrows = {}
        for handle, (_, _, colour) in HANDLES.items():
            arrow = self._arrows[handle] = self.gizmos.new("GIZMO_GT_arrow_3d")
            arrow.target_set_operator(DragHandle.bl_idname).handle = handle
            arrow.color, arrow.color_highlight, arrow.alpha, arrow.alpha_highlight = colour, (1, 1, 1), 0.9, 1.0
            arrow.length, arrow.line_width = 0.45, 2

    def draw_prepare(self, context: Context) -> None:
        obj, unit = context.object, library.units_per_metre(context.scene)
        for handle, arrow in self._arrows.items():
            turn = (frames.pose_of(obj).to_3x3() @ Vector(HANDLES[handle][1])).to_track_quat("Z", "Y")
            arrow.matrix_basis = Matrix.LocRotScale(handle_position(obj, handle, unit), turn, None)
        house = records.read_house(obj.data)
        self._arrows["MATOU"].hide = not house.is_finished or house.exterior is not None


CLASSES = (DragHandle, HouseGizmos)
