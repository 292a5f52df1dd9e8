"""A contact sheet with nothing chosen by eye: sketches and road plans at fixed seeds, each in its default views.

`HUIZHOU_PLANS=folder` takes the plans there instead, and `HUIZHOU_VIEWS=aerial,door` other views.
"""

import os
from collections.abc import Iterator
from pathlib import Path

import bpy
from PIL import Image, ImageDraw
from support import sketches, sweep  # type: ignore[import-not-found, import-untyped]

from huizhou_addon import Site, fill_town, generate_features, optimize_layout, read_site
from huizhou_addon.blender.render import stage
from huizhou_addon.blender.scene import sites
from huizhou_addon.errors import InputError
from huizhou_addon.town.party_walls import with_party_walls
from huizhou_addon.town.productions import is_town

from . import shots

FRAME, SAMPLES = (400, 225), 8
SKETCHES = (8, 25, 60)  # houses; each count is its own seed
ROAD_PLANS = range(3)  # seeds


def _built(sketch: Site) -> Site:
    """As `huizhou build` would."""
    site = generate_features(optimize_layout(sketch)) if sketch.houses else fill_town(sketch)
    return with_party_walls(site) if is_town(site) else site


def _sites() -> Iterator[tuple[str, Site]]:
    if folder := os.environ.get("HUIZHOU_PLANS"):
        yield from ((path.stem, _built(read_site(path))) for path in sorted(Path(folder).glob("*.geojson")))
        return
    for count in SKETCHES:
        yield f"sketch {count}", _built(sketches.town(count, seed=count))
    for seed in ROAD_PLANS:
        plan, options = sweep.road_plan(seed)
        yield f"roads {seed}", with_party_walls(fill_town(plan, seed=seed, **options))


def _show(view: str) -> None:
    scene = bpy.context.scene
    scene.huizhou["camera"] = scene.huizhou.bl_rna.properties["camera"].enum_items[view].value  # with no update
    stage.view_again(scene)


def _frames(name: str, site: Site) -> Iterator[Image.Image]:
    """A door takes the place of a view that the site cannot give, such as a lane where there is no road."""
    scene = shots.new_scene(FRAME)
    sites.add_site(scene, site)
    stage.set_up_render(scene)
    usual = ("aerial", "lane", "waterfront" if site.water else "overlook")
    for view in os.environ["HUIZHOU_VIEWS"].split(",") if "HUIZHOU_VIEWS" in os.environ else usual:
        try:
            _show(shown := view)
        except InputError:
            _show(shown := "door")
        frame, label = shots.plate(SAMPLES), f"{name}, {shown}"
        ImageDraw.Draw(frame).text((6, FRAME[1] - 18), label, font_size=12, stroke_width=1, stroke_fill="black")
        yield frame


def render(path: Path) -> None:
    rows = [list(_frames(name, site)) for name, site in _sites()]
    if not rows:
        raise SystemExit(f"{os.environ['HUIZHOU_PLANS']} has no .geojson plans")
    sheet = Image.new("RGB", (len(rows[0]) * FRAME[0], len(rows) * FRAME[1]))
    for down, row in enumerate(rows):
        for across, frame in enumerate(row):
            sheet.paste(frame, (across * FRAME[0], down * FRAME[1]))
    sheet.save(path, quality=86)
