"""Every kit part, by name."""

from collections.abc import Callable
from functools import cache, partial

from ..geometry.assembly import Mesh, Vector
from . import (
    boats,
    brackets,
    drying,
    furniture,
    herbs,
    household,
    joinery,
    lanterns,
    lion,
    ornaments,
    paintings,
    plants,
    reliefs,
    scrollwork,
    signs,
    tiles,
)
from .dyes import Dye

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
    "carved_band": reliefs.PARTS["carved_band"],
    "carved_block": reliefs.PARTS["carved_block"],
    "drum_stone": ornaments.drum_stone,
    "lantern": lanterns.lantern,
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
    "weeds": herbs.weeds,
    "bare_tree": plants.bare_tree,
    "bamboo": plants.bamboo,
    "fern": herbs.fern,
    "moss": herbs.moss,
    "climber": herbs.climber,
    "creeper": partial(herbs.creeper, 1, 3.2),
    "creeper_ragged": partial(herbs.creeper, 2, 2.1),
    "creeper_fringe": partial(herbs.creeper, 3, 0.7),
    "vat": household.vat,
    "jars": household.jars,
    "potted_shrub": household.potted_shrub,
    "potted_orchid": household.potted_orchid,
    "potted_flowers": household.potted_flowers,
    "firewood": household.firewood,
    "bench": household.bench,
    "stone_bench": household.stone_bench,
    "bamboo_chair": household.bamboo_chair,
    "baskets": household.baskets,
    "bucket": household.bucket,
    "broom": household.broom,
    "leaning_trays": household.leaning_trays,
    "drying_poles": drying.drying_poles,
    "roof_rack": drying.roof_rack,
    "washing": drying.washing,
    "bedding": drying.bedding,
    "hams": drying.hams,
    "harvest": drying.harvest,
    "hat_and_sieve": drying.hat_and_sieve,
    "chilli_tray": partial(drying.tray, Dye.CHILLI),
    "maize_tray": partial(drying.tray, Dye.MAIZE),
    "tea_tray": partial(drying.tray, Dye.DAMP_MOSS),
    "wall_lantern": partial(lanterns.on_arm, 1, 0.32, 0.42),
    "lantern_pair": partial(lanterns.on_arm, 2, 0.25, 0.32),
    "lantern_string": partial(lanterns.on_arm, 3, 0.24, 0.24),
    "red_paper": signs.red_paper,
    "banner": signs.banner,
    "red_board": partial(signs.board, Dye.RED_PAPER),
    "pale_board": partial(signs.board, Dye.PAPER),
    "boat": boats.boat,
    "altar": furniture.altar,
    "square_table": furniture.square_table,
    "tea_table": furniture.tea_table,
    "armchair": furniture.armchair,
    "scroll": furniture.scroll,
    "slipped_tiles": tiles.slipped_tiles,
    "loose_tiles": tiles.loose_tiles,
    **reliefs.PARTS,
    **paintings.PARTS,
    "lion": lion.lion,
    **{part: partial(signs.couplet_words, words) for words, part in signs.READY_COUPLETS.items()},
}


@cache
def part_mesh(name: str) -> Mesh:
    return PARTS[name]()


@cache
def part_bounds(name: str) -> tuple[Vector, Vector]:
    vertices = part_mesh(name).vertices
    (x0, y0, z0), (x1, y1, z1) = vertices.min(axis=0).tolist(), vertices.max(axis=0).tolist()
    return (x0, y0, z0), (x1, y1, z1)


def part_middle(name: str) -> Vector:
    (x0, y0, z0), (x1, y1, z1) = part_bounds(name)
    return (x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2


def part_size(name: str) -> Vector:
    (x0, y0, z0), (x1, y1, z1) = part_bounds(name)
    return x1 - x0, y1 - y0, z1 - z0
