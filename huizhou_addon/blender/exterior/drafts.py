"""A draft: an empty whose children are the user's boxes and marks, a photograph, and the suggestion on show."""

import math
from collections.abc import Iterator, Sequence

import bpy
import numpy as np
from bpy.types import ID, Image, Object, Scene
from mathutils import Matrix, Vector

from ...arrays import Floats, Ints
from ...errors import InputError
from ...exterior.building import SIDES, Box, angle_of, from_side, seen_from
from ...exterior.marks import Mark, snapped
from ...geometry.builder import Span
from ...geometry.shapes import BOX
from ...site.model import naming
from ..common import library, records
from ..meshes.arrays import write_faces

FORMAT_VERSION = 1
COLLECTION = "Drafts"
SQUARE = math.cos(math.radians(1))  # an axis this near to one of the draft's lies along it
MARK_PROUD_M = 0.02
PHOTOGRAPH_PROUD_M = 1.0  # before the eaves and sills of a suggestion
PHOTOGRAPH_OPACITY = 0.7


def draft_of(scene: Scene) -> Object:
    """None, if no completion is in hand."""
    draft = scene.huizhou_exteriors.draft
    return draft if draft is not None and scene.objects.get(draft.name) == draft else None


def parts_of(draft: Object, role: str) -> list[Object]:
    """Those that are still in a scene, in the order of their names."""
    return [obj for obj in draft.children if obj.huizhou_draft.role == role and obj.users_collection]


def _new_part(scene: Scene, draft: Object, role: str, name: str, data: ID) -> Object:
    obj = bpy.data.objects.new(name, data)
    obj.parent, obj.huizhou_draft.role, obj.hide_render, obj.show_in_front = draft, role, draft is not None, True
    library.scene_collection(scene, COLLECTION).objects.link(obj)
    return obj


def new_draft(scene: Scene, matrix: Matrix) -> Object:
    draft = scene.huizhou_exteriors.draft = _new_part(scene, None, "DRAFT", "Draft", None)
    draft.matrix_world, draft.empty_display_size = matrix, library.units_per_metre(scene)
    draft.huizhou_draft.format_version = FORMAT_VERSION
    return draft


def _wire(
    scene: Scene,
    draft: Object,
    role: str,
    name: str,
    vertices: Floats,
    sizes: Sequence[int] | Ints,
    corners: Sequence[int] | Ints,
) -> Object:
    """A metre in size, so that its scale reads as its dimensions."""
    obj = _new_part(scene, draft, role, name, bpy.data.meshes.new(name))
    write_faces(obj.data, vertices * library.units_per_metre(scene), np.array(sizes), np.array(corners))
    obj.display_type = "WIRE"
    return obj


def add_box(scene: Scene, draft: Object, box: Box) -> Object:
    name = "Box" if box.kind == "house" else box.kind.title()
    obj = _wire(scene, draft, "BOX", name, BOX.vertices + np.array([0, 0, 0.5]), BOX.face_sizes, BOX.corners)
    obj.location = np.array([*box.centre, 0.0]) * library.units_per_metre(scene)
    obj.scale, obj.lock_location[2], obj.lock_rotation = (box.width, box.depth, box.height), True, (True, True, False)
    stored = obj.huizhou_draft
    stored.kind, stored.roof, stored.pitch, stored.ridge = box.kind, box.roof or "auto", box.pitch, box.ridge
    return obj


def place_mark(obj: Object, side: str, plane: float, span: Span, z: Span, unit: float) -> None:
    obj.location = np.array([*from_side(side, sum(span) / 2, plane - MARK_PROUD_M), sum(z) / 2]) * unit
    obj.rotation_euler.z, obj.scale = angle_of(side), (span[1] - span[0], 1.0, z[1] - z[0])


def new_mark(scene: Scene, draft: Object, style: str) -> Object:
    square = np.array([(-0.5, 0, -0.5), (0.5, 0, -0.5), (0.5, 0, 0.5), (-0.5, 0, 0.5)])
    obj = _wire(scene, draft, "MARK", "Door" if style.endswith("door") else "Window", square, [4], range(4))
    obj.huizhou_draft.style = style
    return obj


def add_photograph(scene: Scene, draft: Object, image: Image, side: str, along: Span, plane: float) -> Object:
    """Upright on the ground, as wide as the span. It takes the place of the last one of that side."""
    for old in parts_of(draft, "PHOTOGRAPH"):
        if _side_of(old.matrix_basis.to_3x3().col[1].cross(old.matrix_basis.to_3x3().col[0])) == side:
            bpy.data.objects.remove(old)
    obj, unit = _new_part(scene, draft, "PHOTOGRAPH", "Photograph", None), library.units_per_metre(scene)
    obj.empty_display_type, obj.data, obj.empty_image_offset = "IMAGE", image, (-0.5, 0.0)
    obj.empty_display_size = (along[1] - along[0]) * max(image.size) / image.size[0] * unit
    obj.location = np.array([*from_side(side, sum(along) / 2, plane - PHOTOGRAPH_PROUD_M), 0.0]) * unit
    obj.rotation_euler, obj.show_in_front = (math.pi / 2, 0.0, angle_of(side)), False
    obj.use_empty_image_alpha, obj.color[3] = True, PHOTOGRAPH_OPACITY
    obj.empty_image_side = "FRONT"
    obj.show_empty_image_only_axis_aligned = True  # from elsewhere it would hide the suggestion
    return obj


def frame_of(draft: Object) -> Matrix:
    """From the draft to the world. Its scale is left out, so that scaling it resizes the boxes."""
    location, rotation, _ = draft.matrix_world.decompose()
    return Matrix.LocRotScale(location, rotation, None)


def _side_of(inward: Vector) -> str:
    return SIDES[round(math.atan2(-inward[0], inward[1]) / (math.pi / 2)) % len(SIDES)]


def _measured(obj: Object, draft: Object, unit: float) -> tuple[Span, Span, Span, str]:
    """Its extent along the draft's axes in metres, and the side that it faces."""
    matrix = np.array(frame_of(draft).inverted() @ obj.matrix_world)
    axes = matrix[:3, :3]
    if (np.abs(axes).max(axis=0) < SQUARE * np.linalg.norm(axes, axis=0)).any():
        raise InputError("it is turned; to turn the building, turn the whole draft")
    corners = (np.array(obj.bound_box) @ axes.T + matrix[:3, 3]) / unit
    x, y, z = zip(corners.min(axis=0).round(4).tolist(), corners.max(axis=0).round(4).tolist(), strict=True)
    return x, y, z, _side_of(axes[:, 1])


def _boxes(draft: Object, unit: float) -> Iterator[Box]:
    if draft.huizhou_draft.format_version > FORMAT_VERSION:
        raise InputError(f"{draft.name!r}: {records.NEWER_FILE}")
    for obj in parts_of(draft, "BOX"):
        with naming(repr(obj.name)):
            (x, y, z, _), own = _measured(obj, draft, unit), obj.huizhou_draft
            yield Box(x, y, z[1], own.kind, None if own.roof == "auto" else own.roof, round(own.pitch, 3), own.ridge)


def boxes_in(draft: Object, unit: float) -> tuple[Box, ...]:
    return snapped(list(_boxes(draft, unit)))


def marks_in(draft: Object, unit: float) -> list[Mark]:
    marks = []
    for obj in parts_of(draft, "MARK"):
        with naming(repr(obj.name)):
            x, y, z, side = _measured(obj, draft, unit)
        marks.append(Mark(obj.name, obj.huizhou_draft.style, side, seen_from(side, x, y)[0], z))
    return marks


def dissolve(scene: Scene, draft: Object) -> None:
    """Remove what is ours. The suggestion, and whatever the user has hung on the draft, stay where they are."""
    for obj in draft.children:
        if obj.huizhou_draft.role in ("NONE", "SUGGESTION"):
            matrix = obj.matrix_world.copy()
            obj.parent, obj.matrix_world, obj.huizhou_draft.role, obj.hide_select = None, matrix, "NONE", False
        else:
            mesh = obj.data if obj.type == "MESH" and obj.data.users == 1 else None
            bpy.data.batch_remove([obj, *([mesh] if mesh else [])])
    bpy.data.objects.remove(draft)
    if not (collection := library.scene_collection(scene, COLLECTION)).all_objects:
        bpy.data.collections.remove(collection)
