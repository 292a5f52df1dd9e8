"""What a scene, and each object of a draft, stores for learned exteriors."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, PointerProperty, StringProperty
from bpy.types import Context, PropertyGroup, Scene

from ...exterior.building import PITCHES
from ...exterior.model import Model
from ...exterior.placement import with_finish
from ...io.native.exterior_models import read_model
from ..common import records
from ..common.refusals import refusal_shown
from ..common.translation import CONTEXT
from ..scene import houses
from . import drafts

# A file stores an item by its place, so new ones go at the end.
FINISH_ITEMS = (
    ("plain", "Plain Finish", "Render, brick or boards, with white trim and flat tiles"),
    ("huizhou", "New Huizhou", "White walls, grey tiles, timber frames and Matou gables"),
)
KIND_ITEMS = (
    ("house", "Rooms", "A part of the house itself"),
    ("garage", "Garage", "It gets a garage door"),
    ("porch", "Porch", "Open, with a roof on posts"),
)
STYLE_ITEMS = (
    ("sash", "Sash Window", ""),
    ("sliding", "Sliding Window", ""),
    ("casement", "Casement Window", ""),
    ("bay", "Bay Window", ""),
    ("fixed", "Fixed Window", ""),
    ("door", "House Door", ""),
    ("garage_door", "Garage Door", ""),
)
SIDE_ITEMS = (("front", "Front", ""), ("right", "Right", ""), ("back", "Back", ""), ("left", "Left", ""))
_ROOF_ITEMS = (
    ("auto", "As Suggested", ""),
    ("flat", "Flat Roof", ""),
    ("gable", "Gable Roof", ""),
    ("hip", "Hip Roof", ""),
    ("shed", "Shed Roof", ""),
)
_RIDGE_ITEMS = (("auto", "As Suggested", ""), ("x", "Along the Front", ""), ("y", "From Front to Back", ""))
ROLES = ("NONE", "DRAFT", "BOX", "MARK", "PHOTOGRAPH", "SUGGESTION")


def choice(items: Any, name: str, description: str, **settings: Any) -> Any:
    return EnumProperty(items=items, name=name, description=description, translation_context=CONTEXT, **settings)


def finish_choice(**settings: Any) -> Any:
    return choice(FINISH_ITEMS, "Exterior Finish", "What a learned exterior is made of", **settings)


def kind_choice(**settings: Any) -> Any:
    return choice(KIND_ITEMS, "Use of the Box", "What this box of the building is", **settings)


def style_choice(**settings: Any) -> Any:
    return choice(STYLE_ITEMS, "Marked As", "Which window or door it is", **settings)


def side_choice(**settings: Any) -> Any:
    return choice(SIDE_ITEMS, "Side of the Building", "The front faces the draft's -Y", **settings)


def _touch(stored: PropertyGroup, _: Context) -> None:
    """So that whatever watches the scene hears of it."""
    stored.id_data.update_tag()


def _refinish(stored: PropertyGroup, _: Context) -> None:
    """A suggestion that is on show takes the new finish at once."""
    for obj in drafts.parts_of(stored.draft, "SUGGESTION") if stored.draft else ():
        with refusal_shown():
            houses.change(obj, with_finish(records.read_house(obj.data, obj.name), stored.finish), stored.id_data)


class HuizhouDraft(bpy.types.PropertyGroup):
    role: EnumProperty(items=[(role, role, "") for role in ROLES], options={"HIDDEN"})
    kind: kind_choice(update=_touch, options=set())
    roof: choice(_ROOF_ITEMS, "Roof of the Box", "Leave it to the model, or choose one", update=_touch, options=set())
    ridge: choice(_RIDGE_ITEMS, "Ridge Direction", "Which way a gable's ridge runs", update=_touch, options=set())
    pitch: FloatProperty(
        name="Pitch (°)",
        description="A roof that would hide the floor above is made flatter",
        default=27.0,
        min=PITCHES[0],
        max=PITCHES[1],
        update=_touch,
        options=set(),
    )
    style: style_choice(update=_touch, options=set())
    # Of the draft itself.
    format_version: IntProperty(options={"HIDDEN"})
    seed: IntProperty(options={"HIDDEN"})
    asked: StringProperty(options={"HIDDEN"})  # a digest of what the suggestions answer
    suggestions: StringProperty(options={"HIDDEN"})  # JSON, the likeliest first
    chosen: IntProperty(options={"HIDDEN"})
    problem: StringProperty(options={"HIDDEN"})


class HuizhouExteriors(bpy.types.PropertyGroup):
    model: StringProperty(
        name="Learned Model",
        description="A file from huizhou learn exteriors. With none, the shipped model of synthetic houses",
        subtype="FILE_PATH",
        options={"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set(),
    )
    finish: finish_choice(update=_refinish, options=set())
    is_live: BoolProperty(
        name="Suggest after Each Edit",
        description="Suggest again when a box or a mark is moved, added or deleted",
        default=True,
        update=_touch,
        options=set(),
    )
    draft: PointerProperty(type=bpy.types.Object, options={"HIDDEN"})


def model_of(scene: Scene) -> Model:
    path = scene.huizhou_exteriors.model
    return read_model(Path(bpy.path.abspath(path)) if path else None)
