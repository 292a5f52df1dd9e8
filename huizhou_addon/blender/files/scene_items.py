"""What a scene shows, for export: each of our visible objects, as it stands."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from bpy.types import Context, Mesh, Object, Scene

from ...arrays import Floats
from ...buildings import Building, buildings_of
from ...geometry.assembly import Assembly, Detail
from ...geometry.transformations import transformed
from ...house.sketch import sketch_of
from ...io.exporters.model import Item, item_of
from ...io.exporters.poses import Poses
from ...pailou.assembly import build_archway
from ...site.model import Site
from ...site.palettes import Palette, own_colours
from ..common import attributes, compat, library, records
from ..meshes import frames
from ..meshes.adapter import is_aged
from ..meshes.arrays import per_point
from ..nodes.building import CONSTRUCTION, CUT_AWAY
from ..scene import archways, curves, sites
from ..scene.mesh_reader import assembly_in, paved_or_filled
from ..scene.palettes import scene_palette
from ..scene.setting import true_sheets


def _is_setting(obj: Object) -> bool:
    return bool(obj.type == "MESH") and library.tag_of(obj).startswith(sites.SETTING_TAG)


def _from_parameters(obj: Object) -> Building:
    if archways.is_archway(obj):
        return Building(obj.name, "pailou", build_archway(archways.read_graph(obj.data)), {})
    house = records.read_house(obj.data, obj.name)
    if house.exterior is None and not house.is_finished:
        return Building(obj.name, "house", sketch_of(house), {"width": house.width, "depth": house.depth})
    return next(buildings_of(Site((house,))))


def _unit_of(obj: Object, scene: Scene) -> float:
    """The Blender units to a metre that its mesh was built with."""
    return float(obj.data.huizhou_house.units_per_metre if records.is_house(obj) else library.units_per_metre(scene))


def _building(obj: Object, mesh: Mesh, unit: float, is_true: bool, sheet: Assembly | None) -> tuple[Building, Floats]:
    """Its parameters give every piece and its size. A mesh that is no longer as they give it is taken as it is.

    With it comes the matrix from its metres to the object's axes. `sheet` is a part of the setting, unworn.
    """
    in_units = np.diag([unit, unit, unit, 1.0])
    if not (records.is_house(obj) or archways.is_archway(obj)):
        component = library.tag_of(obj).removeprefix(sites.SETTING_TAG).lower().removesuffix("s") or "building"
        is_as_built = sheet is not None and np.array_equal(
            per_point(mesh, "position"), per_point(mesh, attributes.REST)
        )
        return Building(
            obj.name, "setting", sheet if sheet and is_as_built else assembly_in(mesh, [component], unit), {}
        ), in_units
    building, found, frame = _from_parameters(obj), per_point(mesh, "position"), frames.frame_of(mesh) @ in_units
    shown = building.aged() if is_aged(mesh) else building
    made = shown.assembly
    points = transformed(np.concatenate([made.mesh.vertices, made.placements.positions]), frame)
    is_alike = (len(found), len(mesh.polygons)) == (len(points), len(made.mesh.face_sizes))
    sizes = np.linalg.svd(frame[:3, :3], compute_uv=False)  # if they differ, the parts do not show as the frame has it
    is_even = np.allclose(sizes, sizes[0], rtol=1e-4) or (is_true and is_aged(mesh))
    if is_alike and is_even and np.allclose(found, points, atol=1e-3 * unit):
        return building if is_true else shown, frame
    return replace(building, assembly=assembly_in(mesh, made.components, unit)), in_units


def _as_shown(obj: Object, building: Building, detail: Detail) -> Item:
    """As the sliders under See Inside have it. With the inside on show, the frame is whole."""
    modifier, assembly = library.our_modifier(obj), building.assembly
    built, is_cut = (compat.get_input(modifier, name) for name in (CONSTRUCTION, CUT_AWAY)) if modifier else (1, False)
    if detail == Detail.EXTERIOR and (is_cut or built < 1):
        detail = Detail.FULL
    is_shell = np.array([piece.is_shell for piece in assembly.pieces], bool)[assembly.solid_pieces]
    return item_of(building, detail, None, (assembly.solid_steps <= built) & ~(is_shell & bool(is_cut)))


def _palette(obj: Object, scene: Scene) -> Palette:
    own = own_colours(records.read_house(obj.data, obj.name)) if records.is_house(obj) else {}
    return replace(scene_palette(scene), **own)


def way_item(obj: Object, scene: Scene, detail: Detail) -> Item:
    """A road or a pond, in the world's axes."""
    return item_of(Building(obj.name, "setting", paved_or_filled(obj, scene), {}, palette=scene_palette(scene)), detail)


def local_item(
    obj: Object, mesh: Mesh, scene: Scene, detail: Detail, is_true: bool = False, sheet: Assembly | None = None
) -> tuple[Item, Floats]:
    """A building whose mesh is `mesh`, and the matrix from its metres to the object's axes."""
    building, frame = _building(obj, mesh, _unit_of(obj, scene), is_true, sheet)
    return _as_shown(obj, replace(building, palette=_palette(obj, scene)), detail), frame


def is_building(obj: Object) -> bool:
    """Or a part of the setting, or a plain mesh that a building was joined to."""
    is_joined = obj.type == "MESH" and frames.is_joined(obj.data)
    return records.is_house(obj) or archways.is_archway(obj) or _is_setting(obj) or is_joined


def items_of(objects: list[Object], scene: Scene, detail: Detail, *, is_true: bool = False) -> Iterator[Item]:
    """With `is_true`, each is as it was set out, without the shape that age gave it."""
    worn = {obj for obj in objects if is_true and _is_setting(obj) and is_aged(obj.data)}
    sheets = {obj: sheet for obj, sheet in true_sheets(scene).items() if obj in worn} if worn else {}
    for obj in objects:
        if curves.kind_of(obj):
            yield way_item(obj, scene, detail)
        elif abs(obj.matrix_world.determinant()) > 1e-12:  # or it is scaled to nothing
            item, frame = local_item(obj, obj.data, scene, detail, is_true, sheets.get(obj))
            matrix = np.array(obj.matrix_world) @ frame
            matrix[:3] /= library.units_per_metre(scene)
            yield replace(item, pose=Poses.of_matrix(matrix))


def shown_objects(context: Context, *, selected_only: bool) -> list[Object]:
    context.view_layer.update()
    return [
        obj
        for obj in sorted(context.view_layer.objects, key=lambda obj: obj.name)
        if obj.visible_get()
        and (obj.select_get() or not selected_only)
        and (is_building(obj) or curves.kind_of(obj) in ("road", "water"))
    ]


def sketch_of_scene(reading: sites.Reading) -> Site | None:
    """Where the houses were drawn, if any has been moved from there."""
    if not any(obj.huizhou.has_sketch for obj in reading.objects):
        return None
    drawn = (
        replace(house, **dict(zip(("x", "y", "heading"), obj.huizhou.sketched, strict=True)))
        if obj.huizhou.has_sketch
        else house
        for obj, house in zip(reading.objects, reading.site.houses, strict=True)
    )
    return replace(reading.site, houses=tuple(replace(house, features={}, pinned=()) for house in drawn))
