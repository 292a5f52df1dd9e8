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
    """In processor seconds: the fill, and the move of each road square to its length, one after another."""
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
    filling, count, moves = seconds(bpy.ops.huizhou.fill_town), len(sites.house_objects(scene)), {}
    for road in plan.roads:
        along = Vector(road.points[-1]) - Vector(road.points[0])
        scene.objects[road.id].location.xy += along.orthogonal().normalized() * MOVE_M
        moves[road.id] = seconds(lambda: watcher.follow(scene))
    return filling, count, moves


def editing():
    table("Figure", "Measured", "Target", "")
    filling, count, moves = apart(_moves, 1, 1)
    usual = statistics.median(moves.values())
    row(f"Filling the example town, {count} houses", f"{filling:.1f} s", "", "")
    row(f"Moving each of its roads {MOVE_M:g} m", ", ".join(f"{each:.1f}" for each in moves.values()) + " s", "", "")
    target("The median move, against the fill", usual / filling, "×", most=0.2)
    _, count, moves = apart(_moves, *COPIES)
    target(f"The same moves among {count:,} houses", statistics.median(moves.values()) / usual, "×", most=2)
