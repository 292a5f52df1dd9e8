"""What only Blender decodes for us: SVG curves, pictures and its own font. This module imports without it."""

import importlib.util
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from io import BytesIO, StringIO
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..io.importers.plan_files import Decoders
from ..io.importers.svg import Spline

RULER = 1000  # units; a line of known length measures the importer's own scale
CURVE_STEPS = 8
BATCH = 500  # shapes; naming an object takes longer the more there are
FONT = "Noto Sans CJK Regular.woff2"
FULL_SQUARE, FULL_SQUARE_EMS = "国", 0.88  # Blender sizes a font by its tallest glyph, so this one measures the em
_MADE = ("objects", "curves", "materials", "collections", "images")


def _has(module: str) -> bool:
    return sys.modules[module] is not None if module in sys.modules else importlib.util.find_spec(module) is not None


@contextmanager
def _scratch(name: str, content: bytes) -> Iterator[tuple[Any, str]]:
    """Blender, and a file for it to read. Whatever it makes of the file is removed afterwards."""
    if not _has("bpy"):
        raise InputError("reading it needs Blender's bpy module; install this package with its [blender] extra")
    import bpy

    before = {block for kind in _MADE for block in getattr(bpy.data, kind)}
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / name).write_bytes(content)
        try:
            yield bpy, str(Path(folder) / name)
        finally:
            bpy.data.batch_remove([block for kind in _MADE for block in getattr(bpy.data, kind) if block not in before])


def _spline(spline: Any, scale: Floats) -> Spline:
    knots = np.empty((3, len(spline.bezier_points), 3), np.float32)
    for values, name in zip(knots, ("co", "handle_right", "handle_left"), strict=True):
        spline.bezier_points.foreach_get(name, values.ravel())
    starts, ahead, behind = knots[..., :2].astype(float) * scale
    ends, behind = np.roll(starts, -1, axis=0), np.roll(behind, -1, axis=0)
    t = np.arange(CURVE_STEPS)[:, None, None] / CURVE_STEPS
    points = (1 - t) ** 3 * starts + 3 * (1 - t) ** 2 * t * ahead + 3 * (1 - t) * t**2 * behind + t**3 * ends
    chords, offsets = ends - starts, points - starts
    bulge = np.abs(offsets[..., 0] * chords[:, 1] - offsets[..., 1] * chords[:, 0]).max(axis=0, initial=0)
    is_curved = bulge > 1e-3 * (chords**2).sum(axis=1)
    is_curved[-1:] &= spline.use_cyclic_u
    return points.swapaxes(0, 1)[is_curved[:, None] | (t.ravel() == 0)], spline.use_cyclic_u


def _import_shapes(shapes: Sequence[tuple[str, Mapping[str, str]]]) -> list[list[Spline]]:
    # The values are numbers and commands that we spelled ourselves.
    body = f'<line id="ruler" x1="0" y1="0" x2="{RULER}" y2="{RULER}"/>'
    for number, (tag, geometry) in enumerate(shapes):
        attributes = " ".join(f'{name}="{value}"' for name, value in geometry.items())
        # The importer would close whatever is filled.
        body += f'<{tag} id="shape {number}" fill="none" {attributes}/>'
    with _scratch("huizhou.svg", f"<svg>{body}</svg>".encode()) as (bpy, path):
        if importlib.util.find_spec("io_curve_svg") is None:
            raise InputError("this Blender has no SVG importer")
        known, found = set(bpy.data.collections), [list[Spline]() for _ in shapes]
        try:
            # Not through its operator, which is gone if the add-on is switched off, and which prints its failures.
            with redirect_stdout(StringIO()):
                importlib.import_module("io_curve_svg.import_svg").load_svg(bpy.context, path, False)
        except Exception:
            return found if len(shapes) == 1 else []
        (collection,) = set(bpy.data.collections) - known
        ruler, *drawn = sorted(collection.objects, key=lambda obj: obj.name)
        scale = RULER / np.array(ruler.data.splines[0].bezier_points[1].co[:2])
        for obj in drawn:
            found[int(obj.name.split()[1].split(".")[0])] = [_spline(spline, scale) for spline in obj.data.splines]
        return found


def read_curves(shapes: Sequence[tuple[str, Mapping[str, str]]]) -> list[list[Spline]]:
    """The splines of each shape. One that the importer fails on has none, and does not spoil the others."""
    if not shapes:
        return []
    found = _import_shapes(shapes) if len(shapes) <= BATCH else []
    return found or read_curves(shapes[: len(shapes) // 2]) + read_curves(shapes[len(shapes) // 2 :])


def pixels_by_blender(raw: bytes) -> Floats:
    with _scratch("picture", raw) as (bpy, path):
        image = bpy.data.images.load(path)
        image.colorspace_settings.is_data = True
        image.alpha_mode = "CHANNEL_PACKED"
        width, height = image.size
        if not width * height:
            raise InputError("the picture is damaged")
        values = np.empty((height, width, image.channels), np.float32)
        image.pixels.foreach_get(values.ravel())
    values *= 255
    return np.asarray(values.clip(0, 255, out=values).round(out=values).astype(np.uint8))


def pixels_by_pillow(raw: bytes) -> Floats:
    from PIL import Image

    try:
        with Image.open(BytesIO(raw)) as image:
            narrowed = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8)) if image.mode[0] == "I" else image
            return np.asarray(narrowed.convert("RGBA"))[::-1]
    except (OSError, SyntaxError, ValueError):
        raise InputError("the picture is damaged") from None


def read_pixels(raw: bytes) -> Floats:
    """RGBA bytes, from the bottom row up. Pillow, where there is one, spares a script from starting Blender."""
    return pixels_by_pillow(raw) if _has("PIL") else pixels_by_blender(raw)


def _faces_of(holder: Any, character: str) -> list[Floats]:
    holder.data.body = character
    mesh = holder.to_mesh()
    points = np.array([vertex.co[:2] for vertex in mesh.vertices])
    return [points[[*polygon.vertices, polygon.vertices[0]]] for polygon in mesh.polygons]


def character_rings(character: str) -> list[Floats]:
    """In ems, from the font that Blender ships; none without Blender. It leaves no data-block behind."""
    if not _has("bpy"):
        return []
    import bpy

    fonts, curve = set(bpy.data.fonts), bpy.data.curves.new("", "FONT")
    holder = bpy.data.objects.new("", curve)
    try:
        path = Path(bpy.utils.system_resource("DATAFILES", path="fonts")) / FONT
        if path.is_file():
            curve.font = bpy.data.fonts.load(str(path))
        curve.resolution_u = 3
        measure, faces = _faces_of(holder, FULL_SQUARE), _faces_of(holder, character)
    finally:
        bpy.data.batch_remove([holder, curve, *(set(bpy.data.fonts) - fonts)])
    em = np.ptp(np.concatenate(measure)[:, 1]) / FULL_SQUARE_EMS if measure else 1.0
    return [face / em for face in faces]


DECODERS = Decoders(read_curves, read_pixels)
