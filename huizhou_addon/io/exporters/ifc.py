"""IFC 4, through IfcOpenShell: an element for each piece of the parts list, with its type, sizes and material."""

import importlib
import uuid
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from ...errors import InputError
from .finishes import Finish
from .ifc_kinds import ifc_kind
from .ifc_shapes import Entity, Shapes
from .model import Group, Item, MapPlace, Model
from .names import printable

UNITS = {"LENGTHUNIT": "METRE", "AREAUNIT": "SQUARE_METRE", "VOLUMEUNIT": "CUBIC_METRE", "PLANEANGLEUNIT": "RADIAN"}
VALUE_TYPES = {str: "IfcLabel", int: "IfcInteger", float: "IfcReal"}
LENGTHS = ("length", "width", "height", "depth")
MAX_LABEL = 255
# What a door's or a window's type must say.
UNSTATED = {"IfcDoor": {"OperationType": "NOTDEFINED"}, "IfcWindow": {"PartitioningType": "NOTDEFINED"}}


def ifc_library() -> ModuleType:
    try:
        importlib.import_module("ifcopenshell.guid")
        return importlib.import_module("ifcopenshell")
    except ImportError:
        raise InputError(
            "IFC needs IfcOpenShell: enable Bonsai in Blender, or install this package with its [ifc] extra"
        ) from None


def _angle(degrees: float) -> list[int]:
    """Degrees, minutes, seconds and millionths of a second, all of one sign."""
    seconds, millionths = divmod(round(abs(degrees) * 3600e6), 10**6)
    return [
        part * (-1 if degrees < 0 else 1) for part in (seconds // 3600, seconds // 60 % 60, seconds % 60, millionths)
    ]


class _Project:
    def __init__(self, place: MapPlace) -> None:
        library = ifc_library()
        self.file = library.file(schema="IFC4")
        self._make, self._compress, self._shapes = self.file.create_entity, library.guid.compress, Shapes(self.file)
        self._typed: dict[tuple[str, str, str, str], list[Entity]] = defaultdict(list)
        self._described: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
        self._made_of: dict[Finish, list[Entity]] = defaultdict(list)
        self._values: dict[tuple[str, object], Entity] = {}
        self._buildings: list[Entity] = []
        self._on_site: list[Entity] = []
        units = self._make(
            "IfcUnitAssignment", [self._make("IfcSIUnit", None, kind, None, name) for kind, name in UNITS.items()]
        )
        project = self._root(
            "IfcProject", Name="Huizhou", RepresentationContexts=[self._shapes.world], UnitsInContext=units
        )
        self._site = self._root(
            "IfcSite", Name="Site", ObjectPlacement=self._placement(None), CompositionType="ELEMENT"
        )
        self._root("IfcRelAggregates", RelatingObject=project, RelatedObjects=[self._site])
        self._locate(place)

    def _root(self, kind: str, **attributes: Any) -> Any:
        return self._make(kind, GlobalId=self._compress(uuid.uuid4().hex), **attributes)

    def _placement(self, within: Entity, axes: Entity = None) -> Entity:
        return self._make("IfcLocalPlacement", within, axes or self._shapes.origin)

    def _locate(self, place: MapPlace) -> None:
        self._describe([self._site], "Huizhou_Site", place.properties)
        if place.is_in_degrees:
            self._site.RefLongitude, self._site.RefLatitude = _angle(place.x), _angle(place.y)
        elif place.crs or place.x or place.y:
            system = self._make("IfcProjectedCRS", place.crs or "Local")
            scale = 2 / sum(place.metres_per_unit)
            self._make(
                "IfcMapConversion", self._shapes.world, system, float(place.x), float(place.y), 0.0, 1.0, 0.0, scale
            )

    def _value(self, name: str, value: Any) -> Any:
        if (name, value) not in self._values:
            kind = "IfcLengthMeasure" if name in LENGTHS and isinstance(value, float) else VALUE_TYPES[type(value)]
            wrapped = self._make(kind, value[:MAX_LABEL] if isinstance(value, str) else value)
            self._values[name, value] = self._make("IfcPropertySingleValue", name[:MAX_LABEL], None, wrapped)
        return self._values[name, value]

    def _describe(self, products: list[Any], name: str, properties: Mapping[str, Any]) -> None:
        values = self._root(
            "IfcPropertySet", Name=name, HasProperties=[self._value(*pair) for pair in properties.items()]
        )
        self._root("IfcRelDefinesByProperties", RelatedObjects=products, RelatingPropertyDefinition=values)

    def _element(self, item: Item, group: Group, placement: Entity) -> Entity:
        piece, kind = group.piece, printable(group.piece.kind)[:MAX_LABEL]
        entity, predefined = ifc_kind(piece.component, kind, is_setting=item.kind == "setting")
        shape, scale = self._shapes.of(group, item.pose.scales[0]), item.pose.scales[0]
        element = self._root(
            entity, Name=kind, ObjectType=piece.component, ObjectPlacement=placement, Representation=shape
        )
        size = [round(float(side), 3) for side in piece.size]
        if entity in UNSTATED and size[0] > 0 and size[2] > 0 and np.allclose(np.abs(scale), 1):
            element.OverallWidth, element.OverallHeight = size[0], size[2]
        self._typed[entity, predefined, piece.component, kind].append(element)
        self._described[piece.component, kind, int(piece.count), *size].append(element)
        self._made_of[(group.body or group.parts[0]).main_finish].append(element)
        return element

    def add(self, item: Item) -> None:
        placement = self._placement(self._site.ObjectPlacement, self._shapes.axes(item.pose))
        level = self._placement(placement)
        elements = [self._element(item, group, self._placement(level)) for group in item.pieces()]
        if item.kind == "setting":
            self._on_site += elements
            return
        common = {"CompositionType": "ELEMENT"}
        building = self._root("IfcBuilding", Name=item.name[:MAX_LABEL], ObjectPlacement=placement, **common)
        storey = self._root("IfcBuildingStorey", Name="Ground", ObjectPlacement=level, Elevation=0.0, **common)
        self._root("IfcRelAggregates", RelatingObject=building, RelatedObjects=[storey])
        self._root("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey)
        self._describe([building], "Huizhou_Building", item.properties)
        self._buildings.append(building)

    def close(self) -> None:
        if self._buildings:
            self._root("IfcRelAggregates", RelatingObject=self._site, RelatedObjects=self._buildings)
        if self._on_site:
            self._root("IfcRelContainedInSpatialStructure", RelatedElements=self._on_site, RelatingStructure=self._site)
        for (entity, predefined, component, kind), elements in self._typed.items():
            name = f"{component}: {kind}"[:MAX_LABEL]
            shared = self._root(f"{entity}Type", Name=name, PredefinedType=predefined, **UNSTATED.get(entity, {}))
            self._root("IfcRelDefinesByType", RelatedObjects=elements, RelatingType=shared)
        for values, elements in self._described.items():
            names = ("component", "kind", "count", "length", "width", "height")
            self._describe(elements, "Huizhou_Piece", dict(zip(names, values, strict=True)))
        for finish, elements in self._made_of.items():
            material = self._make("IfcMaterial", finish.name)
            self._root("IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=material)


def write_ifc(model: Model, path: Path) -> None:
    project = _Project(model.place)
    for item in model.items:
        project.add(item)
    project.close()
    path.write_text(project.file.to_string(), encoding="utf-8")
