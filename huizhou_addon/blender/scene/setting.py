"""The setting in a scene: an object for each sheet of each part, built again only where the site has changed."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import bpy
from bpy.types import Object, Scene

from ...geometry.assembly import Assembly
from ...geometry.overlays import Shape
from ...site.model import Key, Site
from ...town.land import town_limits
from ...town.setting.marks import changes_between, marks_of, plot_mark
from ...town.setting.platforms import standing_levels
from ...town.setting.sheets import Sheet, renewed, sheet_size
from ...town.setting.surroundings import Heights, Surroundings
from ...town.setting.wear import with_wear
from ..common import library
from . import curves, houses, sites
from .party_walls import share_party_walls
from .terrain import Terrain

COLLECTION = "Setting"
SQUARE = "huizhou_sheet"  # on an object: its column and row
SAME_LEVEL_M = 1e-3
VERSIONS_KEPT = 3  # of each sheet, so that an edit after an undo is as quick as any

# By the fingerprint of the plan that each was written for. The scene says which it shows, so undo leaves none stale.
_written: dict[Sheet, dict[str, Assembly]] = {}


@dataclass(frozen=True)
class _Plan:
    site: Site
    levels: dict[Key, float]
    limits: Shape
    marks: frozenset[str]

    @classmethod
    def of(cls, scene: Scene) -> "_Plan":
        reading, unit = sites.read_scene(scene), library.units_per_metre(scene)
        site, limits = reading.site, town_limits(reading.site)
        levels = {house.id: level / unit for house, level in zip(site.houses, reading.levels, strict=True)}
        terrain = Terrain(scene)
        is_graded = bool(terrain) and site.landscape is not None
        besides = (terrain.fingerprint(), is_graded, unit, sheet_size(site))
        return cls(site, levels, limits, marks_of(site, levels, limits, besides))

    @property
    def fingerprint(self) -> str:
        return hashlib.sha1("\n".join(sorted(self.marks)).encode(), usedforsecurity=False).hexdigest()


def fingerprint(scene: Scene) -> str:
    """Of all that the setting follows from."""
    return _Plan.of(scene).fingerprint


def stand_on_ground(scene: Scene, site: Site, heights: Heights | None) -> None:
    """A building that is parented or linked keeps its height, and so does a locked one on the user's own terrain."""
    unit, objects, is_own = library.units_per_metre(scene), sites.keyed_objects(scene), bool(Terrain(scene))
    groups: tuple[Any, Any] = (site.houses, site.archways)
    for items, levels in zip(groups, standing_levels(Surroundings(site, heights, {})), strict=True):
        for item, level in zip(items, levels, strict=True):
            obj, foot = objects[item.id], sites.level_of(objects[item.id])
            if (
                obj.parent is None
                and not houses.is_fixed(obj)
                and not (is_own and getattr(item, "locked", False) and foot)
                and abs(level * unit - foot) > SAME_LEVEL_M * unit
            ):
                obj.location.z = level * unit - (foot - obj.location.z)
    sites.update_layers(scene)


def _show_own_paving(scene: Scene, is_shown: bool) -> None:
    """Under a setting, roads and ponds are bare curves that can still be edited."""
    for obj in scene.objects:
        modifier = library.our_modifier(obj) if curves.kind_of(obj) and not library.is_linked(obj) else None
        if modifier and (modifier.show_viewport, modifier.show_render) != (is_shown, is_shown):
            modifier.show_viewport = modifier.show_render = is_shown
            obj.show_in_front = not is_shown


def _sheet_of(obj: Object) -> Sheet:
    column, row = obj.get(SQUARE, (0, 0))
    return library.tag_of(obj).removeprefix(sites.SETTING_TAG), column, row


def true_sheets(scene: Scene) -> dict[Object, Assembly]:
    """For each object of the setting, what the scene's plan gives it before it is worn."""
    plan = _Plan.of(scene)
    made = renewed(plan.site, Terrain(scene).village_heights, plan.levels, plan.limits, None, {})
    return {obj: made[_sheet_of(obj)] for obj in sites.setting_objects(scene) if _sheet_of(obj) in made}


def _new_object(scene: Scene, sheet: Sheet, others: Iterable[Object]) -> Object:
    """It takes the materials and the visibility that the user gave to the rest of its part."""
    part, *square = sheet
    name = part if square == [0, 0] else "{} {} {}".format(*sheet)
    obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    obj[library.TAG], obj[SQUARE], obj.hide_select = sites.SETTING_TAG + part, square, True
    if (like := next((other for other in others if _sheet_of(other)[0] == part), None)) is not None:
        obj.hide_viewport, obj.hide_render = like.hide_viewport, like.hide_render
        for material in like.data.materials:
            obj.data.materials.append(material)
    library.scene_collection(scene, COLLECTION).objects.link(obj)
    return obj


def _write(scene: Scene, made: dict[Sheet, Assembly], version: str) -> None:
    objects = {_sheet_of(obj): obj for obj in sites.setting_objects(scene)}
    gone = [obj for obj in sites.setting_objects(scene) if _sheet_of(obj) in made and not made[_sheet_of(obj)].pieces]
    for sheet, assembly in made.items():
        if assembly.pieces:
            objects[sheet] = objects.get(sheet) or _new_object(scene, sheet, objects.values())
            houses.write_building(objects[sheet].data, assembly, scene, 0.0)
            _written[sheet] = dict([*_written.get(sheet, {}).items()][1 - VERSIONS_KEPT :]) | {version: assembly}
    houses.attach(objects[sheet] for sheet, assembly in made.items() if assembly.pieces)
    if gone:
        library.remove_objects(gone)


def _stood(scene: Scene, plan: _Plan, before: frozenset[str]) -> _Plan:
    """With what is new or has moved standing on the terrain, and sharing its party walls."""
    moved = plan.site
    # In a landscape the ground is graded anew, also under houses that have stayed.
    if changes_between(before, plan.marks) is not None and moved.landscape is None:
        moved = replace(moved, houses=tuple(h for h in moved.houses if plot_mark(h, plan.levels[h.id]) not in before))
    if (heights := Terrain(scene).village_heights) is not None:
        stand_on_ground(scene, moved, heights)
    return _Plan.of(scene) if share_party_walls(scene) or heights is not None else plan


def build_setting(scene: Scene, *, is_wanted: bool, afresh: bool = False) -> tuple[Site, str]:
    """The site that it was built for, and its fingerprint. Objects are kept, and so are their materials."""
    state = scene.huizhou_town
    if not is_wanted:
        share_party_walls(scene)
        if shown_objects := sites.setting_objects(scene):
            library.remove_objects(shown_objects)
        _show_own_paving(scene, True)
        state.built, plan = "", _Plan.of(scene)
        return plan.site, plan.fingerprint
    built = json.loads(state.built) if state.built and not afresh else {"marks": [], "sheets": []}
    before, versions = frozenset(built["marks"]), {tuple(sheet): version for sheet, version in built["sheets"]}
    plan, shown = _stood(scene, _Plan.of(scene), before), set(map(_sheet_of, sites.setting_objects(scene)))
    known = {
        sheet: _written.get(sheet, {}).get(versions.get(sheet, "")) if sheet in shown else None
        for sheet in sorted({*versions, *shown})
    }
    changes, version = changes_between(before, plan.marks), plan.fingerprint
    made = renewed(plan.site, Terrain(scene).village_heights, plan.levels, plan.limits, changes, known)
    _write(scene, {sheet: with_wear(each, plan.site) for sheet, each in made.items()}, version)
    versions |= dict.fromkeys(made, version)
    sheets = [(sheet, own) for sheet, own in versions.items() if sheet not in made or made[sheet].pieces]
    state.built = json.dumps({"marks": sorted(plan.marks), "sheets": sheets})
    _show_own_paving(scene, False)
    return plan.site, version
