"""Sites and models out."""

from typing import Any

import bpy
from bpy.props import StringProperty
from bpy_extras.io_utils import ExportHelper

from ...formats.site_writer import write_site
from .. import scenes
from ..operators.base import Action, Operator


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


def export_entry(menu: Any, _: Any) -> None:
    menu.layout.operator(ExportSite.bl_idname, text="Huizhou Site (.geojson)")


CLASSES = (ExportSite,)
