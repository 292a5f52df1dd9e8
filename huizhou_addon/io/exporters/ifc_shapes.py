"""The geometry of IFC elements. Each kit part is one map, and each placement a mapped item."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...arrays import Floats
from .bodies import Body
from .finishes import Finish
from .model import Group
from .poses import Poses

PRECISION_M = 1e-5


Entity = Any  # of IfcOpenShell, which is imported on first use


class Shapes:
    def __init__(self, file: Entity) -> None:
        self._make = file.create_entity
        self._directions: dict[tuple[float, ...], Entity] = {}
        self._maps: dict[Body, Entity] = {}
        self._styles: dict[Finish, Entity] = {}
        self.origin = self._make("IfcAxis2Placement3D", self._point([0.0, 0.0, 0.0]))
        self.world = self._make("IfcGeometricRepresentationContext", None, "Model", 3, PRECISION_M, self.origin)
        self._context = self._make(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=self.world,
            TargetView="MODEL_VIEW",
        )

    def _point(self, coordinates: list[float]) -> Entity:
        return self._make("IfcCartesianPoint", [round(value, 5) for value in coordinates])

    def _direction(self, ratios: list[float]) -> Entity:
        key = tuple(round(ratio, 7) + 0.0 for ratio in ratios)
        if key not in self._directions:
            self._directions[key] = self._make("IfcDirection", key)
        return self._directions[key]

    def axes(self, pose: Poses) -> Entity:
        x, _, z = map(self._direction, pose.rotations[0].T.tolist())
        return self._make("IfcAxis2Placement3D", self._point(pose.positions[0].tolist()), z, x)

    def _style(self, finish: Finish) -> Entity:
        if finish not in self._styles:
            shading = self._make("IfcSurfaceStyleShading", self._make("IfcColourRgb", None, *finish.srgb), 0.0)
            self._styles[finish] = self._make("IfcSurfaceStyle", finish.name, "BOTH", [shading])
        return self._styles[finish]

    def _tessellation(self, body: Body) -> Entity:
        items = []
        for number, part in body.split(body.finishes):
            points = self._make("IfcCartesianPointList3D", part.vertices.round(5).tolist())
            triangles = (part.corners[part.triangles()] + 1).tolist()
            items.append(self._make("IfcTriangulatedFaceSet", Coordinates=points, CoordIndex=triangles))
            self._make("IfcStyledItem", items[-1], [self._style(body.finish(number))])
        return self._make("IfcShapeRepresentation", self._context, "Body", "Tessellation", items)

    def _operators(self, poses: Poses) -> Iterator[Entity]:
        """A scale must be positive, so a mirror goes into its axis."""
        turned = (poses.rotations * np.sign(poses.scales)[:, None]).transpose(0, 2, 1)
        for position, axes, scales in zip(
            poses.positions.tolist(), turned.tolist(), np.abs(poses.scales).round(6).tolist(), strict=True
        ):
            x, y, z = map(self._direction, axes)
            kind = "IfcCartesianTransformationOperator3DnonUniform"
            yield self._make(kind, x, y, self._point(position), scales[0], z, *scales[1:])

    def _map(self, shape: Entity) -> Entity:
        return self._make("IfcRepresentationMap", self.origin, shape)

    def _mapped(self, maps: list[Entity], operators: list[Entity]) -> Entity:
        items = [self._make("IfcMappedItem", *pair) for pair in zip(maps, operators, strict=True)]
        return self._make("IfcShapeRepresentation", self._context, "Body", "MappedRepresentation", items)

    def _scaling(self, scale: Sequence[float] | Floats) -> Entity:
        return next(self._operators(Poses(np.zeros((1, 3)), np.eye(3)[None], np.array([scale], float))))

    def of(self, group: Group, scale: Floats) -> Entity:
        """`scale` is the building's, which a placement cannot hold."""
        shape = None if group.body is None else self._tessellation(group.body)
        if group.parts:
            for part in group.parts:
                if part not in self._maps:
                    self._maps[part] = self._map(self._tessellation(part))
            maps, operators = [self._maps[part] for part in group.parts], list(self._operators(group.poses))
            if shape is not None:  # a representation holds items of one kind
                maps.append(self._map(shape))
                operators.append(self._scaling((1, 1, 1)))
            shape = self._mapped(maps, operators)
        if not np.allclose(scale, 1):
            shape = self._mapped([self._map(shape)], [self._scaling(scale)])
        return self._make("IfcProductDefinitionShape", None, None, [shape])
