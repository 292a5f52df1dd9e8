"""Operators on the whole village."""

from bpy.props import BoolProperty, IntProperty
from bpy.types import Context

from ...runs import Run
from ...sampler.backends import choose_backend
from ...site.features import MAX_SEED
from ...site.rules import describe
from ..common.journal import Journal
from ..common.translation import say
from ..interface.actions import SCENE_SEED, LongAction, Operator, selected_houses
from ..scene import mending, problems, sites
from ..scene.towns import settle_town
from . import jobs


class _Sampling(LongAction):
    seed: IntProperty(
        name="Seed", description="With -1, the scene's seed", default=SCENE_SEED, min=SCENE_SEED, options={"SKIP_SAVE"}
    )
    selected_only: BoolProperty(
        name="Selection Only", description="Change the selected houses, and hold the rest fixed", options={"SKIP_SAVE"}
    )

    def job(self, context: Context, journal: Journal, *, is_watched: bool, is_new_draw: bool = False) -> jobs.Job:
        settings = context.scene.huizhou
        seed = (settings.seed + is_new_draw) % (MAX_SEED + 1) if self.seed == SCENE_SEED else self.seed
        only = selected_houses(context) if self.selected_only else None
        self._job = jobs.Job(context.scene, seed, choose_backend(settings.backend), only, is_watched, journal)
        return self._job

    def conclude(self, context: Context, result: jobs.Report) -> None:
        settings, backend = context.scene.huizhou, self._job.backend
        settings.seed = self._job.seed
        settings.last_run = f"{result.houses} houses in {result.seconds:.2f} s on {backend.launcher.label}"
        objects = sites.keyed_objects(context.scene) if result.breaks else {}
        about = {
            describe({rule: names}): [objects[name] for name in names if name in objects]
            for rule, names in result.breaks.items()
        }
        problems.post(context.scene, about)
        if result.mended is not None:
            mending.tell(context.scene, result.mended)
            for note in result.mended.notes:
                self.report({"WARNING"}, say(note))
        if result.breaks:
            sites.select_only(context, [obj for broken in about.values() for obj in broken])
            self.report({"WARNING"}, say(f"Best layout found; selected: {describe(result.breaks)}"))
        else:
            self.report({"INFO"}, say(settings.last_run))
        if backend.fell_back:
            remark = f"sampled on the CPU: {backend.reason}"
            problems.add(context.scene, remark)
            self.report({"WARNING"}, say(remark))
        settle_town(context.scene, if_changed=True)


class OptimizeLayout(_Sampling, Operator):
    """Move the houses clear, line them up with the roads, and build the sketches. A filled town is mended"""

    bl_idname, bl_label = "huizhou.optimize_layout", "Optimize Layout"

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[jobs.Report]:
        return jobs.optimise(self.job(context, journal, is_watched=is_watched))


class AnotherVariation(_Sampling, Operator):
    """Start again from the sketch with the next seed. Locks and pins stay"""

    bl_idname, bl_label = "huizhou.another_variation", "Another Variation"

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[jobs.Report]:
        return jobs.optimise(self.job(context, journal, is_watched=is_watched, is_new_draw=True), afresh=True)


class GenerateFeatures(_Sampling, Operator):
    """Choose anew every feature that is not pinned, in keeping with the neighbours. Houses do not move"""

    bl_idname, bl_label = "huizhou.generate_features", "Generate Features"

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[jobs.Report]:
        # A second click should show something new; a script should repeat itself.
        return jobs.generate(self.job(context, journal, is_watched=is_watched, is_new_draw=is_watched))


class BackToSketch(LongAction, Operator):
    """Put the houses back where you drew them. They keep their features"""

    bl_idname, bl_label = "huizhou.back_to_sketch", "Back to Sketch"

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[int]:
        return jobs.back_to_sketch(jobs.Job(context.scene, 0, choose_backend("cpu"), None, is_watched, journal))

    def conclude(self, context: Context, result: int) -> None:
        context.scene.huizhou.last_run = ""
        problems.post(context.scene, {})
        self.report({"INFO"}, say(f"Moved back: {result}"))


CLASSES = (OptimizeLayout, AnotherVariation, GenerateFeatures, BackToSketch)
