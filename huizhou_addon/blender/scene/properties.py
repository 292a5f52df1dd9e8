"""What a .blend stores on scenes, objects and curves."""

import bpy
from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Object, PropertyGroup

from ...site.features import MAX_SEED
from ...site.model import DEFAULT_ROAD_WIDTH_M, MAX_ROAD_WIDTH_M, MIN_ROAD_WIDTH_M
from ..common.hooks import Hooks

HIDDEN = {"HIDDEN"}


def _is_mesh(_: PropertyGroup, obj: Object) -> bool:
    return bool(obj.type == "MESH")


class HuizhouScene(bpy.types.PropertyGroup):
    format_version: IntProperty(options=HIDDEN)
    record: StringProperty(options=HIDDEN)  # the imported site's place on the map, and what we do not model
    last_run: StringProperty(options=HIDDEN)
    last_problems: StringProperty(options=HIDDEN)
    problem_houses: StringProperty(options=HIDDEN)  # see problems.py

    seed: IntProperty(
        name="Seed", description="The same seed and sketch give the same village", min=0, max=MAX_SEED, options=set()
    )
    backend: EnumProperty(
        name="Sampler",
        description="Processor that places the houses and picks their features",
        items=(
            ("auto", "Automatic", "The faster of the CPU and the GPU, for the size of the village"),
            ("cpu", "CPU", "Every core of the processor"),
            ("cuda", "CUDA", "An NVIDIA card, through CuPy"),
        ),
        options=set(),
    )
    road_width: FloatProperty(
        name="Road Width (m)",
        description="Width of the next road that you draw or adopt",
        default=DEFAULT_ROAD_WIDTH_M,
        min=MIN_ROAD_WIDTH_M,
        max=MAX_ROAD_WIDTH_M,
        soft_max=8,
        options=set(),
    )
    terrain: PointerProperty(
        type=bpy.types.Object,
        name="Terrain",
        description="Mesh that sketches and houses land on. If none is chosen, any wide mesh serves",
        poll=_is_mesh,
    )
    show_overlay: BoolProperty(
        name="Show Rules and Families",
        description="Mark rule breaks in red, each family in its own colour, and doors with arrows",
        options=set(),
    )


class HuizhouObject(bpy.types.PropertyGroup):
    """Poses are x, y and heading, in metres. A house that no longer stands as `placed` was moved by hand."""

    has_sketch: BoolProperty(options=HIDDEN)
    sketched: FloatVectorProperty(options=HIDDEN)
    placed: FloatVectorProperty(options=HIDDEN)
    # How it last showed. That tells a scale which the user gave from one that Blender only moved elsewhere.
    world_scale: FloatVectorProperty(default=(1, 1, 1), options=HIDDEN)
    widening: FloatProperty(default=1, options=HIDDEN)
    length: FloatProperty(options=HIDDEN)
    splines: IntProperty(options=HIDDEN)


class HuizhouLine(bpy.types.PropertyGroup):
    format_version: IntProperty(options=HIDDEN)
    kind: StringProperty(options=HIDDEN)  # road, water or boundary
    width: FloatProperty(options=HIDDEN)  # a copy of the modifier's, which may be deleted
    record: StringProperty(options=HIDDEN)


CLASSES = (HuizhouScene, HuizhouObject, HuizhouLine)


def register(hooks: Hooks) -> None:
    hooks.add_pointer(bpy.types.Scene, "huizhou", HuizhouScene)
    hooks.add_pointer(bpy.types.Object, "huizhou", HuizhouObject)
    hooks.add_property(bpy.types.Mesh, "huizhou_joined", StringProperty(options=HIDDEN))  # see joins.py
    hooks.add_pointer(bpy.types.Curve, "huizhou_line", HuizhouLine)
