"""Change one parameter of a house by name, as the panel, scripts and the command line all do."""

import math
from dataclasses import replace

from ..errors import InputError
from ..site.features import FEATURES, MATOU, SIDES, Value
from ..site.model import House, naming
from ..site.outlines import area_of, has_sides, pose_and_shape, side_of_edge
from ..site.rings import as_ring
from ..style.network import FOOTPRINT, VALUES, footprint_classes
from .assembly import GRAMMAR, check_known_parts

USUAL_AREAS_M2 = {"small": 42.0, "medium": 100.0, "large": 220.0}


def footprint_of(house: House) -> str:
    return str(VALUES[FOOTPRINT][int(footprint_classes(area_of(house)))])


def fitted(house: House, width: float, depth: float) -> House:
    """As near to a size as the house's template allows."""
    template = GRAMMAR.templates.get(house.template)
    if template is not None:
        width = min(max(width, template.widths[0]), template.widths[1])
        depth = min(max(depth, template.depths[0]), template.depths[1])
    return replace(house, width=width, depth=depth)


def with_pin(house: House, name: str, is_pinned: bool) -> House:
    others = tuple(pin for pin in house.pinned if pin != name)
    if not is_pinned:
        return replace(house, pinned=others)
    missing = {name: FEATURES[name].default} if name in FEATURES else {}
    return replace(house, features={**missing, **house.features}, pinned=(*others, name))


def _with_feature(house: House, name: str, value: Value) -> House:
    """A Matou level and any other gable exclude each other, so the later choice unpins the earlier."""
    features = {**house.features, name: value}
    rival = {"matou_level": "gable", "gable": "matou_level"}.get(name) if features.get("gable") != MATOU else None
    return replace(house, features=features, pinned=(*(pin for pin in house.pinned if pin not in (name, rival)), name))


def without_override(house: House, name: str) -> House:
    return replace(house, overrides={key: value for key, value in house.overrides.items() if key != name})


def _choice(name: str, value: object, options: list[str]) -> str:
    text = str(value).strip().lower()
    if text not in options:
        raise InputError(f"{name} is {value!r}; it must be one of {', '.join(options)}")
    return text


def _metres(name: str, value: object) -> float:
    try:
        return round(float(str(value)), 5)
    except ValueError:
        raise InputError(f"{name} is {value!r}; it must be a number") from None


def _with_outline(house: House, corners: object) -> House:
    """From text such as `0,0 14,0 14,7 0,12`, in metres in the house's own frame. Its middle stays where it is."""
    try:
        ring = as_ring(corner.split(",") for corner in str(corners).split())
    except InputError:
        raise InputError(f"outline is {corners!r}; it must be corners in metres, such as '0,0 12,0 12,9 0,6'") from None
    shape = pose_and_shape(ring, heading=0.0)
    kept = replace(with_pin(house, "door_edge", False), door_edge=None)
    return replace(kept, **{name: shape[name] for name in ("width", "depth", "outline", "courts")})


def _with_door_on(house: House, edge: object) -> House:
    count, text = len(house.outline or SIDES), str(edge).strip()
    if not text.isdecimal() or int(text) >= count:
        raise InputError(f"door_edge is {edge!r}; it must be a whole number from 0 to {count - 1}")
    features = {**house.features, "door_side": side_of_edge(house, int(text))}
    moved = replace(house, features=features, door_edge=None if has_sides(house) else int(text))
    return with_pin(moved, "door_side", True)


def edited(house: House, name: str, value: object) -> House:
    """A feature is pinned by being set, and a rule overridden. A value out of range is refused with the range."""
    with naming(f"house {house.id!r}"):
        if name == "outline":
            return _with_outline(house, value)
        if name == "door_edge":
            return _with_door_on(house, value)
        if name == "door_side" and house.door_edge is not None:
            house = replace(with_pin(house, "door_edge", False), door_edge=None)
        if name in FEATURES:
            return _with_feature(house, name, FEATURES[name].parse(value))
        if name in GRAMMAR.rules:
            return replace(house, overrides={**house.overrides, name: GRAMMAR.rules[name].parse(value)})
        if name == "template":
            return fitted(
                replace(house, template=_choice(name, value, list(GRAMMAR.templates))), house.width, house.depth
            )
        if name == FOOTPRINT:
            wanted = _choice(name, value, list(USUAL_AREAS_M2))
            scale = 1 if wanted == footprint_of(house) else math.sqrt(USUAL_AREAS_M2[wanted] / area_of(house))
            return fitted(house, round(house.width * scale, 2), round(house.depth * scale, 2))
        if name not in ("width", "depth", "seed", "locked", "family"):
            raise InputError(f"there is no parameter {name!r}")
        if name in ("width", "depth"):
            value = _metres(name, value)
    if name == "family":
        return with_pin(replace(house, family=str(value) or None), name, bool(str(value)))
    if name == "seed" and isinstance(value, str) and value.strip().isdecimal():
        value = int(value)
    changed = replace(house, **{name: bool(value) if name == "locked" else value})  # type: ignore[arg-type]
    check_known_parts(changed)
    return changed
