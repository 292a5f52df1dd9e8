"""Add things to Blender, each with the step that takes it away again."""

from collections.abc import Callable
from contextlib import ExitStack

import bpy
from bpy.types import Context, Menu


class Hooks(ExitStack):
    def add_class(self, cls: type) -> None:
        bpy.utils.register_class(cls)
        self.callback(bpy.utils.unregister_class, cls)

    def add_property(self, owner: type, name: str, definition: object) -> None:
        setattr(owner, name, definition)
        self.callback(delattr, owner, name)

    def add_pointer(self, owner: type, name: str, group: type) -> None:
        self.add_property(owner, name, bpy.props.PointerProperty(type=group))

    def add_handler(self, event: str, handler: Callable[..., None]) -> None:
        getattr(bpy.app.handlers, event).append(handler)
        self.callback(getattr(bpy.app.handlers, event).remove, handler)

    def add_entry(self, menu: type[Menu], draw: Callable[[Menu, Context], None]) -> None:
        """To the end of a menu or panel."""
        menu.append(draw)
        self.callback(menu.remove, draw)
