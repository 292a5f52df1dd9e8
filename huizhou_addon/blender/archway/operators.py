"""Operators on archways."""

from dataclasses import replace
from pathlib import Path

import bpy
from bpy.props import EnumProperty, IntProperty, StringProperty
from bpy.types import Context
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ...errors import InputError
from ...io.native.graph_files import read_graph, write_graph
from ...pailou.assembly import archway_text
from ...pailou.graph import Graph
from ...pailou.placement import DEFAULT_STYLE, across_road, archway_graph
from ...pailou.repeats import repeated_sideways, repeated_upward
from ...pailou.styles import lone_toukung, named_graph
from ...pailou.vocabulary import PARAMETERS
from ..common import library
from ..common.translation import say
from ..interface.actions import Action, Operator
from ..meshes import frames
from ..scene import additions, archways, curves, sites
from ..scene.terrain import Terrain

LEVEL = PARAMETERS["level"]
INTERNAL = {"UNDO", "INTERNAL"}
AS_STYLE = ("style", "As the Style", "Whatever the preset has; for a code, the ridge type in stone")


def _add(operator: Action, context: Context, name: str, graph: Graph) -> None:
    place = context.scene.cursor.location / library.units_per_metre(context.scene)
    obj, made_way = additions.add_archway(context.scene, name, graph, place)
    sites.select_only(context, [obj])
    if made_way:
        operator.report({"INFO"}, say("The archway was moved clear of the houses"))


class _Styled:
    code: StringProperty(
        name="Style", description="A preset, or a code of pillars-entrances-roofs such as 4-3-7", default=DEFAULT_STYLE
    )
    type: EnumProperty(
        name="Roofing",
        description="How the roofs meet the pillars",
        items=(
            AS_STYLE,
            ("ridge", "Ridge Type", "Roofs with swept corners crown it"),
            ("pillar", "Pillar Type", "The pillars rise above the roofs"),
        ),
    )
    finish: EnumProperty(
        name="Made Of",
        description="Weathered stone, or painted timber with glazed tiles",
        items=(AS_STYLE, ("stone", "Stone", ""), ("painted", "Painted", "")),
    )

    def graph(self) -> Graph:
        kind, finish = (None if value == AS_STYLE[0] else value for value in (self.type, self.finish))
        return named_graph(self.code, kind=kind, finish=finish)


class AddPailou(_Styled, Action, Operator):
    """Add an archway at the 3D cursor. On a road, it turns to span it"""

    bl_idname, bl_label = "huizhou.add_pailou", "Add Archway"

    def perform(self, context: Context) -> None:
        _add(self, context, "Pailou", self.graph())


class AddToukung(Action, Operator):
    """Add one bracket set at the 3D cursor"""

    bl_idname, bl_label = "huizhou.add_toukung", "Add Toukung"

    kind: EnumProperty(
        name="Kind",
        description="A set from the middle of an eave, or from its corner",
        items=(("middle_toukung", "Middle Toukung", ""), ("side_toukung", "Side Toukung", "")),
    )
    level: IntProperty(
        name=LEVEL.label,
        description=LEVEL.help,
        default=LEVEL.default,
        soft_min=LEVEL.limits[0],
        soft_max=LEVEL.limits[1],
    )

    def perform(self, context: Context) -> None:
        _add(self, context, "Toukung", lone_toukung(self.kind, self.level))


class _OnArchway(Action):
    @classmethod
    def poll(cls, context: Context) -> bool:
        return super().poll(context) and archways.is_archway(context.object)

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        raise NotImplementedError

    def perform(self, context: Context) -> None:
        mesh = context.object.data
        graph, active = self.changed(context, archways.read_graph(mesh), archways.active_key(mesh))
        archways.store(mesh, graph, context.scene)
        mesh.huizhou_pailou.active = active


class Restyle(_Styled, _OnArchway, Operator):
    """Replace this archway's graph with that of a preset or a code"""

    bl_idname, bl_label = "huizhou.restyle_pailou", "Apply Style"

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        styled = self.graph()
        return styled, styled.root


class PickComponent(_OnArchway, Operator):
    """Make this the active component"""

    bl_idname, bl_label, bl_options = "huizhou.pick_component", "Pick Component", INTERNAL

    key: IntProperty(options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        context.object.data.huizhou_pailou.active = self.key
        context.object.update_tag()


class AddComponent(_OnArchway, Operator):
    """Attach this to the active component"""

    bl_idname, bl_label, bl_options = "huizhou.add_component", "Add Component", INTERNAL

    kind: StringProperty(options={"HIDDEN"})

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        return graph.added(active, self.kind)


class RemoveComponent(_OnArchway, Operator):
    """Remove the active component, with all that it carries"""

    bl_idname, bl_label = "huizhou.remove_component", "Remove Component"

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        parent = graph.nodes[active].parent
        return graph.without(active), graph.root if parent is None else parent


class RepeatEntrance(_OnArchway, Operator):
    """Repeat the active component's entrance, with all that it carries"""

    bl_idname, bl_label = "huizhou.repeat_entrance", "Repeat Entrance"

    direction: EnumProperty(
        name="Direction",
        description="Which way to go",
        items=(
            ("sideways", "Sideways", "Beyond the outermost pillars"),
            ("upward", "Upward", "On top of the entrance"),
        ),
    )

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        return (repeated_sideways if self.direction == "sideways" else repeated_upward)(graph, active)


class ReplacePart(_OnArchway, Operator):
    """Fit a copy of the other selected mesh to the active component's box. With none selected, restore our model"""

    bl_idname, bl_label = "huizhou.replace_part", "Replace with Selected Mesh"

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        others = [obj for obj in context.view_layer.objects.selected if obj.type == "MESH" and obj != context.object]
        node, own = graph.nodes[active], None
        if others:
            mesh = others[0].evaluated_get(context.evaluated_depsgraph_get()).data
            own = {
                "vertices": curves.mesh_arrays(mesh)[0].round(5).tolist(),
                "faces": [list(face.vertices) for face in mesh.polygons],
            }
        elif node.mesh is None:
            raise InputError("select a mesh of your own, and then the archway")
        return graph.with_node(active, replace(node, mesh=own)), active


class SpanRoad(_OnArchway, Operator):
    """Move this archway onto the road beside it, square to it and wide enough to span it"""

    bl_idname, bl_label = "huizhou.span_road", "Span Road"

    def perform(self, context: Context) -> None:
        obj, scene, unit = context.object, context.scene, library.units_per_metre(context.scene)
        roads = sites.read_scene(scene).site.roads
        before = archways.placed_archway(obj, unit)
        placed = across_road(before, roads)
        if placed is None:
            raise InputError("move the archway onto a road first")
        archways.store(obj.data, archway_graph(placed), scene)
        frames.drop_scale(obj.data)
        obj.scale, obj.delta_scale, terrain = (1, 1, 1), (1, 1, 1), Terrain(scene)
        context.view_layer.update()
        sites.move_house(
            obj,
            placed.x,
            placed.y,
            placed.heading,
            unit,
            terrain.height(placed.x, placed.y) - terrain.height(before.x, before.y),
        )


class ShowString(_OnArchway, Operator):
    """Write this archway's L-system string to a text, for the Text editor"""

    bl_idname, bl_label = "huizhou.show_lsystem", "Write L-system String"

    def perform(self, context: Context) -> None:
        text = bpy.data.texts.new(f"{context.object.name} L-system")
        text.write(archway_text(archways.read_graph(context.object.data)))
        self.report({"INFO"}, say(f"Wrote the text {text.name!r}"))


class LoadGraph(_OnArchway, ImportHelper, Operator):
    """Replace this archway's graph with one from a file"""

    bl_idname, bl_label = "huizhou.load_graph", "Load Graph"

    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def changed(self, context: Context, graph: Graph, active: int) -> tuple[Graph, int]:
        loaded = read_graph(Path(bpy.path.abspath(self.filepath)))
        return loaded, loaded.root


class SaveGraph(_OnArchway, ExportHelper, Operator):
    """Save this archway's graph as JSON"""

    bl_idname, bl_label, bl_options = "huizhou.save_graph", "Save Graph", set()
    filename_ext = ".json"

    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def perform(self, context: Context) -> None:
        write_graph(archways.read_graph(context.object.data), Path(bpy.path.abspath(self.filepath)))


CLASSES = (
    AddPailou,
    AddToukung,
    Restyle,
    PickComponent,
    AddComponent,
    RemoveComponent,
    RepeatEntrance,
    ReplacePart,
    SpanRoad,
    ShowString,
    LoadGraph,
    SaveGraph,
)
