"""Render the labelled pictures of docs/glossary.md: `python -m tools.glossary_pictures [house] [frame] [archway]`.

Rays from the camera find which part shows at each place, so a leader ends on its part however the model changes.
"""

import math
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import bpy
import numpy as np
from mathutils import Vector
from mathutils.bvhtree import BVHTree
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

import huizhou_addon
from huizhou_addon.arrays import Flags, Floats, Ints
from huizhou_addon.blender.common import compat, library
from huizhou_addon.blender.decoders import FONT
from huizhou_addon.blender.scene.archways import read_graph
from huizhou_addon.geometry.assembly import Assembly, Mesh, rotation_matrices
from huizhou_addon.house.assembly import build_house
from huizhou_addon.kit.catalogue import part_mesh
from huizhou_addon.pailou.assembly import build_archway

from . import shots
from .framing import frame_camera
from .pictures import _house, _stage, _stage_archway
from .shots import IMAGES

VIEW, MARGIN_PX, RAY_STEP_PX = (900, 760), 190, 2
SAMPLES, LENS_MM = 12, 70
LABEL_PITCH_PX, TEXT_PX, DOT_PX = 58, 20, 5
AMPLE_RAYS = 9  # a dot this many rays inside its part is plainly on it
LEAST_RAYS = 12  # a part that meets fewer cannot be made out
INK, DOT, PAPER = "#202020", "#ff4a1c", "#f4f2ec"
Pixel = tuple[float, float]

# A glossary term, and the names that its part must all have: of a component, a kind of piece or a kit part.
HOUSE = {
    "Matou wall": ("matou_wall", "parapet"),
    "Coping": ("matou_wall", "coping", "coping_tiles"),
    "Matou head": ("magpie_tail",),
    "Ridge": ("ridge",),
    "Tile": ("tile",),
    "Sky well": ("lattice_screen",),
    "Gatehouse": ("gatehouse",),
    "Drum stone": ("drum_stone",),
    "Door step": ("door_step",),
    "Lantern": ("lantern",),
    "Window": ("window", "lattice_window"),
    "Stone base": ("stone base",),
}
FRAME = {
    "Platform": ("platform", "floor"),
    "Sky well": ("sky well",),
    "Column base": ("column_base",),
    "Column": ("column",),
    "Beam": ("beam", "tie"),
    "Melon beam": ("melon beam",),
    "Beam pole": ("beam_pole", "pole"),
    "Purlin": ("purlin",),
    "Rafter": ("rafter",),
    "Floor": ("floor", "board"),
    "Stair": ("stair",),
    "Gallery": ("gallery",),
    "Lattice screen": ("lattice_screen",),
}
ARCHWAY = {
    "Pillar": ("pillar",),
    "Pillar base": ("pillar_base",),
    "Big lintel": ("big lintel",),
    "Small lintel": ("small lintel",),
    "Flower board": ("flower_board",),
    "Booklet pillar": ("booklet_pillar",),
    "Queti": ("queti",),
    "Yundan": ("yundan",),
    "Suspended pillar": ("suspended_pillar",),
    "Single lintel": ("single_lintel",),
    "Inscribed board": ("inscribed_board",),
    "Middle Toukung": ("middle toukung",),
    "Side Toukung": ("side toukung",),
    "Eaves roof": ("main roof",),
    "Clipped roof": ("clipped roof",),
}


@dataclass(frozen=True)
class Surface:
    """Faces that share their names."""

    names: frozenset[str]
    vertices: Floats
    faces: list[Ints]


def _faces(mesh: Mesh) -> list[Ints]:
    return np.split(mesh.corners, mesh.face_starts[1:])


def _surfaces(assembly: Assembly, is_cut_away: bool) -> Iterator[Surface]:
    mesh, placed = assembly.mesh, assembly.placements
    faces, face_pieces = _faces(mesh), assembly.solid_pieces[mesh.solids]
    turns, placed_pieces = rotation_matrices(placed.rotations), assembly.solid_pieces[placed.solids]
    for number, piece in enumerate(assembly.pieces):
        if is_cut_away and piece.is_shell:
            continue
        names = frozenset((piece.component, piece.kind))
        if own := [faces[k] for k in np.flatnonzero(face_pieces == number)]:
            used = np.unique(np.concatenate(own))
            yield Surface(names, mesh.vertices[used], [np.searchsorted(used, face) for face in own])
        for k in np.flatnonzero(placed_pieces == number):
            part = part_mesh(placed.parts[k])
            vertices = (part.vertices * placed.scales[k]) @ turns[k].T + placed.positions[k]
            yield Surface(names | {re.sub(r"_[\dx]+$", "_tiles", placed.parts[k])}, vertices, _faces(part))


def _seen(surfaces: list[Surface]) -> Ints:
    """For each ray of a grid over the picture, the surface that it meets, or -1."""
    starts = np.cumsum([0, *(len(surface.vertices) for surface in surfaces)])
    faces = [
        (face + start).tolist() for surface, start in zip(surfaces, starts, strict=False) for face in surface.faces
    ]
    owners = np.repeat(np.arange(len(surfaces)), [len(surface.faces) for surface in surfaces])
    tree = BVHTree.FromPolygons(np.concatenate([surface.vertices for surface in surfaces]).tolist(), faces)
    camera = bpy.context.scene.camera
    turn, focal = camera.rotation_euler.to_matrix(), max(VIEW) * camera.data.lens / camera.data.sensor_width
    seen = np.full((VIEW[1] // RAY_STEP_PX, VIEW[0] // RAY_STEP_PX), -1)
    for row, column in np.ndindex(seen.shape):
        towards = Vector((column * RAY_STEP_PX - VIEW[0] / 2, VIEW[1] / 2 - row * RAY_STEP_PX, -focal))
        if (face := tree.ray_cast(camera.location, turn @ towards)[2]) is not None:
            seen[row, column] = owners[face]
    return seen


def _anchor(shows: Flags, taken: list[Pixel]) -> Pixel:
    """Where the part shows thickest, near a margin, and clear of the other leaders."""
    inside = np.minimum(ndimage.distance_transform_edt(shows), AMPLE_RAYS)
    y, x = np.argwhere(inside >= 0.85 * inside.max()).T * RAY_STEP_PX
    cost = np.minimum(x, VIEW[0] - x).astype(float)
    for other_x, other_y in taken:
        is_same_side = (x < VIEW[0] / 2) == (other_x < VIEW[0] / 2)
        cost += 8 * is_same_side * np.maximum(LABEL_PITCH_PX - abs(y - other_y), 0)
    return float(x[cost.argmin()]), float(y[cost.argmin()])


def _anchors(surfaces: list[Surface], labels: Mapping[str, tuple[str, ...]]) -> dict[str, Pixel]:
    seen = _seen(surfaces)
    shows = {
        term: np.isin(seen, [k for k, surface in enumerate(surfaces) if surface.names.issuperset(names)])
        for term, names in labels.items()
    }
    if hidden := [term for term in labels if shows[term].sum() < LEAST_RAYS]:
        sys.exit(f"the camera cannot see: {', '.join(hidden)}")
    anchors: dict[str, Pixel] = {}
    for term in sorted(labels, key=lambda term: int(shows[term].sum())):  # small parts have the least choice
        anchors[term] = _anchor(shows[term], list(anchors.values()))
    return anchors


def _label_places(anchors: Mapping[str, Pixel], x: float) -> dict[str, Pixel]:
    """Down one margin: level with their parts where there is room, and with no leaders crossing."""
    terms = sorted(anchors, key=lambda term: anchors[term][1])
    steps = LABEL_PITCH_PX * np.arange(len(terms))
    wanted = np.array([anchors[term][1] for term in terms]) - steps
    spread = (np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]) / 2
    heights = np.clip(spread, LABEL_PITCH_PX / 2, VIEW[1] - LABEL_PITCH_PX * (len(terms) - 0.5)) + steps
    places = {term: (x, float(y)) for term, y in zip(terms, heights, strict=True)}
    for a, b in list(combinations(terms, 2)) * len(terms):  # two leaders that cross are shorter swapped
        kept = math.dist(places[a], anchors[a]) + math.dist(places[b], anchors[b])
        if math.dist(places[b], anchors[a]) + math.dist(places[a], anchors[b]) < kept:
            places[a], places[b] = places[b], places[a]
    return places


def _chinese() -> dict[str, str]:
    glossary = (IMAGES.parent / "glossary.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^\| (.+?) \| (.+?) \|", glossary, re.MULTILINE))


def _labelled(view: Image.Image, anchors: Mapping[str, Pixel]) -> Image.Image:
    sheet = Image.new("RGB", (VIEW[0] + 2 * MARGIN_PX, VIEW[1]), PAPER)
    sheet.paste(view, (MARGIN_PX, 0), view)
    pen, chinese = ImageDraw.Draw(sheet), _chinese()
    font = ImageFont.truetype(Path(bpy.utils.system_resource("DATAFILES", path="fonts")) / FONT, TEXT_PX)
    for is_left, edge, align, gap in ((True, 0, "r", -8), (False, VIEW[0], "l", 8)):
        side = {term: pixel for term, pixel in anchors.items() if (pixel[0] < VIEW[0] / 2) == is_left}
        for term, (x, y) in _label_places(side, edge).items():
            start, end = (x + MARGIN_PX, y), (side[term][0] + MARGIN_PX, side[term][1])
            pen.line((start, end), PAPER, 5)
            pen.line((start, end), INK, 3)
            pen.circle(end, DOT_PX, DOT, PAPER, 1)
            pen.text((start[0] + gap, y - 4), term, INK, font, f"{align}s")
            pen.text((start[0] + gap, y + TEXT_PX), chinese[term], INK, font, f"{align}s")
    return sheet


def _plate(
    name: str, surfaces: list[Surface], labels: Mapping[str, tuple[str, ...]], bearing: float, elevation: float
) -> None:
    """The staged building alone on paper, seen from these angles in degrees."""
    scene, points = bpy.context.scene, np.concatenate([surface.vertices for surface in surfaces])
    scene.camera.data.lens = LENS_MM
    frame_camera(scene.camera, scene, points, math.radians(bearing), math.radians(elevation))
    anchors = _anchors(surfaces, labels)
    for obj in scene.objects:
        obj.visible_camera = library.our_modifier(obj) is not None
    scene.render.film_transparent, scene.render.image_settings.color_mode = True, "RGBA"
    with tempfile.TemporaryDirectory() as folder:
        scene.cycles.samples, scene.render.filepath = shots.SAMPLES or SAMPLES, f"{folder}/view.png"
        bpy.ops.render.render(write_still=True)
        _labelled(Image.open(scene.render.filepath), anchors).save(IMAGES / f"glossary_{name}.jpg", quality=90)


def _stage_house(is_cut_away: bool, **changes: object) -> list[Surface]:
    house = _house("f", 0, 0, 0, width=12.5, depth=11.5, floors=2, plan="ao", well_depth=3.4, seed=1, **changes)
    (obj,) = _stage(house, size=VIEW)
    compat.set_input(library.our_modifier(obj), "Cut-away", is_cut_away)
    return list(_surfaces(build_house(house).assembly, is_cut_away))


def house() -> None:
    looks = {"matou_type": "magpie_tail", "matou_level": 3, "matou_position": "left_right", "age": 0.5}
    surfaces = _stage_house(False, lanterns="pair", drum_stones="pair", window_side="right", **looks)
    _plate("house", surfaces, HOUSE, -58, 24)


def frame() -> None:
    looks = {"frame_type": "tailiang", "matou_position": "left_right", "drum_stones": "none"}
    surfaces = _stage_house(True, furnishing="bare", **looks)
    _plate("frame", surfaces, FRAME, -78, 7)


def archway() -> None:
    _stage_archway("4-3-7_ridge", VIEW)
    surfaces = list(_surfaces(build_archway(read_graph(bpy.context.object.data)), False))
    bpy.context.scene.view_settings.exposure = 0.5
    _plate("archway", surfaces, ARCHWAY, -82, 0)


def main() -> None:
    huizhou_addon.register()
    makers = {maker.__name__: maker for maker in (house, frame, archway)}
    for name in sys.argv[1:] or makers:
        makers[name]()


if __name__ == "__main__":
    main()
