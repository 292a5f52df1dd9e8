"""What an element belongs to: a house, or the setting. Both are read and changed alike."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...errors import InputError
from ...geometry.assembly import Element
from ...house.elements import changes
from ...house.elements.fitting import Fitting, Prism
from ...site.element_edits import DELETED, Edit, Edits, is_added, is_setting_key, place_in, sort_of, wall_of
from ...site.model import House
from ...town.setting.bounds import bounds_of
from ...town.setting.changes import FIXED, changed_edit, surroundings_of, values_of, with_edit
from ...town.setting.placed import Prop
from ...town.setting.surroundings import Surroundings
from ..common import library, records
from ..meshes import frames
from ..scene import houses, sites
from ..scene.element_index import INDEX, rows_in
from ..scene.terrain import Terrain
from ..scene.towns import settle_town

DISPLACED = "it has no room there now, or the setting is not built"


class HouseSubject:
    def __init__(self, scene: Scene, obj: Object) -> None:
        self.scene, self.obj, self.name = scene, obj, obj.name

    @property
    def house(self) -> House:
        return records.read_house(self.obj.data, self.name)

    @property
    def fitting(self) -> Fitting:
        return changes.survey(self.house)

    @property
    def edits(self) -> Edits:
        return self.house.edits

    @cached_property
    def matrix(self) -> Matrix:
        """From its metres to the world."""
        return frames.pose_of(self.obj) @ Matrix.Scale(self.obj.data.huizhou_house.units_per_metre, 4)

    def values(self, key: str) -> Edit:
        """Empty if it does not stand."""
        found = self.fitting.elements.get(key)
        return {} if found is None else changes.rounded(found.values)

    def bounds(self, key: str) -> list[Prism]:
        return self.fitting.elements[key].bounds if key in self.fitting.elements else []

    def heading(self, key: str) -> float:
        """Of the wall that it is on."""
        side = self.fitting.sides.get(wall_of(key))
        return 0.0 if side is None else math.atan2(*np.subtract(*side.line[::-1])[::-1])

    def cause(self, key: str) -> str:
        """Why its edit is not met, if it is not."""
        return self.fitting.cause(key)

    def show(self, house: House) -> None:
        houses.change(self.obj, house, self.scene)

    def change(self, key: str, values: Mapping[str, object]) -> str:
        house, cause = changes.with_element(self.house, key, values)
        self.show(house)
        return cause

    def reset(self, key: str) -> None:
        self.show(changes.reset(self.house, key))


class SettingSubject:
    name = ""

    def __init__(self, scene: Scene) -> None:
        self.scene, self.matrix = scene, Matrix.Scale(library.units_per_metre(scene), 4)

    @property
    def edits(self) -> Edits:
        return sites.stored_site(self.scene).setting_edits

    @cached_property
    def indexes(self) -> list[tuple[Object, str]]:
        return [(obj, obj.data[INDEX]) for obj in sites.setting_objects(self.scene) if INDEX in obj.data]

    @cached_property
    def _terrain(self) -> Terrain:
        return Terrain(self.scene)

    @cached_property
    def around(self) -> Surroundings:
        return surroundings_of(sites.read_scene(self.scene).site, self._terrain.village_heights)

    def holder(self, key: str) -> Object:
        return next((obj for obj, index in self.indexes if key in rows_in(index)), None)

    def element(self, key: str) -> Element | None:
        if (obj := self.holder(key)) is None:
            return None
        kind, (x, y, z, heading, length, width, height), words, font = rows_in(obj.data[INDEX])[key]
        return Prop(sort_of(key), kind, (x, y, z), heading, (length, width, height), "", words, font)

    def values(self, key: str) -> Edit:
        if (element := self.element(key)) is None:
            return {}
        lift = self.edits.get(key, {}).get("lift")
        return values_of(
            element, self._terrain.height(*element.foot[:2]) if lift is None else element.foot[2] - float(lift)
        )

    def bounds(self, key: str) -> list[Prism]:
        return [] if (element := self.element(key)) is None else bounds_of(element)

    def heading(self, key: str) -> float:
        return 0.0 if (element := self.element(key)) is None else element.heading

    def cause(self, key: str) -> str:
        return DISPLACED * (self.holder(key) is None and DELETED not in self.edits.get(key, {}))

    def _on_the_hills(self, key: str, values: Mapping[str, object]) -> Mapping[str, object]:
        """The setting of a level village takes all ground for level, so beyond it a lift makes up the rest."""
        heights, before = self._terrain.heights, self.values(key)
        is_moved = {"x", "y"} <= values.keys() and "lift" not in values and sort_of(key) not in FIXED
        if heights is None or self._terrain.is_uneven or not is_moved:
            return values
        start, end = heights(np.array([[each.get(axis, 0.0) for axis in "xy"] for each in (before, values)], float))
        return {**values, "lift": float(before.get("lift", 0.0)) + end - start * bool(before)}

    def edit_for(self, key: str, values: Mapping[str, object]) -> tuple[Edit | None, str]:
        return changed_edit(key, self._on_the_hills(key, values), self.element(key), self.edits, self.around)

    def store(self, key: str, edit: Edit | None) -> None:
        # What goes by a house may have moved with it since, so its place is not known.
        is_lost = edit is None and not is_added(key) and place_in(key) is None
        before = sites.stored_site(self.scene)
        sites.store_record(self.scene, with_edit(before, key, edit))
        try:
            settle_town(self.scene, afresh=is_lost)
        except InputError:
            sites.store_record(self.scene, before)
            raise
        vars(self).pop("indexes", None)

    def change(self, key: str, values: Mapping[str, object]) -> str:
        edit, cause = self.edit_for(key, values)
        self.store(key, edit)
        return cause

    def reset(self, key: str) -> None:
        self.store(key, None)


Subject = HouseSubject | SettingSubject


def subject_of(scene: Scene, key: str, house: str) -> Subject:
    """`house` is an object's name."""
    if is_setting_key(key):
        return SettingSubject(scene)
    if not records.is_house(obj := scene.objects.get(house)):
        raise InputError(f"there is no house {house!r}" if house else "select a house first")
    return HouseSubject(scene, obj)


def editable_house(scene: Scene, obj: Object) -> HouseSubject | None:
    """None for a sketch, a learned exterior, and whatever else has no elements."""
    try:
        if records.is_house(obj):
            changes.check_has_elements(records.read_house(obj.data))
            return HouseSubject(scene, obj)
    except InputError:
        pass
    return None


def picked(scene: Scene) -> tuple[Subject, str] | None:
    """The selected element, while it stands."""
    state = scene.huizhou_element
    if not state.key:
        return None
    try:
        subject = subject_of(scene, state.key, state.house)
        return (subject, state.key) if subject.bounds(state.key) else None
    except InputError:
        return None


def pick(scene: Scene, house: str = "", key: str = "") -> None:
    state = scene.huizhou_element
    if (state.house, state.key) != (house, key):
        state.house, state.key = house, key
