"""What a user can add to a setting, and how large each kind of thing usually is."""

from ...errors import InputError
from ...geometry.assembly import Vector
from ...kit.catalogue import part_size
from ...kit.plants import TREES
from .bridges import KIND as ARCHED
from .placed import PLANT, PROP, TREE
from .walls import ELEMENTS, THICKNESS_M

BRIDGE = "bridge"
WALLS = ("wall", "gate")  # a gate spans a lane
GATES = {kind: gate for gate, (_, kind) in ELEMENTS.items()}
CLIMBERS = ("climber", "creeper", "creeper_ragged", "creeper_fringe")
HUNG = ("drying_poles", "washing", "bedding", "hams", "harvest", "hat_and_sieve", "lantern_pair", "lantern_string")
STANDING = (
    *("vat", "jars", "potted_shrub", "potted_orchid", "potted_flowers", "firewood", "baskets", "bucket"),
    *("bench", "stone_bench", "bamboo_chair", "chilli_tray", "maize_tray", "tea_tray", "boat"),
)
KINDS: dict[str, tuple[str, ...]] = {
    TREE: (*TREES, "bare_tree", "bamboo"),
    PLANT: ("shrub", *CLIMBERS),
    PROP: (*STANDING, *HUNG),
    **{sort: tuple(kind for own, kind in ELEMENTS.values() if own == sort) for sort in WALLS},
    BRIDGE: (ARCHED,),
}
_USUAL_M: dict[str, Vector] = {
    **dict.fromkeys(KINDS["wall"], (4.0, THICKNESS_M, 3.1)),
    **dict.fromkeys(KINDS["gate"], (2.6, THICKNESS_M, 4.1)),
    ARCHED: (5.0, 2.0, 2.0),
    "shrub": (2.0, 2.0, 1.8),
}


def sort_with(kind: str) -> str:
    for sort, kinds in KINDS.items():
        if kind in kinds:
            return sort
    raise InputError(f"kind is {kind!r}; it must be one of {', '.join(k for each in KINDS.values() for k in each)}")


def usual_size(kind: str) -> Vector:
    return _USUAL_M.get(kind) or part_size(kind)
