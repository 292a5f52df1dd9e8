"""The kinds of archway component that scripts have added."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..geometry.assembly import Coat, Detail, Role, Vector
from ..geometry.builder import Builder
from ..geometry.shapes import Shape

Relations = dict[str, dict[str, str]]


@dataclass(frozen=True)
class Holder:
    """The part of an archway that an added component is built on."""

    kind: str
    size: Vector  # its length along X, its thickness and its height, round the origin
    is_stone: bool


@dataclass(frozen=True)
class ArchwayComponent:
    """A kind of part for an archway's graph. It is built once on each part that its node is attached to."""

    name: str
    attaches_to: tuple[str, ...]
    build: Callable[[Holder, Builder], None]
    detail: Detail = Detail.EXTERIOR


_entries: list[ArchwayComponent] = []


def added() -> dict[str, ArchwayComponent]:
    """One with the name of an earlier one takes its place, until it is removed."""
    return {entry.name: entry for entry in _entries}


def add(entry: ArchwayComponent, own_kinds: Collection[str], taken: Collection[str]) -> None:
    if not re.fullmatch("[a-z][a-z0-9_]*", entry.name) or entry.name in {*own_kinds, *taken}:
        raise InputError(f"{entry.name!r} must be a snake_case name that no part of an archway has")
    if not entry.attaches_to or isinstance(entry.attaches_to, str) or not set(entry.attaches_to) <= set(own_kinds):
        raise InputError(f"attaches_to is {entry.attaches_to!r}; it must list some of {', '.join(own_kinds)}")
    _entries.append(entry)


def remove(entry: ArchwayComponent) -> None:
    _entries[:] = [other for other in _entries if other is not entry]


def with_additions(matrix: Relations) -> Relations:
    """Each takes a seat of its own, and carries nothing."""
    if not _entries:
        return matrix
    seats = {kind: {name: name for name, entry in added().items() if kind in entry.attaches_to} for kind in matrix}
    return {kind: {**own, **seats[kind]} for kind, own in matrix.items()} | {name: {} for name in added()}


def _box_of(entry: ArchwayComponent, holder: Holder) -> tuple[Vector, Vector] | None:
    """The middle and the size of what it builds."""
    trial = Builder()
    trial.component(entry.name)
    entry.build(holder, trial)
    if not len(points := trial.finish().mesh.vertices):
        return None
    (x, y, z), (length, width, height) = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    return (x, y, z), (length, width, height)


def build_added(out: Builder, entry: ArchwayComponent, holder: Holder, own: Shape | None) -> None:
    """A mesh of the user's `own` is fitted to the box that it would fill."""
    out.detail, out.coat = entry.detail, Coat.STONE if holder.is_stone else Coat.PAINTED
    if own is None:
        entry.build(holder, out)
    elif box := _box_of(entry, holder):
        out.piece(entry.name.replace("_", " "), box[1])
        out.stamp(own, Role.CARVED, *box)
