"""The tool's menus: what can be added under the mouse, and what can be done to the selected element."""

import math
from collections.abc import Iterable

import bpy
from bpy.types import Context, UILayout

from ...site.element_edits import fields_of, is_setting_key, sort_of
from ...site.plots import YARD_TEMPLATES
from ...town.setting.kinds import BRIDGE, CLIMBERS, HUNG, KINDS, STANDING, WALLS
from ..common.translation import say
from ..scene.terrain import Terrain
from .names import label_for
from .picking import Target
from .subjects import HouseSubject, editable_house, picked

ASKED = [Target()]  # where the menu was opened
YARD_AT = {
    "front": "front_yard",
    "back": "back_yard",
    "back_yard.left": "left_side_house",
    "back_yard.right": "right_side_house",
}
UNDER_MOUSE_M = 0.3  # from a new window's middle down to its sill, and from a lantern's up to its hook


def _offer(layout: UILayout, words: Iterable[str], **values: object) -> None:
    for what in words:
        button = layout.operator("huizhou.add_element", text=say(label_for(what)), translate=False)
        for name, value in {"what": what, **values}.items():
            setattr(button, name, value)


def _offer_on_wall(layout: UILayout, subject: HouseSubject, target: Target) -> None:
    where, house = {"house": target.house, "wall": target.wall, "along": target.along}, subject.house
    _offer(layout, ["window"], **where, sill=max(target.height - UNDER_MOUSE_M, 0.0))
    _offer(layout, ["door"], **where)
    _offer(layout, ["lantern"], **where, hook=max(target.height + UNDER_MOUSE_M, 0.0))
    annex = YARD_AT.get(target.wall)
    if annex and house.outline is None and house.template in YARD_TEMPLATES and annex not in subject.fitting.elements:
        _offer(layout, [annex], house=target.house)


class AddMenu(bpy.types.Menu):
    """Add an element under the mouse"""

    bl_idname, bl_label = "HUIZHOU_MT_add_element", "Add Element"

    def draw(self, context: Context) -> None:
        (target,), row = ASKED, self.layout.row()
        x, y, z = target.place or (0.0, 0.0, 0.0)
        where = {"x": x, "y": y, "heading": math.degrees(math.remainder(target.heading, math.tau))}
        if target.wall and (subject := editable_house(context.scene, context.scene.objects.get(target.house))):
            _offer_on_wall(row.column(), subject, target)
            _offer(row.column(), (*HUNG, *CLIMBERS), **where, lift=z - Terrain(context.scene).height(x, y))
            return
        column = row.column()
        _offer(column, (*KINDS["tree"], "shrub"), **where)
        column.separator()
        _offer(column, (kind for sort in WALLS for kind in KINDS[sort]), **where)
        _offer(column, KINDS[BRIDGE], x=x, y=y)
        _offer(row.column(), STANDING, **where)


class KindMenu(bpy.types.Menu):
    """What kind of thing it is"""

    bl_idname, bl_label = "HUIZHOU_MT_element_kind", "Kind"

    def draw(self, context: Context) -> None:
        if chosen := picked(context.scene):
            subject, key = chosen
            now = subject.values(key).get("kind")
            for kind in (
                () if now is None else KINDS[sort_of(key)] if is_setting_key(key) else fields_of(key)["kind"].choices
            ):
                icon = "RADIOBUT_ON" if kind == now else "RADIOBUT_OFF"
                text = say(label_for(kind))
                self.layout.operator("huizhou.change_element", text=text, icon=icon, translate=False).kind = kind


class ElementMenu(bpy.types.Menu):
    """Change, reset or delete the selected element"""

    bl_idname, bl_label = "HUIZHOU_MT_element", "Edit Element"

    def draw(self, context: Context) -> None:
        if chosen := picked(context.scene):
            self.layout.menu_contents(KindMenu.bl_idname)
            self.layout.separator()
            row = self.layout.row()
            row.enabled = chosen[1] in chosen[0].edits
            row.operator("huizhou.reset_element", icon="LOOP_BACK")
            self.layout.operator("huizhou.delete_element", icon="X")


CLASSES = (AddMenu, KindMenu, ElementMenu)
