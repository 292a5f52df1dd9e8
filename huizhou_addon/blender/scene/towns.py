"""A town in a scene: load it, and bring up to date all that follows from it."""

from dataclasses import asdict

from bpy.types import Scene

from ...io.common.markup import Element, parse
from ...io.native import town_files
from ...io.native.towns.document import serialised
from ...runs import Run, finish, portion
from ...sampler.backends import Backend
from ...sampler.features import choose_features
from ...site.model import Site
from ...town.party_walls import with_party_walls
from ...town.productions import as_town, is_town, settings_of
from ..common import records
from . import sites
from .ground import refresh_ground
from .setting import build_setting, fingerprint
from .site_changes import show_site
from .town_tree import nest

SAMPLING_SHARE, BUILDING_SHARE = 0.15, 0.85


def settle_town(scene: Scene, *, if_changed: bool = False, afresh: bool = False) -> None:
    """The setting, the collections, and the ground of a render. A scene that is no town is left alone."""
    state = scene.huizhou_town
    if not is_town(sites.stored_site(scene)) or (if_changed and state.settled == fingerprint(scene)):
        return
    is_wanted = state.has_setting and bool(sites.house_objects(scene))
    site, settled = build_setting(scene, is_wanted=is_wanted, afresh=afresh)
    if site.houses:
        nest(scene, site)
        refresh_ground(scene, site)
    state.format_version, state.settled = records.FORMAT_VERSION, settled


def offer_settings(scene: Scene, site: Site) -> None:
    """Set the options of the next fill to those that a town's file asks for."""
    if is_town(site):
        for name, value in asdict(settings_of(site)).items():
            setattr(scene.huizhou_town, name, value)


def make_town(scene: Scene) -> None:
    sites.store_record(scene, as_town(sites.stored_site(scene)))


def show_town(scene: Scene, site: Site) -> Run[None]:
    yield from portion(show_site(scene, site), SAMPLING_SHARE, BUILDING_SHARE)
    settle_town(scene)


def finished(site: Site, seed: int, backend: Backend) -> Site:
    """A file from elsewhere states few features, and the sampler gives the rest."""
    if all(house.is_finished for house in site.houses):
        return site
    return with_party_walls(finish(choose_features(site, seed, backend.launcher, keep_existing=True)).site)


def load(scene: Scene, source: town_files.Source, site: Site, backend: Backend) -> None:
    """`site` is that of the document `source`."""
    offer_settings(scene, site)
    show_edited(scene, site, backend)
    scene.huizhou_town.source = source.text
    scene.huizhou_town.as_loaded = serialised(town_files.document_of(sites.site_for_export(scene), source.form))


def document(scene: Scene, form: str | None = None) -> Element:
    """In the form that it was loaded in, and with all of that document that the scene has not changed."""
    site, state = sites.site_for_export(scene), scene.huizhou_town
    if state.source and form in (None, town_files.form_of(parse(state.source))):
        return town_files.revised(state.source, state.as_loaded, site)
    return town_files.document_of(site, form or town_files.APPENDIX)


def show_edited(scene: Scene, site: Site, backend: Backend) -> None:
    finish(show_town(scene, finished(site, scene.huizhou.seed, backend)))
