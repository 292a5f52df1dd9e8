"""Add one finished building or archway, as the menus and the Asset Browser do. Places are in metres."""

from collections.abc import Sequence
from dataclasses import replace

import shapely
from bpy.types import Object, Scene

from ...house.presets import preset, usual_house
from ...pailou.clearance import clear_of_houses
from ...pailou.graph import Graph
from ...pailou.placement import across_road, with_graph
from ...site.model import Archway
from ...style.recommender import completed
from ..common import library
from ..meshes.arrays import per_point
from . import archways, houses, sites
from .style import network_of_scene
from .terrain import Terrain

FOOT_M = 2.5  # the pillars and their bases; eaves may reach over a house


def add_house(scene: Scene, name: str, place: Sequence[float], heading: float = 0.0) -> Object:
    """With no preset's `name`, a usual house."""
    key, (x, y, z) = houses.fresh_name(), place
    house = completed(preset(name).house(key) if name else usual_house(key), network_of_scene(scene))
    return houses.new_house(scene, replace(house, x=x, y=y, heading=heading), z)


def foot_of(obj: Object, unit: float) -> shapely.Polygon:
    points = per_point(obj.data, "position") / unit
    low = points[points[:, 2] < points[:, 2].min() + FOOT_M, :2]
    return shapely.box(*low.min(axis=0), *low.max(axis=0))


def add_archway(
    scene: Scene, name: str, graph: Graph, place: Sequence[float], heading: float = 0.0
) -> tuple[Object, bool]:
    """On a road, across it. Also returns whether it had to make way for a house."""
    (x, y, z), unit = place, library.units_per_metre(scene)
    site, archway = sites.with_guests(scene, sites.read_scene(scene).site), Archway(name, x, y, heading)
    archway = with_graph(archway, graph)
    asked = across_road(archway, site.roads) or archway
    obj = archways.new_archway(scene, asked, z)
    # A lone bracket set may well be meant for a house.
    stands = any(node.kind == "pillar" for node in graph.nodes.values())
    clear = clear_of_houses(asked, foot_of(obj, unit), site) if stands else asked
    if clear != asked:
        obj.location = (clear.x * unit, clear.y * unit, Terrain(scene).height(clear.x, clear.y) * unit)
        obj.rotation_euler.z = clear.heading
    return obj, clear != asked
