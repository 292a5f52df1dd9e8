"""Run the samplers on a scene. A job is a Run, so an operator can step it or drop it."""

import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
from bpy.types import Object

from ...arrays import Floats
from ...errors import InputError
from ...house.assembly import check_house
from ...runs import Progress, Run, portion
from ...sampler.backends import Backend
from ...sampler.features import choose_features
from ...sampler.village import finish_village
from ...site.model import House, Site
from ...site.rules import Breaks, Outcome
from ...town.mending import Mended
from ...town.optimising import mended_first
from ...town.productions import Productions
from ..common import library, records
from ..common.journal import Journal
from ..scene import archways, curves, houses, mending, sites
from ..scene.slopes import on_terrain
from ..scene.terrain import Terrain
from .properties import layout_settings

SAMPLING_SHARE = 0.25
SETTLE_S = 0.6
SAME_POSE = 1e-3  # metres or radians
T = TypeVar("T")


@dataclass(frozen=True)
class Job:
    scene: Any
    seed: int
    backend: Backend
    only: Collection[Any] | None = None  # the objects that may change; all of them by default
    is_watched: bool = False  # a window shows it, so the houses glide to their places
    journal: Journal = field(default_factory=Journal)


@dataclass(frozen=True)
class Report:
    houses: int
    seconds: float  # of sampling
    breaks: Breaks
    mended: Mended | None = None


def _pose(house: House) -> tuple[float, float, float]:
    return house.x, house.y, house.heading


def _is_at(house: House, pose: Any) -> bool:
    x, y, heading = pose
    slack = SAME_POSE + 2e-7 * max(abs(x), abs(y))  # single precision, far from the origin
    return (
        math.dist((house.x, house.y), (x, y)) < slack
        and abs(math.remainder(house.heading - heading, math.tau)) < SAME_POSE
    )


def _sketched(obj: Object, house: House) -> House:
    """Where it was drawn, or last put by hand."""
    if house.locked or not obj.huizhou.has_sketch or not _is_at(house, obj.huizhou.placed):
        return house
    x, y, heading = obj.huizhou.sketched
    return replace(house, x=x, y=y, heading=heading)


def _only_pinned(house: House) -> House:
    features = {name: house.features[name] for name in house.pinned if name in house.features}
    is_door_pinned = "door_side" in house.pinned or "door_edge" in house.pinned
    return replace(house, features=features, door_edge=house.door_edge if is_door_pinned else None)


def _read(job: Job) -> tuple[sites.Reading, list[bool]]:
    reading = sites.read_scene(job.scene)
    if not reading.objects:
        raise InputError("the scene has no houses; use Draw House or Load Example first")
    chosen = set(reading.objects if job.only is None else job.only)
    is_free = [obj in chosen and not houses.is_fixed(obj) for obj in reading.objects]
    if chosen and not any(is_free):
        raise InputError("these houses are linked from another file or joined, so they stay as they are")
    if not any(is_free):
        raise InputError("no house is selected")
    for obj, free in zip(reading.objects, is_free, strict=True):
        if free:
            check_house(records.read_house(obj.data, obj.name))
    return reading, is_free


def _holding(site: Site, is_free: list[bool]) -> Site:
    held = (
        h if free else replace(h, locked=True, pinned=(*h.pinned, *h.features))
        for h, free in zip(site.houses, is_free, strict=True)
    )
    return replace(site, houses=tuple(held))


def _among_guests(job: Job, sample: Callable[[Site], Run[Outcome]], site: Site) -> Run[tuple[Outcome, float]]:
    """They are in the way, but no part of the result."""
    outcome, seconds = yield from _timed(portion(sample(sites.with_guests(job.scene, site)), 0, SAMPLING_SHARE))
    own = replace(outcome.site, houses=outcome.site.houses[: len(site.houses)])
    return replace(outcome, site=own), seconds


def _timed(run: Run[Outcome]) -> Run[tuple[Outcome, float]]:
    """Counts the sampler's own time, not the window's between slices."""
    seconds = 0.0
    while True:
        started = time.perf_counter()
        try:
            progress = next(run)
        except StopIteration as done:
            return done.value, seconds + time.perf_counter() - started
        seconds += time.perf_counter() - started
        yield progress


def _ancestors(obj: Object) -> list[Object]:
    return [] if obj.parent is None else [obj.parent, *_ancestors(obj.parent)]


def _rides_on_a_house(obj: Object) -> bool:
    return any(map(records.is_house, _ancestors(obj))) and obj.library is None


class _Mover:
    """Carries houses from where they stood, over the terrain."""

    def __init__(self, job: Job, reading: sites.Reading) -> None:
        self._job, self._objects = job, reading.objects
        self._terrain, self._unit = Terrain(job.scene), library.units_per_metre(job.scene)
        self._terrain.height(0.0, 0.0)  # reads the ground now, before any house has moved
        self.poses: Floats = np.array([_pose(house) for house in reading.site.houses])
        self._parents_first = sorted(range(len(self._objects)), key=lambda index: len(_ancestors(self._objects[index])))
        # The layout counts on roads and archways staying, whatever they are parented to.
        ground = (obj for obj in job.scene.objects if curves.kind_of(obj) or archways.is_archway(obj))
        self._staying = [(obj, obj.matrix_world.copy()) for obj in ground if _rides_on_a_house(obj)]

    def _prepare(self, obj: Object) -> None:
        self._job.journal.note_pose(obj)
        if _rides_on_a_house(obj) and not records.is_house(obj.parent):
            sites.update_layers(self._job.scene)  # what lies between the two has yet to follow

    def move(self, poses: Floats) -> None:
        differs = (poses != self.poses).any(axis=1).tolist()
        for index in self._parents_first:
            obj = self._objects[index]
            # A house that stays must not be carried off by its parent.
            if differs[index] or _rides_on_a_house(obj):
                x, y, heading = poses[index].tolist()
                lift = self._terrain.height(x, y) - self._terrain.height(*self.poses[index, :2])
                self._prepare(obj)
                sites.move_house(obj, x, y, heading, self._unit, lift)
        for obj, world in self._staying:
            self._prepare(obj)
            sites.set_world_matrix(obj, world)
        self.poses = poses

    def glide(self, poses: Floats) -> Run[None]:
        start, began = self.poses, time.perf_counter()
        way = poses - start
        way[:, 2] = (way[:, 2] + math.pi) % math.tau - math.pi
        while self._job.is_watched and (share := (time.perf_counter() - began) / SETTLE_S) < 1:
            self.move(start + way * (1 - (1 - share) ** 3))
            yield Progress("Placing houses", SAMPLING_SHARE, is_frame=True)
        self.move(poses)


def _dress(job: Job, reading: sites.Reading, is_free: list[bool], result: Site) -> Run[None]:
    """Write features, families and sizes. Linked duplicates share a mesh, and the first one's features."""
    written = set()
    for number, (obj, house, free) in enumerate(zip(reading.objects, result.houses, is_free, strict=True)):
        if obj.data in written or houses.is_fixed(obj):
            continue
        stored = records.read_house(obj.data, obj.name)
        chosen = (sites.mirrored(house) if sites.is_mirrored(obj) else house) if free else stored
        before = reading.site.houses[number]
        size: dict[str, Any] = {
            "width": stored.width * (house.width / before.width),
            "depth": stored.depth * (house.depth / before.depth),
        }
        if (
            changed := replace(
                stored, features=chosen.features, door_edge=chosen.door_edge, family=house.family, **size
            )
        ) != stored or houses.is_at_other_scale(obj.data, job.scene):
            job.journal.note_mesh(obj.data)
            houses.store(obj.data, changed, job.scene)
        if free:
            written.add(obj.data)
        yield Progress("Building houses", number / len(is_free))
    for obj in job.scene.objects:
        curves.attach(obj, job.scene)
    houses.attach(obj for obj, free in zip(reading.objects, is_free, strict=True) if free)


def _unedited(job: Job, run: Run[T]) -> Run[T]:
    before = mending.site_if_filled(job.scene)
    result = yield from run
    mending.note_unedited(job.scene, before)
    return result


def optimise(job: Job, *, afresh: bool = False) -> Run[Report]:
    """A filled town is mended. `afresh` starts again from the sketch, and samples every unpinned feature anew."""
    is_unfinished, mended = True, None

    def mend(site: Site, rules: Productions) -> Run[Mended]:
        nonlocal is_unfinished
        run = mended_first(site, job.seed, job.backend.launcher, layout_settings(job.scene), rules)
        result, is_unfinished = yield from run
        return result

    if job.only is None and any(house.filled for house in sites.read_scene(job.scene).site.houses):
        mended = yield from mending.mend_scene(job.scene, mend)
        if not (is_unfinished or afresh):
            return Report(len(mended.built), 0.0, mended.breaks, mended)
    return (yield from _unedited(job, _optimise(job, afresh=afresh)))


def _optimise(job: Job, *, afresh: bool) -> Run[Report]:
    reading, is_free = _read(job)
    sketched = [_sketched(obj, house) for obj, house in zip(reading.objects, reading.site.houses, strict=True)]
    site = reading.site
    if afresh:
        bare = map(_only_pinned, sketched)
        site = replace(
            site, houses=tuple(new if free else old for new, old, free in zip(bare, site.houses, is_free, strict=True))
        )
    settings = layout_settings(job.scene)
    if settings.resize_tolerance and len({obj.data for obj in reading.objects}) < len(reading.objects):
        raise InputError("linked duplicates share one size; make them single-user, or set Resize Tolerance to 0")
    move = job.scene.huizhou_layout.feature_move
    outcome, seconds = yield from _among_guests(
        job,
        lambda whole: finish_village(on_terrain(job.scene, whole), job.seed, job.backend.launcher, settings, move),
        _holding(site, is_free),
    )
    yield from _Mover(job, reading).glide(np.array([_pose(house) for house in outcome.site.houses]))
    yield from portion(_dress(job, reading, is_free, outcome.site), SAMPLING_SHARE, 1)
    for obj, drawn, placed, free in zip(reading.objects, sketched, outcome.site.houses, is_free, strict=True):
        if free:
            obj.huizhou.has_sketch, obj.huizhou.sketched, obj.huizhou.placed = True, _pose(drawn), _pose(placed)
    return Report(sum(is_free), seconds, outcome.breaks)


def generate(job: Job) -> Run[Report]:
    return _unedited(job, _generate(job))


def _generate(job: Job) -> Run[Report]:
    reading, is_free = _read(job)
    move = job.scene.huizhou_layout.feature_move
    through = job.scene.huizhou_layout.through_neighbours
    outcome, seconds = yield from _among_guests(
        job,
        lambda whole: choose_features(whole, job.seed, job.backend.launcher, move=move, through_neighbours=through),
        _holding(reading.site, is_free),
    )
    yield from portion(_dress(job, reading, is_free, outcome.site), SAMPLING_SHARE, 1)
    return Report(sum(is_free), seconds, outcome.breaks)


def back_to_sketch(job: Job) -> Run[int]:
    """Houses keep their features. Returns how many moved."""
    return _unedited(job, _back_to_sketch(job))


def _back_to_sketch(job: Job) -> Run[int]:
    reading, is_free = _read(job)
    mover = _Mover(job, reading)
    before = mover.poses
    pairs = zip(reading.objects, reading.site.houses, is_free, strict=True)
    yield from mover.glide(np.array([_pose(_sketched(obj, house) if free else house) for obj, house, free in pairs]))
    return int((mover.poses != before).any(axis=1).sum())
