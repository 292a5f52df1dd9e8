"""Fill a scene with houses. It is a Run, so an operator can step it or drop it."""

from bpy.types import Scene

from ...runs import Progress, Run, portion
from ...sampler.backends import Backend
from ...site.rules import Outcome
from ...town.fill import fill_town
from ...town.productions import TownSettings
from ..scene import sites
from ..scene.towns import SAMPLING_SHARE, show_town


def fill(scene: Scene, seed: int, backend: Backend, settings: TownSettings) -> Run[Outcome]:
    yield Progress("Cutting blocks into patches", 0.0, is_frame=True)
    run = fill_town(sites.site_for_export(scene), seed, backend.launcher, settings)
    outcome = yield from portion(run, 0, SAMPLING_SHARE)
    yield from show_town(scene, outcome.site)
    return outcome
