"""The roles and the parts, in a user's words."""

import re
from typing import Any

from ...geometry.assembly import Role
from ..common.translation import label_of, say
from ..scene.own_parts import FAR, part_names

ROLE_LABELS = {
    Role.LIME: "Lime Wash",
    Role.TILE: "Roof Tiles",
    Role.BRICK: "Grey Brick",
    Role.STONE: "Granite",
    Role.TIMBER: "Woodwork",
    Role.DOOR: "Door Leaves",
    Role.SHOP: "Shop Fronts",
    Role.INK: "Ink Lines",
    Role.METAL: "Metalwork",
    Role.LANTERN: "Lantern Paper",
    Role.PLASTER: "Mouldings",
    Role.PAVING: "Floor Paving",
    Role.CARVED: "Carvings",
    Role.PAINTED: "Painted Beams",
    Role.FLAGSTONE: "Lane Slabs",
    Role.WARE: "Household Things",
}
PART_LABELS = {"eave": "Eave Tiles"}

Items = list[tuple[str, str, str]]
_shown: dict[str, Items] = {}  # Blender needs the texts of a menu to be kept for it


def role_label(role: Role) -> str:
    return say(ROLE_LABELS.get(role) or label_of(role.name.lower()))


def part_label(name: str) -> str:
    """A part that comes in sizes has its rows, or its rows and courses, after its name."""
    stem, size = re.fullmatch(r"(.+?)(?:_(\d+(?:x\d+)?))?", name.removeprefix(FAR)).groups()  # type: ignore[union-attr]
    words = f"{say(PART_LABELS.get(stem) or label_of(stem))} {(size or '').replace('x', '×')}".strip()
    return f"{words} ({say('Far')})" if name.startswith(FAR) else words


def _kept(key: str, items: Items) -> Items:
    if _shown.get(key) != items:
        _shown[key] = items
    return _shown[key]


def role_items(_operator: Any, _context: Any) -> Items:
    return _kept("roles", [(role.name.lower(), role_label(role), "") for role in Role])


def part_items(_operator: Any, _context: Any) -> Items:
    return _kept("parts", [(name, part_label(name), "") for name in part_names()])
