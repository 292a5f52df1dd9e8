"""Sites, plans and models out."""

import itertools
from pathlib import Path

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, Event, Menu
from bpy_extras.io_utils import ExportHelper

from ...errors import InputError
from ...io.exporters.model import MapPlace, Model
from ...io.exporters.model_files import DETAILS, TRUE_TO_PLAN, USD, WRITERS, write_model
from ...io.exporters.plan_pictures import PICTURES, write_plan_picture
from ...io.native.site_writer import SUFFIXES as SITE_SUFFIXES
from ...io.native.site_writer import write_site
from ..common.translation import CONTEXT, say
from ..interface.actions import Action, Operator
from ..scene import joins, own_materials, own_parts, sites
from . import scene_items
from .ground_items import ground_items
from .services import lend_usd

SUFFIXES = (*SITE_SUFFIXES, *PICTURES, *WRITERS)
NAMES_SHOWN = 5
DETAIL_ITEMS = (
    ("massing", "Massing", "Walls, roofs, posts and doors, with the tiles as a texture"),
    ("exterior", "Exterior", "All that shows from outside and from the sky well"),
    ("full", "Everything", "Also the rafters, stairs and hidden frames"),
)
# The File > Export menu: each entry's label, and its suffixes with the usual one first.
ENTRIES: tuple[dict[str, tuple[str, ...]], ...] = (
    {"Site (.geojson)": SITE_SUFFIXES, "Plan (.svg)": (".svg",), "Plan (.png)": (".png",)},
    {
        "glTF (.glb, .gltf)": (".glb", ".gltf"),
        "FBX (.fbx)": (".fbx",),
        "OBJ (.obj)": (".obj",),
        "USD (.usd, .usdz)": USD,
    },
    {"DXF (.dxf)": (".dxf",), "IFC (.ifc)": (".ifc",)},
)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:NAMES_SHOWN]) + (", …" if len(names) > NAMES_SHOWN else "")


class ExportSite(Action, ExportHelper, Operator):
    """Save the village as a site file, a picture of its plan, or a model. The end of the name picks the format"""

    bl_idname, bl_label, bl_options = "huizhou.export_site", "Export Site", set()

    filter_glob: StringProperty(default="*.geojson;*.json", options={"HIDDEN", "SKIP_SAVE"})
    detail: EnumProperty(
        name="Model Detail",
        description="How much of each building goes into a model",
        translation_context=CONTEXT,
        items=DETAIL_ITEMS,
        default="exterior",
    )
    selected_only: BoolProperty(name="Selection Only", description="Put only the selected objects into a model")
    ground: BoolProperty(
        name="Ground",
        description="Also put the graded ground, the fields and the streams into a model",
        translation_context=CONTEXT,
    )

    def _usual_suffix(self) -> str:
        return str(self.filter_glob.split(";")[0].lstrip("*"))

    @property
    def filename_ext(self) -> str:
        """A suffix that the user typed wins over that of the menu's entry."""
        typed = Path(self.filepath).suffix.lower()
        return typed if typed in SUFFIXES else self._usual_suffix()

    def invoke(self, context: Context, event: Event) -> set[str]:
        # Blender remembers the last name, which may be of another format.
        if not self.properties.is_property_set("filepath", ghost=False):
            last = Path(self.properties.filepath or context.blend_data.filepath)
            self.filepath = str((last if last.name else last / "untitled").with_suffix(self._usual_suffix()))
        return set(ExportHelper.invoke(self, context, event))

    def draw(self, context: Context) -> None:
        if self.filename_ext in WRITERS:
            self.layout.use_property_split, self.layout.use_property_decorate = True, False
            self.layout.prop(self, "detail")
            self.layout.prop(self, "selected_only")
            self.layout.prop(self, "ground")

    def _export_model(self, context: Context, path: Path) -> None:
        if path.suffix.lower() in USD:
            lend_usd()
        objects = scene_items.shown_objects(context, selected_only=self.selected_only)
        is_true = path.suffix.lower() in TRUE_TO_PLAN
        items = scene_items.items_of(objects, context.scene, DETAILS[self.detail], is_true=is_true)
        if self.ground:
            items = itertools.chain(items, ground_items(context.scene, DETAILS[self.detail]))
        write_model(Model(items, MapPlace.of(sites.stored_site(context.scene))), path)
        if altered := [obj.name for obj in objects if obj.type == "MESH" and len(obj.modifiers) > 1]:
            self.report({"WARNING"}, say(f"Exported without your own modifiers: {_listed(altered)}"))
        if theirs := [*own_materials.names_on(objects), *own_parts.names_in_use()]:
            self.report({"WARNING"}, say(f"Exported with our materials and parts in place of yours: {_listed(theirs)}"))

    def perform(self, context: Context) -> None:
        path = Path(bpy.path.abspath(self.filepath))
        if path.suffix.lower() not in SUFFIXES:
            raise InputError(f"{path}: the name must end in one of {', '.join(SUFFIXES)}")
        if path.suffix.lower() in WRITERS:
            self._export_model(context, path)
            return
        reading = sites.read_scene(context.scene)
        if not reading.site.archways:
            reading.site.require_houses()
        if path.suffix.lower() in PICTURES:
            write_plan_picture(reading.site, path, scene_items.sketch_of_scene(reading))
        else:
            write_site(sites.site_for_export(context.scene), path)
        if joined := [
            obj.name for obj in context.scene.objects if obj.type == "MESH" and joins.has_strangers(obj.data)
        ]:
            self.report({"WARNING"}, say(f"What was joined to these is not all in the plan: {_listed(joined)}"))


class ExportMenu(bpy.types.Menu):
    """Save the village for other programs"""

    bl_idname, bl_label = "HUIZHOU_MT_export", "Huizhou Village"

    def draw(self, context: Context) -> None:
        for number, entries in enumerate(ENTRIES):
            if number:
                self.layout.separator()
            for label, suffixes in entries.items():
                entry = self.layout.operator(ExportSite.bl_idname, text=label)
                entry.filter_glob = ";".join(f"*{suffix}" for suffix in suffixes)


def export_entry(menu: Menu, _: Context) -> None:
    menu.layout.menu(ExportMenu.bl_idname)


CLASSES = (ExportSite, ExportMenu)
