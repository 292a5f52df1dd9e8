"""What a user can do to a house's object that its record does not show. Any of it makes the house held."""

from collections.abc import Iterable, Sequence

from bpy.types import Material, Object, Scene

from ..common import attributes, library
from ..common.animation import has_own_animation
from .own_materials import village_materials

RELEASED = "huizhou_released"  # on an object: the dressing that it had when the user released it


class Dressings:
    def __init__(self, scene: Scene) -> None:
        self._parents = {obj.parent for obj in scene.objects}
        self._of_village = set(village_materials().values())
        self._foreign: dict[tuple[Material, ...], list[str]] = {}

    def _materials(self, obj: Object) -> list[str]:
        slots = tuple(slot.material for slot in obj.material_slots)
        if slots not in self._foreign:
            own = (each for each in slots if each is not None and each not in self._of_village)
            self._foreign[slots] = [each.name for each in own if not library.tag_of(each)]
        return self._foreign[slots]

    def of(self, obj: Object) -> str:
        """Empty for a house as we made it."""
        mesh, ours = obj.data, library.our_modifier(obj)
        habits = {
            "children": obj in self._parents,
            "animation": has_own_animation(obj) or mesh.animation_data is not None,
            "constraints": len(obj.constraints),
            "mirror": obj.matrix_world.is_negative,
            "modelling": attributes.SHIFT in mesh.attributes,
        }
        modifiers = [modifier.type for modifier in obj.modifiers if modifier != ours]
        return " ".join([*self._materials(obj), *modifiers, *(name for name, is_so in habits.items() if is_so)])

    def holds(self, obj: Object) -> bool:
        return (dressing := self.of(obj)) != "" and dressing != obj.get(RELEASED)

    def release(self, objects: Iterable[Object]) -> None:
        for obj in objects:
            if dressing := self.of(obj):
                obj[RELEASED] = dressing


def dressed_among(scene: Scene, objects: Sequence[Object]) -> list[bool]:
    return list(map(Dressings(scene).holds, objects)) if objects else []
