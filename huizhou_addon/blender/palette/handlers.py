"""The palette's properties have no callbacks, so the solid viewport follows them from here."""

from typing import Any

from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ...site.palettes import USUAL, Palette
from ..common import library
from ..common.refusals import show_refusal
from ..meshes.editions import NEEDS_UPDATE, old_materials
from ..meshes.kit import find_kit
from ..scene.palettes import has_properties, scene_palette, show_palette, store_palette

_told: set[Palette] = set()  # that an old file cannot show


def _follow(scene: Scene) -> None:
    if find_kit() is None:
        return
    if old_materials():
        if (palette := scene_palette(scene)) != USUAL and palette not in _told:
            _told.add(palette)
            show_refusal(NEEDS_UPDATE)
    elif not has_properties(scene) and library.is_local(scene):
        store_palette(scene, scene_palette(scene))
    else:
        show_palette(scene)


@persistent
def _after_update(scene: Scene, graph: Depsgraph) -> None:
    if graph.mode == "VIEWPORT" and any(map(graph.id_type_updated, ("SCENE", "MATERIAL"))):
        _follow(scene)


@persistent
def _after_frame(scene: Scene, graph: Depsgraph) -> None:
    if graph.mode == "VIEWPORT" and scene.animation_data is not None:
        show_palette(scene.evaluated_get(graph))


@persistent
def _after_load(*_: Any) -> None:
    _told.clear()


HANDLERS = (("depsgraph_update_post", _after_update), ("frame_change_post", _after_frame), ("load_post", _after_load))
