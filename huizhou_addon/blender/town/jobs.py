"""Fill a scene with houses. It is a Run, so an operator can step it or drop it."""

from bpy.types import Scene

from ...io.native.town_files import fill_within
from ...runs import Progress, Run, portion
from ...sampler.backends import Backend
from ...site.rules import Outcome
from ...town.productions import TownSettings
from ..scene import sites
from ..scene.towns import SAMPLING_SHARE, show_town


def fill(scene: Scene, seed: int, backend: Backend, settings: TownSettings, dtd: str | None = None) -> Run[Outcome]:
    yield Progress("Cutting blocks into patches", 0.0, is_frame=True)
    run = fill_within(sites.site_for_export(scene), seed, backend.launcher, settings, dtd)
    outcome = yield from portion(run, 0, SAMPLING_SHARE)
    yield from show_town(scene, outcome.site)
    return outcome
