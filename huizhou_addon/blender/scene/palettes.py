"""The palette of a scene. It lies in custom properties, since those animate and render without the add-on."""

from dataclasses import asdict, replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Scene

from ...kit.pigments import code_of
from ...site.model import Site
from ...site.palettes import COLOURS, PALETTE_KEY, SETTINGS, USUAL, Palette, palette_of, with_palette
from ..materials.palette_nodes import property_name, rgba, show_solid


def as_property(name: str, value: Any) -> Any:
    return rgba(value)[:3] if name in COLOURS else float(value)


def as_setting(name: str, value: Any) -> str | float:
    """A property that is missing, or that was made into something else, counts as usual."""
    try:
        numbers = np.array(value, float)
    except (TypeError, ValueError):
        numbers = np.array(np.nan)
    if np.isfinite(numbers).all() and numbers.shape in (((3,), (4,)) if name in COLOURS else ((),)):
        return f"#{code_of(numbers[:3])}" if name in COLOURS else round(float(numbers.clip(-1, 1)), 3)
    usual: str | float = getattr(USUAL, name)
    return usual


def scene_palette(scene: Scene) -> Palette:
    values: dict[str, Any] = {name: as_setting(name, scene.get(property_name(name))) for name in SETTINGS}
    return Palette(**values)


def has_properties(scene: Scene) -> bool:
    return all(property_name(name) in scene for name in SETTINGS)


def _write(scene: Scene, name: str, value: Any) -> None:
    scene[property_name(name)] = as_property(name, value)
    low, subtype = (0.0, "COLOR") if name in COLOURS else (-1.0, "FACTOR")
    limits = {"min": low, "soft_min": low, "max": 1.0, "soft_max": 1.0}
    scene.id_properties_ui(property_name(name)).update(
        subtype=subtype, description=SETTINGS[name][1], default=as_property(name, getattr(USUAL, name)), **limits
    )


def show_palette(scene: Scene) -> None:
    """In the solid viewport."""
    palette = scene_palette(scene)
    for material in bpy.data.materials:
        show_solid(material, palette)


def store_palette(scene: Scene, palette: Palette) -> None:
    before = asdict(scene_palette(scene))
    changed = {n: value for n, value in asdict(palette).items() if value != before[n] or property_name(n) not in scene}
    for name, value in changed.items():
        _write(scene, name, value)
    if changed:
        scene.update_tag()
    show_palette(scene)


def with_scene_palette(scene: Scene, site: Site) -> Site:
    return with_palette(site, **asdict(scene_palette(scene)))


def take_palette(scene: Scene, site: Site) -> Site:
    """The site without its palette, which the scene now has. One with none leaves the scene's as it is."""
    if PALETTE_KEY not in site.extra:
        return site
    store_palette(scene, palette_of(site))
    return replace(site, extra={name: value for name, value in site.extra.items() if name != PALETTE_KEY})
