"""Real ground in."""

from dataclasses import replace
from pathlib import Path

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, Event, Menu
from bpy_extras.io_utils import ImportHelper

from ...io.importers.ground.ground_files import OWN_SUFFIXES, SUFFIXES, read_ground
from ...io.importers.ground.heights import CENTRE, HEIGHT_UNITS_M, GroundOptions
from ..common.translation import CONTEXT, say
from ..interface.actions import Action, Operator
from ..scene import sites, towns
from ..scene.terrain import Terrain
from .import_operators import AUTOMATIC, FRESH, UNIT_ITEMS, show_report

AS_STATED = (AUTOMATIC, "Automatic", "What the file says, or else what fits the plan")


class ImportTerrain(Action, ImportHelper, Operator):
    """Stand the village on real ground, from an elevation model, contour lines or survey points"""

    bl_idname, bl_label = "huizhou.import_terrain", "Import Terrain"

    filepath: StringProperty(subtype="FILE_PATH", options={"HIDDEN", "SKIP_SAVE"})
    filter_glob: StringProperty(default=";".join(f"*{suffix}" for suffix in SUFFIXES), options={"HIDDEN"})
    centre: BoolProperty(
        name="Centre on the Site",
        description="Move the ground under the site, whatever their coordinates. A sketch needs this",
        options=FRESH,
    )
    at: StringProperty(
        name="At",
        description="The place on the ground that is to lie under the site, as EAST,NORTH. If empty, its middle",
        options=FRESH,
    )
    units: EnumProperty(
        name="Drawing Units",
        description="The unit of the coordinates, whatever the file says",
        items=(AS_STATED, *UNIT_ITEMS),
        translation_context=CONTEXT,
        options=FRESH,
    )
    height_units: EnumProperty(
        name="Height Units",
        description="The unit of the heights, whatever the file says",
        items=(AS_STATED, *(item for item in UNIT_ITEMS if item[0] in HEIGHT_UNITS_M)),
        translation_context=CONTEXT,
        options=FRESH,
    )

    def invoke(self, context: Context, event: Event) -> set[str]:
        if not self.properties.is_property_set("filepath"):
            return set(ImportHelper.invoke(self, context, event))
        return set(context.window_manager.invoke_props_dialog(self, width=340, title=Path(self.filepath).name))

    def draw(self, _: Context) -> None:
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        for name in ("centre", *(["at"] if self.centre or self.at else []), "units", "height_units"):
            self.layout.prop(self, name)

    def perform(self, context: Context) -> None:
        scene, path = context.scene, Path(bpy.path.abspath(self.filepath))
        units, height_units = (None if unit == AUTOMATIC else unit for unit in (self.units, self.height_units))
        at = self.at.strip() or (CENTRE if self.centre else None)
        options = GroundOptions(at=at, units=units, height_units=height_units)
        grounded = read_ground(path, sites.site_for_export(scene), options)
        site = grounded.site
        stored = replace(sites.stored_site(scene), frame=site.frame, extra=site.extra, landscape=site.landscape)
        sites.store_record(scene, stored)
        towns.settle_town(scene)
        if Terrain(scene):
            grounded.report.note("the scene has a terrain mesh of its own, which shows in place of this ground")
        *details, summary = map(say, grounded.lines())
        if details:
            show_report(context, path.name, [summary, *details])
        self.report({"INFO"}, summary)


class DropTerrain(bpy.types.FileHandler):
    bl_idname, bl_label = "HUIZHOU_FH_terrain", "Huizhou Terrain"
    bl_import_operator = ImportTerrain.bl_idname
    bl_file_extensions = ";".join(OWN_SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Context) -> bool:
        return context.area is not None and context.area.type == "VIEW_3D"


def import_entry(menu: Menu, _: Context) -> None:
    menu.layout.operator(ImportTerrain.bl_idname, text="Huizhou Terrain (.tif, .asc, .dxf, .shp, .dat, .csv, .xyz)")


CLASSES = (ImportTerrain, DropTerrain)
