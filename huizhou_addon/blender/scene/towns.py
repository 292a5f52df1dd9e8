"""A town in a scene: load it, and bring up to date all that follows from it."""

from dataclasses import asdict

from bpy.types import Scene

from ...io.common.markup import Element, parse
from ...io.native import town_files
from ...io.native.towns.document import serialised
from ...landscape.basins import with_basin
from ...runs import Run, finish, portion
from ...sampler.backends import Backend
from ...sampler.features import choose_features
from ...site.model import Site
from ...town.party_walls import with_party_walls
from ...town.productions import as_town, is_town, settings_of
from ..common import library, records
from . import sites
from .grading import grade_terrain
from .lands import LAND, clear_land, landscape_of, show_land, show_season, store_landscape
from .lawn import lay_lawn
from .scenery_objects import GROUND, UNEVEN, has_first_ground
from .setting import build_setting, fingerprint, stand_on_ground
from .site_changes import show_site
from .terrain import Terrain
from .town_tree import nest

SAMPLING_SHARE, BUILDING_SHARE = 0.15, 0.85


def _shape_ground(scene: Scene) -> None:
    """Before anything is stood on it."""
    if landscape_of(scene) is not None and (site := sites.read_scene(scene).site).houses:
        store_landscape(scene, with_basin(site).landscape)
    grade_terrain(scene)
    ground = library.find(scene.objects, GROUND)
    if ground is not None and ground.get(UNEVEN) and not Terrain(scene).is_uneven:
        stand_on_ground(scene, sites.read_scene(scene).site, None)


def _show_ground(scene: Scene, site: Site) -> None:
    """Plain ground is only kept up: Set Up Render lays it."""
    landscape, is_own = landscape_of(scene), bool(Terrain(scene))
    show_season(scene, sites.stored_site(scene).landscape)
    if landscape is not None and not is_own:
        if site.houses or site.archways or landscape.survey is not None:
            show_land(scene, sites.with_guests(scene, site))
    elif is_own and not has_first_ground(scene):
        clear_land(scene, (GROUND, *LAND))
    else:
        clear_land(scene, LAND)
        if site.houses and (ground := library.find(scene.objects, GROUND)) is not None:
            lay_lawn(scene, site, ground.location.z)


def settle_town(scene: Scene, *, if_changed: bool = False, afresh: bool = False) -> None:
    """The setting, the landscape and a town's collections. A scene with neither town nor landscape is left alone."""
    state, stored = scene.huizhou_town, sites.stored_site(scene)
    if not (is_town(stored) or stored.landscape) or (if_changed and state.settled == fingerprint(scene)):
        return
    _shape_ground(scene)
    is_wanted = state.has_setting and bool(sites.house_objects(scene))
    site, settled = build_setting(scene, is_wanted=is_wanted, afresh=afresh)
    if site.houses and is_town(site):
        nest(scene, site)
    _show_ground(scene, site)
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
