"""An element while it is dragged. It shows each place that it can take, and is then kept or put back."""

from collections.abc import Mapping
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...house.elements import changes
from ...house.elements.fitting import Prism
from ...site.element_edits import Edit
from ...town.setting.bounds import bounds_of
from ...town.setting.edits import assembly_of, element_from
from ..common import attributes, library
from ..meshes.arrays import per_point
from ..scene import houses
from .subjects import HouseSubject, SettingSubject, Subject

GHOST = "element in hand"
AT_FOOT_M = 0.002


class HouseDraft:
    """The house itself is built again."""

    def __init__(self, subject: HouseSubject, key: str) -> None:
        self._subject, self._key, self._start = subject, key, subject.house

    def show(self, values: Mapping[str, object]) -> tuple[Edit, list[Prism], str]:
        """Its values and bounds as they now are, and why they are not those asked for."""
        house, cause = changes.with_element(self._start, self._key, values)
        self._subject.show(house)
        return self._subject.values(self._key), self._subject.bounds(self._key), cause

    def keep(self) -> bool:
        """Whether anything changed."""
        return self._subject.house != self._start

    def drop(self) -> None:
        self._subject.show(self._start)


class SettingDraft:
    """A stand-in follows the mouse, since the setting takes too long to build."""

    def __init__(self, subject: SettingSubject, key: str) -> None:
        self._subject, self._key = subject, key
        self._edit: Edit | None = None
        self._ghost: Object = None
        self._hidden: list[tuple[int, Any]] = []

    def _hide_original(self) -> None:
        """One that is a kit part."""
        mesh, element = self._subject.holder(self._key).data, self._subject.element(self._key)
        unit = library.units_per_metre(self._subject.scene)
        gaps = np.abs(per_point(mesh, "position") / unit - (element.foot if element else np.inf)).max(axis=1)
        for point in np.flatnonzero((gaps < AT_FOOT_M) & (per_point(mesh, attributes.PART, "INT") > 0)).tolist():
            scale = mesh.attributes[attributes.SCALE].data[point]
            self._hidden.append((point, scale.vector[:]))
            scale.vector = (0, 0, 0)
        mesh.update_tag()

    def show(self, values: Mapping[str, object]) -> tuple[Edit, list[Prism], str]:
        scene, around = self._subject.scene, self._subject.around
        edit, cause = self._subject.edit_for(self._key, values)
        assembly = assembly_of([element_from(self._key, edit or {}, around)], around)
        if self._ghost is None:
            self._hide_original()
            self._ghost = bpy.data.objects.new(GHOST, bpy.data.meshes.new(GHOST))
            self._ghost[library.TAG] = GHOST
            scene.collection.objects.link(self._ghost)
        houses.write_building(self._ghost.data, assembly, scene, 0.0)
        houses.attach([self._ghost])
        self._edit = edit
        return edit or {}, next(bounds_of(piece.element) for piece in assembly.pieces if piece.element), cause

    def keep(self) -> bool:
        self.drop()
        if self._edit is not None:
            self._subject.store(self._key, self._edit)
        return self._edit is not None

    def drop(self) -> None:
        if self._ghost is None:
            return
        library.remove_objects([self._ghost])
        mesh, self._ghost = self._subject.holder(self._key).data, None
        for point, scale in self._hidden:
            mesh.attributes[attributes.SCALE].data[point].vector = scale
        mesh.update_tag()


def draft_of(subject: Subject, key: str) -> HouseDraft | SettingDraft:
    return HouseDraft(subject, key) if isinstance(subject, HouseSubject) else SettingDraft(subject, key)
