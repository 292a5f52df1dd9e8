"""What a scene shows, for export: each of our visible objects, as it stands."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from bpy.types import Context, Object, Scene

from ...buildings import Building, buildings_of
from ...geometry.assembly import Detail
from ...house.sketch import sketch_of
from ...io.exporters.model import Item, item_of
from ...io.exporters.poses import Poses
from ...pailou.assembly import build_archway
from ...site.model import Site
from ..common import compat, library, records
from ..nodes.building import CONSTRUCTION, CUT_AWAY
from ..scene import archways, curves, sites
from ..scene.inscriptions import letters
from .mesh_reader import assembly_in, paved_or_filled


def _is_setting(obj: Object) -> bool:
    return bool(obj.type == "MESH") and library.tag_of(obj).startswith(sites.SETTING_TAG)


def _from_parameters(obj: Object) -> Building:
    if archways.is_archway(obj):
        return Building(obj.name, "pailou", build_archway(archways.read_graph(obj.data), letters), {})
    house = records.read_house(obj.data, obj.name)
    if house.exterior is None and not house.is_finished:
        return Building(obj.name, "house", sketch_of(house), {"width": house.width, "depth": house.depth})
    return next(buildings_of(Site((house,))))


def _building(obj: Object, scene: Scene) -> Building:
    """Its parameters give every piece and its size. A mesh that is no longer as they give it is taken as it is."""
    unit = obj.data.huizhou_house.units_per_metre if records.is_house(obj) else library.units_per_metre(scene)
    if _is_setting(obj):
        component = library.tag_of(obj).removeprefix(sites.SETTING_TAG).lower().removesuffix("s")
        return Building(obj.name, "setting", assembly_in(obj.data, [component], unit), {})
    building, found = _from_parameters(obj), curves.mesh_arrays(obj.data)[0] / unit
    made = building.assembly
    points = np.concatenate([made.mesh.vertices, made.placements.positions])
    is_alike = (len(found), len(obj.data.polygons)) == (len(points), len(made.mesh.face_sizes))
    if is_alike and np.allclose(found, points, atol=1e-3):
        return building
    return replace(building, assembly=assembly_in(obj.data, made.components, unit))


def _pose(obj: Object, scene: Scene) -> Poses | None:
    """None if it is scaled to nothing."""
    matrix = np.array(obj.matrix_world)
    matrix[:3, 3] /= library.units_per_metre(scene)
    if records.is_house(obj):
        matrix[:3, :3] *= obj.data.huizhou_house.units_per_metre / library.units_per_metre(scene)
    return Poses.of_matrix(matrix) if abs(np.linalg.det(matrix)) > 1e-12 else None


def _as_shown(obj: Object, building: Building, detail: Detail, pose: Poses) -> Item:
    """As the sliders under See Inside have it. With the inside on show, the frame is whole."""
    modifier, assembly = library.our_modifier(obj), building.assembly
    built, is_cut = (compat.get_input(modifier, name) for name in (CONSTRUCTION, CUT_AWAY)) if modifier else (1, False)
    if detail == Detail.EXTERIOR and (is_cut or built < 1):
        detail = Detail.FULL
    is_shell = np.array([piece.is_shell for piece in assembly.pieces], bool)[assembly.solid_pieces]
    return item_of(building, detail, pose, (assembly.solid_steps <= built) & ~(is_shell & bool(is_cut)))


def items_of(objects: list[Object], scene: Scene, detail: Detail) -> Iterator[Item]:
    for obj in objects:
        if curves.kind_of(obj):
            yield item_of(Building(obj.name, "setting", paved_or_filled(obj, scene), {}), detail)
        elif (pose := _pose(obj, scene)) is not None:
            yield _as_shown(obj, _building(obj, scene), detail, pose)


def shown_objects(context: Context, *, selected_only: bool) -> list[Object]:
    context.view_layer.update()
    return [
        obj
        for obj in sorted(context.view_layer.objects, key=lambda obj: obj.name)
        if obj.visible_get()
        and (obj.select_get() or not selected_only)
        and (
            records.is_house(obj)
            or archways.is_archway(obj)
            or _is_setting(obj)
            or curves.kind_of(obj) in ("road", "water")
        )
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
