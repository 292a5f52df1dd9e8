"""Cycles' settings for a village, wherever the user has chosen none."""

from bpy.types import Scene

from ..common import library

CHOSEN = "huizhou_cycles"  # on the scene: each setting as we last left it
SAMPLES = 128
STARTUP_SAMPLES = 4096  # as in Blender's start-up file
SETTINGS: dict[str, object] = {
    "caustics_reflective": False,
    "caustics_refractive": False,
    "max_bounces": 6,
    "diffuse_bounces": 4,  # a lane is lit by what its white walls throw at one another
    "glossy_bounces": 2,
    "adaptive_threshold": 0.03,
    "denoising_prefilter": "FAST",
    "denoising_quality": "BALANCED",
}


def offer(scene: Scene, name: str, value: object) -> bool:
    """Returns whether it was taken. What the user has set, or changed since we set it, stays."""
    settings, chosen = scene.cycles, dict(scene.get(CHOSEN, {}))
    present = getattr(settings, name)
    is_ours = present == chosen[name] if name in chosen else present == settings.bl_rna.properties[name].default
    if is_ours:
        setattr(settings, name, value)
        scene[CHOSEN] = chosen | {name: getattr(settings, name)}
    return bool(is_ours)


def own_as_it_is(scene: Scene, name: str) -> None:
    """For a setting that the first release chose, and kept no note of."""
    scene[CHOSEN] = {name: getattr(scene.cycles, name)} | dict(scene.get(CHOSEN, {}))


def own_again(scene: Scene, name: str) -> None:
    """For a setting that our keyframes have changed."""
    scene[CHOSEN] = dict(scene.get(CHOSEN, {})) | {name: getattr(scene.cycles, name)}


def choose_settings(scene: Scene, *, has_lanterns: bool) -> None:
    scene.render.engine = "CYCLES"
    if scene.cycles.samples == STARTUP_SAMPLES:
        scene.cycles.samples = SAMPLES
    for name, value in SETTINGS.items():
        offer(scene, name, value)
    # The tree pays only where there are many lamps to choose between.
    has_lamps = any(obj.type == "LIGHT" and obj.data.type != "SUN" and not library.tag_of(obj) for obj in scene.objects)
    offer(scene, "use_light_tree", has_lanterns or has_lamps)
