"""A user's hands. Each action is a generator that yields while the window catches up."""

import importlib
import time

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Euler, Vector

PROBE_STEP = 9
SIDE_BY_SIDE = {
    "draw_boundary": 0.25,
    "draw_water": 0.7,
    "draw_house": 0.3,
    "reshape_house": 0.75,
    "draw_road": 0.3,
    "set_up_render": 0.25,
}


class User:
    def __init__(self, folder, name):
        self._folder, self._name, self.at = folder, name, (400, 400)

    @property
    def window(self):
        return bpy.context.window_manager.windows[0]

    def area(self, kind="VIEW_3D"):
        return next(area for area in self.window.screen.areas if area.type == kind)

    def region(self, kind="WINDOW", area="VIEW_3D"):
        return next(region for region in self.area(area).regions if region.type == kind)

    def in_view(self):
        return bpy.context.temp_override(window=self.window, area=self.area(), region=self.region())

    def addon(self, module):
        return importlib.import_module(f"bl_ext.user_default.huizhou.{module}")

    def site(self):
        return self.addon("blender.scene.sites").read_scene(self.window.scene).site

    def look(self, at=(0, 0, 0), distance=70, tilt=0.0, turn=0.0):
        view = self.area().spaces.active.region_3d
        view.view_location, view.view_distance, view.view_rotation = (
            at,
            distance,
            Euler((tilt, 0, turn)).to_quaternion(),
        )
        view.view_perspective = "PERSP" if 0 < tilt < 1.5 else "ORTHO"
        yield 0.3

    def pixel(self, x, y, z=0):
        region = self.region()
        found = location_3d_to_region_2d(region, region.data, Vector((x, y, z)))
        return round(region.x + found.x), round(region.y + found.y)

    def _event(self, kind, value, **more):
        self.window.event_simulate(kind, value, x=self.at[0], y=self.at[1], **more)
        # Blender handles one simulated event a frame, and adds events of its own.
        for _ in range(3):
            yield

    def move(self, pixel, kind="MOUSEMOVE"):
        self.at = pixel
        yield from self._event(kind, "NOTHING")

    def key(self, kind, **more):
        yield from self._event(kind, "PRESS", **more)
        more.pop("unicode", None)
        yield from self._event(kind, "RELEASE", **more)
        if more.get("ctrl"):
            # Otherwise the next drag begins with Ctrl still held.
            yield from self.key("LEFT_CTRL")

    def click(self, pixel, **more):
        yield from self.move(pixel)
        yield from self.key("LEFTMOUSE", **more)

    def drag(self, *pixels, shot=None, kind="MOUSEMOVE", **keys):
        yield from self.move(pixels[0])
        yield from self._event("LEFTMOUSE", "PRESS")
        for pixel in pixels[1:-1]:
            yield from self.move(pixel, kind)
        yield from self.move(pixels[-1])
        if shot:
            yield from self.shot(shot)
        yield from self._event("LEFTMOUSE", "RELEASE", **keys)
        if keys:
            yield from self.key("LEFT_SHIFT")
        yield 0.1

    def wait(self, condition, seconds=90):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "waited in vain"
            yield

    def is_idle(self):
        return not [operator for operator in self.window.modal_operators if operator.bl_idname.startswith("HUIZHOU")]

    def shot(self, name):
        yield 0.7
        yield
        request = self._folder / f"{self._name}_{name}.shot"
        request.touch()
        yield from self.wait(lambda: not request.exists())

    def _under_mouse(self, area, region):
        """The Python command or data path of the button under the mouse."""
        bpy.context.window_manager.clipboard = ""
        with bpy.context.temp_override(window=self.window, area=self.area(area), region=region):
            for copy in (bpy.ops.ui.copy_python_command_button, bpy.ops.ui.copy_data_path_button):
                if copy.poll():
                    copy()
        return bpy.context.window_manager.clipboard

    def find(self, name, area="VIEW_3D", kind="UI", across=0.5, below=25):
        """Run the mouse down a panel until it is over the button, as an eye would."""
        region = self.region(kind, area)
        known = self.__dict__.setdefault("_found", {}).get((name, area))
        for y in [*([known] if known else []), *range(region.y + region.height - below, region.y, -2 * PROBE_STEP)]:
            yield from self.move((region.x + round(region.width * across), y))
            if name in self._under_mouse(area, region):
                # Not on its very edge.
                yield from self.move((self.at[0], y + 5))
                if name not in self._under_mouse(area, region):
                    yield from self.move((self.at[0], y - 5))
                self._found[name, area] = y
                return
        raise AssertionError(f"no button for {name}")

    def press(self, operator):
        yield from self.find(f"huizhou.{operator}(", across=SIDE_BY_SIDE.get(operator, 0.5))
        yield from self.key("LEFTMOUSE")

    def unfold(self, *names):
        """Blender remembers a panel by its id, so each comes back under a new one. Give a parent before its child."""
        classes, parent = self.addon("blender.registration")._classes(), None
        panels = [next(cls for cls in classes if getattr(cls, "bl_idname", "") == name) for name in names]
        for panel in reversed(panels):
            bpy.utils.unregister_class(panel)
        for panel in panels:
            panel.bl_idname, panel.bl_options = f"{panel.bl_idname}_open", set()
            panel.bl_parent_id, parent = parent or getattr(panel, "bl_parent_id", ""), panel.bl_idname
            bpy.utils.register_class(panel)
        yield 0.5

    def sidebar_fits(self):
        """Then it cannot be scrolled."""
        region = self.region("UI")
        before = region.view2d.region_to_view(0, 0)
        with bpy.context.temp_override(window=self.window, area=self.area(), region=region):
            bpy.ops.view2d.scroll_down()
        return region.view2d.region_to_view(0, 0) == before

    def open_tab(self):
        yield from self.move(self.pixel(0, 0))
        yield from self.key("N")
        yield 0.5
        sidebar = self.region("UI")
        for y in range(sidebar.y + sidebar.height - 100, sidebar.y, -20):
            yield from self.click((sidebar.x + sidebar.width - 10, y))
            if sidebar.active_panel_category == "Huizhou":
                return
        raise AssertionError("no Huizhou tab")

    def clear_scene(self):
        yield from self.move(self.pixel(0, 0))
        yield from self.key("A")
        yield from self.key("DEL")
        assert not self.window.scene.objects
