"""Build and render without a window, for the command line."""

from contextlib import ExitStack
from pathlib import Path

import bpy

from ..errors import InputError
from ..io.common.drafts import replacing
from ..site.model import Site
from . import registration
from .render import stage
from .scene import sites


def build_file(
    site: Site,
    blend: Path,
    picture: Path | None,
    size: tuple[int, int],
    samples: int,
    light: str = "day",
    camera: str = "aerial",
    view: int = 1,
    has_setting: bool = True,
) -> None:
    """Neither file is touched unless both can be written."""
    with ExitStack() as drafts:
        bpy.ops.wm.read_factory_settings(use_empty=True)
        registration.register()
        scene = bpy.context.scene
        scene.render.resolution_x, scene.render.resolution_y = size
        scene.cycles.samples = samples
        scene.huizhou.light, scene.huizhou.camera = light, camera
        scene.huizhou.view_number, scene.huizhou_town.has_setting = view, has_setting
        sites.add_site(scene, site)
        stage.set_up_render(scene)
        if (found := scene.huizhou.view_number) != view:
            raise InputError(f"view is {view}; this site's last distinct {camera} view is number {found}")
        for screen in bpy.data.screens:
            for area in screen.areas:
                if area.type == "VIEW_3D":
                    area.spaces[0].region_3d.view_perspective = "CAMERA"
        try:
            bpy.ops.wm.save_as_mainfile(filepath=str(drafts.enter_context(replacing(blend))), copy=True, compress=True)
            if picture is not None:
                bpy.ops.render.render()
                scene.render.image_settings.file_format = "PNG" if picture.suffix.lower() == ".png" else "JPEG"
                bpy.data.images["Render Result"].save_render(str(drafts.enter_context(replacing(picture))))
        except RuntimeError as error:
            raise InputError(f"Blender could not write the result: {str(error).strip()}") from None
