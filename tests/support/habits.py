"""Small things to try Blender's tools on, and what the eye would see of them."""

from pathlib import Path

import bpy
import numpy as np

from huizhou_addon import Area, House, Road, Site
from support import scene as look

RELEASED = Path(__file__).parent.parent / "fixtures" / "release_0.1.0" / "town.blend"
PROBE = np.array([0.2, 0.3, 0.5, 1.0])  # a point in each kit part, which shows its turn and size
ELL = ((0, 0), (10, 0), (10, 5), (5, 5), (5, 9), (0, 9))
POND = ((30, 30), (40, 30), (40, 38), (30, 36))


def add(kind):
    ops = bpy.ops.huizhou
    if kind == "house":
        return look.add_house("a")
    if kind == "exterior":
        ops.add_exterior(seed=1)
    elif kind == "archway":
        ops.add_pailou(code="2-1-1")
    elif kind == "sketch":
        look.select(*look.add(Site((House("sketch", 0, 0, 10, 9, outline=ELL),))))
    else:
        road, pond = Road("road", ((-30, -20), (0, -20), (30, -14)), 2.5), Area("pond", POND)
        look.add(Site(roads=(road,)) if kind == "road" else Site(water=(pond,)))
        look.select(bpy.data.objects[kind])
    return bpy.context.object


def edit(obj):
    """A rebuild that gives the same shape."""
    look.select(obj)
    if obj.data.huizhou_pailou.format_version:
        obj.data.huizhou_pailou.height = obj.data.huizhou_pailou.height
    else:
        bpy.ops.huizhou.rebuild()


def seen(obj):
    """Its points in the world, and one for each kit part."""
    points, instances = look.evaluated(obj)
    world = np.array(obj.matrix_world)
    probes = np.array([(matrix @ PROBE)[:3] for _, matrix in instances]).reshape(-1, 3)
    return np.concatenate([points @ world[:3, :3].T + world[:3, 3], probes])


def box(points):
    return np.array([points.min(axis=0), points.max(axis=0)])


def triangles(obj):
    """With those of its instances."""
    return sum(
        len(each.object.data.loops) - 2 * len(each.object.data.polygons)
        for each in bpy.context.evaluated_depsgraph_get().object_instances
        if (each.parent if each.is_instance else each.object).original == obj and each.object.type == "MESH"
    )


def plan():
    site = look.site()
    buildings = [
        (each.x, each.y, each.width, getattr(each, "depth", 0), np.cos(each.heading), np.sin(each.heading))
        for each in (*site.houses, *site.archways)
    ]
    lines = [*(road.points for road in site.roads), *(area.outline for area in site.water)]
    return np.concatenate([np.ravel(each) for each in (buildings, *lines, [road.width for road in site.roads])])
