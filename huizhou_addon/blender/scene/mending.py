"""Mend the town of a scene, say what was done, and know which of its houses are held."""

from collections.abc import Callable
from dataclasses import replace

from bpy.types import Object, Scene

from ...io.native.town_files import rules_within
from ...runs import Run, portion
from ...site.model import Key, Site
from ...site.rules import describe
from ...town.holds import as_unedited, held_keys, released
from ...town.ledger import has_ledger
from ...town.mending import Mended
from ...town.productions import Productions, settings_of
from . import houses, problems, sites
from .dressings import Dressings
from .site_changes import show_site
from .slopes import on_terrain
from .towns import SAMPLING_SHARE, show_town


def dtd_of(scene: Scene) -> str | None:
    return None if scene.huizhou_town.dtd is None else str(scene.huizhou_town.dtd.as_string())


def mend_scene(scene: Scene, mend: Callable[[Site, Productions], Run[Mended]]) -> Run[Mended]:
    site = sites.site_for_export(scene)
    rules = rules_within(settings_of(site).town_style, dtd_of(scene))
    mended = yield from portion(mend(on_terrain(scene, site, along_roads=True), rules), 0, SAMPLING_SHARE)
    mended = replace(mended, site=replace(mended.site, landscape=site.landscape))
    if mended.is_needed:
        yield from show_town(scene, mended.site)
    return mended


def tell(scene: Scene, mended: Mended) -> list[str]:
    """In the panel. Returns what the user should be warned of."""
    about = dict.fromkeys(mended.notes, mended.moved) | {describe({r: keys}): keys for r, keys in mended.breaks.items()}
    objects = {key: obj for obj, key in house_keys(scene, sites.site_for_export(scene)).items()} if about else {}
    scene.huizhou.last_run = mended.summary
    problems.post(scene, {text: [objects[key] for key in keys if key in objects] for text, keys in about.items()})
    return list(about)


def house_keys(scene: Scene, site: Site) -> dict[Object, Key]:
    """`site` is the scene's site for export, whose guests come last."""
    return {obj: house.id for obj, house in zip(sites.read_scene(scene).objects, site.houses, strict=False)}


def held_objects(scene: Scene) -> list[Object]:
    """None in a scene that no fill has been through, where there is nothing to be held against."""
    site = sites.site_for_export(scene)
    held = held_keys(site) if has_ledger(site) or any(house.filled for house in site.houses) else set()
    return [obj for obj, key in house_keys(scene, site).items() if key in held]


def release(scene: Scene, objects: list[Object]) -> Run[None]:
    site, objects = sites.site_for_export(scene), [obj for obj in objects if not houses.is_fixed(obj)]
    keys = house_keys(scene, site)
    yield from show_site(scene, released(site, [keys[obj] for obj in objects]))
    Dressings(scene).release(objects)


def site_if_filled(scene: Scene) -> Site | None:
    return sites.site_for_export(scene) if has_ledger(sites.stored_site(scene)) else None


def note_unedited(scene: Scene, before: Site | None) -> None:
    """What a sampler has done to the houses since `site_if_filled` is no edit of the user's."""
    if before is not None:
        sites.store_record(scene, as_unedited(before, sites.site_for_export(scene)))
