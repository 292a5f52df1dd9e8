"""Step-by-step mode: build one component at a time. Each step's choices become evidence for the next."""

from dataclasses import replace

from bpy.types import Mesh, Object, Scene

from ...house.assembly import GRAMMAR
from ...house.edits import with_pin
from ...site.features import FEATURES
from ...site.model import House
from ...style.recommender import completed
from ..common import compat, library, records
from ..nodes.building import CONSTRUCTION
from ..scene import houses
from ..scene.style import network_of_scene


def component_in_hand(mesh: Mesh) -> str | None:
    names, step = list(GRAMMAR.components), mesh.huizhou_house.guided_step
    return names[step - 1] if 0 < step <= len(names) else None


def choices_at(component: str) -> list[str]:
    """The top-level choices are made with the first component."""
    is_first = component == next(iter(GRAMMAR.components))
    return [
        name
        for name, feature in FEATURES.items()
        if feature.component == component or (is_first and not feature.component)
    ]


def _recommended(house: House, scene: Scene) -> House:
    """What is unpinned takes its likeliest value. The sides of doors and windows belong to the site, and stay."""
    kept = {*house.pinned, "door_side", "door_bay", "window_side", "matou_position"}
    features = {name: value for name, value in house.features.items() if name in kept}
    return completed(replace(house, features=features), network_of_scene(scene))


def go_to(obj: Object, step: int, scene: Scene) -> None:
    """Step 0, or one past the last, ends the mode with the house whole."""
    names, stored = list(GRAMMAR.components), obj.data.huizhou_house
    house, leaving = records.read_house(obj.data, obj.name), component_in_hand(obj.data)
    if leaving is not None and not 0 < step <= stored.guided_step:
        for name in choices_at(leaving):
            house = with_pin(house, name, True)
    # On starting, a finished house stays as it is: nothing has been chosen yet.
    houses.change(obj, house if leaving is None and house.is_finished else _recommended(house, scene), scene)
    stored.guided_step = step if 0 < step <= len(names) else 0
    compat.set_input(library.our_modifier(obj), CONSTRUCTION, stored.guided_step / len(names) or 1.0)
