"""Learn, open and save a village's style."""

from pathlib import Path

import bpy
from bpy.props import BoolProperty, FloatProperty, StringProperty
from bpy.types import Context, Event
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ...io.datasets.surveys import read_survey, write_blank_sheet
from ...io.native.style_files import read_style, write_style
from ...style.estimator import MAX_PRIOR, USUAL_PRIOR, fit_tables, relinked
from ...style.network import default_network, default_style, style_document
from ...style.survey import Survey
from ..common import library
from ..common.translation import LOCALE, say
from ..interface.actions import Action, Operator, selected_houses
from ..scene import sites
from ..scene.style import chosen_style, network_of_scene
from . import properties

FROM_SELECTION = "My Village"


def _path(operator: bpy.types.Operator) -> Path:
    return Path(bpy.path.abspath(operator.filepath))


class LearnStyle(Action, ImportHelper, Operator):
    """Learn which features go together, from a survey table or from the selected houses, and use that style"""

    bl_idname, bl_label, bl_options = "huizhou.learn_style", "Learn Style", {"UNDO"}

    filepath: StringProperty(subtype="FILE_PATH", options={"HIDDEN", "SKIP_SAVE"})  # with none, the selected houses
    filter_glob: StringProperty(default="*.csv;*.tsv;*.txt;*.xlsx", options={"HIDDEN"})
    asks_for_table: BoolProperty(options={"HIDDEN", "SKIP_SAVE"})
    style_name: StringProperty(
        name="Style Name", description="What the panel calls it; by default, after the table", options={"SKIP_SAVE"}
    )
    prior: FloatProperty(
        name="Prior (Houses)",
        description="What the shipped style counts for in each row of a table, where your houses are few",
        default=USUAL_PRIOR,
        min=0,
        max=MAX_PRIOR,
        soft_max=20,
        step=50,
        precision=1,
    )

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.asks_for_table:
            return set(ImportHelper.invoke(self, context, event))
        self.style_name = self.style_name or say(FROM_SELECTION)
        return set(context.window_manager.invoke_props_dialog(self))

    def draw(self, context: Context) -> None:
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        self.layout.prop(self, "style_name")
        self.layout.prop(self, "prior")

    def perform(self, context: Context) -> None:
        if self.filepath:
            survey, table = read_survey(_path(self)), _path(self).name
        else:
            unit = library.units_per_metre(context.scene)
            survey, table = Survey.of_houses([sites.placed_house(obj, unit) for obj in selected_houses(context)]), None
        # The links are those of the style in use, and the prior is always the shipped one.
        links = {name: node.parents for name, node in network_of_scene(context.scene).items()}
        network = fit_tables(relinked(default_network(), links), survey, self.prior)
        name = self.style_name.strip() or (_path(self).stem if table else say(FROM_SELECTION))
        properties.choose(context.scene, style_document(network, name, survey.source(table, self.prior)))
        for remark in survey.remarks():
            self.report({"WARNING"}, say(remark))
        self.report({"INFO"}, say(f"Learned from {len(survey.cells)} houses. Generate Features puts the style to use"))


class OpenStyle(Action, ImportHelper, Operator):
    """Use the style in a style file. It is kept in this .blend"""

    bl_idname, bl_label, bl_options = "huizhou.open_style", "Open Style", {"UNDO"}

    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        properties.choose(context.scene, read_style(_path(self)))


class SaveStyle(Action, ExportHelper, Operator):
    """Save the style in use as a style file, for other scenes and for the command line"""

    bl_idname, bl_label, bl_options = "huizhou.save_style", "Save Style", set()
    filename_ext = ".json"

    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        write_style(chosen_style(context.scene) or default_style(), _path(self))


class SaveSurveySheet(Action, ExportHelper, Operator):
    """Save a table to fill in, with a row for each house and a column for each feature"""

    bl_idname, bl_label, bl_options = "huizhou.save_survey_sheet", "Blank Survey Sheet", set()
    filename_ext = ".csv"

    filter_glob: StringProperty(default="*.csv", options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        write_blank_sheet(_path(self), "zh" if bpy.app.translations.locale == LOCALE else "en")


CLASSES = (LearnStyle, OpenStyle, SaveStyle, SaveSurveySheet)
