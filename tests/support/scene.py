"""Looking at a Blender scene as a renderer would."""

import bpy
import numpy as np

from huizhou_addon.blender.common import compat, library
from huizhou_addon.blender.scene import sites


def houses():
    return sorted(sites.house_objects(bpy.context.scene), key=lambda obj: obj.name)


def site():
    return sites.read_scene(bpy.context.scene).site


def add(sketch):
    return sites.add_site(bpy.context.scene, sketch)


def select(*objects):
    sites.select_only(bpy.context, list(objects))


def add_house(preset="e"):
    bpy.ops.huizhou.add_house(preset=preset)
    return bpy.context.object


def set_input(obj, name, value):
    compat.set_input(library.our_modifier(obj), name, value)


def _points(mesh):
    points = np.empty((len(mesh.vertices), 3), np.float32)
    mesh.vertices.foreach_get("co", points.ravel())
    return points


def evaluated(obj):
    """Its evaluated vertices in its own space, and each instance's mesh name and matrix."""
    points, instances = [np.zeros((0, 3))], []
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        owner = (instance.parent if instance.is_instance else instance.object).original
        if owner == obj and instance.object.type == "MESH":
            if instance.object.original == obj:
                points.append(_points(instance.object.data))
            else:
                instances.append((instance.object.data.name, np.array(instance.matrix_world)))
    return np.concatenate(points), instances


def snapshot():
    """All that an operator might change."""
    bpy.context.view_layer.update()
    found = {"world": getattr(bpy.context.scene.world, "name", None), "site": bpy.context.scene.huizhou.record}
    for obj in bpy.context.scene.objects:
        is_mesh = obj.type == "MESH"
        content = (
            (obj.data.name, obj.data.huizhou_house.record, obj.data.huizhou_pailou.record, _points(obj.data).tobytes())
            if is_mesh
            else ()
        )
        found[obj.name] = (np.array(obj.matrix_world).tobytes(), obj.hide_render, *content)
    return found


def render(path, size=(48, 32)):
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.cycles.samples, scene.cycles.use_denoising, scene.render.filepath = 4, False, str(path)
    bpy.ops.render.render(write_still=True)
    return np.array(bpy.data.images.load(str(path)).pixels).reshape(size[1], size[0], 4)[..., :3]
