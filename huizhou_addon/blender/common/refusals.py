"""Show bad input from where no operator can report it, such as a property's setter or a handler."""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy

from ...errors import BackendError, InputError
from .translation import say

REFUSALS = (InputError, BackendError)


def show_refusal(message: str) -> None:
    if bpy.app.background:
        print(f"Huizhou: {message}")
        return

    def show() -> None:
        manager = bpy.context.window_manager
        with bpy.context.temp_override(window=manager.windows[0]):
            manager.popup_menu(
                lambda menu, _: menu.layout.label(text=say(message), translate=False), title="Huizhou", icon="ERROR"
            )

    bpy.app.timers.register(show)


@contextmanager
def refusal_shown() -> Iterator[None]:
    try:
        yield
    except REFUSALS as error:
        show_refusal(str(error))
