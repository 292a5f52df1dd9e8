"""Operators on a town."""

from pathlib import Path

import bpy
from bpy.props import EnumProperty, IntProperty, StringProperty
from bpy.types import Area, Context, Menu
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ...errors import InputError
from ...io.native import town_files
from ...io.native.site_reader import read_site
from ...io.native.towns.document import ENCODINGS, serialised
from ...resources import EXAMPLE_TOWN
from ...runs import Run
from ...sampler.backends import choose_backend
from ...site.model import naming
from ...town.land import coverage
from ...town.mending import Mended
from ..common.journal import Journal
from ..common.translation import say
from ..interface.actions import SCENE_SEED, Action, LongAction, Operator
from ..interface.viewport import frame_objects
from ..scene import curves, sites, towns
from ..scene.mending import dtd_of, tell
from .jobs import fill
from .properties import town_settings

FAULTS_SHOWN = 12
AS_LOADED = "loaded"


class LoadExampleTown(Action, Operator):
    """Add the roads, water and boundary of a village, ready for Fill with Houses"""

    bl_idname, bl_label = "huizhou.load_example_town", "Load Example Roads"

    def perform(self, context: Context) -> None:
        site = read_site(EXAMPLE_TOWN)
        sites.add_site(context.scene, site)
        towns.offer_settings(context.scene, site)
        frame_objects(context, [obj for obj in context.scene.objects if curves.kind_of(obj)], least_m=190.0)


class FillTown(LongAction, Operator):
    """Fill the land between the roads with houses, yards and alleys. Houses that you drew or edited stay"""

    bl_idname, bl_label = "huizhou.fill_town", "Fill with Houses"

    seed: IntProperty(
        name="Seed", description="With -1, the scene's seed", default=SCENE_SEED, min=SCENE_SEED, options={"SKIP_SAVE"}
    )

    def start(self, context: Context, journal: Journal, *, is_watched: bool) -> Run[Mended]:
        scene = context.scene
        self._seed = scene.huizhou.seed if self.seed == SCENE_SEED else self.seed
        return fill(scene, self._seed, choose_backend(scene.huizhou.backend), town_settings(scene), dtd_of(scene))

    def conclude(self, context: Context, result: Mended) -> None:
        settings = context.scene.huizhou
        settings.seed = self._seed
        problems = tell(context.scene, result)
        settings.last_run = f"{len(result.site.houses)} houses cover {coverage(result.site):.0%} of the blocks"
        self.report({"WARNING" if problems else "INFO"}, "; ".join(map(say, problems or [settings.last_run])))


class UpdateSetting(Action, Operator):
    """Build lanes, banks, bridges, walls and trees for the plan as it is now, and sort its houses into the tree"""

    bl_idname, bl_label = "huizhou.update_setting", "Update Setting"

    def perform(self, context: Context) -> None:
        sites.read_scene(context.scene).site.require_houses()
        towns.make_town(context.scene)
        towns.settle_town(context.scene, afresh=True)


def _load(context: Context, text: str) -> None:
    scene = context.scene
    verdict = town_files.verify(text, dtd_of(scene))
    scene.huizhou_town.faults = "\n".join(map(str, verdict.faults[:FAULTS_SHOWN]))
    towns.load(scene, verdict.source, verdict.site(), choose_backend(scene.huizhou.backend))


class ShowTownXml(Action, Operator):
    """Write the town's XML into a text, and show it in a Text editor"""

    bl_idname, bl_label = "huizhou.show_town_xml", "Show XML"

    def perform(self, context: Context) -> None:
        state, content = context.scene.huizhou_town, serialised(towns.document(context.scene))
        state.text = state.text or bpy.data.texts.new("Town.xml")
        state.text.from_string(content)
        state.text.cursor_set(0)
        state.faults = "\n".join(map(str, town_files.verify(content, dtd_of(context.scene)).faults[:FAULTS_SHOWN]))
        if context.area is not None and not bpy.app.background:
            _text_editor(context).spaces.active.text = state.text


def _text_editor(context: Context) -> Area:
    """One that is open, or else a new one beside this area."""
    areas = context.screen.areas
    found = next((area for area in areas if area.type == "TEXT_EDITOR"), None)
    if found is None:
        before = set(areas)
        bpy.ops.screen.area_split(direction="VERTICAL", factor=0.4)
        found = next((area for area in areas if area not in before), context.area)
        found.type = "TEXT_EDITOR"
    return found


class ReloadTownXml(Action, Operator):
    """Verify the XML in the text, and if it is valid make the scene follow it"""

    bl_idname, bl_label = "huizhou.reload_town_xml", "Reload XML"

    def perform(self, context: Context) -> None:
        text = context.scene.huizhou_town.text
        if text is None:
            raise InputError("there is no XML to reload; press Show XML, or choose a text")
        with naming(repr(text.name)):
            _load(context, text.as_string())
        self.report({"INFO"}, say("The town is valid"))


class ImportTown(Action, ImportHelper, Operator):
    """Verify a town's XML, and build it"""

    bl_idname, bl_label = "huizhou.import_town", "Import Town"

    filter_glob: StringProperty(default="*.xml", options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        if not sites.is_empty(context.scene):
            raise InputError("this scene already has a site; open a town in a new scene")
        path = Path(bpy.path.abspath(self.filepath))
        text = town_files.read_text(path)
        with naming(str(path)):
            _load(context, text)
        frame_objects(context, sites.house_objects(context.scene))


class ExportTown(Action, ExportHelper, Operator):
    """Save the town as XML"""

    bl_idname, bl_label, bl_options = "huizhou.export_town", "Export Town", set()
    filename_ext = town_files.SUFFIX

    filter_glob: StringProperty(default="*.xml", options={"HIDDEN"})
    encoding: EnumProperty(
        name="Encoding", description="How the file's text is stored", items=[(n, n.upper(), "") for n in ENCODINGS]
    )
    form: EnumProperty(
        name="Form",
        description="Which of the two forms of the XML to write",
        items=(
            (AS_LOADED, "As Loaded", "The form that the town was loaded in, or else the full one"),
            (town_files.APPENDIX, "Full", "City, blocks, patches, allotments, walls and roofs"),
            (town_files.BORDER, "Border Layout", "Each patch's houses and yards, by compass region"),
        ),
    )

    def perform(self, context: Context) -> None:
        root = towns.document(context.scene, None if self.form == AS_LOADED else self.form)
        town_files.write_document(root, Path(bpy.path.abspath(self.filepath)), self.encoding)
        if faults := town_files.verify(serialised(root), dtd_of(context.scene)).faults:
            self.report({"WARNING"}, say(f"Written, but it will not be built until this is mended: {faults[0]}"))


def import_entry(menu: Menu, _: Context) -> None:
    menu.layout.operator(ImportTown.bl_idname, text="Huizhou Town (.xml)")


def export_entry(menu: Menu, _: Context) -> None:
    menu.layout.operator(ExportTown.bl_idname, text="Huizhou Town (.xml)")


CLASSES = (LoadExampleTown, FillTown, UpdateSetting, ShowTownXml, ReloadTownXml, ImportTown, ExportTown)
