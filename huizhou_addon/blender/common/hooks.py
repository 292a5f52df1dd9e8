"""Add things to Blender, each with the step that takes it away again."""

from contextlib import ExitStack
from typing import Any

import bpy


class Hooks(ExitStack):
    def add_class(self, cls: Any) -> None:
        bpy.utils.register_class(cls)
        self.callback(bpy.utils.unregister_class, cls)

    def add_property(self, owner: Any, name: str, definition: Any) -> None:
        setattr(owner, name, definition)
        self.callback(delattr, owner, name)

    def add_pointer(self, owner: type, name: str, group: type) -> None:
        self.add_property(owner, name, bpy.props.PointerProperty(type=group))

    def add_handler(self, event: str, handler: Any) -> None:
        getattr(bpy.app.handlers, event).append(handler)
        self.callback(getattr(bpy.app.handlers, event).remove, handler)

    def add_entry(self, menu: Any, draw: Any) -> None:
        """To the end of a menu or panel."""
        menu.append(draw)
        self.callback(menu.remove, draw)
