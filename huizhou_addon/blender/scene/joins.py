"""Join keeps only the active mesh's record. Keep the others beside it, so that Separate can give them back."""

import json
from typing import Any

import bpy
from bpy.types import Mesh

from ..common import attributes, records
from ..meshes import frames

FIELDS = {
    "huizhou_house": ("format_version", "record", "derived", "units_per_metre"),
    "huizhou_pailou": ("format_version", "record", "identity", "collisions"),
}
Kept = dict[str, dict[str, Any]]  # the values of one group of FIELDS, by its name


def _mark(mesh: Mesh, point: int) -> str:
    """What tells one building's points from another's: their count, and its random number."""
    built, look = (mesh.attributes[name].data[point] for name in (attributes.BUILT, attributes.LOOK))
    return f"{built.value} {look.vector[1]:.6f}"


def _is_marked(mesh: Mesh) -> bool:
    return frames.is_anchored(mesh) and attributes.LOOK in mesh.attributes


def _kept(mesh: Mesh) -> dict[str, Kept]:
    """By mark, with the mesh's own record if it has kept none yet."""
    if mesh.huizhou_joined:
        return dict(json.loads(mesh.huizhou_joined))
    groups = (group for group in FIELDS if records.version_of(mesh, group))
    own = {group: {name: getattr(getattr(mesh, group), name) for name in FIELDS[group]} for group in groups}
    return {_mark(mesh, 0): own} if own else {}


def kept_house(mesh: Mesh, point: int) -> str | None:
    """The record of the house that this point came from."""
    found = _kept(mesh).get(_mark(mesh, point), {}) if _is_marked(mesh) else {}
    return str(found["huizhou_house"]["record"]) if "huizhou_house" in found else None


def has_strangers(mesh: Mesh) -> bool:
    """Whether a building was joined to it that is no house with a record."""
    return any(kept_house(mesh, run.start) is None for run, _ in frames.joined_buildings(mesh))


def keep_records(mesh: Mesh) -> None:
    """Just after a Join, the other meshes are still in the file, mostly without a user."""
    if not _is_marked(mesh):
        return
    marks, kept = {_mark(mesh, run.start) for run, is_ours in frames.members(mesh) if is_ours}, _kept(mesh)
    if marks - kept.keys():
        for other in sorted(filter(_is_marked, bpy.data.meshes), key=lambda other: other.users):
            kept = {mark: values for mark, values in _kept(other).items() if mark in marks} | kept
    if mesh.huizhou_joined != (text := json.dumps(kept)):
        mesh.huizhou_joined = text


def give_back_record(mesh: Mesh) -> None:
    """After Separate, each half has the first one's record. It gets its own, or none."""
    if not mesh.huizhou_joined or not _is_marked(mesh):
        return
    own = _kept(mesh).get(_mark(mesh, 0), {})
    for group in FIELDS:
        if group not in own:
            mesh.property_unset(group)
        for name, value in own.get(group, {}).items():
            if getattr(getattr(mesh, group), name) != value:
                setattr(getattr(mesh, group), name, value)
    if not frames.is_joined(mesh):
        mesh.property_unset("huizhou_joined")
