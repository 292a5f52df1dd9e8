"""What the paper's format cannot say travels as JSON in processing instructions, which every DTD allows."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

from ....errors import InputError
from ....house.assembly import check_house
from ....site.features import FEATURES
from ....site.frame import Frame
from ....site.model import DWELLING, LAND_USES, Archway, Area, House, Key, Road, Site
from ....site.outlines import pose_and_shape
from ....site.palettes import own_colours, palette_of
from ....site.plots import FILLED
from ....site.rings import Ring
from ....town.faults import Fault
from ....town.members import ANNEXES
from ....town.productions import town_record
from ...common.markup import Element, local_name
from ..landscape_records import LANDSCAPE, landscape_from, landscape_record
from .document import as_text

TARGET = "huizhou"
FORMAT_VERSION = 3  # 2 added outlines, and 3 the landscape
SHAPE = "shape"
POSE = ("x", "y", "width", "depth", "heading")
POSE_DECIMALS = 8  # without the last bits, in which systems differ


class Faults(list[Fault]):
    @contextmanager
    def about(self, element: Element, name: str | None = None) -> Iterator[None]:
        """A refusal within becomes a fault of this element, and reading goes on after it."""
        subject = local_name(element) + ("" if name is None else f" {name!r}")
        try:
            yield
        except InputError as error:
            self.append(Fault(element.sourceline or 0, subject, str(error)))


class Names:
    """Files repeat names and leave them out, and a site needs each once."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def unique(self, name: str, kind: str) -> str:
        name = name or kind
        while self._seen[f"{kind} {name}"]:
            self._seen[f"{kind} {name}"] += 1
            name = f"{name} ({self._seen[f'{kind} {name}']})"
        self._seen[f"{kind} {name}"] += 1
        return name


def add_note(parent: Element, members: Mapping[str, Any]) -> None:
    from lxml import etree

    if members:
        parent.append(etree.ProcessingInstruction(TARGET, json.dumps(members).replace(">", "\\u003e")))


def note_nodes(element: Element) -> list[Element]:
    return [node for node in element if getattr(node, "target", None) == TARGET]


def note_of(element: Element) -> dict[str, Any]:
    """The notes of an element, as one."""
    members: dict[str, Any] = {}
    for node in note_nodes(element):
        try:
            members.update(json.loads(node.text))
        except (ValueError, TypeError, RecursionError):
            raise InputError(f"the note of line {node.sourceline} is not a JSON object") from None
    return members


@contextmanager
def reading_note() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (TypeError, ValueError, KeyError, AttributeError, OverflowError) as error:
        raise InputError(f"its note is damaged ({error})") from None


def identity(key: Key, extra: Mapping[str, Any], name: str) -> dict[str, Any]:
    """A number, or text that XML would change, keeps its exact id here."""
    return {
        **({} if key == as_text(name) else {"id": key, "name": as_text(name)}),
        **({"extra": extra} if extra else {}),
    }


def noted_id(note: Mapping[str, Any], name: str, otherwise: str) -> Key:
    """A name that was edited since takes over."""
    key = note["id"] if "id" in note and note.get("name") == name else otherwise
    if isinstance(key, bool) or not isinstance(key, str | int):
        raise InputError(f"{'id'} is {key!r}; it must be text or a whole number")
    return key


def house_note(house: House, name: str) -> dict[str, Any]:
    overrides = {key: value for key, value in house.overrides.items() if key not in ANNEXES or house.outline}
    extra = {**house.extra, **({FILLED: True} if house.filled else {})}
    optional = {"features": house.features, "pinned": house.pinned, "locked": house.locked, "overrides": overrides}
    present = {"family": house.family, "exterior": house.exterior, "edits": house.edits or None}
    return {
        "template": house.template,
        "seed": house.variation,
        **{key: value for key, value in optional.items() if value},
        **{key: value for key, value in present.items() if value is not None},
        **identity(house.id, extra, name),
    }


def shape_note(house: House) -> dict[str, Any]:
    """The elements part an outline into a house and its yards, and have no place for courts or the door's edge."""
    pose = {name: round(getattr(house, name), POSE_DECIMALS) + 0.0 for name in POSE}
    rings = {"outline": house.outline, "courts": house.courts, "door_edge": house.door_edge}
    return {} if house.outline is None else {SHAPE: pose | rings}


def _shape(note: Mapping[str, Any], outline: Ring) -> dict[str, Any]:
    if SHAPE in note:
        shape = note[SHAPE]
        rings = {"outline": ring_from(shape["outline"]), "courts": tuple(map(ring_from, shape["courts"]))}
        return {**{name: float(shape[name]) for name in POSE}, **rings, "door_edge": shape["door_edge"]}
    shape = pose_and_shape(outline)
    return shape if shape["outline"] else {**shape, **{name: round(shape[name], 4) for name in ("width", "depth")}}


def noted_house(note: Mapping[str, Any], name: str, names: Names, outline: Ring) -> House:
    with reading_note():
        wanted = noted_id(note, name, name)
        key = names.unique(str(wanted), "House")
        key_of_house = wanted if key == str(wanted) else key
        if unknown := set(note.get("features", {})) - set(FEATURES):
            raise InputError(f"there is no feature {min(unknown)!r}")
        shape = _shape(note, outline)
        house = House(
            key_of_house, **shape,
            locked=bool(note.get("locked")),
            features={key: FEATURES[key].parse(value) for key, value in note.get("features", {}).items()},
            pinned=tuple(pin for pin in note.get("pinned", ()) if pin != "door_edge" or shape.get(pin) is not None),
            family=None if note.get("family") is None else noted_id({}, "", note["family"]),
            seed=note.get("seed"),
            template=str(note.get("template", DWELLING)),
            overrides=dict(note.get("overrides", {})),
            extra=dict(note.get("extra", {})),
            allotment=None if as_text(key_of_house) == name else name,
            exterior=None if note.get("exterior") is None else dict(note["exterior"]),
            edits=note.get("edits", {}),
        )  # fmt: skip
        check_house(house)
        own_colours(house)
    return house


def ring_from(points: Any) -> Ring:
    return tuple((float(x), float(y)) for x, y in points)


def _rounded(value: Any) -> Any:
    if isinstance(value, tuple):
        return list(map(_rounded, value))
    return round(value, 5) + 0.0 if isinstance(value, float) else value


def add_ground_notes(parent: Element, ground: Site, style: str, members: tuple[str, ...]) -> None:
    """`members` are those of the site that the form has no elements for."""
    add_note(parent, {"format": FORMAT_VERSION})
    add_note(parent, {"style": style})
    add_note(parent, {"frame": asdict(ground.frame)} if ground.frame != Frame() else {})
    for name in ("extra", "others"):
        add_note(parent, {name: getattr(ground, name)} if getattr(ground, name) else {})
    add_note(parent, {LANDSCAPE: landscape_record(ground.landscape)} if ground.landscape else {})
    for name in (*members, *LAND_USES.values()):
        items = [{key: _rounded(value) for key, value in vars(item).items()} for item in getattr(ground, name)]
        add_note(parent, {name: items} if items or name == "boundaries" else {})


def check_version(note: Mapping[str, Any]) -> None:
    if note.get("format", FORMAT_VERSION) not in range(1, FORMAT_VERSION + 1):
        raise InputError("the town was made by a newer Huizhou; update the add-on to open it")


def noted_ground(note: Mapping[str, Any]) -> Site:
    def areas(name: str) -> tuple[Area, ...]:
        return tuple(
            Area(item["id"], ring_from(item["outline"]), tuple(map(ring_from, item["holes"])), dict(item["extra"]))
            for item in note.get(name, ())
        )

    with reading_note():
        given = note.get("frame", {}).items()
        frame: dict[str, Any] = {key: ring_from([v])[0] if isinstance(v, list) else v for key, v in given}
        ground = Site(
            roads=tuple(Road(**{**item, "points": ring_from(item["points"])}) for item in note.get("roads", ())),
            water=areas("water"),
            boundaries=areas("boundaries"),
            archways=tuple(Archway(**item) for item in note.get("archways", ())),
            frame=replace(Frame(), **frame),
            others=tuple(map(dict, note.get("others", ()))),
            extra=dict(note.get("extra", {})),
            fields=areas("fields"),
            forests=areas("forests"),
            gardens=areas("gardens"),
            landscape=landscape_from(note.get(LANDSCAPE)),
        )
        town_record(ground)
        palette_of(ground)
        _ = ground.setting_edits
    return ground
