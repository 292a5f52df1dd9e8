"""Archway objects. As with a house, the mesh holds one record, and is rebuilt from it."""

import json
import math
import zlib
from dataclasses import replace
from functools import lru_cache

import bpy
from bpy.types import Mesh, Object, Scene
from mathutils import Matrix

from ...errors import InputError
from ...pailou.assembly import build_archway, collisions, surfaces_of
from ...pailou.graph import Graph, graph_from_json, graph_to_json
from ...pailou.placement import archway_graph, with_graph
from ...site.model import Archway, naming
from ..common import library, records
from ..meshes import frames
from . import houses

COLLECTION = "Archways"


def is_archway(obj: Object) -> bool:
    return obj is not None and obj.type == "MESH" and records.version_of(obj.data, "huizhou_pailou") > 0


@lru_cache(maxsize=64)
def _parse(record: str) -> Graph:
    return graph_from_json(json.loads(record))


def read_graph(mesh: Mesh) -> Graph:
    with naming(f"pailou {mesh.name!r}"):
        if mesh.huizhou_pailou.format_version > records.FORMAT_VERSION:
            raise InputError(records.NEWER_FILE)
        return _parse(mesh.huizhou_pailou.record)


def active_key(mesh: Mesh) -> int:
    graph, key = read_graph(mesh), mesh.huizhou_pailou.active
    return key if key in graph.nodes else graph.root


def store(mesh: Mesh, graph: Graph, scene: Scene) -> None:
    """Nothing changes unless the graph builds."""
    if mesh.is_editmode or not library.is_local(mesh):
        raise InputError("an archway cannot change in Edit Mode, or while it is linked from another file")
    surfaces = surfaces_of(graph)
    assembly, stored = build_archway(graph, surfaces), mesh.huizhou_pailou
    houses.write_building(mesh, assembly, scene, 0.37)
    stored.record, stored.format_version = json.dumps(graph_to_json(graph)), records.FORMAT_VERSION
    stored.collisions = json.dumps(collisions(graph, surfaces))
    houses.attach(houses.users_of(mesh))


def _fingerprint(graph: Graph) -> int:
    return zlib.crc32(json.dumps(graph_to_json(graph), sort_keys=True).encode())


def new_archway(scene: Scene, archway: Archway, z: float = 0.0) -> Object:
    graph, name, unit = archway_graph(archway), records.object_name(archway.id), library.units_per_metre(scene)
    obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    stated = {"width": archway.width, "of": _fingerprint(graph)}
    obj.data.huizhou_pailou.identity = json.dumps({"id": archway.id, "extra": dict(archway.extra), "stated": stated})
    store(obj.data, graph, scene)
    obj.location, obj.rotation_euler.z = (archway.x * unit, archway.y * unit, z * unit), archway.heading
    library.scene_collection(scene, COLLECTION).objects.link(obj)
    return obj


def placed_archway(obj: Object, unit: float, pose: Matrix | None = None) -> Archway:
    graph, world = read_graph(obj.data), frames.pose_of(obj) if pose is None else pose
    identity = json.loads(obj.data.huizhou_pailou.identity)
    if abs(world.median_scale - 1) > 1e-4:
        graph = replace(graph, height=round(graph.height * world.median_scale, 4))
    heading, stated = math.atan2(-world[0][1], world[1][1]), identity["stated"]
    archway = Archway(
        obj.name, world[0][3] / unit, world[1][3] / unit, heading, stated["width"], extra=identity["extra"]
    )
    # A file's preset and width describe the archway only until it is edited.
    if stated["of"] != _fingerprint(graph):
        return with_graph(archway, graph)
    return replace(archway, graph=graph_to_json(graph))
