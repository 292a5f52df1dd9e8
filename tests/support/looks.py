"""What a building's parts are made of, and the colour that Cycles gives a surface."""

import tempfile
from pathlib import Path

import bpy
import numpy as np

import huizhou_addon
from huizhou_addon.geometry.assembly import Role


def placed(obj):
    """Each mesh that it instances: its object's name, its matrix, and its materials."""
    return [
        (
            each.object.name,
            np.array(each.matrix_world),
            [s.material and s.material.original for s in each.object.material_slots],
        )
        for each in bpy.context.evaluated_depsgraph_get().object_instances
        if each.is_instance and each.parent.original == obj and each.object.type == "MESH"
    ]


def tile_materials(obj):
    bpy.context.view_layer.update()
    return {materials[Role.TILE] for name, _, materials in placed(obj) if " tiles_" in name}


def flat_material(name, colour):
    made = bpy.data.materials.new(name)
    if bpy.app.version < (5, 0):
        made.use_nodes = True
    next(node for node in made.node_tree.nodes if node.type == "BSDF_PRINCIPLED").inputs[0].default_value = (*colour, 1)
    return made


def rendered(scene, size):
    """The light in each pixel, bottom row first."""
    scene.render.engine, scene.render.image_settings.file_format = "CYCLES", "OPEN_EXR"
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.filter_width = 12, False, 0.1
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder, "a.exr"))
        bpy.ops.render.render(write_still=True)
        image = bpy.data.images.load(scene.render.filepath)
        return np.reshape(image.pixels[:], (size[1], size[0], 4))[..., :3]


def look_at(scene, location, rotation, span):
    """With parallel rays, under a white sky."""
    if scene.camera is None:
        scene.camera = bpy.data.objects.new("Eye", bpy.data.cameras.new("Eye"))
        scene.collection.objects.link(scene.camera)
        scene.world = bpy.data.worlds.new("White")
        if bpy.app.version < (5, 0):
            scene.world.use_nodes = True
        next(n for n in scene.world.node_tree.nodes if n.type == "BACKGROUND").inputs[0].default_value = (1, 1, 1, 1)
    scene.camera.location, scene.camera.rotation_euler = location, rotation
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", span


def without_the_add_on(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    huizhou_addon.unregister()
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return bpy.context.scene
