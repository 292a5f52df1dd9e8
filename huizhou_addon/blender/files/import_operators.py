"""Sites and plans in."""

import textwrap
from pathlib import Path

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Event, Menu, Scene
from bpy_extras.io_utils import ImportHelper

from ...io.importers.options import MAX_SCALE, Options, parse_layers
from ...io.importers.plan_files import GIS_SUFFIXES, SUFFIXES, Imported, read_plan
from ...resources import EXAMPLE_SITE
from ...sampler.backends import choose_backend
from ...site.landscapes import Landscape
from ...site.model import naming
from ..common.translation import CONTEXT, say
from ..decoders import DECODERS
from ..interface.actions import Action, Operator
from ..interface.viewport import frame_objects
from ..scene import sites, towns

AUTOMATIC = "auto"
NEEDS_SCALE = (".svg", ".png", ".jpg", ".jpeg")
IN_DEGREES = (".osm", ".kml", ".kmz")
REPORT_TEXT = "Huizhou Import Report"
REPORT_COLUMNS = 130
REPORT_ROWS = 24
UNIT_ITEMS = (
    ("m", "Metres", ""),
    ("cm", "Centimetres", ""),
    ("mm", "Millimetres", ""),
    ("ft", "Feet", ""),
    ("in", "Inches", ""),
)
FRESH = {"SKIP_SAVE"}  # one file's scale or layers would spoil the next


def _has_survey(scene: Scene) -> bool:
    return (sites.stored_site(scene).landscape or Landscape()).survey is not None


def _load(context: Context, path: Path, options: Options) -> Imported:
    imported = read_plan(path, options, DECODERS)
    scene, before = context.scene, set(context.scene.objects)
    had_survey = _has_survey(scene)
    with naming(str(path)):
        if imported.town is not None and sites.is_empty(scene):
            towns.load(scene, imported.town, imported.site, choose_backend(scene.huizhou.backend))
            houses = sites.house_objects(scene)
        else:
            towns.offer_settings(scene, imported.site)
            houses = sites.add_site(scene, imported.site)
            towns.settle_town(scene)
    if had_survey and not _has_survey(scene):
        imported.report.note("the plan lies off the scene's terrain, which was taken away; import the terrain again")
    sites.select_only(context, [])
    frame_objects(context, houses or [obj for obj in context.scene.objects if obj not in before])
    return imported


def show_report(context: Context, title: str, lines: list[str]) -> None:
    """In a popup, and in a text that outlasts it."""
    text = bpy.data.texts.get(REPORT_TEXT) or bpy.data.texts.new(REPORT_TEXT)
    text.write("\n".join([title, *lines, "", ""]))
    rows = [row for line in lines for row in textwrap.wrap(line, REPORT_COLUMNS, subsequent_indent="    ")]

    def draw(menu: Menu, _: Context) -> None:
        for row in rows[:REPORT_ROWS]:
            menu.layout.label(text=row, translate=False)
        menu.layout.separator()
        menu.layout.label(text=say(f"Wrote the text {text_name}"), translate=False, icon="TEXT")

    text_name = text.name
    if not bpy.app.background and context.window is not None:
        context.window_manager.popup_menu(draw, title=title, icon="IMPORT")


class LoadExample(Action, Operator):
    """Add the sketch of a village round a pond, ready for Optimize Layout"""

    bl_idname, bl_label = "huizhou.load_example", "Load Example Village"

    def perform(self, context: Context) -> None:
        site = _load(context, EXAMPLE_SITE, Options()).site
        self.report({"INFO"}, say(f"Added {len(site.houses)} houses and {len(site.roads)} roads"))


class ImportSite(Action, ImportHelper, Operator):
    """Add the houses, roads and water of a site file, a map extract, a drawing or a picture of a plan"""

    bl_idname, bl_label = "huizhou.import_site", "Import Site"

    filepath: StringProperty(subtype="FILE_PATH", options={"HIDDEN", "SKIP_SAVE"})
    filter_glob: StringProperty(default=";".join(f"*{suffix}" for suffix in SUFFIXES), options={"HIDDEN"})
    scale: FloatProperty(
        name="Scale (m)",
        description="Metres to one pixel of a picture, or to one unit of an SVG. With 0, none is given",
        min=0.0,
        max=MAX_SCALE,
        precision=4,
        step=1,
        options=FRESH,
    )
    units: EnumProperty(
        name="Drawing Units",
        description="The unit of the coordinates, whatever the file says",
        items=((AUTOMATIC, "Automatic", "What the file says, unless that makes its houses absurd"), *UNIT_ITEMS),
        translation_context=CONTEXT,
        options=FRESH,
    )
    encoding: StringProperty(
        name="Text Encoding", description="Such as gbk or big5. If empty, it is found from the text", options=FRESH
    )
    layers: StringProperty(
        name="Layer Kinds",
        description="What a layer, or any attribute's value, stands for, such as JMD=house; DL*=road; 水田=skip. "
        "The kinds are house, road, water, boundary, field, forest, garden and skip",
        options=FRESH,
    )
    rectangles: BoolProperty(
        name="Cut into Rectangles",
        description="Cut each footprint into rectangular houses, and do not keep its outline",
        options=FRESH,
    )

    def invoke(self, context: Context, event: Event) -> set[str]:
        if not self.properties.is_property_set("filepath"):
            return set(ImportHelper.invoke(self, context, event))
        if Path(self.filepath).suffix.lower() in (*NEEDS_SCALE, ".dxf", *GIS_SUFFIXES):
            return set(context.window_manager.invoke_props_dialog(self, width=340, title=Path(self.filepath).name))
        return self.execute(context)

    def draw(self, _: Context) -> None:
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        suffix = Path(self.filepath).suffix.lower()
        shown = {
            "scale": suffix in NEEDS_SCALE or suffix not in SUFFIXES or self.scale,
            "units": suffix not in (*NEEDS_SCALE, *IN_DEGREES) or self.units != AUTOMATIC,
            "encoding": suffix not in NEEDS_SCALE[1:],
            "layers": suffix not in NEEDS_SCALE[1:],
            "rectangles": True,
        }
        for name in filter(shown.get, shown):
            row = self.layout.row()
            row.alert = name == "scale" and suffix in NEEDS_SCALE and not self.scale
            row.prop(self, name)

    def perform(self, context: Context) -> None:
        path = Path(bpy.path.abspath(self.filepath))
        options = Options(
            # Blender keeps single precision, in which 0.1 is not 0.1.
            scale=float(f"{self.scale:.7g}") or None,
            units=None if self.units == AUTOMATIC else self.units,
            encoding=self.encoding.strip() or None,
            layers=parse_layers(self.layers.replace("；", ";").split(";")),
            rectangles=self.rectangles,
        )
        imported = _load(context, path, options)
        *details, summary = map(say, imported.lines())
        if details:
            show_report(context, path.name, [summary, *details])
        self.report({"INFO"}, summary)


class DropSite(bpy.types.FileHandler):
    bl_idname, bl_label = "HUIZHOU_FH_site", "Huizhou Site or Plan"
    bl_import_operator = ImportSite.bl_idname
    bl_file_extensions = ";".join(SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Context) -> bool:
        return context.area is not None and context.area.type == "VIEW_3D"


def import_entry(menu: Menu, _: Context) -> None:
    menu.layout.operator(
        ImportSite.bl_idname, text="Huizhou Site or Plan (.dxf, .shp, .gpkg, .kml, .geojson, .osm, .svg, .png)"
    )


CLASSES = (LoadExample, ImportSite, DropSite)
