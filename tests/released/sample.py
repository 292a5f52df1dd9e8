"""A small town with one of everything that a .blend stores, made and saved through the operators."""

import tempfile
from collections import Counter
from pathlib import Path

import bpy

from huizhou_addon import Area, House, Road, Site, write_site

from . import records

EDITED, EXTERIOR, ARCHWAY = "汪宅", "Newer House", "Pailou"
SKETCH = Site(
    houses=(House(EDITED, -9, 7, 8, 7, extra={"built": 1787}), House(EXTERIOR, 9, 7.5, 10, 8)),
    roads=(Road("street", ((-20, 0), (0, 0.4), (20, 0)), 3.5), Road("lane", ((0, -24), (0, 0.4)), 2.4)),
    water=(Area("canal", ((-20, -20), (20, -20), (20, -16), (-20, -16))),),
    boundaries=(Area("edge", ((-16, -15), (16, -15), (16, 13), (-16, 13))),),
)


def select(name):
    layer = bpy.context.view_layer
    for obj in layer.objects:
        obj.select_set(obj.name == name)
    layer.objects.active = layer.objects[name]
    return layer.objects.active


def shown():
    """For each object, how many faces and how many kit parts its modifier gives."""
    faces, parts = Counter(), Counter()
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        owner = (instance.parent if instance.is_instance else instance.object).original
        if instance.object.type == "MESH" and instance.object.original == owner:
            faces[owner.name] += len(instance.object.data.polygons)
        elif instance.is_instance:
            parts[owner.name] += 1
    return {name: [faces[name], parts[name]] for name in sorted(bpy.context.scene.objects.keys())}


def _build(scene):
    ops = bpy.ops.huizhou
    with tempfile.TemporaryDirectory() as folder:
        write_site(SKETCH, Path(folder, "sketch.geojson"))
        ops.import_site(filepath=str(Path(folder, "sketch.geojson")))
    scene.huizhou.backend, scene.huizhou.light = "cpu", "dusk"
    scene.huizhou_layout.preset, scene.huizhou_exteriors.finish = "tight_village", "huizhou"
    scene.huizhou_town.density = 0.3
    ops.fill_town(seed=3)
    house = select(EDITED).data.huizhou_house
    house.floors, house.matou_level, house.age, house.locked = 2, 4, 0.9, True
    house.pin_floors = house.pin_matou_level = True
    select(EXTERIOR)
    ops.replace_with_exterior()
    scene.cursor.location = (18, 0, 0)
    ops.add_pailou(code="2-1-3")
    select(ARCHWAY).data.huizhou_pailou.inscription = "徽州"
    ops.update_setting()
    scene.huizhou_town.city_name = "西递"


def save(folder):
    """The .blend, the town's XML, and the site file and counts by which to tell that they open whole."""
    import zstandard  # it comes with bpy

    _build(bpy.context.scene)
    bpy.ops.huizhou.export_town(filepath=str(folder / "town.xml"))
    bpy.ops.huizhou.export_site(filepath=str(folder / "site.geojson"))
    records.write(shown(), folder / "objects.json")
    blend = folder / "town.blend"
    bpy.ops.wm.save_as_mainfile(filepath=str(blend), compress=False, copy=True)
    # Blender's own compression is the same kind, but so light that the file would be twice the size.
    blend.write_bytes(zstandard.compress(blend.read_bytes(), level=19))
