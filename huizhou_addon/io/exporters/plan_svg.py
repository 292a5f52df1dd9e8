"""A drawing as SVG: a group for each layer, and each house with its name as its title."""

from collections.abc import Iterator
from xml.sax.saxutils import escape

import shapely

from .names import printable
from .plan_drawing import INK, PAPER, Drawing, Layer


def _path(shape: shapely.Geometry) -> str:
    rings = shapely.get_rings(shapely.get_parts(shape))
    return "".join(
        "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in shapely.get_coordinates(ring)[:-1].tolist()) + "Z"
        for ring in rings
    )


def _group(layer: Layer) -> Iterator[str]:
    line = f' stroke="#{layer.line}" stroke-width="{layer.line_width:.2f}"' if layer.line else ""
    yield f'<g id="{layer.name}" fill="{f"#{layer.fill}" if layer.fill else "none"}"{line}>'
    for index, shape in enumerate(layer.shapes):
        title = f"<title>{escape(printable(layer.titles[index]))}</title>" if layer.titles else ""
        yield f'<path d="{_path(shape)}">{title}</path>'
    yield "</g>"


def plan_svg(drawing: Drawing) -> bytes:
    size = f'width="{drawing.width}" height="{drawing.height}"'
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {drawing.width} {drawing.height}"'
        ' fill-rule="evenodd" stroke-linejoin="round">',
        f'<rect {size} fill="#{PAPER}"/>',
        *(line for layer in drawing.layers for line in _group(layer)),
        f'<g id="labels" font-family="sans-serif" fill="#{INK}">',
        *(
            f'<text x="{label.x:.1f}" y="{label.y:.1f}" font-size="{label.size:.1f}"'
            f' text-anchor="{"middle" if label.is_name else "start"}">{escape(printable(label.text))}</text>'
            for label in drawing.labels
        ),
        "</g>",
        "</svg>\n",
    ]
    return "\n".join(lines).encode()
