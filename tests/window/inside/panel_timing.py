"""For `make bench`: time our panels' own drawing, with 1,600 houses in the scene and a finished one active."""

import statistics
import time

import bpy


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    model, times = user.addon("site.model"), {}
    with user.in_view():
        houses = tuple(model.House(k, 30 + 12.0 * (k % 40), 30 + 12.0 * (k // 40), 9, 9) for k in range(1599))
        user.addon("blender.scene.sites").add_site(user.window.scene, model.Site(houses))
        bpy.ops.huizhou.add_house()
        for obj in user.window.scene.objects:
            obj.select_set(True)

    def with_clock(draw, name):
        def clocked(panel, context):
            started = time.perf_counter()
            draw(panel, context)
            times.setdefault(name, []).append(time.perf_counter() - started)

        return clocked

    panels = [
        cls for name in ("drawing", "village", "render", "house") for cls in user.addon(f"blender.{name}.panel").CLASSES
    ]
    panels = [panel for panel in panels if "DEFAULT_CLOSED" not in getattr(panel, "bl_options", ())]
    for panel in panels:
        panel.draw = with_clock(panel.draw, panel.bl_idname)
    for _ in range(15):
        user.region("UI").tag_redraw()
        user.area("PROPERTIES").tag_redraw()
        yield 0.05
    assert len(times) == len(panels)
    print("PANEL MS", 1000 * sum(map(statistics.median, times.values())))
