"""The library's files. Each asset is a box that names its preset, so the library is small and never out of date."""

import uuid
import zlib
from dataclasses import dataclass
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Object

from ...house.presets import presets
from ...pailou.placement import passage_width
from ...pailou.styles import archway_presets, graph_of
from ...resources import asset_path
from ..common import library
from ..common.translation import in_chinese, say
from ..interface.thumbnails import previews, thumbnail

PRESET = "huizhou_stands_for"  # on a stand-in: the name of a preset, of a building or of an archway
ROOT, HOUSES, HALLS, ARCHWAYS = "Huizhou", "Houses", "Halls and Pavilions", "Archways"
HALL_TEMPLATES = ("hall", "yamen", "pavilion")
HELP = "Drag it into the scene, where it is built and can be edited"
CATALOGUES_FILE, STAMP_FILE, BLEND_FILE = "blender_assets.cats.txt", "stamp.txt", "presets.blend"
BOX_FACES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))
STOREY_M, ARCHWAY_DEPTH_M = 3.5, 2.0


@dataclass(frozen=True)
class Entry:
    preset: str
    label: str
    catalogue: str


def entries() -> list[Entry]:
    buildings = (
        Entry(name, each.label, HALLS if each.template in HALL_TEMPLATES else HOUSES)
        for name, each in presets().items()
    )
    return [*buildings, *(Entry(name, style.label, ARCHWAYS) for name, style in archway_presets().items())]


def _size_of(entry: Entry) -> tuple[float, float, float]:
    if entry.catalogue == ARCHWAYS:
        style = archway_presets()[entry.preset]
        return passage_width(graph_of(style)), style.depth + ARCHWAY_DEPTH_M, style.height
    preset = presets()[entry.preset]
    return preset.width, preset.depth, STOREY_M * (int(preset.features.get("floors", 1)) + 1)


def _catalogue_id(name: str) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, f"huizhou {name}"))


def _give_picture(obj: Object, name: str) -> None:
    thumbnail(name)
    source, target = previews()[name], obj.preview_ensure()
    target.image_size = source.image_size[:]
    pixels = np.empty(len(source.image_pixels), np.int32)
    source.image_pixels.foreach_get(pixels)
    target.image_pixels.foreach_set(pixels)


def _stand_in(entry: Entry) -> Object:
    (width, depth, height), name = _size_of(entry), say(entry.label)
    obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    corners = [(x * width, y * depth, z) for x in (-0.5, 0.5) for y in (-0.5, 0.5) for z in (0, height)]
    obj.data.from_pydata(corners, [], BOX_FACES)
    obj[PRESET] = entry.preset
    obj.asset_mark()
    about = obj.asset_data
    about.catalog_id, about.description, about.author = _catalogue_id(entry.catalogue), say(HELP), "Huizhou"
    for word in (entry.label, in_chinese(entry.label)):  # a search finds it in either language
        about.tags.new(word, skip_if_exists=True)
    _give_picture(obj, entry.preset)
    return obj


def _stamp() -> str:
    """Blender translates no asset's name, so the library follows the language as well as the presets."""
    pictures = [asset_path("thumbnails", f"{entry.preset}.jpg").stat().st_size for entry in entries()]
    return str(zlib.crc32(repr((entries(), presets(), pictures, say(HELP), bpy.app.version[:2])).encode()))


def _write_stand_ins(path: Path) -> None:
    """By way of the open file, since `temp_data` can crash Blender as it is freed."""
    made: list[Object] = []
    try:
        made.extend(map(_stand_in, entries()))
        bpy.data.libraries.write(str(path), set(made), compress=True)
    finally:
        library.remove_objects(made)


def write_library(folder: Path) -> None:
    """Unless it is there already. Nothing is left in the open file."""
    stamp, files = folder / STAMP_FILE, (STAMP_FILE, CATALOGUES_FILE, BLEND_FILE)
    if all((folder / name).is_file() for name in files) and stamp.read_bytes() == _stamp().encode():
        return
    folder.mkdir(parents=True, exist_ok=True)
    _write_stand_ins(folder / BLEND_FILE)
    paths = {ROOT: say(ROOT)} | {name: f"{say(ROOT)}/{say(name)}" for name in (HOUSES, HALLS, ARCHWAYS)}
    lines = (f"{_catalogue_id(name)}:{path}:{say(name)}\n" for name, path in paths.items())
    (folder / CATALOGUES_FILE).write_text("VERSION 1\n\n" + "".join(lines), encoding="utf-8")
    stamp.write_bytes(_stamp().encode())
