"""Operators on a part of a town: fill it again, and release the houses that are held."""

from bpy.props import BoolProperty, IntProperty
from bpy.types import Context, Scene

from ...errors import InputError
from ...runs import Run, finish
from ...sampler.backends import choose_backend
from ...site.features import MAX_SEED
from ...site.model import Key, Site
from ...town.land import houses_near, paved
from ...town.mending import Mended, refilled
from ...town.productions import Productions
from ..common import records
from ..common.journal import Journal
from ..common.translation import say
from ..interface.actions import SCENE_SEED, Action, LongAction, Operator, selected_houses
from ..scene import mending, sites

FRONTING_M = 1.0


def _selected_keys(context: Context, scene: Scene, site: Site) -> list[Key]:
    """The selected houses, and those along a selected road."""
    keys, objects = mending.house_keys(scene, site), sites.keyed_objects(scene)
    selected = set(context.view_layer.objects.selected)
    roads = paved(road for road in sites.read_scene(scene).site.roads if objects[road.id] in selected)
    along = [house.id for house in houses_near(site.houses, roads, FRONTING_M)]
    return [*(keys[obj] for obj in selected_houses(context)), *along]


class RefillSelected(LongAction, Operator):
    """Replace the selected houses, and those along a selected road, with new ones. Held houses stay"""

    bl_idname, bl_label = "huizhou.refill_selected", "Refill Selected"

    seed: IntProperty(
        name="Seed", description="With -1, the next seed", default=SCENE_SEED, min=SCENE_SEED, options={"SKIP_SAVE"}
    )

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[Mended]:
        scene = context.scene
        self._seed = (scene.huizhou.seed + 1) % (MAX_SEED + 1) if self.seed == SCENE_SEED else self.seed
        if not (keys := _selected_keys(context, scene, sites.site_for_export(scene))):
            raise InputError("select some houses, or a road with houses along it")
        launcher = choose_backend(scene.huizhou.backend).launcher

        def refill(site: Site, rules: Productions) -> Run[Mended]:
            return refilled(site, keys, self._seed, launcher, rules)

        return mending.mend_scene(scene, refill)

    def conclude(self, context: Context, result: Mended) -> None:
        scene = context.scene
        scene.huizhou.seed = self._seed
        if selected_houses(context):
            built, keys = set(result.built), mending.house_keys(scene, sites.site_for_export(scene))
            sites.select_only(context, [obj for obj, key in keys.items() if key in built])
        problems = mending.tell(scene, result)
        self.report({"WARNING" if problems else "INFO"}, "; ".join(map(say, problems or [result.summary])))


class ReleaseHouses(Action, Operator):
    """Let the next fill replace held houses. Until then they keep their edits"""

    bl_idname, bl_label = "huizhou.release_houses", "Release Houses"

    selected_only: BoolProperty(
        name="Selection Only",
        description="Release the selected houses, also those that you drew. Otherwise all that a fill made",
        options={"SKIP_SAVE"},
    )

    def perform(self, context: Context) -> None:
        held, selected = mending.held_objects(context.scene), set(selected_houses(context))
        held = [o for o in held if (o in selected if self.selected_only else records.read_house(o.data).filled)]
        if held:
            finish(mending.release(context.scene, held))
            held[0].update_tag()  # so that the overlay is drawn again
        self.report({"INFO"}, say(f"Released: {len(held)}"))


CLASSES = (RefillSelected, ReleaseHouses)
