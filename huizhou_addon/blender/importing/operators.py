"""Sites and plans in."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import StringProperty
from bpy_extras.io_utils import ImportHelper

from ...formats.site_reader import read_site
from ...resources import EXAMPLE_SITE
from ...site.model import naming
from .. import scenes
from ..operators.base import Action, Operator
from ..viewport import frame_objects
from ..words import say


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


def import_entry(menu: Any, _: Any) -> None:
    menu.layout.operator(ImportSite.bl_idname, text="Huizhou Site (.geojson)")


CLASSES = (LoadExample, ImportSite)
