"""Change, add, delete and reset one element of the setting, as the tool and scripts do."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import shapely

from ...errors import InputError
from ...geometry.assembly import Element
from ...site.element_edits import DELETED, SETTING_EDITS, SETTING_FIELDS, Edit, Edits, is_added, parsed_edit, sort_of
from ...site.model import Site, naming
from ...ties import settled
from . import placed, setting_of
from .edits import SIZES, crossing_of, element_from
from .kinds import BRIDGE, WALLS, usual_size
from .surroundings import Heights, Surroundings

DECIMALS = 3
TRIAL_TURN = 5  # degrees
HELD = "it is as near to that size as it can be built"
# What follows from the banks or from the mason, and so cannot be set.
FIXED = {BRIDGE: ("lift", "length", "height"), **dict.fromkeys(WALLS, ("lift", "width"))}


def surroundings_of(site: Site, heights: Heights | None) -> Surroundings:
    """Enough for an edit, which may stand beyond the town's limits."""
    return Surroundings(site, heights, {}, shapely.Polygon())


def elements_in(site: Site) -> dict[str, Element]:
    """By building the whole setting, on level ground."""
    return {p.element.key: p.element for _, part in setting_of(site) for p in part.pieces if p.element}


def values_of(element: Element, ground: float) -> dict[str, float | str]:
    x, y, z = element.foot
    numbers = {"x": x, "y": y, "lift": z - ground, "heading": math.degrees(math.remainder(element.heading, math.tau))}
    numbers |= {name: SETTING_FIELDS[name].clamped(size) for name, size in zip(SIZES, element.size, strict=True)}
    own = {name: round(n, DECIMALS) + 0.0 for name, n in numbers.items() if name not in FIXED.get(element.sort, ())}
    return {"kind": element.kind, **own}


def _first_edit(element: Element, around: Surroundings) -> Edit:
    """All that it takes to build it again."""
    values = values_of(element, float(around.heights([element.foot[:2]])[0]))
    written = {name: text for name in ("words", "font") if (text := getattr(element, name, ""))}
    return {**values, **written, "was_x": values["x"], "was_y": values["y"]}


def _of_another_kind(sort: str, edit: Edit, kind: str) -> Edit:
    """A tree or a plant keeps its height, and a prop takes its usual size."""
    if sort in FIXED:
        return edit
    usual = usual_size(kind)
    scale = 1.0 if sort == placed.PROP else float(edit.get("height", usual[2])) / usual[2]
    kept = {name: value for name, value in edit.items() if name not in ("words", "font")}
    return kept | {name: round(size * scale, DECIMALS) for name, size in zip(SIZES, usual, strict=True)}


def _shortest_way(key: str, edit: Edit, around: Surroundings) -> float:
    """The heading at which a new bridge crosses the least water."""
    spans = {}
    for heading in range(0, 180, TRIAL_TURN):
        with suppress(InputError):
            crossing = crossing_of(element_from(key, {**edit, "heading": heading}, around), around)
            spans[float(heading)] = settled(math.dist(crossing.start, crossing.end))
    return min(spans, key=spans.__getitem__, default=0.0)


def changed_edit(
    key: str, values: Mapping[str, object], now: Element | None, edits: Edits, around: Surroundings
) -> tuple[Edit | None, str]:
    """The element's edit with these values over it, or none if it needs none; and the cause, if it was held back.

    `now` is the element as the setting has it.
    """
    sort = sort_of(key)
    given = parsed_edit(key, values, {n: f for n, f in SETTING_FIELDS.items() if n not in FIXED.get(sort, ())})
    with naming(f"element {key!r}"):
        if now is None and key not in edits and not is_added(key):
            raise InputError("the setting has no such element")
        edit = {**edits[key]} if key in edits else {} if now is None else {**_first_edit(now, around)}
        edit.pop(DELETED, None)
        if sort == BRIDGE and "heading" not in edit | given:
            given["heading"] = _shortest_way(key, given, around)
        if given.pop(DELETED, False):
            return None if is_added(key) else edit | {DELETED: True}, ""
        element = element_from(key, edit | given, around)
        if edit and given.get("kind", edit.get("kind")) != edit.get("kind"):
            edit = {**_of_another_kind(sort, edit, element.kind)}
            element = element_from(key, edit | given, around)
    sizes = {name: size for name, size in zip(SIZES, element.size, strict=True) if name not in FIXED.get(sort, ())}
    is_held = any(name in given and given[name] != size for name, size in sizes.items())
    return edit | given | {"kind": element.kind} | sizes, HELD * is_held


def with_edit(site: Site, key: str, edit: Edit | None) -> Site:
    """With none, the element is as the setting makes it."""
    edits = {name: each for name, each in site.setting_edits.items() if name != key}
    extra = {name: member for name, member in site.extra.items() if name != SETTING_EDITS}
    edits |= {} if edit is None else {key: edit}
    changed = replace(site, extra=extra | ({SETTING_EDITS: edits} if edits else {}))
    return replace(changed, extra={**extra, SETTING_EDITS: changed.setting_edits}) if edits else changed
