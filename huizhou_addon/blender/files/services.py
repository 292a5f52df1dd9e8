"""What Blender lends to an export that does not otherwise need it."""

import bpy


def lend_usd() -> None:
    """Blender as a Python module keeps its USD library out of reach until it is asked."""
    if not bpy.app.binary_path and hasattr(bpy.utils, "expose_bundled_modules"):
        bpy.utils.expose_bundled_modules()
