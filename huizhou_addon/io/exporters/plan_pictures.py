"""The plan as a picture."""

from pathlib import Path

from ...site.model import Site
from ..common.drafts import replacing
from .plan_drawing import draw_plan
from .plan_png import plan_png
from .plan_svg import plan_svg

PICTURES = {".svg": plan_svg, ".png": plan_png}


def write_plan_picture(site: Site, path: Path, sketch: Site | None = None) -> None:
    with replacing(path) as draft:
        draft.write_bytes(PICTURES[path.suffix.lower()](draw_plan(site, sketch)))
