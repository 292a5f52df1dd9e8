"""How a material follows the palette: it reads properties of the scene, which need no add-on and can be keyframed."""

from functools import cached_property, lru_cache
from typing import Any

from bpy.types import Material

from ...kit.pigments import PIGMENTS, code_of, light_of, repainted, share_in
from ...site.palettes import COLOURS, USUAL, Palette, Values
from ..common import library
from ..common.node_tree import Tree, Wire, srgb

# On a material.
READS = "huizhou_reads"  # the settings of the palette that show in it. The first release's have none
SOLID = "huizhou_solid"  # its usual colour in the solid viewport
SHOWN = "huizhou_shown"  # that which we last gave it there
OWN = "huizhou_own"  # on a copy for a house: the settings that it has of its own
SETTING_TAG = "palette "  # on the node that gives one


def property_name(setting: str) -> str:
    return f"huizhou_{setting}"


def rgba(colour: str) -> tuple[float, ...]:
    return srgb(colour.removeprefix("#"))


class PaletteTree(Tree):
    """Each colour that has a pigment follows it. Cycles works all this out once, so it costs a render nothing."""

    @cached_property
    def _settings(self) -> dict[str, Wire]:
        return {}

    @cached_property
    def _followers(self) -> dict[str, Wire]:
        return {}

    def _setting(self, name: str) -> Wire:
        """As usual, in a scene that has no such property."""
        if name not in self._settings:
            found = self.node("ShaderNodeAttribute", attribute_name=property_name(name), attribute_type="VIEW_LAYER")
            if name in COLOURS:
                usual = rgba(getattr(USUAL, name))
                chosen = self.node("ShaderNodeMix", found["Alpha"], usual, found["Color"], data_type="RGBA")
            else:
                chosen = self.node("ShaderNodeMix", found["Alpha"], 0.0, found["Fac"])
            chosen.node[library.TAG], chosen.node.label = SETTING_TAG + name, name.title()
            self._settings[name] = chosen
        return self._settings[name]

    def _following(self, value: Any) -> Any:
        if not isinstance(value, str) or value not in PIGMENTS:
            return value
        if value not in self._followers:
            pigment = PIGMENTS[value]
            change = self.vector("SUBTRACT", self._setting(pigment), rgba(getattr(USUAL, pigment))[:3])
            share, added = float(share_in(light_of(value), pigment)), {"blend_type": "ADD", "clamp_result": True}
            self._followers[value] = self.node(
                "ShaderNodeMix", share, srgb(value), change, data_type="RGBA", clamp_factor=False, **added
            )
        return self._followers[value]

    def node(self, kind: str, *inputs: Any, **settings: Any) -> Wire:
        named = {name: self._following(value) for name, value in settings.items()}
        return super().node(kind, *map(self._following, inputs), **named)

    @property
    def moss(self) -> Wire:
        """From -1 for none to 1 for the most."""
        return self._setting("moss")

    @property
    def damp(self) -> Wire:
        return self._setting("damp")

    def weathered(self, age: Wire) -> Wire:
        return self.node("ShaderNodeMath", age, self._setting("weathering"), operation="ADD", use_clamp=True)

    def sign(self, material: Material, solid: str) -> None:
        """Note on the finished material what it follows."""
        material[READS], material[SOLID], material[SHOWN] = " ".join(self._settings), solid, solid


def give_own_values(material: Material, values: Values) -> None:
    """From now on it has these, whatever the scene has."""
    tree = material.node_tree
    for node in tree.nodes:
        if (name := str(node.get(library.TAG, "")).removeprefix(SETTING_TAG)) in values:
            factor, own, _ = (socket for socket in node.inputs if socket.enabled)
            for link in factor.links:
                tree.links.remove(link)
            factor.default_value, own.default_value = 0.0, rgba(values[name]) if name in COLOURS else values[name]
    material[OWN] = values


@lru_cache(maxsize=1024)
def _solid_colour(usual: str, chosen: str) -> str:
    return code_of(repainted(light_of(usual), PIGMENTS[usual], light_of(chosen)))


def show_solid(material: Material, palette: Palette) -> None:
    """The solid viewport reads no nodes. A colour that the user gave it stays until the palette changes."""
    pigment = PIGMENTS.get(material.get(SOLID, ""), "")
    if pigment in material.get(READS, "").split() and library.is_local(material):
        colour = _solid_colour(material[SOLID], material.get(OWN, {}).get(pigment, getattr(palette, pigment)))
        if material.get(SHOWN) != colour:
            material.diffuse_color, material[SHOWN] = srgb(colour), colour
