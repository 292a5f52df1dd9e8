"""What a .blend stores of a house: its parameters, as JSON on its mesh, with a format version."""

import json
from dataclasses import fields, replace
from functools import lru_cache

from bpy.types import Mesh, Object

from ...errors import InputError
from ...site.model import House

FORMAT_VERSION = 3
NEWER_FILE = "made by a newer Huizhou, so it is left as it is; update the add-on to edit it"
_STORED = tuple(field.name for field in fields(House) if field.name not in ("x", "y", "heading"))


def version_of(mesh: Mesh, group: str) -> int:
    """0 if it has no such record. Merely reading the group would leave an empty one on the user's mesh."""
    return int(getattr(mesh, group).format_version) if mesh.is_property_set(group) else 0


def has_record(mesh: Mesh) -> bool:
    return any(version_of(mesh, group) for group in ("huizhou_house", "huizhou_pailou"))


def is_house(obj: Object) -> bool:
    return obj is not None and obj.type == "MESH" and version_of(obj.data, "huizhou_house") > 0


def is_newer(mesh: Mesh) -> bool:
    return version_of(mesh, "huizhou_house") > FORMAT_VERSION


@lru_cache(maxsize=4096)
def house_in(record: str) -> House:
    stored = json.loads(record)
    return House(**{**stored, "x": 0.0, "y": 0.0, "pinned": tuple(stored["pinned"])})


def read_house(mesh: Mesh, name: str | None = None) -> House:
    """At the origin. With a `name`, errors will call it that."""
    if is_newer(mesh):
        raise InputError(f"house {name or mesh.name!r}: {NEWER_FILE}")
    try:
        house = house_in(mesh.huizhou_house.record)
    except (ValueError, TypeError, KeyError) as error:
        raise InputError(f"house {name or mesh.name!r}: its stored parameters are damaged ({error})") from None
    return house if name is None else replace(house, id=name)


def write_house(mesh: Mesh, house: House) -> None:
    """A mesh keeps the id that it was first given, for export. Its seed is fixed, so that renaming changes nothing."""
    stored = {name: getattr(house, name) for name in _STORED} | {"seed": house.variation}
    if mesh.huizhou_house.format_version:
        stored["id"] = read_house(mesh).id
    mesh.huizhou_house.record = json.dumps(stored)
    mesh.huizhou_house.format_version = FORMAT_VERSION


def object_name(key: object) -> str:
    """Blender's names hold no NUL and no lone surrogate."""
    return str(key).replace("\0", " ").encode(errors="replace").decode()
