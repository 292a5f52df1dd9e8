"""The rules for what is carved, painted and written on a house. Its words are traditional, and drawn by its seed."""

from collections.abc import Sequence
from functools import partial

from ..kit import phrases
from ..kit.glyphs import font_name
from ..kit.lettering import checked_words
from ..kit.pictures import checked_picture
from .parameters import Parameters, Rule

CARVING, BRUSHWORK = "carving", "brushwork"
PAINTED_SHARE = {"poor": 0.25, "medium": 0.7, "rich": 1.0}  # of houses


def _words(name: str, usual: Sequence[str], help_text: str) -> Rule:
    as_text = partial(checked_words, name)
    return Rule(
        name, BRUSHWORK, lambda p: p.chance(name).choice(usual), help=help_text, level="type", unit="", as_text=as_text
    )


def _picture(name: str, component: str, help_text: str) -> Rule:
    as_text = partial(checked_picture, name)
    return Rule(name, component, lambda p: "", help=help_text, level="type", unit="", as_text=as_text)


def _carving(p: Parameters) -> str:
    return "rich" if p.template in ("hall", "yamen") else {"poor": "plain", "medium": "modest"}.get(p.cost, "rich")


def _ink_paintings(p: Parameters) -> str:
    return "painted" if p.chance("ink paintings").random() < PAINTED_SHARE[p.cost] else "none"


PICTURES = (
    _picture("door_relief", CARVING, "Your own picture, carved on the door hood or gatehouse"),
    _picture("wall_painting", BRUSHWORK, "Your own picture, in ink under the copings and over the windows"),
)
WORDS = (
    _words("name_board", phrases.NAME_BOARDS, "Written on the panel of a door hood or gatehouse, from right to left"),
    _words("hall_plaque", phrases.HALL_PLAQUES, "Written on the plaque in the hall"),
    _words("door_couplet", phrases.DOOR_COUPLETS, "The two lines beside the door, with a comma between them"),
    _words("hall_couplet", phrases.HALL_COUPLETS, "The two lines in the hall, with a comma between them"),
    _words("shop_sign", phrases.SHOP_SIGNS, "Written on a shop's banner"),
)
FONT_HELP = "A font file for the words; with none, they are in our brush script"
FONT = Rule("font", BRUSHWORK, lambda p: "", help=FONT_HELP, level="type", unit="", as_text=font_name)
# fmt: off
BRUSHWORK_RULES = (
    Rule("carving", CARVING, _carving, choices=("plain", "modest", "rich"), level="type",
         help="How much of the brick and timber is carved; the seed picks the motifs"),
    Rule("ink_paintings", BRUSHWORK, _ink_paintings, choices=("none", "painted"), level="type",
         help="Paintings under the copings and over the windows"),
    *WORDS, FONT, *PICTURES,
)
# fmt: on
FILE_RULES = frozenset(rule.name for rule in (FONT, *PICTURES))
TEXT_NAMES = frozenset(rule.name for rule in BRUSHWORK_RULES if rule.as_text)
