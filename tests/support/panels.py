"""Draw our panels without a window, and note what each would show."""

from dataclasses import dataclass
from types import SimpleNamespace

import bpy

from huizhou_addon.blender import registration


@dataclass
class Item:
    kind: str  # heading, label, field, button or icon
    label: str
    tooltip: str | None  # None for a heading or a label
    inside: tuple[str, ...]  # the headings over it
    name: str = ""
    choices: tuple[str, ...] = ()
    options: SimpleNamespace | None = None


def _operator(name):
    module, function = name.split(".")
    return getattr(getattr(bpy.ops, module), function).get_rna_type()


def _custom_tooltip(owner, key):
    if isinstance(owner, bpy.types.NodesModifier):
        return next(item.description for item in owner.node_group.interface.items_tree if item.identifier == key)
    return owner.id_properties_ui(key).as_dict().get("description", "")


class Layout:
    """Enough of a UILayout. A label in a split names the fields beside it."""

    def __init__(self, items, inside, *, unfolds, beside=None):
        self._items, self._inside, self._unfolds, self._beside = items, inside, unfolds, beside

    def _within(self, *_, **__):
        return Layout(self._items, self._inside, unfolds=self._unfolds, beside=self._beside)

    row = column = box = _within

    def split(self, **_):
        return Layout(self._items, self._inside, unfolds=self._unfolds, beside=[])

    def panel(self, _key, default_closed=False):
        body = self._within()

        def label(text, **_):
            self._add("heading", text, None)
            body._inside = (*self._inside, text)

        return SimpleNamespace(label=label), body if self._unfolds or not default_closed else None

    def _add(self, kind, label, tooltip, **more):
        self._items.append(Item(kind, label, tooltip, self._inside, **more))

    def label(self, text="", **_):
        self._add("label", text, None)
        if self._beside is not None:
            self._beside.append(text)

    def prop(self, owner, name, text=None, icon=None, **_):
        if name.startswith('["'):
            self._add("field", text or "".join(self._beside or ()), _custom_tooltip(owner, name[2:-2]), name=name)
            return
        about = owner.bl_rna.properties[name]
        label = (about.name if text is None else text) or "".join(self._beside or ())
        choices = tuple(item.name for item in getattr(about, "enum_items", ()))
        self._add("icon" if icon else "field", label, about.description, name=name, choices=choices)

    def operator(self, name, text=None, **_):
        about, options = _operator(name), SimpleNamespace()
        self._add("button", about.name if text is None else text, about.description, name=name, options=options)
        return options

    def operator_menu_enum(self, name, _option, **more):
        return self.operator(name, **more)

    def menu(self, name, text=None, **_):
        menu = getattr(bpy.types, name)
        tooltip = getattr(menu, "bl_description", menu.__doc__)
        self._add("button", menu.bl_label if text is None else text, tooltip, name=name)

    def template_icon(self, *_, **__):
        self._add("picture", "", None)

    def _ignored(self, *_, **__):
        pass

    separator = progress = prop_decorator = template_icon_view = _ignored


def drawn(cls, inside=(), *, unfolds=True):
    """What one panel or menu shows."""
    items = []
    shown = SimpleNamespace(**{name: getattr(cls, name) for name in ("bl_label", "is_brief") if hasattr(cls, name)})
    shown.layout = Layout(items, inside, unfolds=unfolds)
    cls.draw(shown, bpy.context)
    return items


def panels(space, *, unfolds=True, parent="", inside=()):
    """All that an editor shows of ours, from top to bottom."""
    ours = [cls for cls in registration._classes() if issubclass(cls, bpy.types.Panel) and cls.bl_space_type == space]
    items = []
    for cls in sorted(ours, key=lambda cls: getattr(cls, "bl_order", 0)):
        if getattr(cls, "bl_parent_id", "") == parent and (not hasattr(cls, "poll") or cls.poll(bpy.context)):
            options, within = getattr(cls, "bl_options", ()), (*inside, cls.bl_label)
            if "HIDE_HEADER" not in options:
                items.append(Item("heading", cls.bl_label, None, inside))
            if unfolds or "DEFAULT_CLOSED" not in options:
                items += drawn(cls, within, unfolds=unfolds)
                items += panels(space, unfolds=unfolds, parent=cls.bl_idname, inside=within)
    return items
