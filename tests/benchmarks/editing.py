"""Moving one road of a filled town, against filling it, in a scene and with evaluation included."""

import statistics
import time
from dataclasses import replace

from .measuring import apart, row, table, target

MOVE_M = 7.0
COPIES = (5, 2)
PITCH_M = (420.0, 240.0)


def _copies(site, columns, rows):
    """The same plan so many times over, each with its own names."""

    def shifted(item, copy):
        dx, dy = PITCH_M[0] * (copy % columns), PITCH_M[1] * (copy // columns)
        line = "points" if hasattr(item, "points") else "outline"
        moved = tuple((x + dx, y + dy) for x, y in getattr(item, line))
        return replace(item, id=f"{item.id} {copy}" if copy else item.id, **{line: moved})

    groups = {name: getattr(site, name) for name in ("roads", "water", "boundaries")}
    return replace(
        site, **{name: tuple(shifted(i, k) for k in range(columns * rows) for i in own) for name, own in groups.items()}
    )


def _moves(columns, rows):
    """In processor seconds: the fill, and moving each road square to its length; then the same with a landscape."""
    import bpy
    from mathutils import Vector

    import huizhou_addon
    from huizhou_addon.blender.scene import sites
    from huizhou_addon.blender.town import watcher
    from huizhou_addon.resources import EXAMPLE_TOWN

    def seconds(work):
        started = time.process_time()
        work()
        bpy.context.evaluated_depsgraph_get()
        return time.process_time() - started

    bpy.ops.wm.read_factory_settings(use_empty=True)
    huizhou_addon.register()
    scene, plan = bpy.context.scene, huizhou_addon.read_site(EXAMPLE_TOWN)
    sites.add_site(scene, _copies(plan, columns, rows))

    def moves(metres):
        for road in plan.roads:
            along = Vector(road.points[-1]) - Vector(road.points[0])
            scene.objects[road.id].location.xy += along.orthogonal().normalized() * metres
            yield seconds(lambda: watcher.follow(scene))

    filling, count = seconds(bpy.ops.huizhou.fill_town), len(sites.house_objects(scene))
    bare = filling, list(moves(MOVE_M))
    return count, bare, (filling + seconds(bpy.ops.huizhou.add_landscape), list(moves(-MOVE_M)))


def editing():
    table("Figure", "Measured", "Target", "")
    (count, *small), names = apart(_moves, 1, 1), ("with no landscape", "with its landscape")
    for name, (filling, moves) in zip(names, small, strict=True):
        row(f"Filling the example town, {count} houses, {name}", f"{filling:.1f} s", "", "")
        row(f"Moving each of its roads {MOVE_M:g} m", ", ".join(f"{each:.1f}" for each in moves) + " s", "", "")
        target(f"The median move against the fill, {name}", statistics.median(moves) / filling, "×", most=0.2)
    count, *large = apart(_moves, *COPIES)
    for name, (_, few), (_, many) in zip(names, small, large, strict=True):
        ratio = statistics.median(many) / statistics.median(few)
        target(f"The same moves among {count:,} houses, {name}", ratio, "×", most=2)
