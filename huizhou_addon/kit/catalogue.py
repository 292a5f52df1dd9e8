"""Every kit part, by name."""

from collections.abc import Callable
from functools import cache, partial

from ..geometry.assembly import Mesh, Vector
from . import brackets, joinery, ornaments, plants, scrollwork, tiles

# Saved houses refer to a part by its place here. Changing the order or a part's size needs a new version.
KIT_VERSION = 1

PARTS: dict[str, Callable[[], Mesh]] = {
    **{
        f"tiles_{rows}x{courses}": partial(tiles.patch, rows, courses)
        for rows in tiles.PATCH_ROWS
        for courses in tiles.PATCH_COURSES
    },
    **{f"eave_{rows}": partial(tiles.eave, rows) for rows in tiles.PATCH_ROWS},
    **{f"ridge_{rows}": partial(tiles.ridge, rows) for rows in tiles.STRIP_ROWS},
    **{f"coping_{rows}": partial(tiles.coping, rows) for rows in tiles.STRIP_ROWS},
    "coping_end": tiles.coping_end,
    **{f"hood_{rows}": partial(tiles.hood_roof, rows) for rows in tiles.HOOD_ROWS},
    **{f"rafters_{rows}": partial(joinery.rafters, rows) for rows in tiles.PATCH_ROWS},
    "seal": ornaments.seal,
    "magpie_tail": ornaments.magpie_tail,
    "beast": ornaments.beast,
    "horn": ornaments.horn,
    "finial": ornaments.finial,
    "eyebrow": ornaments.eyebrow,
    "carved_band": partial(ornaments.carving, 4),
    "carved_block": partial(ornaments.carving, 1),
    "drum_stone": ornaments.drum_stone,
    "lantern": ornaments.lantern,
    "ring_pull": ornaments.ring_pull,
    "lattice_door": joinery.lattice_door,
    "lattice_window": joinery.lattice_window,
    "balustrade": joinery.balustrade,
    "seat_back": joinery.seat_back,
    "fret": joinery.fret,
    "bars": joinery.bars,
    "cap": brackets.cap,
    "bracket_arm": brackets.arm,
    "ang": brackets.ang,
    "nose": brackets.nose,
    "shank": brackets.shank,
    "flower_board": scrollwork.flower_board,
    "booklet_pillar": scrollwork.booklet_pillar,
    "queti": scrollwork.queti,
    "yundan": scrollwork.yundan,
    "buttress": scrollwork.buttress,
    "pillar_crown": scrollwork.pillar_crown,
    **{name: partial(plants.tree, name) for name in plants.TREES},
    "shrub": plants.shrub,
    "weeds": plants.weeds,
}


@cache
def part_mesh(name: str) -> Mesh:
    return PARTS[name]()


@cache
def part_middle(name: str) -> Vector:
    vertices = part_mesh(name).vertices
    x, y, z = ((vertices.min(axis=0) + vertices.max(axis=0)) / 2).tolist()
    return x, y, z
