"""Change, add, delete and reset one element of a house, as the tool, scripts and the command line all do."""

from collections.abc import Mapping
from dataclasses import replace

from ...errors import InputError
from ...site.element_edits import (
    DELETED,
    HOUSE_FIELDS,
    Edit,
    is_added,
    is_setting_key,
    next_key,
    parsed_edit,
    sort_of,
    wall_of,
)
from ...site.model import House, naming
from ...site.plots import LEAST_YARD_M, YARD_TEMPLATES
from ..assembly import GRAMMAR, fitting_of
from ..outlines.plot import divided
from ..parameters import Parameters
from ..yards import LEAST_SIDE_HOUSE_M
from .annexes import TOO_DEEP, list_cells
from .fitting import Fitting
from .lanterns import ON_BEAM
from .matou_walls import NEEDED
from .room import NO_ROOM

REFUSED = (NO_ROOM, NEEDED, TOO_DEEP, ON_BEAM)  # any other cause only moves or shrinks the element
NO_YARD = "only a rectangular house or townhouse has yards outside it"
NO_SIDE_HOUSE = "its back yard has no room for such a side house"
DECIMALS = 3
SURVEYS_KEPT = 64


_surveys: dict[str, Fitting] = {}  # by house: a drag, a redraw and an edit all ask of the same few
GRAMMAR.listeners.append(_surveys.clear)


def check_has_elements(house: House) -> None:
    with naming(f"house {house.id!r}"):
        if house.exterior is not None:
            raise InputError("a learned exterior has no elements to edit")
        if not house.is_finished:
            raise InputError("it is still a sketch; generate its features first")


def _surveyed(house: House) -> Fitting:
    fitting = fitting_of(house)
    if house.outline is not None:
        plot = divided(house, Parameters(house, GRAMMAR.rules), GRAMMAR.templates[house.template])
        list_cells(fitting, plot.cells if plot.hosts or not plot.ranges else [])  # a pavilion's garden is no annex
    return fitting


def survey(house: House) -> Fitting:
    """Its elements as they are built. The result is shared, and is only to be read."""
    check_has_elements(house)
    key = repr(house)
    _surveys[key] = _surveys.pop(key) if key in _surveys else _surveyed(house)
    if len(_surveys) > SURVEYS_KEPT:
        del _surveys[next(iter(_surveys))]
    return _surveys[key]


def rounded(values: Edit) -> dict[str, float | str]:
    return {name: round(value, DECIMALS) + 0.0 if isinstance(value, float) else value for name, value in values.items()}


def reset(house: House, key: str) -> House:
    """Without that edit. An element that the user added goes with it."""
    overrides = dict(house.overrides)
    if (was := house.edits.get(key, {}).get("was")) is not None:
        overrides = {**overrides, key: was} if was else {name: size for name, size in overrides.items() if name != key}
    return replace(house, overrides=overrides, edits={name: edit for name, edit in house.edits.items() if name != key})


def _with_yard(house: House, key: str, edit: Edit) -> tuple[House, str]:
    if house.outline is not None or house.template not in YARD_TEMPLATES:
        raise InputError(NO_YARD)
    least, most = LEAST_YARD_M if key.endswith("yard") else LEAST_SIDE_HOUSE_M, GRAMMAR.rules[key].limits[1]
    now = house.overrides.get(key, 0.0)
    size = 0.0 if edit.get(DELETED) else min(max(float(edit.get("size", now)), least), most)
    was = house.edits.get(key, {"was": now})
    changed = replace(house, overrides={**house.overrides, key: size}, edits={**house.edits, key: was})
    if size and key not in survey(changed).elements:
        raise InputError(NO_SIDE_HOUSE)
    is_held = bool(size) and size != edit.get("size", size)
    return changed, f"size is {edit.get('size')!r}; it must be {least:g} to {most:g} m" * is_held


def _check_known(fitting: Fitting, key: str) -> None:
    if is_added(key) and wall_of(key) not in fitting.sides:
        raise InputError(f"the house has no such wall, but only {', '.join(fitting.sides) or 'open sides'}")
    if not is_added(key) and key not in fitting.elements and key not in fitting.deleted:
        raise InputError(f"the house has no such element, but only {', '.join(fitting.elements)}")


def with_element(house: House, key: str, values: Mapping[str, object]) -> tuple[House, str]:
    """With these values over the element's edit; and the cause, if it could only come near them.

    What is stored is what is built, so that nothing jumps later, when there is more room.
    """
    check_has_elements(house)
    with naming(f"house {house.id!r}"):
        if is_setting_key(key):
            raise InputError(f"{key!r} is not an element that can stand here")
        edit = parsed_edit(key, values, HOUSE_FIELDS[sort_of(key)])
        with naming(f"element {key!r}"):
            if sort_of(key) == "yard":
                return _with_yard(house, key, edit)
            if edit.get(DELETED) and is_added(key):
                return reset(house, key), ""
            if key not in house.edits:
                _check_known(survey(house), key)
            whole = {**house.edits.get(key, {}), DELETED: False, **edit}
            fitting = survey(changed := replace(house, edits={**house.edits, key: whole}))
            if (cause := fitting.cause(key)) in REFUSED:
                raise InputError(cause)
            if key in fitting.elements and (lacking := edit.keys() - {DELETED, *fitting.elements[key].values}):
                raise InputError(f"it has no {min(lacking)!r}, but only {', '.join(fitting.elements[key].values)}")
    if cause and key in fitting.elements:
        built, fields = rounded(fitting.elements[key].values), HOUSE_FIELDS[sort_of(key)]
        met = {n: v if isinstance(v, str) else fields[n].clamped(v) for n, v in built.items() if n in whole}
        changed = replace(house, edits={**house.edits, key: whole | met})
    return changed, cause


def new_key(house: House, wall: str, sort: str) -> str:
    return next_key(f"{wall}.{sort}", house.edits)
