"""What Set Up Render puts under and round the houses."""

from bpy.types import Scene

from ...site.landscapes import Landscape
from ...site.model import Site
from . import sites
from .lands import landscape_of, store_landscape
from .lawn import lay_lawn
from .scenery_objects import has_first_ground
from .terrain import Terrain
from .towns import settle_town


def lay_ground(scene: Scene, site: Site, floor: float) -> None:
    """The setting and the landscape, unless they are switched off or the file is an old one; or else plain ground."""
    if scene.huizhou_town.has_setting and site.landscape is None and not has_first_ground(scene):
        store_landscape(scene, Landscape())
    settle_town(scene)
    if landscape_of(scene) is None and not Terrain(scene):
        lay_lawn(scene, sites.read_scene(scene).site, floor)
