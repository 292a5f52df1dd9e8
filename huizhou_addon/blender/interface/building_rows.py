"""The rows about a building that several panels show."""

import bpy
from bpy.types import Object, UILayout

from ...errors import InputError
from ...exterior.placement import finish_of
from ...site.features import FEATURES
from ...site.model import House
from ..common import compat, library, records
from ..common.translation import CONTEXT, label_of, say
from ..nodes import building
from .widgets import labelled, section, wrapped_label


def feature_menu_name(name: str) -> str:
    return f"HUIZHOU_MT_{name}"


def draw_is_editable(layout: UILayout, obj: Object) -> bool:
    """Says why not, if it is not."""
    try:
        records.read_house(obj.data)
    except InputError:
        layout.label(
            text="Made by a newer Huizhou" if records.is_newer(obj.data) else "Its parameters are damaged", icon="ERROR"
        )
        return False
    return True


def draw_feature(layout: UILayout, obj: Object, name: str) -> None:
    """A count can be dragged, and every choice opens as a ranked menu."""
    stored, feature, house = obj.data.huizhou_house, FEATURES[name], records.read_house(obj.data)
    if house.exterior is not None:  # it has none of the features
        return
    row = labelled(layout, feature.label)
    if feature.is_count:
        row.prop(stored, name, text="")
        row.menu(feature_menu_name(name), text="", icon="DOWNARROW_HLT")
    else:
        row.menu(
            feature_menu_name(name),
            text=label_of(house.features[name], name) if name in house.features else "Not chosen yet",
            text_ctxt=CONTEXT,
        )
    row.prop(stored, f"pin_{name}", text="", icon="PINNED" if name in house.pinned else "UNPINNED")


def draw_see_inside(layout: UILayout, obj: Object) -> None:
    if (body := section(layout, "inside", "See Inside")) is not None:
        modifier = library.our_modifier(obj)
        for name in (
            (building.CONSTRUCTION, building.CUT_AWAY, building.VIEWPORT_DETAIL, building.RENDER_DETAIL)
            if modifier
            else ()
        ):
            labelled(body, name).prop(*compat.modifier_input(modifier, name), text="")
        if records.is_house(obj):
            body.operator("huizhou.rebuild")
    layout.operator("huizhou.make_plain_mesh", icon="OUTLINER_OB_MESH")


def draw_exterior(layout: UILayout, house: House) -> None:
    """What can be done to a learned exterior."""
    if house.outline is not None:
        wrapped_label(bpy.context, layout, say("It takes the rectangle round the outline"), "INFO")
    row, finish = layout.row(align=True), finish_of(house)
    row.operator("huizhou.set_exterior_finish", text="Plain Finish", depress=finish == "plain").finish = "plain"
    row.operator("huizhou.set_exterior_finish", text="New Huizhou", depress=finish == "huizhou").finish = "huizhou"
    column = layout.column(align=True)
    column.operator("huizhou.replace_with_exterior", text="Another Exterior", icon="FILE_REFRESH")
    column.operator("huizhou.start_completion", text="Edit Its Boxes", icon="CUBE").from_active = True
    column.operator("huizhou.remove_exterior", icon="LOOP_BACK")
