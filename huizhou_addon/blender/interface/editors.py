"""Open another editor under the 3D view, and set it up once Blender has drawn it."""

from collections.abc import Callable

import bpy
from bpy.types import Area, Context

WAIT_S = 0.1
MOST_TRIES = 100


def editor_below(context: Context, ui_type: str, share: float) -> Area | None:
    """One that is open already serves."""
    areas = list(context.screen.areas)
    editor = next((area for area in areas if area.ui_type == ui_type), None)
    view = next((area for area in areas if area.type == "VIEW_3D"), None)
    if editor is None and view is not None:
        with context.temp_override(area=view):
            bpy.ops.screen.area_split(direction="HORIZONTAL", factor=share)
        editor = next((area for area in context.screen.areas if area not in areas), None)
        if editor is not None:
            editor.ui_type = ui_type
    return editor


def when_ready(editor: Area, task: Callable[[Area], bool]) -> None:
    """Try the task in the editor's context until it returns true, or the editor is closed."""
    ui_type, tries = editor.ui_type, iter(range(MOST_TRIES))

    def attempt() -> float | None:
        window = next((each for each in bpy.context.window_manager.windows if editor in list(each.screen.areas)), None)
        if window is None or editor.ui_type != ui_type or next(tries, None) is None:
            return None
        region = next(region for region in editor.regions if region.type == "WINDOW")
        with bpy.context.temp_override(window=window, area=editor, region=region):
            is_done = task(editor)
        editor.tag_redraw()
        return None if is_done else WAIT_S

    bpy.app.timers.register(attempt, first_interval=WAIT_S)
