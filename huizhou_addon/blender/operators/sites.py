"""Site files in and out."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import StringProperty
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ...formats.site_reader import read_site
from ...formats.site_writer import write_site
from ...resources import EXAMPLE_SITE
from ...site.model import naming
from .. import scenes
from ..viewport import frame_objects
from ..words import say
from .base import Action, Operator


def _load(operator: Any, context: Any, path: Path) -> None:
    site = read_site(path)
    with naming(str(path)):
        added = scenes.add_site(context.scene, site)
    scenes.select_only(context, [])
    frame_objects(context, added)
    operator.report({"INFO"}, say(f"Added {len(added)} houses and {len(site.roads)} roads"))


class LoadExample(Action, Operator):
    """Add the sketch of a village round a pond, ready for Optimize Layout"""

    bl_idname, bl_label = "huizhou.load_example", "Load Example Village"

    def perform(self, context: Any) -> None:
        _load(self, context, EXAMPLE_SITE)


class ImportSite(Action, ImportHelper, Operator):
    """Add the houses, roads, water and boundary of a site file"""

    bl_idname, bl_label = "huizhou.import_site", "Import Site"

    filter_glob: StringProperty(default="*.geojson;*.json", options={"HIDDEN"})

    def perform(self, context: Any) -> None:
        _load(self, context, Path(bpy.path.abspath(self.filepath)))


class ExportSite(Action, ExportHelper, Operator):
    """Save the village's plan and features as a site file"""

    bl_idname, bl_label, bl_options = "huizhou.export_site", "Export Site", set()
    filename_ext = ".geojson"

    filter_glob: StringProperty(default="*.geojson;*.json", options={"HIDDEN"})

    def perform(self, context: Any) -> None:
        site = scenes.site_for_export(context.scene)
        if not site.archways:
            site.require_houses()
        write_site(site, bpy.path.abspath(self.filepath))


def import_entry(menu: Any, _: Any) -> None:
    menu.layout.operator(ImportSite.bl_idname, text="Huizhou Site (.geojson)")


def export_entry(menu: Any, _: Any) -> None:
    menu.layout.operator(ExportSite.bl_idname, text="Huizhou Site (.geojson)")


CLASSES = (LoadExample, ImportSite, ExportSite)
