"""Fill a scene with houses. It is a Run, so an operator can step it or drop it."""

from dataclasses import replace

from bpy.types import Scene

from ...io.native.town_files import fill_within
from ...runs import Progress, Run, portion
from ...sampler.backends import Backend
from ...town.mending import Mended
from ...town.productions import TownSettings
from ..scene import sites
from ..scene.slopes import on_terrain
from ..scene.towns import SAMPLING_SHARE, show_town


def fill(scene: Scene, seed: int, backend: Backend, settings: TownSettings, dtd: str | None = None) -> Run[Mended]:
    yield Progress("Cutting blocks into patches", 0.0, is_frame=True)
    site = sites.site_for_export(scene)
    run = fill_within(on_terrain(scene, site, along_roads=True), seed, backend.launcher, settings, dtd)
    outcome = yield from portion(run, 0, SAMPLING_SHARE)
    outcome = replace(outcome, site=replace(outcome.site, landscape=site.landscape))
    yield from show_town(scene, outcome.site)
    return outcome
