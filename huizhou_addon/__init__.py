"""Huizhou: traditional Chinese villages, for Blender and for scripts.

The names here and in `huizhou_addon.grammar` are the public Python interface. Only reading an SVG needs Blender.
"""

import os
import warnings
from collections.abc import Collection, Mapping
from pathlib import Path as _Path
from typing import Any

from .blender.decoders import DECODERS as _DECODERS
from .blender.decoders import character_rings as _character_rings
from .elements import edit_element, elements_of, reset_element
from .errors import BackendError, InputError, LetteringWarning, RuleWarning
from .io.importers import chosen_files as _chosen_files
from .io.importers import options as _options
from .io.importers import plan_files as _reading
from .io.importers.ground.ground_files import with_ground as _with_ground
from .io.importers.ground.heights import GroundOptions as _GroundOptions
from .io.importers.report import PlanWarning
from .io.native import town_files as _town_files
from .io.native.site_writer import write_site
from .kit.glyphs import lend_font as _lend_font
from .runs import finish as _finish
from .sampler import backends as _backends
from .sampler import features as _features
from .sampler import layout as _layout
from .sampler.settings import LayoutSettings
from .site import rules as _rules
from .site.features import checked_seed as _checked_seed
from .site.landscapes import Landscape
from .site.model import Archway, Area, House, Road, Site
from .site.palettes import palette_of, with_palette
from .site.prop_amounts import with_props
from .town import holds as _holds
from .town import optimising as _optimising
from .town import productions as _productions
from .town.mending import Mended as _Mended

__all__ = [
    "Archway",
    "Area",
    "BackendError",
    "House",
    "InputError",
    "Landscape",
    "LayoutSettings",
    "LetteringWarning",
    "PlanWarning",
    "Road",
    "RuleWarning",
    "Site",
    "edit_element",
    "elements_of",
    "fill_town",
    "generate_features",
    "optimize_layout",
    "palette_of",
    "read_picture",
    "read_site",
    "register",
    "reset_element",
    "unregister",
    "with_palette",
    "with_props",
    "write_site",
]

_lend_font(_character_rings)


def read_site(
    path: str | os.PathLike[str],
    *,
    scale: float | None = None,
    units: str | None = None,
    encoding: str | None = None,
    layers: Mapping[str, str] | None = None,
    rectangles: bool = False,
    terrain: str | os.PathLike[str] | None = None,
    terrain_at: tuple[float, float] | str | None = None,
    terrain_units: str | None = None,
    terrain_height_units: str | None = None,
) -> Site:
    """Read a site file or a plan. What had to be repaired, skipped or guessed comes as a PlanWarning.

    `terrain` is a file of real ground, which becomes the survey of the site's landscape.
    """
    options = _options.Options(scale=scale, units=units, encoding=encoding, layers=layers or {}, rectangles=rectangles)
    terrain_units = terrain_units or (units if terrain == path else None)
    ground = _GroundOptions(at=terrain_at, units=terrain_units, height_units=terrain_height_units)
    imported = _with_ground(_reading.read_plan(path, options, _DECODERS), terrain, ground)
    if imported.report.details() or imported.of_ground[:-1]:
        warnings.warn("\n".join([os.fspath(path), *imported.lines()]), PlanWarning, stacklevel=2)
    return imported.site


def read_picture(path: str | os.PathLike[str]) -> str:
    """A PNG or JPEG, as the text that a house stores for `door_relief` or `wall_painting`. Needs Pillow or Blender."""
    return _chosen_files.read_panel_picture(_Path(path), _DECODERS.pixels)


def _reported(outcome: _rules.Outcome, backend: _backends.Backend) -> Site:
    if backend.fell_back:
        warnings.warn(f"sampled on the CPU: {backend.reason}", RuntimeWarning, stacklevel=3)
    for note in outcome.notes if isinstance(outcome, _Mended) else ():
        warnings.warn(note, PlanWarning, stacklevel=3)
    if outcome.breaks:
        warnings.warn(_rules.describe(outcome.breaks), RuleWarning, stacklevel=3)
    return outcome.site


def optimize_layout(
    site: Site, *, seed: int = 0, backend: str = "auto", settings: LayoutSettings | None = None
) -> Site:
    """A new Site with its houses placed. If they cannot fit, the best layout comes with a RuleWarning.

    With no settings, a site read from a plan gets the preset keep_the_survey, and any other keep_my_sketch.
    A filled town is mended where it was changed, and a PlanWarning names any held house that had to move.
    """
    chosen, seed = _backends.choose_backend(backend), _checked_seed(seed)
    run = _optimising.optimised(
        site, seed, chosen.launcher, settings, lambda mended: _layout.lay_out(mended, seed, chosen.launcher, settings)
    )
    return _reported(_finish(run), chosen)


def generate_features(site: Site, *, seed: int = 0, backend: str = "auto", move: str = "random") -> Site:
    """A new Site with families, and every unpinned feature sampled. Conflicts that remain raise a RuleWarning."""
    chosen = _backends.choose_backend(backend)
    run = _features.choose_features(site, _checked_seed(seed), chosen.launcher, move=move)
    return _reported(_finish(_optimising.unedited(site, run)), chosen)


def fill_town(
    site: Site,
    *,
    seed: int = 0,
    backend: str = "auto",
    dtd: str | os.PathLike[str] | None = None,
    only: Collection[str | int] | None = None,
    release: bool = False,
    **options: Any,
) -> Site:
    """A new Site with the land between its roads filled. `options` override those that the site asks for.

    `dtd` is the path of a DTD that limits what the fill may choose. With `only`, just the houses of those ids are
    replaced. Houses that were edited stay, unless you `release` them.
    """
    chosen, settings = _backends.choose_backend(backend), _productions.settings_of(site, **options)
    text = None if dtd is None else _town_files.read_text(_Path(dtd))
    site = _holds.with_released(site, only) if release else site
    run = _town_files.fill_within(site, _checked_seed(seed), chosen.launcher, settings, text, only)
    return _reported(_finish(run), chosen)


def register() -> None:
    from .blender import registration

    registration.register()


def unregister() -> None:
    from .blender import registration

    registration.unregister()
