"""What every material starts from."""

from functools import cached_property
from typing import Any

from bpy.types import Material

from ...geometry.assembly import Coat
from ...kit import palette
from ..common import attributes, library
from ..common.node_tree import Tree, Wire
from .palette_nodes import PaletteTree

Colour = Wire | str


class ShaderTree(Tree):
    def noise(
        self, at: Wire, size: float | tuple[float, float, float], detail: float = 2.0, roughness: float = 0.55
    ) -> Wire:
        """Blotches of about `size` metres, from 0 to 1 round a mean of a half."""
        if isinstance(size, tuple):
            at, size = self.vector("DIVIDE", at, size), 1.0
        return self.node("ShaderNodeTexNoise", at, Scale=1 / size, Detail=detail, Roughness=roughness)

    def blotches(
        self, at: Wire, size: float | tuple[float, float, float], detail: int = 0, roughness: float = 0.6
    ) -> Wire:
        """Noise round 0, mostly within ±0.5. Each level of detail is a third of the last, so that few are needed."""
        if isinstance(size, tuple):
            at, size = self.vector("DIVIDE", at, size), 1.0
        levels = {"Detail": detail, "Roughness": roughness, "Lacunarity": 2.9}
        return self.node("ShaderNodeTexNoise", at, Scale=1 / size, normalize=False, **levels)

    def total(self, start: Wire | float, *terms: tuple[Wire, Wire | float]) -> Wire:
        """`start`, and each value by its weight: one node to a term."""
        for value, weight in terms:
            start = self.math("MULTIPLY_ADD", value, weight, start)
        assert isinstance(start, Wire)
        return start

    def mix(self, amount: Wire | float, under: Colour, over: Colour) -> Wire:
        return self.node("ShaderNodeMix", amount, under, over, data_type="RGBA")

    def shade(self, colour: Colour, brightness: Wire | tuple[float, ...]) -> Wire:
        return self.node("ShaderNodeMix", 1.0, colour, brightness, data_type="RGBA", blend_type="MULTIPLY")


class Surface(ShaderTree, PaletteTree):
    def attribute(self, name: str) -> Wire:
        return self.node("ShaderNodeAttribute", attribute_name=name)["Vector"]

    def _of_building(self, name: str) -> tuple[Wire, Wire, Wire]:
        """A kit part gets it from the point that it stands on. Whichever source is missing reads as zero."""
        inherited = self.node("ShaderNodeAttribute", attribute_name=name, attribute_type="INSTANCER")
        return self.separate(self.vector("ADD", self.attribute(name), inherited["Vector"]))

    def of_scene(self, name: str) -> Wire:
        """A property of the scene or its world. One that is missing reads as zero."""
        return self.node("ShaderNodeAttribute", attribute_name=name, attribute_type="VIEW_LAYER")["Fac"]

    @cached_property
    def _look(self) -> tuple[Wire, Wire, Wire]:
        return self._of_building(attributes.LOOK)

    def by_coat(self, natural: Wire, others: dict[Coat, Wire]) -> Wire:
        """One of several shaders. Cycles skips those that are not chosen."""
        coat = self._of_building(attributes.COAT)[0]
        for value, shader in others.items():
            natural = self.node("ShaderNodeMixShader", self.math("COMPARE", coat, float(value), 0.5), natural, shader)
        return natural

    @cached_property
    def age(self) -> Wire:
        return self.weathered(self._look[0])

    @property
    def chance(self) -> Wire:
        """From 0 to 1, for the whole building."""
        return self._look[1]

    @cached_property
    def metres_per_unit(self) -> Wire:
        # On a user's own mesh there is no attribute, and a unit is a metre.
        return self._look[2] + self.math("LESS_THAN", self._look[2], 1e-9)

    @cached_property
    def geometry(self) -> Wire:
        return self.node("ShaderNodeNewGeometry")

    @cached_property
    def upward(self) -> Wire:
        """1 on what faces the sky, and -1 underneath."""
        return self.separate(self.geometry["Normal"])[2]

    @cached_property
    def _weather(self) -> tuple[Wire, Wire, Wire]:
        return self._of_building(attributes.WEATHER)

    @cached_property
    def is_open(self) -> Wire:
        """1 with no roof above."""
        return self.math("LESS_THAN", self._weather[0], 0.5)

    @cached_property
    def shelter(self) -> Wire:
        """Metres above the line that slanting rain reaches. A kit part is told only of the point that it stands on."""
        inherited = self.node("ShaderNodeAttribute", attribute_name=attributes.WEATHER, attribute_type="INSTANCER")
        is_roofed_part = self.math("GREATER_THAN", self.separate(inherited["Vector"])[0], 0.5)
        above = self.vector("SUBTRACT", self.geometry["Position"], self.node("ShaderNodeObjectInfo")["Location"])
        rise = self.separate(above)[2] * self.metres_per_unit
        return self.total(self._weather[0] - attributes.ROOFED, (rise, is_roofed_part))

    @cached_property
    def height(self) -> Wire:
        """Above the ground."""
        return self.separate(self.local)[2] - self._weather[1]

    @property
    def by_corner(self) -> Wire:
        """1 at the corner of a house, and 0 or less from a metre away."""
        return self._weather[2]

    def snowed(self, colour: Colour, ragged: Wire | float = 0.0) -> Wire:
        """In winter, on what faces the open sky. `ragged` is round 0: at 0.7 snow is sure, and at -0.7 it is gone."""
        lying = (self.math("MINIMUM", self.upward, 0.85) + ragged).ramp(0.52, 0.66) * self.upward.ramp(0.2, 0.4)
        return self.mix(lying * self.is_open * self.of_scene(attributes.WINTER), colour, palette.SNOW)

    def roughened(self, first: Wire, second: Wire, slope: float) -> Wire:
        """A normal, tilted by noises that the colour has already paid for. A Bump node would work each out thrice."""
        tilt = self.combine(first, second, first - second)
        return self.vector("NORMALIZE", self.vector("MULTIPLY_ADD", tilt, (slope,) * 3, self.geometry["Normal"]))

    def _in_metres(self, position: Wire) -> Wire:
        shift = self.combine(self.chance * 311.0, self.chance * 173.0)
        return self.vector("MULTIPLY_ADD", position, self.metres_per_unit, shift)

    @cached_property
    def local(self) -> Wire:
        """Moves with the building, and starts from another place on each."""
        return self._in_metres(self.node("ShaderNodeTexCoord")["Object"])

    @cached_property
    def world(self) -> Wire:
        """Runs on from one kit part to the next."""
        return self._in_metres(self.geometry["Position"])

    @cached_property
    def uv(self) -> Wire:
        return self.node("ShaderNodeUVMap", uv_map=attributes.UV)

    @cached_property
    def own(self) -> Wire:
        """From 0 to 1, for each tile, stone or board."""
        island, instance = self.geometry["Random Per Island"], self.node("ShaderNodeObjectInfo")["Random"]
        return self.node("ShaderNodeTexWhiteNoise", self.combine(island, instance), noise_dimensions="2D")

    def courses(self, at: Wire, length: float, height: float, joint: float) -> tuple[Wire, Wire]:
        """Running bond: each block's own number from 0 to 1, and 1 in the joints."""
        sizes = {"Scale": 1.0, "Brick_Width": length, "Row_Height": height, "Mortar_Size": joint, "Mortar_Smooth": 0.6}
        bond = self.node("ShaderNodeTexBrick", at, "000000", "FFFFFF", "BCBCBC", **sizes)
        return bond[0], bond[1]

    def bump(self, height: Wire, metres: float, normal: Wire | None = None) -> Wire:
        return self.node(
            "ShaderNodeBump", Height=height, Distance=self.math("DIVIDE", metres, self.metres_per_unit), Normal=normal
        )

    def principled(self, colour: Colour, roughness: Wire | float, specular: float = 0.25, **inputs: Any) -> Wire:
        return self.node(
            "ShaderNodeBsdfPrincipled", Base_Color=colour, Roughness=roughness, Specular_IOR_Level=specular, **inputs
        )

    def matt(self, colour: Colour, **inputs: Any) -> Wire:
        """With no sheen to work out or to follow."""
        return self.principled(colour, 1.0, 0.0, **inputs)

    def either(self, choice: Wire, first: Wire, second: Wire) -> Wire:
        """Of two shaders, by 0 or 1. Cycles skips all that only the other needs."""
        return self.node("ShaderNodeMixShader", choice, first, second)

    def outdoors(
        self, colour: Wire, ragged: Wire, roughness: Wire | float = 1.0, specular: float = 0.0, **inputs: Any
    ) -> Wire:
        """A shader that takes snow, and costs nothing more until winter."""
        summer, winter = (
            self.principled(each, roughness, specular, **inputs) for each in (colour, self.snowed(colour, ragged))
        )
        return self.either(self.of_scene(attributes.WINTER), summer, winter)


def follow_shift(material: Material) -> None:
    """Keep damp and stains in their places on a building whose origin was moved. Others have no shift."""
    if not library.tag_of(material) or not library.is_local(material) or material.node_tree is None:
        return
    nodes, links = material.node_tree.nodes, material.node_tree.links
    for link in [link for link in links if link.from_node.type == "TEX_COORD" and library.TAG not in link.to_node]:
        shift, added, reader = nodes.new("ShaderNodeAttribute"), nodes.new("ShaderNodeVectorMath"), link.to_socket
        shift.attribute_name = shift[library.TAG] = added[library.TAG] = attributes.SHIFT
        shift.location = added.location = link.from_node.location
        links.new(link.from_socket, added.inputs[0])
        links.new(shift.outputs["Vector"], added.inputs[1])
        links.new(added.outputs[0], reader)
